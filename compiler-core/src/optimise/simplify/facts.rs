//! What is known about each local at one point in a function.
//!
//! Every write ticks a clock, and a fact holds only while no local that it mentions has been written since. So a
//! write need not look for the facts that it spoils, and leaving a branch need only forget what was learnt there.

use crate::ir::{Comparison, Const, Expr, ExprKind, LocalId, Op, RecordId, Unary};
use crate::optimise::tree::{self, subject};

pub type Time = u32;

pub enum Fact {
    /// An atom, or a constructor of atoms.
    Equals(Expr),
    HasTag(u32),
    MadeAs(RecordId),
    NotNull,
}

#[derive(Default)]
pub struct Facts {
    now: Time,
    locals: Vec<Local>,
    /// Innermost last.
    learnt: Vec<Learnt>,
}

#[derive(Clone, Copy, Default)]
struct Local {
    written: Time,
    /// Its latest entry in `learnt`.
    fact: Option<usize>,
}

struct Learnt {
    local: LocalId,
    fact: Fact,
    time: Time,
    replaces: Option<usize>,
}

impl Facts {
    pub fn now(&self) -> Time {
        self.now
    }

    fn local(&mut self, local: LocalId) -> &mut Local {
        if self.locals.len() <= local.index() {
            self.locals.resize(local.index() + 1, Local::default());
        }
        &mut self.locals[local.index()]
    }

    pub fn write(&mut self, local: LocalId) {
        self.now += 1;
        self.local(local).written = self.now;
    }

    /// Before a loop, whose later writes come before its earlier reads.
    pub fn write_all_in(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| tree::written(expr).into_iter().for_each(|local| self.write(local)));
    }

    pub fn learn(&mut self, local: LocalId, fact: Fact, time: Time) {
        let index = self.learnt.len();
        let replaces = self.local(local).fact.replace(index);
        self.learnt.push(Learnt { local, fact, time, replaces });
    }

    pub fn mark(&self) -> usize {
        self.learnt.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for learnt in self.learnt.drain(mark..).rev() {
            self.locals[learnt.local.index()].fact = learnt.replaces;
        }
    }

    /// Whether none of the locals that it reads has been written since.
    pub fn is_unchanged(&self, expr: &Expr, since: Time) -> bool {
        let mut is_unchanged = true;
        expr.walk(&mut |expr| {
            if let ExprKind::Local(local) = expr.kind {
                is_unchanged &= self.locals.get(local.index()).is_none_or(|local| local.written <= since);
            }
        });
        is_unchanged
    }

    pub fn about(&self, expr: &Expr) -> Option<&Fact> {
        let ExprKind::Local(local) = expr.kind else { return None };
        let local = self.locals.get(local.index())?;
        let Learnt { fact, time, .. } = &self.learnt[local.fact?];
        let holds = !matches!(fact, Fact::Equals(value) if !self.is_unchanged(value, *time));
        (holds && local.written <= *time).then_some(fact)
    }

    /// The expression that a local is known to equal, or else the expression itself.
    pub fn definition<'a>(&'a self, expr: &'a Expr) -> &'a Expr {
        if let Some(Fact::Equals(value)) = self.about(expr) { value } else { expr }
    }

    /// Learns what follows from the outcome of a condition that was tested at `time`.
    pub fn assume(&mut self, condition: &Expr, holds: bool, time: Time) {
        match (&condition.kind, subject(condition)) {
            (ExprKind::Local(local), _) => self.learn(*local, Fact::Equals(Expr::bool(holds, condition.span)), time),
            (ExprKind::Op(Op::Unary(Unary::Not), operands), _) => self.assume(&operands[0], !holds, time),
            (_, Some((Op::IsNull, local))) if !holds => self.learn(local, Fact::NotNull, time),
            (_, Some((Op::Is(_), local))) if holds => self.learn(local, Fact::NotNull, time),
            (ExprKind::Op(Op::Compare(test @ (Comparison::Equal | Comparison::NotEqual)), operands), _) => {
                if let ExprKind::Const(Const::Int(value)) = operands[1].kind {
                    self.assume_equality(&operands[0], value, holds == (*test == Comparison::Equal), time);
                }
            }
            (ExprKind::If(first, then, otherwise), _) if tree::is_plain(condition) => {
                let is_ruled_out = |branch: &Expr| matches!(branch.kind, ExprKind::Const(Const::Bool(b)) if b != holds);
                for (went_first, taken, other) in [(true, then, otherwise), (false, otherwise, then)] {
                    if is_ruled_out(other) {
                        self.assume(first, went_first, time);
                        self.assume(taken, holds, time);
                    }
                }
            }
            _ => {}
        }
    }

    pub fn assume_equality(&mut self, number: &Expr, value: i32, is_equal: bool, time: Time) {
        let (ExprKind::Op(_, operands), Some((op, local))) = (&number.kind, subject(number)) else { return };
        match (op, is_equal, value) {
            (Op::Tag, true, _) => self.learn(local, Fact::HasTag(value as u32), time),
            (Op::Tag, false, 0 | 1) if operands[0].ty.parts().len() == 2 => {
                self.learn(local, Fact::HasTag(1 - value as u32), time);
            }
            (Op::RecordTag, true, _) => self.learn(local, Fact::MadeAs(RecordId(value as u32)), time),
            _ => {}
        }
    }
}
