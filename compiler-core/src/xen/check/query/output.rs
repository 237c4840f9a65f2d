//! The items of a query, `having`, and `order by`.

use super::{element_of, packed_type, walk};
use crate::ir::Comparison;
use crate::xen::check::emit::Derived;
use crate::xen::check::prelude::*;

pub struct Output {
    pub element: Ty,
    /// Runs for each row, or for each group.
    pub each_row: Expr,
    /// Runs after the last.
    pub finish: Expr,
}

impl Checker<'_> {
    /// No more than `limit` rows will be asked for.
    pub(super) fn query_output(
        &mut self,
        select: &ast::Select,
        expected: Option<&Ty>,
        limit: Option<Value>,
        span: Span,
    ) -> Output {
        let (query, mut steps) = (self.current_query(), Vec::new());
        let row = if select.items.is_empty() {
            self.all_columns(select, span)
        } else {
            self.items(select, expected, &mut steps, span)
        };
        self.warn_of_lone_aggregates(select);
        let element = element_of(&row.ty);
        let having = select.having.as_ref().map(|having| self.having(having, select));
        let needs_items = self.query_scope(query).has_used_label;
        let (deliver, finish) = if select.order_by.is_empty() {
            (self.yield_into(row, &element), Expr::unit(span))
        } else {
            self.sorted(&select.order_by, row, limit, span)
        };
        let each_row = match having {
            None => deliver.after(steps),
            Some(test) if needs_items => test.then(deliver).after(steps),
            Some(test) => test.then(deliver.after(steps)),
        };
        Output { element, each_row, finish }
    }

    fn having(&mut self, condition: &ast::Expr, select: &ast::Select) -> Expr {
        if select.group_by.is_empty() {
            let diagnostic = Diagnostic::error(
                "having-without-group",
                condition.span,
                "`having` tests groups, and there is no `group by`",
            );
            self.report(diagnostic.hint("test rows with `where`"));
        }
        self.condition(condition)
    }

    /// `*`.
    fn all_columns(&mut self, select: &ast::Select, span: Span) -> Value {
        if let Some(key) = select.group_by.first() {
            let diagnostic =
                Diagnostic::error("star-with-group", key.span, "`select *` has no columns to give for a group");
            return self.fail(diagnostic.hint("list the keys, and aggregates such as `Count(x)`"));
        }
        let query = self.current_query();
        let ranges = self.query_scope(query).ranges.clone();
        if let [only] = ranges[..] {
            return self.read_variable(only, span);
        }
        let member = |&range| Member::labelled(&self.variable(range).name.text, self.variable(range).ty.clone());
        let ty = Ty::tuple(ranges.iter().map(member));
        let rows = ranges.into_iter().map(|range| self.read_variable(range, span).code).collect();
        self.group(&ty, rows, span)
    }

    /// Evaluates the items in `steps`, puts their labels in scope, and gives the row that they make.
    fn items(&mut self, select: &ast::Select, expected: Option<&Ty>, steps: &mut Vec<Expr>, span: Span) -> Value {
        let is_bare = matches!(select.items[..], [(_, None)]);
        // A row takes the labels and the types that are expected of it, as `new(…)` does.
        let wanted: Vec<_> = match expected {
            Some(element) if is_bare => vec![Member::unlabelled(element.clone())],
            Some(Ty::Tuple(members)) if members.len() == select.items.len() => members.to_vec(),
            _ => Vec::new(),
        };
        let (mut members, mut values, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (syntax, written)) in select.items.iter().enumerate() {
            let wanted = wanted
                .get(index)
                .filter(|wanted| written.as_ref().is_none_or(|name| wanted.label.as_ref() == Some(&name.text)));
            let value = self.query_item(syntax, wanted.map(|wanted| &wanted.ty), is_bare);
            let value = self.spill(value, steps);
            if let Some(name) = written {
                self.note_reference(name.span, name.span, || format!("{} {}", value.ty, name.text));
            }
            let name = written.as_ref().or(walk::last_name(syntax)).filter(|name| !name.text.is_empty());
            let label = wanted.map_or(name.map(|name| name.text.clone()), |wanted| wanted.label.clone());
            members.push(Member {
                label,
                is_attribute: wanted.is_some_and(|it| it.is_attribute),
                ty: value.ty.clone(),
            });
            labels.extend(name.map(|name| (written.is_none(), name.clone(), value.clone())));
            values.push(value);
        }
        labels.sort_by_key(|(is_implied, ..)| *is_implied);
        let query = self.current_query();
        self.query_scope(query).labels = labels.into_iter().map(|(_, name, value)| (name, value)).collect();
        if is_bare {
            return values.remove(0);
        }
        self.group(&Ty::tuple(members), values.into_iter().map(|value| value.code).collect(), span)
    }

    /// An item that is spliced into the query's stream converts element by element.
    fn query_item(&mut self, syntax: &ast::Expr, wanted: Option<&Ty>, is_spliced: bool) -> Value {
        let Some(wanted) = wanted else { return self.typed_value(syntax) };
        let value = self.expr(syntax, Some(wanted));
        if !is_spliced || !value.ty.can_be_empty() {
            return self.coerce(value, wanted);
        }
        if value.ty.element() == wanted {
            return value;
        }
        let converted = self.each_value(value, &mut |checker, element| checker.yield_into(element, wanted));
        self.stage("convert", wanted, converted, syntax.span)
    }

    /// Gives the code that hands a row to a sorter, and the code that yields all the rows in order.
    fn sorted(&mut self, order_by: &[(ast::Expr, bool)], row: Value, limit: Option<Value>, span: Span) -> (Expr, Expr) {
        let mut steps = Vec::new();
        let sort_key = |(syntax, _): &(ast::Expr, bool)| {
            let key = self.sort_key(syntax);
            self.spill(key, &mut steps)
        };
        let keys: Vec<_> = order_by.iter().map(sort_key).collect();
        let entry = packed_type(keys.iter().map(|key| key.ty.clone()).chain([element_of(&row.ty)]).collect());
        if entry.is_error() {
            return (Expr::unit(span), Expr::unit(span));
        }
        let comparison = self.comparison(&entry, order_by, span);
        let limit = limit.unwrap_or(Value::new(Ty::Long, Expr::long(i64::MAX, span)));
        let sorter = self.query_helper(self.current_query(), "__Sorter", &[entry], vec![comparison, limit], span);
        let add = self.each_value(row, &mut |checker, element| {
            let entry = checker.packed(keys.iter().cloned().chain([element]).collect(), span);
            checker.call_helper(&sorter, "Add", vec![entry]).code
        });
        let entries = self.call_helper(&sorter, "Sorted", Vec::new());
        (
            add.after(steps),
            self.each_element(entries, &mut |checker, entry| checker.part(entry, keys.len()).code.yielded()),
        )
    }

    /// A bare name is a label before it is anything else.
    fn sort_key(&mut self, syntax: &ast::Expr) -> Value {
        let item = walk::bare_name(syntax).and_then(|name| {
            self.offer_names(name);
            self.labelled_item(self.current_query(), name)
        });
        let key = item.unwrap_or_else(|| self.typed_value(syntax));
        self.note_type(syntax.span, &key.ty);
        if matches!(syntax.kind, ast::ExprKind::Literal(ast::Literal::Int(_))) {
            let diagnostic = Diagnostic::error(
                "order-by-number",
                syntax.span,
                "`order by` takes an expression, not the position of an item",
            );
            return self.fail(diagnostic.hint("label the item with `as`, and use that name"));
        }
        if self.is_ordered(&key.ty) {
            return key;
        }
        let diagnostic =
            Diagnostic::error("no-order", syntax.span, format!("values of type {} have no order", key.ty.brief()));
        self.fail(diagnostic.hint("sort by one of its members, or implement `IComparable<T>`"))
    }

    /// Compares two entries, which start with their keys.
    fn comparison(&mut self, entry: &Ty, order_by: &[(ast::Expr, bool)], span: Span) -> Value {
        let (parameters, entries): (Vec<_>, Vec<_>) =
            [entry, entry].into_iter().map(|ty| self.temporary(ty, span)).unzip();
        let (local, order) = self.temporary(&Ty::Int, span);
        let mut steps = Vec::new();
        for (index, (_, descends)) in order_by.iter().enumerate() {
            let mut keys: Vec<_> = entries.iter().map(|entry| self.part(entry.clone(), index)).collect();
            keys.rotate_left(usize::from(*descends));
            let compare = self.derive(Derived::Compare, keys).store(local);
            let is_tied = order.code.clone().compare(Comparison::Equal, Expr::int(0, span));
            steps.push(if index == 0 { compare } else { is_tied.then(compare) });
        }
        self.closure(
            "order by",
            &Ty::function([entry.clone(), entry.clone()], Ty::Int),
            parameters,
            order.code.after(steps),
            span,
        )
    }
}
