//! Expressions and control flow. Throughout, `None` means that evaluation never gets past this point.

use std::rc::Rc;

use super::Lowerer;
use super::cleanups::Way;
use crate::backend::low::{BlockId, Value, Var};
use crate::ir::{Arm, Expr, ExprKind, LocalId, Op, Type, Unary};
use crate::source::Span;

/// What happens to a value once it is known.
#[derive(Clone)]
pub enum Target {
    /// Without variables, the value is dropped.
    Store(Rc<[Var]>, BlockId),
    Branch(BlockId, BlockId),
    Return,
}

impl Target {
    pub fn jump(block: BlockId) -> Self {
        Self::Store(Rc::new([]), block)
    }
}

#[derive(Clone)]
pub struct Label {
    pub target: Target,
    pub ty: Type,
    /// How many cleanups lie outside it.
    pub scopes: usize,
}

/// Whether an expression is lowered by sending each of its outcomes to a target.
fn has_branches(expr: &Expr) -> bool {
    use ExprKind::*;
    match &expr.kind {
        If(..) | Switch { .. } | Labeled(..) | Exit(..) | Loop(_) | Return(_) => true,
        Catch { .. } | Finally { .. } | ForEach { .. } => true,
        Block(steps) => steps.last().is_some_and(has_branches),
        Note(_, body) => has_branches(body),
        Const(_) | Default | Local(_) | SetLocal(..) | Op(..) | Yield(_) | YieldAll(_) => false,
    }
}

impl Lowerer<'_, '_> {
    /// The trees hold only until the next statement, unless they are kept.
    pub fn value(&mut self, expr: &Expr) -> Option<Vec<Value>> {
        if has_branches(expr) {
            let vars = self.temporaries(&expr.ty);
            return self.store(expr, vars.clone()).map(|()| Value::all(&vars));
        }
        let outer = self.move_to(expr.span);
        let mut values = match &expr.kind {
            ExprKind::Const(constant) => Some(vec![self.cx.constant(constant)]),
            ExprKind::Default => Some(Value::zeros(&self.cx.slots(&expr.ty))),
            ExprKind::Local(local) => Some(Value::all(&self.local(*local))),
            ExprKind::SetLocal(local, value) => self.set_local(*local, value).map(|()| Vec::new()),
            ExprKind::Op(op, operands) => self.operation(op, operands, &expr.ty),
            ExprKind::Block(steps) => match steps.split_last() {
                Some((last, before)) => self.effects(before).and_then(|()| self.value(last)),
                None => Some(Vec::new()),
            },
            ExprKind::Note(_, body) => self.value(body),
            ExprKind::Yield(element) => self.yield_element(element, expr.span).map(|()| Vec::new()),
            ExprKind::YieldAll(stream) => self.splice(stream, expr.span).map(|()| Vec::new()),
            _ => unreachable!("it has branches"),
        };
        if values.is_some() && expr.ty == Type::Never {
            self.b.unreachable();
            values = None;
        }
        let unplaced = values.iter_mut().flatten().filter(|value| value.span == Span::GENERATED);
        unplaced.for_each(|value| value.span = self.b.span);
        self.b.span = outer;
        values
    }

    /// For a type of one slot.
    pub fn single(&mut self, expr: &Expr) -> Option<Value> {
        self.value(expr)?.pop()
    }

    /// Evaluates from left to right, so that a later operand cannot change an earlier one.
    pub fn operands(&mut self, operands: &[Expr]) -> Option<Vec<Vec<Value>>> {
        let mut evaluated = Vec::with_capacity(operands.len());
        for operand in operands {
            evaluated.push((self.value(operand)?, self.b.mark()));
        }
        for (values, mark) in evaluated.iter_mut().rev() {
            values.iter_mut().rev().for_each(|value| self.b.keep(value, *mark));
        }
        Some(evaluated.into_iter().map(|(values, _)| values).collect())
    }

    pub fn effect(&mut self, expr: &Expr) -> Option<()> {
        self.store(expr, Rc::new([]))
    }

    fn effects(&mut self, steps: &[Expr]) -> Option<()> {
        steps.iter().try_for_each(|step| self.effect(step))
    }

    pub fn temporaries(&mut self, ty: &Type) -> Rc<[Var]> {
        self.b.temporaries(&self.cx.slots(ty)).into()
    }

    fn set_local(&mut self, local: LocalId, value: &Expr) -> Option<()> {
        let vars = self.local(local);
        self.store(value, vars)
    }

