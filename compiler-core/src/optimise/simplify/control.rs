//! Simplifies branches, loops, labels and handlers.

use super::{Flow, Simplifier, close_block};
use crate::ir::{Arm, Const, Expr, ExprKind, LabelId, Type};
use crate::source::Span;

impl Simplifier<'_, '_> {
    pub(super) fn control(&mut self, expr: &mut Expr) -> Flow {
        let (ty, span) = (expr.ty.clone(), expr.span);
        match &mut expr.kind {
            ExprKind::If(condition, then, otherwise) => return self.branch(condition, then, otherwise, ty),
            ExprKind::Switch { on, arms, otherwise } => return self.switch(on, arms, otherwise, ty),
            ExprKind::Labeled(label, body) => return self.labeled(*label, body, ty, span),
            ExprKind::Exit(label, value) => {
                self.simplify_child(value)?;
                *self.exits_to(*label) += 1;
                expr.ty = Type::Never;
            }
            ExprKind::Return(value) => {
                self.simplify_child(value)?;
                expr.ty = Type::Never;
            }
            ExprKind::Yield(value) => self.simplify_child(value)?,
            ExprKind::Loop(body) => {
                self.repeated(body);
                if body.ty == Type::Never {
                    return Ok(body.take());
                }
                expr.ty = Type::Never;
            }
            ExprKind::Catch { body, exception, handler } => {
                self.simplify_region(body);
                self.facts.write(*exception);
                self.simplify_region(handler);
            }
            ExprKind::Finally { body, cleanup } => {
                self.simplify_region(body);
                self.simplify_region(cleanup);
            }
            _ => {}
        }
        Ok(expr.take())
    }

    fn simplify_child(&mut self, child: &mut Expr) -> Flow<()> {
        *child = self.value(child.take())?;
        Ok(())
    }

    fn simplify_region(&mut self, child: &mut Expr) {
        *child = self.region(child.take());
    }

    pub(super) fn repeated(&mut self, body: &mut Expr) {
        self.facts.write_all_in(body);
        let was_hot = std::mem::replace(&mut self.round.is_hot, true);
        self.simplify_region(body);
        self.round.is_hot = was_hot;
    }

    fn branch(&mut self, condition: &mut Expr, then: &mut Expr, otherwise: &mut Expr, ty: Type) -> Flow {
        if otherwise.ty == Type::Never && then.ty != Type::Never {
            *condition = condition.take().negated();
            std::mem::swap(then, otherwise);
        }
        self.simplify_child(condition)?;
        if let ExprKind::Const(Const::Bool(holds)) = condition.kind {
            return self.value(if holds { then } else { otherwise }.take());
        }
        let (time, mark) = (self.facts.now(), self.facts.mark());
        self.facts.assume(condition, true, time);
        self.simplify_region(then);
        self.facts.forget_since(mark);

        self.facts.assume(condition, false, time);
        if then.ty == Type::Never {
            // What follows a guard is straight-line code, whose facts outlive it.
            self.steps.push(condition.take().then(then.take()));
            return self.value(otherwise.take());
        }
        self.simplify_region(otherwise);
        self.facts.forget_since(mark);
        Ok(join(condition, then, otherwise, ty))
    }

    fn switch(&mut self, on: &mut Expr, arms: &mut Vec<Arm>, otherwise: &mut Expr, ty: Type) -> Flow {
        self.simplify_child(on)?;
        if let ExprKind::Const(Const::Int(value)) = on.kind {
            let arm = arms.iter_mut().find(|arm| arm.values.contains(&value));
            return self.value(arm.map_or(otherwise, |arm| &mut arm.body).take());
        }
        let (time, mark) = (self.facts.now(), self.facts.mark());
        for arm in arms.iter_mut() {
            if let [value] = arm.values[..] {
                self.facts.assume_equality(on, value, true, time);
            }
            self.simplify_region(&mut arm.body);
            self.facts.forget_since(mark);
        }
        self.simplify_region(otherwise);
        let diverges = otherwise.ty == Type::Never && arms.iter().all(|arm| arm.body.ty == Type::Never);
        Ok(on.take().switch(std::mem::take(arms), otherwise.take(), if diverges { Type::Never } else { ty }))
    }

    fn exits_to(&mut self, label: LabelId) -> &mut u32 {
        self.exits.resize(self.function.labels as usize, 0);
        &mut self.exits[label.index()]
    }

    fn labeled(&mut self, label: LabelId, body: &mut Expr, ty: Type, span: Span) -> Flow {
        fall_through(body, Some(label), &ty);
        let (start, mark) = (self.steps.len(), self.facts.mark());
        let mut tail = self.value(body.take());
        if tail.is_err()
            && let Some(ExprKind::Exit(target, value)) = self.steps.last_mut().map(|last| &mut last.kind)
            && *target == label
        {
            tail = Ok(value.take());
            self.steps.pop();
            *self.exits_to(label) -= 1;
        }
        if *self.exits_to(label) == 0 {
            return tail;
        }
        self.facts.forget_since(mark);
        Ok(close_block(self.steps.split_off(start), tail, span).labeled(label, ty))
    }
}

fn join(condition: &mut Expr, then: &mut Expr, otherwise: &mut Expr, ty: Type) -> Expr {
    match (&then.kind, &otherwise.kind) {
        (ExprKind::Const(Const::Bool(true)), ExprKind::Const(Const::Bool(false))) => condition.take(),
        _ => condition.take().branch(then.take(), otherwise.take(), ty),
    }
}

/// Drops each final exit to `label` (or return, for `None`), so that its value flows out. That value has type `ty`.
pub(super) fn fall_through(expr: &mut Expr, label: Option<LabelId>, ty: &Type) {
    match &mut expr.kind {
        ExprKind::Exit(target, value) if label == Some(*target) => *expr = value.take(),
        ExprKind::Return(value) if label.is_none() => *expr = value.take(),
        ExprKind::Note(_, body) => {
            fall_through(body, label, ty);
            expr.ty = body.ty.clone();
        }
        ExprKind::Block(steps) => {
            if let Some(end) = steps.iter().position(|step| step.ty == Type::Never) {
                steps.truncate(end + 1);
            }
            if let Some(last) = steps.last_mut() {
                fall_through(last, label, ty);
                expr.ty = last.ty.clone();
            }
        }
        ExprKind::If(_, then, otherwise) => {
            fall_through(then, label, ty);
            fall_through(otherwise, label, ty);
            if then.ty != Type::Never || otherwise.ty != Type::Never {
                expr.ty = ty.clone();
            }
        }
        ExprKind::Switch { arms, otherwise, .. } => {
            for body in arms.iter_mut().map(|arm| &mut arm.body).chain([&mut **otherwise]) {
                fall_through(body, label, ty);
                if body.ty != Type::Never {
                    expr.ty = ty.clone();
                }
            }
        }
        _ => {}
    }
}
