//! Finds the calls under a constructor that would take stack without bound.
//!
//! Those are the ones on a cycle of calls in tail position. Any other returns after a bounded number of such calls.

use rustc_hash::FxHashMap;

use crate::components::components;
use crate::elotos::typed::{Expr, ExprKind, Module, OperationId, Placed, TypeId};

/// A strongly connected component of the graph of calls in tail position, or under constructors there.
pub type Cycle = usize;

/// A constructor, and the position of the field that a call fills.
pub type Slot = (OperationId, usize);

pub struct Recursion {
    cycles: Vec<Cycle>,
    /// By the cycle of the calls that fill them, and their type.
    slots: FxHashMap<(Cycle, TypeId), Vec<Slot>>,
}

impl Recursion {
    pub fn new(module: &Module) -> Self {
        let calls: Vec<_> = (module.operations.iter())
            .map(|operation| operation.body.as_ref().map_or(Vec::new(), |body| last_calls(&body.value)))
            .collect();
        let callees: Vec<Vec<_>> =
            calls.iter().map(|calls| calls.iter().map(|(id, _)| id.0 as usize).collect()).collect();
        let mut cycles = vec![0; callees.len()];
        for (cycle, members) in components(&callees, 0..callees.len()).into_iter().enumerate() {
            members.into_iter().for_each(|member| cycles[member] = cycle);
        }
        let mut recursion = Self { cycles, slots: FxHashMap::default() };
        for (caller, calls) in calls.iter().enumerate() {
            for &(callee, slot) in calls {
                if let Some(slot) = slot.filter(|_| recursion.cycles[caller] == recursion.cycle(callee)) {
                    recursion.slots.entry((recursion.cycles[caller], module[callee].result)).or_default().push(slot);
                }
            }
        }
        for slots in recursion.slots.values_mut() {
            slots.sort_unstable();
            slots.dedup();
        }
        recursion
    }

    pub fn cycle(&self, function: OperationId) -> Cycle {
        self.cycles[function.0 as usize]
    }

    /// Sorted.
    pub fn slots(&self, cycle: Cycle, ty: TypeId) -> &[Slot] {
        self.slots.get(&(cycle, ty)).map_or(&[], Vec::as_slice)
    }

    /// The index of the argument that ends in a call on `cycle`, and so is left for last.
    pub fn deferred(&self, cycle: Cycle, fields: &Placed) -> Option<usize> {
        last_partial(fields)
            .filter(|&index| last_calls(&fields[index].1).iter().any(|(id, _)| self.cycle(*id) == cycle))
    }
}

/// The arguments after this one can be evaluated before it, and nobody can tell.
fn last_partial(fields: &Placed) -> Option<usize> {
    fields.iter().rposition(|(_, field)| !field.is_total)
}

/// The calls after which nothing is left to do but to build constructors, each with the innermost slot it fills.
fn last_calls(expr: &Expr) -> Vec<(OperationId, Option<Slot>)> {
    let mut calls = Vec::new();
    let mut pending = vec![(expr, None)];
    while let Some((expr, slot)) = pending.pop() {
        match &expr.kind {
            ExprKind::Call(id, _) => calls.push((*id, slot)),
            ExprKind::Construct(id, fields) => {
                pending.extend(last_partial(fields).map(|index| (&fields[index].1, Some((*id, fields[index].0)))));
            }
            ExprKind::Sequence(_, last) => pending.push((last, slot)),
            ExprKind::If(parts) => pending.extend(parts[1..].iter().map(|part| (part, slot))),
            ExprKind::Case(case) => pending.extend(case.arms.iter().map(|arm| (&arm.body, slot))),
            ExprKind::Trap(_, handlers) => pending.extend(handlers.iter().map(|(_, handler)| (handler, slot))),
            _ => {}
        }
    }
    calls
}
