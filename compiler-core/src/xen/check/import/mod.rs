//! E-LOTOS types and functions, seen from Xen.

use super::prelude::*;

#[derive(Default)]
pub struct State {}

impl Checker<'_> {
    /// Runs once, before the survey, so it may add to the program.
    pub fn import_files(&mut self, names: &[ast::Name]) {
        for name in names {
            self.report(Diagnostic::error("unsupported", name.span, "`import` is not supported"));
        }
    }

    pub fn values_call(&mut self, _types: &[ast::Type], _arguments: &[ast::Argument], span: Span) -> Value {
        self.fail(Diagnostic::error("unsupported", span, "`Values` is not supported"))
    }
}
