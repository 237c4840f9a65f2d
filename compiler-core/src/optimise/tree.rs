//! Small questions about expressions, and small changes to them, that several passes share.

use rustc_hash::FxHashMap;

use crate::ir::{Arithmetic, Const, Expr, ExprKind, FuncId, Function, LabelId, LocalId, Op, Program, Type};
use crate::source::Span;

pub fn size(expr: &Expr) -> usize {
    let mut size = 0;
    expr.walk(&mut |_| size += 1);
    size
}

/// Whether it, or anything below it, passes the test.
pub fn any(expr: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |expr| found |= test(expr));
    found
}

pub fn is_nothing(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Block(steps) if steps.is_empty())
}

/// Whether it costs nothing to repeat.
pub fn is_atom(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Const(_) | ExprKind::Default | ExprKind::Local(_)) || is_nothing(expr)
}

/// Whether it is small, writes no local and does not yield.
pub fn is_plain(expr: &Expr) -> bool {
    fn fits(expr: &Expr, room: &mut usize) -> bool {
        let mut is_plain = *room > 0 && !suspends(expr) && written(expr).is_none();
        *room = room.saturating_sub(1);
        expr.for_each_child(|child| is_plain = is_plain && fits(child, room));
        is_plain
    }
    fits(expr, &mut 48)
}

/// Whether this node itself yields.
pub fn suspends(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Yield(_) | ExprKind::YieldAll(_))
}

/// The local that this node itself writes.
pub fn written(expr: &Expr) -> Option<LocalId> {
    match expr.kind {
        ExprKind::SetLocal(local, _)
        | ExprKind::Catch { exception: local, .. }
        | ExprKind::ForEach { item: local, .. } => Some(local),
        _ => None,
    }
}

/// Whether the operation only packs its operands into an immutable value.
pub fn is_constructor(program: &Program, op: &Op) -> bool {
    match op {
        Op::Tuple | Op::Inject(_) | Op::Closure(_) => true,
        Op::Call(function) => program.function(*function).is_generator,
        _ => false,
    }
}

/// Whether the operation divides integers by something that could make it fail.
pub fn is_checked_division(op: &Op, operands: &[Expr]) -> bool {
    let (Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder), [_, divisor]) = (op, operands) else {
        return false;
    };
    let is_positive = matches!(divisor.kind, ExprKind::Const(Const::Int(1..) | Const::Long(1..)));
    matches!(divisor.ty, Type::Int | Type::Long) && !is_positive
}

/// Whether the operation may be left out when nothing uses its value.
pub fn is_pure(program: &Program, op: &Op, operands: &[Expr]) -> bool {
    use Op::*;
    match op {
        Call(_) => is_constructor(program, op),
        NewArray => matches!(operands[0].kind, ExprKind::Const(Const::Int(..=1024))),
        Arithmetic(_) => !is_checked_division(op, operands),
        Unary(_) | Compare(_) | Convert | Math(_) | Global(_) | Closure(_) | Tuple | Member(_) | Inject(_) | Tag
        | Payload(_) | New(_) | Field(..) | RecordTag | Is(_) | Downcast | IsNull | Same | ArrayOf | Length
        | Concat | StrEqual | StrCompare | StrHash | Substring | Open => true,
        SetGlobal(_) | TailCall(_) | Apply | Throw | Rethrow | Unreachable | SetField(..) | NonNull | Element
        | SetElement | CopyElements | Next | Close | Put | Host(_) | Take => false,
    }
}

/// How many places read each local, and how many write it. Being a parameter counts as a write.
pub struct Uses {
    pub reads: Vec<u32>,
    pub writes: Vec<u32>,
}

impl Uses {
    pub fn of(function: &Function) -> Self {
        let mut reads = vec![0; function.locals.len()];
        let mut writes = reads.clone();
        writes[..function.parameters].fill(1);
        function.body.walk(&mut |expr| match (&expr.kind, written(expr)) {
            (ExprKind::Local(local), _) => reads[local.index()] += 1,
            (_, Some(local)) => writes[local.index()] += 1,
            _ => {}
        });
        Self { reads, writes }
    }
}

/// The local that an operation takes as its first operand.
pub fn subject(expr: &Expr) -> Option<(&Op, LocalId)> {
    let ExprKind::Op(op, operands) = &expr.kind else { return None };
    if let ExprKind::Local(local) = operands.first()?.kind { Some((op, local)) } else { None }
}

pub fn rename_locals(expr: &mut Expr, mut rename: impl FnMut(LocalId) -> LocalId) {
    expr.rewrite(&mut |expr| {
        if let ExprKind::Local(local)
        | ExprKind::SetLocal(local, _)
        | ExprKind::Catch { exception: local, .. }
        | ExprKind::ForEach { item: local, .. } = &mut expr.kind
        {
            *local = rename(*local);
        }
    });
}

/// Gives each label defined in `expr` a new number, counting up from `next`.
pub fn refresh_labels(expr: &mut Expr, next: &mut u32) {
    fn refresh(expr: &mut Expr, next: &mut u32, fresh: &mut FxHashMap<LabelId, LabelId>) {
        match &mut expr.kind {
            ExprKind::Labeled(label, _) => {
                fresh.insert(std::mem::replace(label, LabelId(*next)), LabelId(*next));
                *next += 1;
            }
            ExprKind::Exit(label, _) => *label = *fresh.get(label).unwrap_or(label),
            _ => {}
        }
        expr.for_each_child_mut(|child| refresh(child, next, fresh));
    }
    refresh(expr, next, &mut FxHashMap::default());
}

/// Turns a tail call into the return of an ordinary call.
pub fn demote_tail_call(expr: &mut Expr, result: &Type) {
    if let ExprKind::Op(Op::TailCall(callee), arguments) = &mut expr.kind {
        *expr = Expr::call(*callee, std::mem::take(arguments), result.clone(), expr.span).returned();
    }
}

/// Copies a function's body into `target`, as an expression with locals and labels of its own.
/// Gives that, and the locals that stand for the parameters.
pub fn copy_into(
    program: &mut Program,
    callee: FuncId,
    target: &mut Function,
    call: Span,
) -> (Expr, impl Iterator<Item = LocalId> + use<>) {
    let callee = &program.functions[callee.index()];
    let first = target.locals.len() as u32;
    target.locals.extend_from_slice(&callee.locals);
    let mut body = callee.body.clone();
    rename_locals(&mut body, |local| LocalId(first + local.0));
    refresh_labels(&mut body, &mut target.labels);
    program.inlinings.record(&mut body, &callee.name, call);

    let end = target.add_label();
    body.rewrite(&mut |expr| {
        demote_tail_call(expr, &callee.result);
        if let ExprKind::Return(value) = &mut expr.kind {
            *expr = value.take().exit(end);
        }
    });
    let ty = if callee.is_generator { Type::unit() } else { callee.result.clone() };
    (body.labeled(end, ty), (first..first + callee.parameters as u32).map(LocalId))
}
