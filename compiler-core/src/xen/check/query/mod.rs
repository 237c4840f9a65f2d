//! `select`.

use super::prelude::*;

#[derive(Default)]
pub struct State {}

impl Checker<'_> {
    pub fn select(&mut self, _select: &ast::Select, _expected: Option<&Ty>, span: Span) -> Value {
        self.fail(Diagnostic::error("unsupported", span, "`select` is not supported"))
    }

    /// Asked before any expression is checked, so that a group's key can stand for it.
    pub fn query_expression(&mut self, _syntax: &ast::Expr) -> Option<Value> {
        None
    }

    pub fn is_in_query(&self) -> bool {
        false
    }

    /// An unprefixed column.
    pub fn query_column(&mut self, _name: &ast::Name) -> Option<Value> {
        None
    }

    pub fn query_columns(&mut self) -> Vec<crate::facts::Candidate> {
        Vec::new()
    }

    /// A filter that a hash table can answer. Otherwise gives the source back.
    pub fn indexed_filter(&mut self, source: Value, _condition: &ast::Expr, _span: Span) -> Result<Value, Box<Value>> {
        Err(source.into())
    }
}
