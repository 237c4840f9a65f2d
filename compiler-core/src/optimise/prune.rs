//! Removes the functions that nothing uses.

use super::tree::is_checked_division;
use crate::ir::{Expr, ExprKind, Faults, FuncId, Function, Op, Program, Type};
use crate::source::Span;

pub fn remove_unused_functions(program: &mut Program) {
    let mut old: Vec<_> = std::mem::take(&mut program.functions).into_iter().map(Some).collect();
    let mut numbering = Numbering { new_ids: vec![None; old.len()], kept: Vec::new() };
    program.main = program.main.map(|id| numbering.keep(id));
    program.more = program.more.map(|id| numbering.keep(id));

    while let Some(id) = numbering.kept.get(program.functions.len())
        && let Some(mut function) = old[id.index()].take()
    {
        function.body.rewrite(&mut |expr| match (&mut expr.kind, program.faults) {
            (ExprKind::Op(Op::Call(id) | Op::TailCall(id) | Op::Closure(id), _), _) => *id = numbering.keep(*id),
            (ExprKind::Op(Op::NonNull, _), Some(faults)) => _ = numbering.keep(faults.null),
            (ExprKind::Op(Op::Element | Op::SetElement, _), Some(faults)) => _ = numbering.keep(faults.index),
            (ExprKind::Op(op, operands), Some(faults)) if is_checked_division(op, operands) => {
                numbering.keep(faults.divide_by_zero);
                numbering.keep(faults.overflow);
            }
            _ => {}
        });
        program.functions.push(function);
    }

    let Some(faults) = program.faults else { return };
    let used =
        [faults.null, faults.index, faults.divide_by_zero, faults.overflow].map(|id| numbering.new_ids[id.index()]);
    program.faults = used.iter().any(Option::is_some).then(|| {
        let body = Expr::unreachable(Span::GENERATED);
        let impossible =
            program.add_function(Function { body, ..Function::new("impossible", Span::GENERATED, Type::Never) });
        let [null, index, divide_by_zero, overflow] = used.map(|id| id.unwrap_or(impossible));
        Faults { null, index, divide_by_zero, overflow }
    });
}

struct Numbering {
    new_ids: Vec<Option<FuncId>>,
    /// Old ids, in their new order.
    kept: Vec<FuncId>,
}

impl Numbering {
    fn keep(&mut self, id: FuncId) -> FuncId {
        *self.new_ids[id.index()].get_or_insert_with(|| {
            self.kept.push(id);
            FuncId(self.kept.len() as u32 - 1)
        })
    }
}
