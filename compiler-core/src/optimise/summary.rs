//! What a caller needs to know about a function that has been improved.

use super::Optimiser;
use super::tree::{Uses, subject};
use crate::ir::{Expr, ExprKind, FuncId, Function, Op};

#[derive(Default)]
pub struct Summary {
    pub size: usize,
    /// Whether it was part of a recursion before it was improved.
    pub is_cyclic: bool,
    pub calls_itself: bool,
    pub has_tail_call: bool,
    pub has_loop: bool,
    /// How many places yield, splices included.
    pub yields: usize,
    /// Whether a handler would see the exceptions of code put in place of a yield.
    pub yields_under_catch: bool,
    pub parameters: Vec<Parameter>,
}

/// What a function does with a stream or a closure that it is given.
#[derive(Clone, Copy, Default)]
pub struct Parameter {
    /// It iterates or calls it, so it gains from knowing which one it is.
    pub is_consumed: bool,
    /// It does something more with it, which might reveal its identity.
    pub escapes: bool,
}

impl Summary {
    pub fn of(optimiser: &Optimiser, id: FuncId, function: &Function, is_cyclic: bool) -> Self {
        let mut summary =
            Self { is_cyclic, parameters: vec![Parameter::default(); function.parameters], ..Self::default() };
        summary.measure(id, &function.body, false);

        let mut unexplained = Uses::of(function).reads;
        let mut explain = |operand: &Expr, is_consumed| {
            if let ExprKind::Local(local) = operand.kind
                && let Some(parameter) = summary.parameters.get_mut(local.index())
            {
                parameter.is_consumed |= is_consumed;
                unexplained[local.index()] -= 1;
            }
        };
        function.body.walk(&mut |expr| match &expr.kind {
            ExprKind::ForEach { stream, .. } | ExprKind::YieldAll(stream) => explain(stream, true),
            ExprKind::Op(Op::IsNull, operands) => explain(&operands[0], false),
            ExprKind::Op(Op::Apply | Op::Open, operands) => explain(unchecked(&operands[0]), true),
            ExprKind::Op(Op::Call(callee), arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    let is_passed_on = matches!(argument.kind, ExprKind::Local(local) if local.index() == index);
                    match optimiser.summary(*callee).map(|callee| callee.parameters[index]) {
                        Some(Parameter { is_consumed, escapes: false }) => explain(argument, is_consumed),
                        None if *callee == id && is_passed_on => explain(argument, false),
                        _ => {}
                    }
                }
            }
            _ => {}
        });
        summary.parameters.iter_mut().zip(unexplained).for_each(|(parameter, reads)| parameter.escapes = reads > 0);
        summary
    }

    fn measure(&mut self, id: FuncId, expr: &Expr, is_under_catch: bool) {
        self.size += 1;
        match &expr.kind {
            ExprKind::Op(Op::TailCall(callee), _) => {
                self.has_tail_call = true;
                self.calls_itself |= *callee == id;
            }
            ExprKind::Op(Op::Call(callee), _) => self.calls_itself |= *callee == id,
            ExprKind::Yield(_) | ExprKind::YieldAll(_) => {
                self.yields += 1;
                self.yields_under_catch |= is_under_catch;
            }
            ExprKind::Loop(_) | ExprKind::ForEach { .. } => self.has_loop = true,
            ExprKind::Catch { body, handler, .. } => {
                self.measure(id, body, true);
                return self.measure(id, handler, is_under_catch);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.measure(id, child, is_under_catch));
    }
}

/// Looks through a null check on a local.
fn unchecked(expr: &Expr) -> &Expr {
    match (&expr.kind, subject(expr)) {
        (ExprKind::Op(_, operands), Some((Op::NonNull, _))) => &operands[0],
        _ => expr,
    }
}