    fn store(&mut self, expr: &Expr, vars: Rc<[Var]>) -> Option<()> {
        if has_branches(expr) {
            let after = self.b.block();
            self.flow(expr, &Target::Store(vars, after));
            self.b.enter_if_reached(after)
        } else {
            self.value(expr).map(|values| self.b.assign(&vars, values))
        }
    }

    pub fn deliver(&mut self, values: Vec<Value>, target: &Target) {
        match target {
            Target::Store(vars, block) => {
                self.b.assign(vars, values);
                self.b.goto(*block);
            }
            &Target::Branch(yes, no) => self.b.branch(values.into_iter().next().expect("a Bool has a slot"), yes, no),
            Target::Return => self.b.ret(values),
        }
    }

    /// Evaluates, and leaves the current block on every path.
    pub fn flow(&mut self, expr: &Expr, target: &Target) {
        let outer = self.move_to(expr.span);
        self.flow_here(expr, target);
        self.b.span = outer;
    }

    fn flow_here(&mut self, expr: &Expr, target: &Target) -> Option<()> {
        match (&expr.kind, target) {
            (ExprKind::Block(steps), _) if !steps.is_empty() => {
                self.effects(&steps[..steps.len() - 1])?;
                self.flow(&steps[steps.len() - 1], target);
            }
            (ExprKind::Note(_, body), _) => self.flow(body, target),
            (ExprKind::Op(Op::Unary(Unary::Not), operands), &Target::Branch(yes, no)) => {
                self.flow(&operands[0], &Target::Branch(no, yes));
            }
            (ExprKind::If(condition, then, otherwise), _) => {
                let (yes, no) = (self.b.block(), self.b.block());
                self.flow(condition, &Target::Branch(yes, no));
                self.arm(yes, then, target);
                self.arm(no, otherwise, target);
            }
            (ExprKind::Switch { on, arms, otherwise }, _) => self.switch(on, arms, otherwise, target)?,
            (ExprKind::Labeled(label, body), _) => {
                let scopes = self.scopes.len();
                self.labels[label.index()] = Some(Label { target: target.clone(), ty: expr.ty.clone(), scopes });
                self.flow(body, target);
            }
            (ExprKind::Exit(label, value), _) => self.leave(Way::Exit(*label), value),
            (ExprKind::Return(value), _) => self.leave(Way::Return, value),
            (ExprKind::Loop(body), _) => {
                let header = self.b.block();
                self.b.goto(header);
                self.arm(header, body, &Target::jump(header));
            }
            (ExprKind::Catch { body, exception, handler }, _) => self.catch(body, *exception, handler, target),
            (ExprKind::Finally { body, cleanup }, _) => self.finally(body, cleanup, &expr.ty, target)?,
            (ExprKind::ForEach { item, stream, body }, _) => {
                self.for_each(*item, stream, body)?;
                self.deliver(Vec::new(), target);
            }
            _ => {
                let values = self.value(expr)?;
                self.deliver(values, target);
            }
        }
        Some(())
    }

    fn arm(&mut self, block: BlockId, body: &Expr, target: &Target) {
        if self.b.enter_if_reached(block).is_some() {
            self.flow(body, target);
        }
    }

    fn leave(&mut self, way: Way, value: &Expr) {
        let target = self.route(way);
        self.flow(value, &target);
    }

    fn switch(&mut self, on: &Expr, arms: &[Arm], otherwise: &Expr, target: &Target) -> Option<()> {
        let on = self.single(on)?;
        let blocks: Vec<_> = arms.iter().map(|_| self.b.block()).collect();
        let cases =
            arms.iter().zip(&blocks).flat_map(|(arm, &block)| arm.values.iter().map(move |&value| (value, block)));
        let default = self.b.block();
        self.b.switch(on, cases.collect(), default);
        arms.iter().zip(blocks).for_each(|(arm, block)| self.arm(block, &arm.body, target));
        self.arm(default, otherwise, target);
        Some(())
    }

    fn catch(&mut self, body: &Expr, exception: LocalId, handler: &Expr, target: &Target) {
        let (outer, landing) = (self.b.handler, self.b.block());
        self.b.protect(Some(landing));
        self.flow(body, target);
        self.b.handler = outer;
        self.b.enter(landing);
        let exception = self.local(exception)[0];
        self.b.set(exception, self.cx.unit.global(self.cx.thrown));
        self.flow(handler, target);
    }
}
