//! Interpolated strings.

use crate::xen::check::lift::{Goal, Search};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn interpolated(&mut self, parts: &[ast::Interpolation], span: Span) -> Value {
        let piece = |part: &ast::Interpolation| match part {
            ast::Interpolation::Text(text) => Expr::constant(ir::Const::Str(text.clone()), span),
            ast::Interpolation::Hole { value, width, format } => self.hole(value, width.as_deref(), format.as_deref()),
        };
        Value::fresh(
            Ty::String,
            super::fold::folded(Expr::op(Op::Concat, parts.iter().map(piece).collect(), ir::Type::Str, span)),
        )
    }

    fn hole(&mut self, syntax: &ast::Expr, width: Option<&ast::Expr>, format: Option<&str>) -> Expr {
        let (value, span) = (self.operand_value(syntax), syntax.span);
        let value = format.into_iter().fold(value, |value, format| self.formatted(value, Value::string(format, span)));
        let text = if value.ty == Ty::String && width.is_none() { value.code } else { self.text(value) };
        let Some(width) = width else { return text };
        let width = self.expr_to(width, &Ty::Int);
        self.call_library("__Align", &[], vec![Value::new(Ty::String, text), width], span).code
    }

    /// A format applies to each number or date in the value. Anything else ignores it, as in C#.
    fn formatted(&mut self, value: Value, format: Value) -> Value {
        let span = value.span();
        if matches!(value.ty, Ty::Object | Ty::Parameter(_))
            || matches!(value.ty.element(), Ty::Either(_)) && !value.ty.is_sequence()
        {
            let object = Value::new(Ty::Object, self.boxed(value));
            return self.call_library("__FormatObject", &[], vec![object, format], span);
        }
        let mut operands = vec![value.into(), format.into()];
        match self.plan(&mut Search::new(Goal::Method("ToString", &[])), &operands) {
            Some(plan) => self.translate(&plan, operands, span),
            None => operands.swap_remove(0).into_value(),
        }
    }
}
