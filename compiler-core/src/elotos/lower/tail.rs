//! Expressions in tail position.
//!
//! A recursive call under a constructor becomes a tail call by destination passing: the constructor is made first,
//! with a hole, and a variant of the function is called that fills the hole and returns nothing.

use super::function::Body;
use super::recursion::{Cycle, Slot};
use super::{Item, Local, Lowering, NOWHERE, Variant};
use crate::elotos::typed::{self, ExceptionId, ExprKind, OperationId, Placed, TypeId};
use crate::ir::{Arm, Expr, Function, LabelId, Op, Type};
use crate::source::Span;

/// A function with `out` parameters is compiled again for each order in which tail calls want them, up to this many.
const MAX_REARRANGEMENTS: usize = 24;

/// What becomes of a value.
pub struct Goal {
    /// If there is one, the value is stored there and the code leaves with unit.
    pub hole: Option<Hole>,
    pub leave: Leave,
}

#[derive(Clone, Copy)]
pub enum Leave {
    Return,
    Exit(LabelId),
}

pub struct Hole {
    cell: Local,
    ty: TypeId,
    slot: SlotOf,
}

enum SlotOf {
    Known(Slot),
    /// A position in the slots of the cycle.
    Passed(Local),
}

impl Hole {
    /// Adds the leading parameters of a [`Variant::Filling`].
    pub fn passed(lowering: &Lowering, function: &mut Function, cycle: Cycle, ty: TypeId) -> Self {
        let slots = lowering.state.recursion.slots(cycle, ty);
        let first = slots[0].0;
        let cell_type = if slots.iter().all(|(id, _)| *id == first) {
            Type::Record(lowering.record(first))
        } else {
            lowering.term_type()
        };
        let cell = Local::parameter(function, "cell", cell_type);
        let slot = match slots {
            [only] => SlotOf::Known(*only),
            _ => SlotOf::Passed(Local::parameter(function, "slot", Type::Int)),
        };
        Self { cell, ty, slot }
    }
}

impl Lowering<'_> {
    /// A hole for a count starts at zero, and is added to.
    fn set_field(&mut self, cell: Expr, (id, position): Slot, mut value: Expr) -> Expr {
        let span = value.span;
        if self.count(self.module[id].parameters[position].ty).is_some() {
            value = self.add_counts(self.stored_field(cell.clone(), id, position), value);
        }
        self.narrow(cell, id).with(Op::SetField(self.record(id), position as u32), value, Type::unit()).at(span)
    }

    pub(super) fn build_fill(&mut self, cycle: Cycle, ty: TypeId) -> Function {
        let mut function = Function::new("fill a hole", NOWHERE, Type::unit());
        let hole = Hole::passed(self, &mut function, cycle, ty);
        let value = Local::parameter(&mut function, "value", self.ty(ty));
        let mut arms: Vec<_> = ((0..).zip(self.state.recursion.slots(cycle, ty).to_vec()))
            .map(|(index, slot)| Arm { values: vec![index], body: self.set_field(hole.cell.get(), slot, value.get()) })
            .collect();
        if let (SlotOf::Passed(slot), Some(last)) = (&hole.slot, arms.pop()) {
            function.body = slot.get().switch(arms, last.body, Type::unit());
        }
        function
    }
}

