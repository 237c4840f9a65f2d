//! Constant expressions, which `const`, `case` and the flow analysis need to know.

use crate::ir::{Const, Expr, ExprKind, Op};
use crate::reference::scalars;

/// The constant that an operation on constants gives, or else the operation. One that would throw is left to run.
pub fn folded(expr: Expr) -> Expr {
    let ExprKind::Op(op, operands) = &expr.kind else { return expr };
    let constants = operands
        .iter()
        .map(|operand| if let ExprKind::Const(constant) = &operand.kind { Some(constant) } else { None });
    let result = constants.collect::<Option<Vec<_>>>().and_then(|constants| match (op, &constants[..]) {
        (Op::Concat, pieces) => {
            let texts = pieces.iter().map(|piece| if let Const::Str(text) = piece { Some(&text[..]) } else { None });
            Some(Const::Str(texts.collect::<Option<Vec<_>>>()?.concat().into())).filter(is_short)
        }
        (_, [only]) => scalars::one_operand(op, only, &expr.ty).ok(),
        (_, [left, right]) => scalars::two_operands(op, left, right).ok(),
        _ => None,
    });
    match result {
        Some(constant) => Expr::constant(constant, expr.span),
        None => expr,
    }
}

/// Constants that double each other would otherwise fill the compiler's memory.
fn is_short(constant: &Const) -> bool {
    !matches!(constant, Const::Str(text) if text.len() > 1 << 16)
}
