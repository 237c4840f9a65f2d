//! One forward walk that flattens blocks, propagates what is known, folds, inlines and fuses.
//!
//! Simplifying an expression appends statements to the current block, and gives a *tail*: the expression that is
//! left to evaluate after them. Looking at a tail is how a rule learns what a value is.

mod calls;
mod control;
mod facts;
mod fold;
mod fusion;
mod multiples;

use facts::{Fact, Facts};

use super::Optimiser;
use super::tree::{self, is_atom};
use crate::ir::{Expr, ExprKind, FuncId, Function, LocalId, Op, Type};
use crate::reference::scalars;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Round {
    /// Whether the function may run often.
    pub is_hot: bool,
    pub specialise: bool,
}

pub struct Outcome {
    pub invites_another: bool,
}

pub fn simplify(optimiser: &mut Optimiser, function: &mut Function, round: Round) -> Outcome {
    let mut body = function.body.take();
    control::fall_through(&mut body, None, &if function.is_generator { Type::unit() } else { function.result.clone() });
    let mut simplifier = Simplifier {
        room: calls::room_to_grow(tree::size(&body)),
        exits: Vec::new(),
        optimiser,
        function,
        round,
        steps: Vec::new(),
        facts: Facts::default(),
        depth: 0,
        inlining: Vec::new(),
        invites_another: false,
    };
    simplifier.function.body = simplifier.region(body);
    Outcome { invites_another: simplifier.invites_another }
}

struct Simplifier<'a, 'p> {
    optimiser: &'a mut Optimiser<'p>,
    function: &'a mut Function,
    round: Round,
    /// The statements of the current block so far.
    steps: Vec<Expr>,
    facts: Facts,
    /// How many exits to each label have been kept.
    exits: Vec<u32>,
    /// How many more nodes may be copied into this function.
    room: usize,
    depth: usize,
    /// The functions whose copies are being simplified.
    inlining: Vec<FuncId>,
    invites_another: bool,
}

/// The last statement never finishes, so there is no tail.
struct Diverged;

type Flow<T = Expr> = Result<T, Diverged>;

impl Simplifier<'_, '_> {
    fn value(&mut self, expr: Expr) -> Flow {
        self.depth += 1;
        let tail = self.reduce(expr);
        self.depth -= 1;
        let tail = tail?;
        if tail.ty == Type::Never {
            self.steps.push(tail);
            return Err(Diverged);
        }
        if tail.ty.is_unit() && !tree::is_nothing(&tail) {
            let span = tail.span;
            self.emit(tail);
            return Ok(Expr::unit(span));
        }
        Ok(tail)
    }

