//! What a bare name means in a query: a range variable, a column of one, or the label of an item.

use crate::facts::{Candidate, SymbolKind};
use crate::xen::check::body::{Binding, VariableId};
use crate::xen::check::prelude::*;

/// A name that comes from a row.
#[derive(Clone, Copy)]
pub struct RowName {
    /// A range variable, or a filter's `it`.
    pub row: VariableId,
    /// Otherwise it is the variable itself.
    pub is_member: bool,
}

impl Checker<'_> {
    /// An unprefixed column, or failing that a label, from the innermost query that has one.
    pub fn query_column(&mut self, name: &ast::Name) -> Option<Value> {
        for query in (0..self.body.query.scopes.len()).rev() {
            match self.ranges_with(query, &name.text)[..] {
                [] => {}
                [range] => {
                    self.note_read(range);
                    let row = self.read_variable(range, name.span);
                    return Some(self.member_of(row.into(), name, None, None, name.span));
                }
                [first, second, ..] => return Some(self.ambiguous_column(name, [first, second])),
            }
            if let Some(item) = self.labelled_item(query, name) {
                return Some(item);
            }
        }
        // A source that has an error may have had any column.
        let mut ranges = self.body.query.scopes.iter().flat_map(|scope| &scope.ranges);
        ranges.any(|&range| self.variable(range).ty.is_error()).then(|| Value::error(name.span))
    }

    pub(super) fn labelled_item(&mut self, query: usize, name: &ast::Name) -> Option<Value> {
        let scope = self.query_scope(query);
        let (label, item) = scope.labels.iter().find(|(label, _)| label.text == name.text)?.clone();
        scope.has_used_label = true;
        let marker = scope.marker;
        self.note_read(marker);
        self.note_reference(name.span, label.span, || format!("{} {}", item.ty, name.text));
        Some(item)
    }

    fn ranges_with(&mut self, query: usize, column: &str) -> Vec<VariableId> {
        let mut ranges = self.query_scope(query).ranges.clone();
        ranges.retain(|&range| self.has_member(range, column));
        ranges
    }

    fn has_member(&mut self, variable: VariableId, name: &str) -> bool {
        let ty = self.variable(variable).ty.element().clone();
        !ty.is_error() && self.member_plan(&ty, name).is_some()
    }

    fn ambiguous_column(&mut self, name: &ast::Name, ranges: [VariableId; 2]) -> Value {
        let [first, second] = ranges.map(|range| self.variable(range).name.clone());
        let prefix = format!("{}.", self.input.sources.text(first.span).unwrap_or(&first.text));
        let message = format!("both `{}` and `{}` have a column `{}`", first.text, second.text, name.text);
        self.fail(
            Diagnostic::error("ambiguous-column", name.span, message)
                .related(first.span, "this has one")
                .related(second.span, "and so has this")
                .hint(format!("say which, as in `{prefix}{}`", name.text))
                .fix(format!("Use {}'s", first.text), Span { end: name.span.start, ..name.span }, prefix),
        )
    }

    /// The variable that a name is, or is a member of. It follows the order of ordinary lookup, and leaves no trace.
    pub(super) fn row_name(&mut self, name: &str) -> Option<RowName> {
        match self.local_named(name).or_else(|| self.top_level_named(name)) {
            Some(Binding::Variable(row)) => return Some(RowName { row, is_member: false }),
            Some(_) => return None,
            None => {}
        }
        let mut rows: Vec<_> = self.body.filters.iter().rev().copied().collect();
        rows.extend(self.body.query.scopes.iter().rev().flat_map(|scope| &scope.ranges));
        rows.into_iter().find(|&row| self.has_member(row, name)).map(|row| RowName { row, is_member: true })
    }

    /// For completion.
    pub fn query_columns(&mut self) -> Vec<Candidate> {
        let mut found = Vec::new();
        for query in (0..self.body.query.scopes.len()).rev() {
            for range in self.query_scope(query).ranges.clone() {
                let members = self.member_candidates(&self.variable(range).ty.element().clone());
                found.extend(members.into_iter().filter(|member| member.kind == SymbolKind::Field));
            }
            found.extend(self.query_scope(query).labels.iter().map(|(label, item)| Candidate {
                name: label.text.to_string(),
                kind: SymbolKind::Field,
                detail: item.ty.to_string(),
            }));
        }
        found
    }
}
