//! `group by`. Rows are kept only if something asks for them as a stream; `aggregates` handles the common calls without.

use super::levels::Level;
use super::{element_of, walk};
use crate::xen::check::prelude::*;

pub struct Grouping {
    pub fingerprints: Vec<u64>,
    keys: Vec<Value>,
    /// An `__Index` from each key to its group's rows.
    table: Value,
    /// The number of the current group, both as rows are read and as groups are given.
    pub group: Value,
    /// Expressions are being checked for one row, as they would be with no grouping.
    pub is_by_row: bool,
    keeps_rows: bool,
    /// Code that runs for each row, once its group is known.
    pub updates: Vec<Expr>,
    /// The result of each running aggregate, by its call's fingerprint.
    pub aggregates: Vec<(u64, Value)>,
}

/// What `end_grouping` needs from `begin_grouping`.
pub struct Keys {
    of_row: Value,
    key: ir::LocalId,
    group: ir::LocalId,
}

impl Checker<'_> {
    pub(super) fn begin_grouping(&mut self, select: &ast::Select, span: Span) -> Option<Keys> {
        if select.group_by.is_empty() {
            return None;
        }
        let query = self.current_query();
        let syntax: Vec<_> = select.group_by.iter().map(|key| self.unlabelled(key, select)).collect();
        let values: Vec<_> = syntax.iter().map(|key| self.typed_value(key)).collect();
        let fingerprints = syntax.iter().map(|key| self.reading(query, &[], key).fingerprint).collect();
        let of_row = self.packed(values, span);
        let ((key, packed), (group, number)) = (self.temporary(&of_row.ty, span), self.temporary(&Ty::Int, span));
        let keys = (0..syntax.len()).map(|index| self.unpacked(&packed, index, syntax.len())).collect();
        let row = self.current_row(query, span);
        let table = self.query_helper(query, "__Index", &[of_row.ty.clone(), row.ty], Vec::new(), span);
        let (updates, aggregates) = Default::default();
        let grouping = Grouping {
            fingerprints,
            keys,
            table,
            group: number,
            is_by_row: false,
            keeps_rows: false,
            updates,
            aggregates,
        };
        self.query_scope(query).grouping = Some(grouping);
        Some(Keys { of_row, key, group })
    }

    /// A key may be the label of an item, where the name means nothing else.
    fn unlabelled<'s>(&mut self, key: &'s ast::Expr, select: &'s ast::Select) -> &'s ast::Expr {
        let Some(name) = walk::bare_name(key).filter(|name| self.row_name(&name.text).is_none()) else { return key };
        let labelled = select
            .items
            .iter()
            .find_map(|(item, label)| Some((item, label.as_ref().filter(|label| label.text == name.text)?)));
        let Some((item, label)) = labelled else { return key };
        self.note_reference(name.span, label.span, String::new);
        item
    }

    /// Gives the code that files each row under its key, and the loop that then runs `body` for each group.
    pub(super) fn end_grouping(&mut self, keys: Keys, body: Expr, span: Span) -> (Expr, Expr) {
        let query = self.current_query();
        let Some(Grouping { table, group, keeps_rows, updates, .. }) = self.query_scope(query).grouping.take() else {
            return (body, Expr::unit(span));
        };
        let mut each_row = vec![self.call_helper(&table, "GroupOf", vec![keys.of_row]).code.store(keys.group)];
        if keeps_rows {
            let row = self.current_row(query, span);
            each_row.push(self.call_helper(&table, "AddTo", vec![group.clone(), row]).code);
        }
        each_row.extend(updates);
        let key = self.call_helper(&table, "KeyOf", vec![group]).code.store(keys.key);
        let groups = self.call_helper(&table, "Groups", Vec::new()).code;
        (Expr::block(each_row, span), groups.for_each(keys.group, body.after(vec![key])))
    }

    fn current_row(&mut self, query: usize, span: Span) -> Value {
        let ranges = self.query_scope(query).ranges.clone();
        let values: Vec<_> = ranges.into_iter().map(|range| self.read_variable(range, span)).collect();
        self.packed(values, span)
    }

    /// Whether an expression may stand for a key or a group's values, so that each of its parts must be offered.
    pub fn is_in_query(&self) -> bool {
        self.body.query.scopes.iter().any(|scope| scope.grouping.as_ref().is_some_and(|grouping| !grouping.is_by_row))
    }

    /// Asked before any expression is checked: after `group by`, a key is its value, and what differs from row to row
    /// is the stream of its values.
    pub fn query_expression(&mut self, syntax: &ast::Expr) -> Option<Value> {
        (0..self.body.query.scopes.len()).rev().find_map(|query| {
            let scope = &self.body.query.scopes[query];
            let grouping = scope.grouping.as_ref().filter(|grouping| !grouping.is_by_row)?;
            let (marker, fingerprints) = (scope.marker, grouping.fingerprints.clone());
            let reading = self.reading(query, &fingerprints, syntax);
            let key = fingerprints.iter().position(|&key| key == reading.fingerprint);
            let value = match (key, reading.level) {
                (Some(key), _) => self.key_value(query, key, syntax),
                // A column of a key.
                (None, Level::Key) => self.key_column(query, walk::bare_name(syntax)?),
                (None, Level::Row) => self.group_values(query, syntax),
                (None, Level::Group) => self.aggregate(query, syntax, reading.fingerprint),
                (None, Level::Constant) => None,
            }?;
            self.note_read(marker);
            Some(value)
        })
    }

    pub(super) fn grouping(&mut self, query: usize) -> Option<&mut Grouping> {
        self.query_scope(query).grouping.as_mut()
    }

    fn key_value(&mut self, query: usize, key: usize, syntax: &ast::Expr) -> Option<Value> {
        // The editor wants to know what the names in it refer to.
        if self.input.probe.is_some() {
            self.by_row(|checker| checker.expr(syntax, None));
        }
        Some(self.grouping(query)?.keys[key].clone())
    }

    fn key_column(&mut self, query: usize, column: &ast::Name) -> Option<Value> {
        let row = self.row_name(&column.text)?.row;
        let variable = self.variable(row).name.clone();
        let whole = ast::Expr { span: Span::GENERATED, kind: ast::ExprKind::Name(variable, Vec::new()) };
        let fingerprint = self.reading(query, &[], &whole).fingerprint;
        let grouping = self.grouping(query)?;
        let key = grouping.keys[grouping.fingerprints.iter().position(|&key| key == fingerprint)?].clone();
        Some(self.member_of(key.into(), column, None, None, column.span))
    }

    /// The stream of an expression's values over the rows of the current group.
    pub(super) fn group_values(&mut self, query: usize, syntax: &ast::Expr) -> Option<Value> {
        let (span, is_kept) = (syntax.span, !self.is_survey);
        let grouping = self.grouping(query)?;
        grouping.keeps_rows |= is_kept;
        let (table, group) = (grouping.table.clone(), grouping.group.clone());
        let ranges = self.query_scope(query).ranges.clone();
        Some(self.lazy_stage("group", span, |checker| {
            let value = checker.in_row_of(query, |checker| checker.typed_value(syntax));
            let element = element_of(&value.ty);
            let mut body = checker.yield_into(value, &element);
            let rows = checker.call_helper(&table, "Rows", vec![group]);
            let code = checker.each_element(rows, &mut |checker, row| {
                let restore = |(index, &range)| {
                    let value = checker.unpacked(&row, index, ranges.len());
                    checker.redeclare(range, value.code)
                };
                body.take().after(ranges.iter().enumerate().map(restore).collect())
            });
            Value::new(element, code)
        }))
    }

    /// Checks code for one row of a group.
    pub(super) fn in_row_of<T>(&mut self, query: usize, run: impl FnOnce(&mut Self) -> T) -> T {
        let was_by_row = self.grouping(query).map(|grouping| std::mem::replace(&mut grouping.is_by_row, true));
        let result = run(self);
        if let (Some(grouping), Some(was_by_row)) = (self.grouping(query), was_by_row) {
            grouping.is_by_row = was_by_row;
        }
        result
    }

    /// Checks code for one row of every query. Only its type and its facts are of use.
    pub(super) fn by_row<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let groupings: Vec<_> = self.body.query.scopes.iter_mut().map(|scope| scope.grouping.take()).collect();
        let result = run(self);
        self.body.query.scopes.iter_mut().zip(groupings).for_each(|(scope, grouping)| scope.grouping = grouping);
        result
    }
}
