//! What it takes to move the body of a loop into another function.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree;
use crate::ir::{Comparison, Expr, ExprKind, Function, LabelId, LocalId};

/// The locals that one round of a loop writes, and those that it may read before writing them.
#[derive(Default)]
pub struct Traffic {
    pub written: BTreeSet<LocalId>,
    pub exposed: BTreeSet<LocalId>,
    certain: FxHashSet<LocalId>,
    /// The members of `certain`, newest last.
    trail: Vec<LocalId>,
}

impl Traffic {
    pub fn scan(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Local(local) if !self.certain.contains(local) => _ = self.exposed.insert(*local),
            ExprKind::SetLocal(local, value) => {
                self.scan(value);
                self.write(*local);
            }
            ExprKind::Op(..) | ExprKind::Block(_) => expr.for_each_child(|child| self.scan(child)),
            _ => {
                let mut bound = None;
                expr.for_each_child(|child| {
                    let mark = self.trail.len();
                    // The local of a `ForEach` or a `Catch` is set for its second child.
                    std::mem::replace(&mut bound, tree::written(expr)).into_iter().for_each(|local| self.write(local));
                    self.scan(child);
                    self.trail.drain(mark..).for_each(|local| _ = self.certain.remove(&local));
                });
            }
        }
    }

    pub fn write(&mut self, local: LocalId) {
        self.written.insert(local);
        if self.certain.insert(local) {
            self.trail.push(local);
        }
    }
}

/// A way out of a loop: an exit to a label, or a return.
pub struct Departure {
    label: Option<LabelId>,
    pub value: LocalId,
}

/// Makes each way out of the loop exit to `stop` instead, with its number. Those count from 1.
pub fn redirect_departures(function: &mut Function, body: &mut Expr, stop: LabelId) -> Vec<Departure> {
    let mut inner_labels = FxHashSet::default();
    body.walk(&mut |expr| {
        if let ExprKind::Labeled(label, _) = expr.kind {
            inner_labels.insert(label);
        }
    });
    let mut departures: Vec<Departure> = Vec::new();
    body.rewrite(&mut |expr| {
        tree::demote_tail_call(expr, &function.result);
        let (label, value) = match &mut expr.kind {
            ExprKind::Exit(label, value) if !inner_labels.contains(label) => (Some(*label), value.take()),
            ExprKind::Return(value) => (None, value.take()),
            _ => return,
        };
        let is_alike = |other: &Departure| other.label == label && function.locals[other.value.index()].ty == value.ty;
        let index = departures.iter().position(is_alike).unwrap_or(departures.len());
        if index == departures.len() {
            departures.push(Departure { label, value: function.add_local("", value.ty.clone()) });
        }
        *expr = Expr::int(index as i32 + 1, expr.span).exit(stop).after(vec![value.store(departures[index].value)]);
    });
    departures
}

/// Statements that take the way out that `number` names, if it names one.
pub fn take_departures(function: &Function, departures: &[Departure], number: &Expr) -> Vec<Expr> {
    let take = |(departure, own): (&Departure, i32)| {
        let value = function.get(departure.value, number.span);
        let leave = if let Some(label) = departure.label { value.exit(label) } else { value.returned() };
        number.clone().compare(Comparison::Equal, Expr::int(own, number.span)).then(leave)
    };
    departures.iter().zip(1..).map(take).collect()
}

/// A function with the same name, whose body is some code of `function`'s and whose parameters are some of its locals.
pub fn extract(function: &Function, mut body: Expr, parameters: &[LocalId]) -> Function {
    let mut helper = Function::new(&function.name, function.span, body.ty.clone());
    let mut new_ids = FxHashMap::default();
    let mut adopt = |local: LocalId| {
        let variable = &function.locals[local.index()];
        *new_ids.entry(local).or_insert_with(|| helper.add_local(&variable.name, variable.ty.clone()))
    };
    parameters.iter().for_each(|&parameter| _ = adopt(parameter));
    tree::rename_locals(&mut body, adopt);
    tree::refresh_labels(&mut body, &mut helper.labels);
    Function { body, parameters: parameters.len(), ..helper }
}
