//! `from`, `join` and `where`: checks them, and gives each term to the first loop that can test it.

use super::terms::Term;
use crate::xen::check::body::VariableId;
use crate::xen::check::prelude::*;

/// One of the nested loops.
pub struct Source {
    pub stream: Value,
    pub reads: Vec<VariableId>,
    /// Whether the stream is the same throughout the program, and the loop may run many times.
    pub is_constant: bool,
    /// Holds each element.
    pub row: VariableId,
    /// Which elements match.
    pub terms: Vec<Term>,
    pub left_join: Option<LeftJoin>,
}

pub struct LeftJoin {
    /// The `maybe` that later clauses see in place of the row.
    pub variable: VariableId,
    /// The terms of `where`, which also test the empty row.
    pub terms: Vec<Term>,
}

impl Source {
    fn variable(&self) -> VariableId {
        self.left_join.as_ref().map_or(self.row, |left_join| left_join.variable)
    }
}

impl Checker<'_> {
    pub(super) fn query_sources(&mut self, select: &ast::Select) -> Vec<Source> {
        let mut sources: Vec<_> = select.sources.iter().map(|source| self.query_source(source)).collect();
        let (Some(filter), Some(last)) = (&select.filter, sources.last()) else { return sources };
        let (query, terms) = (self.current_query(), self.terms(filter, last.variable()));
        let marker = self.query_scope(query).marker;
        for term in terms {
            let bound_by = sources.iter().rposition(|source| term.reads.contains(&source.variable()));
            // A variable that an `on` declares is set by some loop, and a call may give each row its own answer.
            let is_other = |read: &VariableId| {
                self.is_declared_since(*read, marker) && sources.iter().all(|source| source.variable() != *read)
            };
            let stays_innermost = term.reads.iter().any(is_other) || (bound_by.is_none() && !term.is_simple);
            let level = if stays_innermost { sources.len() - 1 } else { bound_by.unwrap_or(0) };
            match &mut sources[level] {
                Source { left_join: Some(LeftJoin { terms, .. }), .. } | Source { terms, .. } => terms.push(term),
            }
        }
        sources
    }

    fn query_source(&mut self, syntax: &ast::QuerySource) -> Source {
        let query = self.current_query();
        let is_constant = self.may_repeat(query) && self.is_loaded(&syntax.source);
        let (stream, reads) = self.with_reads(|checker| checker.source_stream(syntax));
        let element = stream.ty.element().clone();
        let row = self.declare_range(&syntax.name, &element);
        self.query_scope(query).ranges.push(row);
        let terms = syntax.condition.as_ref().map_or(Vec::new(), |condition| self.terms(condition, row));
        let left_join = syntax.is_left_join.then(|| {
            let variable = self.quietly(|checker| checker.declare_range(&syntax.name, &Ty::maybe(element)));
            self.query_scope(query).ranges.pop();
            self.query_scope(query).ranges.push(variable);
            LeftJoin { variable, terms: Vec::new() }
        });
        Source { stream, reads, is_constant, row, terms, left_join }
    }

    fn declare_range(&mut self, name: &ast::Name, ty: &Ty) -> VariableId {
        let unset = self.default_value(ty, name.span);
        self.declare_fixed(name, unset, "a range variable").0
    }

    fn source_stream(&mut self, syntax: &ast::QuerySource) -> Value {
        let source = self.operand_value(&syntax.source);
        let stream = self.as_stream(source);
        let Some(written) = syntax.ty.as_ref().filter(|ty| !matches!(ty.kind, ast::TypeKind::Var)) else {
            return stream;
        };
        let element = super::element_of(&self.written_type(written));
        if element == *stream.ty.element() {
            return stream;
        }
        let converted = self.each_element(stream, &mut |checker, item| {
            let item = checker.cast(item, &element, written.span);
            checker.yield_into(item, &element)
        });
        self.stage("cast", &element, converted, written.span)
    }
}
