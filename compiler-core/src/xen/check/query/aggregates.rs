//! `Count`, `Sum`, `Avg`, `Min` and `Max` of a group, kept up to date as rows arrive so that no row need be stored.

use super::levels::Level;
use super::{element_of, walk};
use crate::xen::check::call::{CallSite, Candidate};
use crate::xen::check::expr::Meaning;
use crate::xen::check::prelude::*;

pub struct AggregateCall<'s> {
    name: &'s ast::Name,
    site: CallSite<'s>,
    overloads: Vec<Candidate>,
}

/// The library class that keeps an aggregate for every group, with its method that takes a value.
struct Accumulator {
    class: &'static str,
    types: Vec<Ty>,
    method: &'static str,
    /// `None` if only the number of values matters.
    takes: Option<Ty>,
}

impl Accumulator {
    fn of(function: &str, element: Ty) -> Option<Self> {
        let plain = |class, takes| Some(Self { class, types: Vec::new(), method: "Add", takes });
        let extreme = |method| {
            Some(Self { class: "__Extremes", types: vec![element.clone()], method, takes: Some(element.clone()) })
        };
        match (function, &element) {
            ("Count", _) => plain("__Counts", None),
            ("Sum", Ty::Int | Ty::Long) | ("Avg", Ty::Int) => plain("__IntegerTotals", Some(Ty::Long)),
            ("Sum" | "Avg", Ty::Long | Ty::Float | Ty::Double) => plain("__RealTotals", Some(Ty::Double)),
            ("Min", _) => extreme("KeepLeast"),
            ("Max", _) => extreme("KeepGreatest"),
            _ => None,
        }
    }
}

impl Checker<'_> {
    /// A call of one of the library's five aggregates, which no function of the user's hides.
    pub(super) fn aggregate_call<'s>(&mut self, syntax: &'s ast::Expr) -> Option<AggregateCall<'s>> {
        let ast::ExprKind::Call { callee, arguments } = &syntax.kind else { return None };
        let is_aggregate = |name: &&ast::Name| matches!(&*name.text, "Count" | "Sum" | "Avg" | "Min" | "Max");
        let name = walk::bare_name(callee).filter(is_aggregate).filter(|_| arguments.len() == 1)?;
        let mut meanings = self.rehearse(|checker| checker.callable_meanings(name))?;
        // `using static Math` brings a `Max` of two, which does not hide the one of a stream.
        meanings.retain(|meaning| !matches!(meaning, Meaning::Functions(all) if all.iter().all(|it| it.method.parameters.len() > 1)));
        match meanings.into_iter().next()? {
            Meaning::Functions(overloads) if overloads.iter().all(|overload| overload.method.site.is_library) => {
                Some(AggregateCall { name, site: CallSite { arguments, span: syntax.span }, overloads })
            }
            _ => None,
        }
    }

    /// As in SQL, these see a key once for each row, so `Count(word)` is the size of a word's group.
    pub(super) fn aggregate(&mut self, query: usize, syntax: &ast::Expr, fingerprint: u64) -> Option<Value> {
        let call = self.aggregate_call(syntax)?;
        let (argument, keys) = (&call.site.arguments[0].value, self.grouping(query)?.fingerprints.clone());
        let level = self.reading(query, &keys, argument).level;
        if !matches!(level, Level::Key | Level::Row) {
            return None;
        }
        let (ty, reads) = self.rehearse(|checker| {
            checker.with_reads(|checker| checker.by_row(|checker| checker.typed_value(argument).ty))
        })?;
        if level == Level::Key && self.is_plural(&ty) {
            return None;
        }
        // The argument's code moves into the loop over the rows, where it can read only those and what is outside.
        let scope = &self.body.query.scopes[query];
        let is_available = |read| scope.ranges.contains(read) || !self.is_declared_since(*read, scope.marker);
        let can_move = !self.is_survey && scope.frames == self.body.frame_count() && reads.iter().all(is_available);
        if let Some(accumulator) = Accumulator::of(&call.name.text, element_of(&ty)).filter(|_| can_move) {
            return self.running_aggregate(query, &call, accumulator, fingerprint);
        }
        self.offer_names(call.name);
        let values = self.group_values(query, argument)?;
        Some(self.call_functions(&call.overloads, call.name, &[], vec![values.into()], call.site))
    }

    /// In SQL, `select Sum(x.price) from x in xs` gives one row.
    pub(super) fn warn_of_lone_aggregates(&mut self, select: &ast::Select) {
        let is_of_one_value = |(item, _): &(ast::Expr, _)| {
            let argument = self.aggregate_call(item).map(|call| &call.site.arguments[0].value);
            let argument = argument.filter(|argument| walk::is_simple(argument));
            let ty = argument.and_then(|argument| self.rehearse(|checker| checker.typed_value(argument).ty));
            ty.is_some_and(|ty| !ty.is_error() && !self.is_plural(&ty))
        };
        if let Some((first, _)) = select.items.first().filter(|_| select.group_by.is_empty())
            && select.items.iter().all(is_of_one_value)
        {
            let message = "without `group by`, this is worked out for each row alone";
            let hint = "for one answer over all rows, put the query inside: `Sum(select x.price from x in xs)`";
            self.report(Diagnostic::warning("aggregate-of-one", first.span, message).hint(hint));
        }
    }

    fn is_plural(&mut self, ty: &Ty) -> bool {
        ty.is_sequence() || (*ty != Ty::String && self.element_type(ty).is_some())
    }

    fn running_aggregate(
        &mut self,
        query: usize,
        call: &AggregateCall,
        accumulator: Accumulator,
        fingerprint: u64,
    ) -> Option<Value> {
        let grouping = self.grouping(query)?;
        if let Some((_, known)) = grouping.aggregates.iter().find(|(known, _)| *known == fingerprint) {
            return Some(known.clone());
        }
        let group = grouping.group.clone();
        let helper = self.query_helper(query, accumulator.class, &accumulator.types, Vec::new(), call.site.span);
        let value = self.in_row_of(query, |checker| checker.typed_value(&call.site.arguments[0].value));
        let update = self.each_value(value, &mut |checker, value| {
            let value = accumulator.takes.as_ref().map(|ty| checker.coerce(value, ty));
            checker.call_helper(&helper, accumulator.method, [group.clone()].into_iter().chain(value).collect()).code
        });
        let result = if accumulator.types.is_empty() { &call.name.text } else { "Best" };
        let result = self.call_helper(&helper, result, vec![group]);
        let grouping = self.grouping(query)?;
        grouping.updates.push(update.noted("running aggregate"));
        grouping.aggregates.push((fingerprint, result.clone()));
        Some(result)
    }
}
