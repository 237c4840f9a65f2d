//! Data files and XML literals.

use super::prelude::*;

#[derive(Default)]
pub struct State {}

impl Checker<'_> {
    /// A call to a name that the program does not declare: `Load`, `Show`, `ToXml`, `ToJson` or `ToCsv`.
    pub fn data_call(
        &mut self,
        _name: &ast::Name,
        _types: &[ast::Type],
        _arguments: &[ast::Argument],
        _expected: Option<&Ty>,
        _span: Span,
    ) -> Option<Value> {
        None
    }

    pub fn xml_literal(&mut self, element: &ast::XmlElement, _expected: Option<&Ty>) -> Value {
        self.fail(Diagnostic::error("unsupported", element.span, "XML literals are not supported"))
    }

    pub fn show(&mut self, _value: Value, span: Span) -> Expr {
        self.fail(Diagnostic::error("unsupported", span, "`Show` is not supported")).code
    }

    /// Called whenever nothing else is left to emit. Tells whether it asked for more.
    pub fn finish_data(&mut self) -> bool {
        false
    }
}
