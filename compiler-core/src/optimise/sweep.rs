//! Clears up after simplification: drops what nothing uses, and puts each value that is used once where it is used.

use super::tree::{self, Uses, is_atom, is_nothing};
use crate::ir::{Expr, ExprKind, Function, LocalId, Program, Type};

pub fn sweep(program: &Program, function: &mut Function) {
    let mut sweeper = Sweeper { program, uses: Uses::of(function) };
    sweeper.drop_dead(&mut function.body, true);
    function.body.rewrite(&mut |expr| sweeper.sink_temporaries(expr));
    renumber(function);
}

struct Sweeper<'a> {
    program: &'a Program,
    uses: Uses,
}

impl Sweeper<'_> {
    /// Goes backwards, so that a whole chain of dead stores dies at once. What is not `used` comes out as a statement.
    fn drop_dead(&mut self, expr: &mut Expr, used: bool) {
        let used = used && !expr.ty.is_unit();
        let is_droppable = !used && expr.ty != Type::Never;
        if is_droppable
            && let ExprKind::Op(op, operands) = &mut expr.kind
            && tree::is_pure(self.program, op, operands)
        {
            expr.kind = ExprKind::Block(std::mem::take(operands));
        }
        match &mut expr.kind {
            ExprKind::Const(_) | ExprKind::Default if is_droppable => _ = expr.take(),
            ExprKind::Local(local) if is_droppable => {
                self.uses.reads[local.index()] -= 1;
                expr.take();
            }
            ExprKind::SetLocal(local, value) if self.uses.reads[local.index()] == 0 => {
                *expr = value.take();
                self.drop_dead(expr, false);
            }
            ExprKind::Block(steps) => {
                for (distance, step) in steps.iter_mut().rev().enumerate() {
                    self.drop_dead(step, used && distance == 0);
                }
                *expr = Expr::block(flatten(std::mem::take(steps)), expr.span);
            }
            ExprKind::If(condition, then, otherwise) => {
                self.drop_dead(otherwise, used);
                self.drop_dead(then, used);
                let decides = !(is_nothing(then) && is_nothing(otherwise));
                self.drop_dead(condition, decides);
                if !decides {
                    *expr = condition.take();
                } else if is_droppable {
                    expr.ty = Type::unit();
                }
            }
            ExprKind::Finally { body, cleanup } => {
                self.drop_dead(cleanup, false);
                self.drop_dead(body, true);
                if is_nothing(cleanup) {
                    *expr = body.take();
                }
            }
            _ => expr.for_each_child_mut(|child| self.drop_dead(child, true)),
        }
        if !used && !expr.ty.is_unit() {
            *expr = expr.take().discard();
        }
    }

    fn sink_temporaries(&self, expr: &mut Expr) {
        let ExprKind::Block(steps) = &mut expr.kind else { return };
        if steps.len() < 2 {
            return;
        }
        let mut kept = Vec::with_capacity(steps.len());
        for mut step in steps.drain(..) {
            self.sink_into(&mut step, &mut kept);
            kept.push(step);
        }
        *expr = Expr::block(kept, expr.span);
    }

    /// Takes the last of the `earlier` steps into `expr` for as long as that keeps the order of effects.
    fn sink_into(&self, expr: &mut Expr, earlier: &mut Vec<Expr>) {
        match &mut expr.kind {
            ExprKind::Local(local) => {
                if let Some(ExprKind::SetLocal(stored, value)) = earlier.last_mut().map(|step| &mut step.kind)
                    && stored == local
                    && (self.uses.reads[local.index()], self.uses.writes[local.index()]) == (1, 1)
                    && tree::is_plain(value)
                {
                    *expr = value.take();
                    earlier.pop();
                }
            }
            ExprKind::Op(_, operands) => {
                let inert = operands.iter().take_while(|operand| self.is_inert(operand)).count();
                operands.iter_mut().take(inert + 1).rev().for_each(|operand| self.sink_into(operand, earlier));
            }
            ExprKind::SetLocal(_, first)
            | ExprKind::If(first, ..)
            | ExprKind::Switch { on: first, .. }
            | ExprKind::Exit(_, first)
            | ExprKind::Return(first)
            | ExprKind::ForEach { stream: first, .. }
            | ExprKind::Yield(first)
            | ExprKind::YieldAll(first) => self.sink_into(first, earlier),
            _ => {}
        }
    }

    fn is_inert(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Op(op, operands) => {
                tree::is_constructor(self.program, op) && operands.iter().all(|operand| self.is_inert(operand))
            }
            _ => is_atom(expr),
        }
    }
}

fn flatten(steps: Vec<Expr>) -> Vec<Expr> {
    let Some(last) = steps.last() else { return steps };
    let (gives_unit, span) = (last.ty.is_unit(), last.span);
    let mut flat = Vec::with_capacity(steps.len());
    for step in steps {
        match step.kind {
            ExprKind::Block(inner) => flat.extend(inner.into_iter().filter(|step| !is_nothing(step))),
            _ => flat.push(step),
        }
    }
    if gives_unit && flat.last().is_some_and(|last| !last.ty.is_unit() && last.ty != Type::Never) {
        flat.push(Expr::unit(span));
    }
    flat
}

/// Forgets the locals and labels that are gone.
pub fn renumber(function: &mut Function) {
    let old = function.locals.split_off(function.parameters);
    let mut new_ids = vec![None; old.len()];
    tree::rename_locals(&mut function.body, |local| {
        let Some(index) = local.index().checked_sub(function.parameters) else { return local };
        *new_ids[index].get_or_insert_with(|| {
            function.locals.push(old[index].clone());
            LocalId(function.locals.len() as u32 - 1)
        })
    });
    function.labels = 0;
    tree::refresh_labels(&mut function.body, &mut function.labels);
}