    fn reduce(&mut self, mut expr: Expr) -> Flow {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Const(_) => Ok(expr),
            ExprKind::Default => Ok(default_of(expr.ty, span)),
            ExprKind::Local(local) => Ok(self.resolve(self.function.get(*local, span))),
            ExprKind::SetLocal(local, value) => self.store(*local, value, span),
            ExprKind::Op(..) => self.operation(&mut expr),
            ExprKind::Block(steps) => self.sequence(std::mem::take(steps), span),
            ExprKind::Note(_, body) => self.value(body.take()),
            ExprKind::YieldAll(stream) => self.splice(stream, span),
            ExprKind::ForEach { item, stream, body } => self.for_each(*item, stream, body, span),
            _ => self.control(&mut expr),
        }
    }

    fn sequence(&mut self, steps: Vec<Expr>, span: Span) -> Flow {
        let mut tail = Expr::unit(span);
        for step in steps {
            self.emit(tail);
            tail = self.value(step)?;
        }
        Ok(tail)
    }

    /// Keeps a tail for its effects.
    fn emit(&mut self, tail: Expr) {
        if !is_atom(&tail) {
            self.steps.push(tail);
        }
    }

    /// Simplifies code that may be skipped or cut short, as a block of its own.
    fn region(&mut self, expr: Expr) -> Expr {
        let (span, mark) = (expr.span, self.facts.mark());
        let outer = std::mem::take(&mut self.steps);
        let tail = self.value(expr);
        self.facts.forget_since(mark);
        close_block(std::mem::replace(&mut self.steps, outer), tail, span)
    }

    /// A read of a local that is known to equal an atom becomes that atom.
    fn resolve(&self, atom: Expr) -> Expr {
        match self.facts.about(&atom) {
            Some(Fact::Equals(value)) if is_atom(value) => value.clone().at(atom.span),
            _ => atom,
        }
    }

    fn store(&mut self, local: LocalId, value: &mut Expr, span: Span) -> Flow {
        let value = self.value(value.take())?;
        if !matches!(value.kind, ExprKind::Local(same) if same == local) {
            self.assign(local, value);
        }
        Ok(Expr::unit(span))
    }

    fn assign(&mut self, local: LocalId, mut tail: Expr) {
        let fact = match &mut tail.kind {
            ExprKind::Op(op, operands) if tree::is_constructor(self.optimiser.program, op) => {
                // A stream or a closure is worth remembering even after the locals that it captured have changed.
                let captures = matches!(op, Op::Call(_) | Op::Closure(_));
                for operand in operands {
                    *operand = match operand.kind {
                        ExprKind::Local(_) if captures => self.temporary(operand.take()),
                        _ => self.atom(operand.take()),
                    };
                }
                Some(Fact::Equals(tail.clone()))
            }
            ExprKind::Op(Op::New(record), _) => Some(Fact::MadeAs(*record)),
            _ => self.describe(&tail),
        };
        self.facts.write(local);
        if let Some(fact) = fact {
            self.facts.learn(local, fact, self.facts.now());
        }
        self.steps.push(tail.store(local));
    }

    fn describe(&self, tail: &Expr) -> Option<Fact> {
        if is_atom(tail) {
            return Some(Fact::Equals(tail.clone()));
        }
        (self.is_null(tail) == Some(false)).then_some(Fact::NotNull)
    }

    fn temporary(&mut self, tail: Expr) -> Expr {
        let local = self.function.add_local("", tail.ty.clone());
        let read = self.function.get(local, tail.span);
        self.assign(local, tail);
        read
    }

    fn atom(&mut self, tail: Expr) -> Expr {
        if is_atom(&tail) { tail } else { self.temporary(tail) }
    }

    /// Simplifies operands in place. Their tails write no local, and follow all their statements.
    fn operands(&mut self, operands: &mut [Expr]) -> Flow<()> {
        let mut ends = Vec::with_capacity(operands.len());
        let mut flow = Ok(());
        for operand in operands.iter_mut() {
            match self.value(operand.take()) {
                Ok(tail) if matches!(tail.kind, ExprKind::Op(..)) || tree::is_plain(&tail) => *operand = tail,
                Ok(tail) => *operand = self.temporary(tail),
                Err(diverged) => {
                    flow = Err(diverged);
                    break;
                }
            }
            ends.push((self.steps.len(), self.facts.now()));
        }
        if ends.first().is_some_and(|&(end, _)| end < self.steps.len()) {
            self.keep_order(operands, &ends);
        }
        flow
    }

    /// Evaluates each tail before the statements of the operands that follow it.
    fn keep_order(&mut self, tails: &mut [Expr], ends: &[(usize, facts::Time)]) {
        let (mut position, total) = (ends[0].0, self.steps.len());
        let mut later = self.steps.split_off(position).into_iter();
        for (tail, &(end, time)) in tails.iter_mut().zip(ends).take_while(|(_, (end, _))| *end < total) {
            self.steps.extend(later.by_ref().take(end - position));
            position = end;
            if self.facts.is_unchanged(tail, time) {
                *tail = self.atom(tail.take());
            } else {
                let copy = self.function.add_local("", tail.ty.clone());
                let read = self.function.get(copy, tail.span);
                self.steps.push(std::mem::replace(tail, read).store(copy));
            }
        }
        self.steps.extend(later);
    }
}

fn default_of(ty: Type, span: Span) -> Expr {
    scalars::zero(&ty).map_or_else(|| Expr::default_of(ty, span), |zero| Expr::constant(zero, span))
}

fn close_block(mut steps: Vec<Expr>, tail: Flow, span: Span) -> Expr {
    if let Ok(tail) = tail
        && !(tree::is_nothing(&tail) && steps.last().is_none_or(|last| last.ty.is_unit()))
    {
        steps.push(tail);
    }
    Expr::block(steps, span)
}
