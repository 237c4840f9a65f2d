//! A correlated equality filter, such as `bids[item == i.id]`, is planned like a query with one source.

use super::keys::Plan;
use super::sources::Source;
use super::walk;
use crate::xen::check::body::VariableId;
use crate::xen::check::lift::stage_name;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// A filter that a hash table can answer. Otherwise gives the source back.
    pub fn indexed_filter(
        &mut self,
        source: Value,
        target: &ast::Expr,
        condition: &ast::Expr,
        span: Span,
    ) -> Result<Value, Box<Value>> {
        let has_equality =
            || walk::conjuncts(condition).into_iter().any(|term| walk::sides_of_equality(term).is_some());
        let queries = self.body.query.scopes.len();
        // In a group, any part of the condition may stand for a key or a stream.
        if self.is_survey || !self.may_repeat(queries) || self.is_in_query() || !has_equality() {
            return Err(source.into());
        }
        let is_constant = self.is_loaded(target);
        let reads = self.rehearse(|checker| {
            let (source, reads) = checker.with_reads(|checker| checker.operand_value(target));
            checker.plan_filter(source, reads.clone(), is_constant, condition).map(|_| reads)
        });
        let Some(reads) = reads.flatten() else { return Err(source.into()) };

        let mut steps = Vec::new();
        let source = self.spill(source, &mut steps);
        let name = stage_name(self.input.sources.text(span).unwrap_or("filter"));
        let filtered = self.lazy_stage(&name, span, |checker| {
            let Some((source, plan)) = checker.plan_filter(source, reads, is_constant, condition) else {
                return Value::error(span);
            };
            let row = checker.read_variable(source.row, span);
            Value::new(row.ty, checker.each_match(source, Some(plan), false, row.code.yielded()))
        });
        Ok(filtered.after(steps))
    }

    fn plan_filter(
        &mut self,
        source: Value,
        reads: Vec<VariableId>,
        is_constant: bool,
        condition: &ast::Expr,
    ) -> Option<(Source, Plan)> {
        let stream = self.as_stream(source);
        let unset = self.default_value(stream.ty.element(), stream.span());
        let (row, _) = self.declare_it(unset);
        self.body.filters.push(row);
        let terms = self.terms(condition, row);
        self.body.filters.pop();
        let mut source = Source { stream, reads, is_constant, row, terms, left_join: None };
        let plan = self.plan_table(&mut source, false, self.body.query.scopes.len())?;
        Some((source, plan))
    }

    /// Whether the code being checked, which is inside this many queries, is likely to run more than once.
    pub(super) fn may_repeat(&self, outer_queries: usize) -> bool {
        let is_entry = self.body.is_top_level || self.body.function.name.ends_with("Main");
        outer_queries > 0 || !is_entry || self.body.is_in_loop() || self.local_named("it").is_some()
    }
}