impl Body<'_, '_> {
    /// Code that never ends normally.
    pub fn finish(&mut self, expr: &typed::Expr, goal: &Goal) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Sequence(steps, last) => {
                let steps = self.steps(steps);
                self.finish(last, goal).after(steps).at(span)
            }
            ExprKind::If(parts) => self
                .value(&parts[0])
                .branch(self.finish(&parts[1], goal), self.finish(&parts[2], goal), Type::Never)
                .at(span),
            ExprKind::Case(case) => self.case(case, goal, span),
            ExprKind::Trap(body, handlers) => self.trap(body, handlers, goal, span),
            ExprKind::Raise(_) => self.value(expr),
            _ => self.last_operation(expr, goal).unwrap_or_else(|| {
                let value = self.value(expr);
                self.deliver(value, goal)
            }),
        }
    }

    /// `None` where it is no more than a value.
    fn last_operation(&mut self, expr: &typed::Expr, goal: &Goal) -> Option<Expr> {
        let span = expr.span;
        let returns = matches!(goal, Goal { hole: None, leave: Leave::Return });
        match (&expr.kind, &goal.hole) {
            (ExprKind::Call(id, arguments), None) if returns => Some(self.tail_call(*id, vec![0], arguments, span)),
            (ExprKind::Call(id, arguments), Some(hole)) if self.lowering.state.recursion.cycle(*id) == self.cycle => {
                Some(self.filling_call(*id, arguments, hole, goal.leave, span))
            }
            (ExprKind::Forward(id, arguments, positions), None) if returns => {
                let positions: Vec<_> = self.returned.iter().map(|&own| positions[own]).collect();
                self.may_rearrange(*id, &positions).then(|| self.tail_call(*id, positions, arguments, span))
            }
            (ExprKind::Construct(id, fields), hole) if returns || hole.is_some() => {
                let deferred = self.lowering.state.recursion.deferred(self.cycle, fields)?;
                Some(match self.lowering.count(self.lowering.module[*id].result) {
                    Some(_) => self.count_around(*id, &fields[deferred].1, goal, span),
                    None => self.construct_around(*id, fields, deferred, goal, span),
                })
            }
            _ => None,
        }
    }

    fn deliver(&mut self, value: Expr, goal: &Goal) -> Expr {
        match &goal.hole {
            Some(hole) => leave(Expr::unit(value.span), goal.leave).after(vec![self.fill(hole, value)]),
            None => leave(value, goal.leave),
        }
    }

    fn fill(&mut self, hole: &Hole, value: Expr) -> Expr {
        match &hole.slot {
            SlotOf::Known(slot) => self.lowering.set_field(hole.cell.get(), *slot, value),
            SlotOf::Passed(slot) => {
                let (fill, span) = (self.lowering.request(Item::Fill(self.cycle, hole.ty)), value.span);
                Expr::call(fill, vec![hole.cell.get(), slot.get(), value], Type::unit(), span)
            }
        }
    }

    fn may_rearrange(&mut self, id: OperationId, positions: &[usize]) -> bool {
        let state = &mut *self.lowering.state;
        let is_new = !state.functions.contains_key(&Item::Function(id, Variant::Returning(positions.to_vec())));
        let count = state.rearrangements.entry(id).or_default();
        *count += usize::from(is_new);
        !is_new || *count <= MAX_REARRANGEMENTS
    }

    fn tail_call(&mut self, id: OperationId, positions: Vec<usize>, arguments: &[typed::Expr], span: Span) -> Expr {
        let function = self.lowering.request(Item::Function(id, Variant::Returning(positions)));
        Expr::op(Op::TailCall(function), self.values(arguments), Type::Never, span)
    }

    fn filling_call(
        &mut self,
        id: OperationId,
        arguments: &[typed::Expr],
        hole: &Hole,
        how: Leave,
        span: Span,
    ) -> Expr {
        let slots = self.lowering.state.recursion.slots(self.cycle, hole.ty);
        let slot = match &hole.slot {
            SlotOf::Known(_) if slots.len() == 1 => None,
            SlotOf::Known(slot) => Some(Expr::int(slots.partition_point(|other| other < slot) as i32, span)),
            SlotOf::Passed(slot) => Some(slot.get()),
        };
        let operands = [hole.cell.get()].into_iter().chain(slot).chain(self.values(arguments)).collect();
        let function = self.lowering.request(Item::Function(id, Variant::Filling));
        match how {
            Leave::Return => Expr::op(Op::TailCall(function), operands, Type::Never, span),
            Leave::Exit(label) => Expr::call(function, operands, Type::unit(), span).exit(label),
        }
    }

    fn construct_around(&mut self, id: OperationId, fields: &Placed, deferred: usize, goal: &Goal, span: Span) -> Expr {
        let mut steps = Vec::new();
        let mut values = vec![Expr::unit(span); fields.len()];
        for (index, (position, field)) in fields.iter().enumerate() {
            values[*position] = if index == deferred {
                Expr::default_of(self.lowering.ty(field.ty), span)
            } else {
                self.stable(field, &mut steps)
            };
        }
        let record = self.lowering.record(id);
        let cell = self.temporary(Type::Record(record));
        steps.push(cell.set(Expr::op(Op::New(record), values, Type::Record(record), span)));
        let (position, field) = &fields[deferred];
        let hole = Some(Hole { cell: cell.clone(), ty: field.ty, slot: SlotOf::Known((id, *position)) });
        if let Some(outer) = &goal.hole {
            steps.push(self.fill(outer, cell.get().at(span)));
            return self.finish(field, &Goal { hole, leave: goal.leave }).after(steps);
        }
        let filled = self.function.add_label();
        steps.push(self.finish(field, &Goal { hole, leave: Leave::Exit(filled) }).labeled(filled, Type::unit()));
        leave(cell.get().at(span), goal.leave).after(steps)
    }

    /// One hole serves a whole count, so its cell is made only once.
    fn count_around(&mut self, successor: OperationId, rest: &typed::Expr, goal: &Goal, span: Span) -> Expr {
        if let Some(hole) = &goal.hole {
            let add_one = self.fill(hole, Expr::long(1, span));
            return self.finish(rest, goal).after(vec![add_one]);
        }
        let record = self.lowering.record(successor);
        let (cell, filled) = (self.temporary(Type::Record(record)), self.function.add_label());
        let hole = Some(Hole { cell: cell.clone(), ty: rest.ty, slot: SlotOf::Known((successor, 0)) });
        let steps = vec![
            cell.set(Expr::long(1, span).apply(Op::New(record), Type::Record(record))),
            self.finish(rest, &Goal { hole, leave: Leave::Exit(filled) }).labeled(filled, Type::unit()),
        ];
        leave(self.lowering.stored_field(cell.get().at(span), successor, 0), goal.leave).after(steps)
    }

    fn trap(&mut self, body: &typed::Expr, handlers: &[(ExceptionId, typed::Expr)], goal: &Goal, span: Span) -> Expr {
        let value = self.value(body);
        let body = self.deliver(value, goal);
        let caught = Local::new(&mut self.function, "exception", Type::Any);
        let mut steps = Vec::new();
        for (exception, handler) in handlers {
            let record = Type::Record(self.lowering.state.exceptions[exception.0 as usize].record);
            steps
                .push(caught.get().at(handler.span).apply(Op::Is(record), Type::Bool).then(self.finish(handler, goal)));
        }
        body.catch(caught.0, caught.get().at(span).apply(Op::Rethrow, Type::Never).after(steps), Type::Never).at(span)
    }
}

fn leave(value: Expr, how: Leave) -> Expr {
    match how {
        Leave::Return => value.returned(),
        Leave::Exit(label) => value.exit(label),
    }
}
