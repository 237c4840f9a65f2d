//! Tests for a recursion's base cases before calling it.
//!
//! Where a function calls itself twice or more, at least half of its calls end at once. Each recursive call therefore
//! gets a copy of the paths that return without an effect, and is made only if none of them applies.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sweep::sweep;
use super::{take_body, tree};
use crate::ir::{Expr, ExprKind, FuncId, Function, LabelId, LocalId, Op, Program, Type};
use crate::source::Span;

const LARGEST_FUNCTION: usize = 1500;
const LARGEST_COPY: usize = 48;

pub fn peel(program: &mut Program, id: FuncId) {
    let function = program.function(id);
    if function.is_generator
        || calls_on_one_path(&function.body, id) < 2
        || tree::size(&function.body) > LARGEST_FUNCTION
    {
        return;
    }
    let mut function = take_body(&mut program.functions[id.index()]);
    if let Some(template) = template(program, &mut function, id) {
        let mut body = function.body.take();
        body.rewrite(&mut |expr| {
            if let ExprKind::Op(Op::Call(callee), arguments) = &mut expr.kind
                && *callee == id
            {
                *expr = instantiate(&template, &mut function, std::mem::take(arguments), expr.span);
            }
        });
        function.body = body;
        sweep(program, &mut function);
    }
    program.functions[id.index()] = function;
}

/// An estimate, which takes a loop to run twice.
fn calls_on_one_path(expr: &Expr, id: FuncId) -> usize {
    let mut counts = Vec::new();
    expr.for_each_child(|child| counts.push(calls_on_one_path(child, id)));
    let all: usize = counts.iter().sum();
    match expr.kind {
        ExprKind::If(..) | ExprKind::Switch { .. } => counts[0] + counts[1..].iter().max().unwrap_or(&0),
        ExprKind::Loop(_) | ExprKind::ForEach { .. } => all.min(1) * 2,
        ExprKind::Op(Op::Call(callee), _) if callee == id => all + 1,
        _ => all,
    }
}

/// What a call becomes, in terms of the function's own locals. `None` if there is no small base case.
fn template(program: &Program, function: &mut Function, id: FuncId) -> Option<Expr> {
    let [done, give_up] = [function.add_label(), function.add_label()];
    let mut paths = function.body.clone();
    if (Trimmer { program, parameters: function.parameters, give_up }).trim(&mut paths) {
        return None;
    }
    let mut written: FxHashSet<_> = (0..function.parameters as u32).map(LocalId).collect();
    paths.walk(&mut |expr| written.extend(tree::written(expr)));
    paths.rewrite(&mut |expr| match &mut expr.kind {
        ExprKind::Return(value) => *expr = value.take().exit(done),
        // Every way to this read went through a write that is gone.
        ExprKind::Local(local) if !written.contains(local) => *expr = Expr::unit(expr.span).exit(give_up),
        _ => {}
    });
    let arguments = (0..function.parameters as u32).map(|local| function.get(LocalId(local), function.span));
    let call = Expr::call(id, arguments.collect(), function.result.clone(), function.span);
    (tree::size(&paths) <= LARGEST_COPY).then(|| {
        call.after(vec![paths.exit(done).labeled(give_up, Type::unit())]).labeled(done, function.result.clone())
    })
}

fn instantiate(template: &Expr, function: &mut Function, arguments: Vec<Expr>, call: Span) -> Expr {
    let mut copy = template.clone();
    copy.rewrite(&mut |expr| expr.span = call);
    tree::refresh_labels(&mut copy, &mut function.labels);
    let mut copies = FxHashMap::default();
    let mut copy_of = |local: LocalId| {
        let ty = function.locals[local.index()].ty.clone();
        *copies.entry(local).or_insert_with(|| function.add_local("", ty))
    };
    tree::rename_locals(&mut copy, &mut copy_of);
    copy.after(arguments.into_iter().zip(0..).map(|(value, local)| value.store(copy_of(LocalId(local)))).collect())
}

struct Trimmer<'a> {
    program: &'a Program,
    parameters: usize,
    give_up: LabelId,
}

impl Trimmer<'_> {
    /// Replaces whatever is not cheap to repeat with an exit, which is right at any point since nothing has happened.
    /// Gives whether that is all that is left.
    fn trim(&self, expr: &mut Expr) -> bool {
        let span = expr.span;
        let exit = || Expr::unit(span).exit(self.give_up);
        if let ExprKind::Loop(body) = &mut expr.kind {
            *expr = Expr::unreachable(span).after(vec![body.take()]);
        }
        let gives_up = match &mut expr.kind {
            ExprKind::Const(_) | ExprKind::Default | ExprKind::Local(_) => false,
            ExprKind::SetLocal(local, value) => local.index() < self.parameters || self.trim(value),
            ExprKind::Labeled(_, only) | ExprKind::Exit(_, only) | ExprKind::Return(only) => self.trim(only),
            ExprKind::Op(op, operands) => !self.is_cheap(op, operands) || operands.iter_mut().any(|one| self.trim(one)),
            ExprKind::If(condition, then, otherwise) => {
                self.trim(condition) || (self.trim(then) & self.trim(otherwise))
            }
            ExprKind::Switch { on, arms, otherwise } => {
                let kept = arms.iter_mut().map(|arm| self.trim(&mut arm.body)).filter(|gives_up| !gives_up).count();
                self.trim(on) || (self.trim(otherwise) && kept == 0)
            }
            ExprKind::Block(steps) => match steps.iter_mut().position(|step| self.trim(step)) {
                None => false,
                Some(end) => {
                    let useful = steps[..end].iter().rposition(|step| self.may_leave(step)).map_or(0, |last| last + 1);
                    *expr = exit().after(steps.drain(..useful).collect());
                    useful == 0
                }
            },
            _ => true,
        };
        if gives_up {
            *expr = exit();
        }
        gives_up
    }

    fn is_cheap(&self, op: &Op, operands: &[Expr]) -> bool {
        use Op::{Concat, Math, NewArray, StrCompare, StrEqual, StrHash, Substring};
        tree::is_pure(self.program, op, operands)
            && !matches!(op, Math(_) | NewArray | Concat | StrEqual | StrCompare | StrHash | Substring)
    }

    fn may_leave(&self, expr: &Expr) -> bool {
        tree::any(expr, |expr| match expr.kind {
            ExprKind::Exit(label, _) => label != self.give_up,
            ExprKind::Return(_) => true,
            _ => false,
        })
    }
}
