//! Decides what becomes of each call: made direct, inlined, specialised or left alone.

use super::{Flow, Simplifier};
use crate::ir::{Expr, ExprKind, FuncId, Op, Type};
use crate::optimise::specialise::Recipe;
use crate::optimise::summary::Summary;
use crate::optimise::tree;
use crate::source::Span;

// The largest function to inline, in nodes.
const LARGEST_ANYWHERE: usize = 10;
const LARGEST_WHEN_HOT: usize = 80;
/// A loop dwarfs the cost of the call, and an engine optimises it sooner in a function of its own.
const LARGEST_LOOP: usize = 40;
/// When it consumes a stream or a closure that is known.
const LARGEST_CONSUMER: usize = 500;

const LARGEST_SPECIALISED: usize = 1500;
/// Nothing is copied to a place that lies deeper, which bounds the stack of every later walk.
const DEEPEST_COPY: usize = 120;

/// How many nodes may be copied into a function of this size.
pub fn room_to_grow(size: usize) -> usize {
    6000 + 3 * size
}

impl Simplifier<'_, '_> {
    /// The operands are already simplified.
    pub(super) fn call(&mut self, expr: &mut Expr) -> Flow {
        let ExprKind::Op(op, operands) = &mut expr.kind else { return Ok(expr.take()) };
        if *op == Op::Apply
            && let Some((&Op::Closure(function), _)) = self.maker(&operands[0])
        {
            let captures = self.unpack(&mut operands[0]);
            operands.splice(..1, captures);
            *op = Op::Call(function);
        }
        match op {
            Op::Call(callee) if expr.ty != Type::Never && self.should_inline(*callee, operands) => {
                let body = self.instantiate(*callee, std::mem::take(operands), expr.span);
                return self.inlined(*callee, body);
            }
            Op::Call(callee) => self.specialise(callee, operands),
            // A tail call within the callee would cease to be one.
            Op::TailCall(callee) if self.should_inline(*callee, operands) && !self.has_tail_call(*callee) => {
                let body = self.instantiate(*callee, std::mem::take(operands), expr.span);
                return Ok(self.inlined(*callee, body)?.returned());
            }
            Op::TailCall(_) => expr.ty = Type::Never,
            _ => {}
        }
        Ok(expr.take())
    }

    fn has_tail_call(&self, id: FuncId) -> bool {
        self.optimiser.summary(id).is_none_or(|summary| summary.has_tail_call)
    }

    /// The summary of a function that may be copied here.
    pub(super) fn copyable(&self, id: FuncId) -> Option<&Summary> {
        let summary = self.optimiser.summary(id)?;
        let unrolls = summary.calls_itself || (summary.is_cyclic && self.inlining.contains(&id));
        (!unrolls && summary.size <= self.room && self.depth < DEEPEST_COPY).then_some(summary)
    }

    fn should_inline(&self, id: FuncId, arguments: &[Expr]) -> bool {
        let (Some(summary), callee) = (self.copyable(id), self.optimiser.program.function(id)) else { return false };
        // The user's recursive functions keep their frames, so that a runaway recursion has the right name.
        if callee.is_generator || callee.result == Type::Never || (summary.is_cyclic && callee.span.is_user()) {
            return false;
        }
        let mut arguments_with_uses = arguments.iter().zip(&summary.parameters);
        let limit = if arguments_with_uses.any(|(argument, uses)| uses.is_consumed && self.recipe(argument).is_some()) {
            LARGEST_CONSUMER
        } else if self.round.is_hot || matches!(callee.result, Type::Stream(_) | Type::Func(_)) {
            if summary.has_loop { LARGEST_LOOP } else { LARGEST_WHEN_HOT }
        } else {
            LARGEST_ANYWHERE
        };
        summary.size <= limit + arguments.len()
    }

    /// Assigns the arguments to a copy of the function's parameters, and gives a copy of its body.
    pub(super) fn instantiate(&mut self, id: FuncId, arguments: Vec<Expr>, call: Span) -> Expr {
        self.room = self.room.saturating_sub(self.optimiser.summary(id).map_or(0, |summary| summary.size));
        self.invites_another = true;
        let (body, parameters) = tree::copy_into(self.optimiser.program, id, self.function, call);
        parameters.zip(arguments).for_each(|(parameter, argument)| self.assign(parameter, argument));
        body
    }

    pub(super) fn inlined(&mut self, id: FuncId, body: Expr) -> Flow {
        self.inlining.push(id);
        let tail = self.value(body);
        self.inlining.pop();
        tail
    }

    fn recipe(&self, value: &Expr) -> Option<Recipe> {
        match self.maker(value)? {
            (&Op::Closure(function), captures) => Some(Recipe { function, captures: captures.len() }),
            (&Op::Call(function), captures) if self.optimiser.options.fuse => {
                Some(Recipe { function, captures: captures.len() })
            }
            _ => None,
        }
    }

    fn specialise(&mut self, callee: &mut FuncId, arguments: &mut Vec<Expr>) {
        let Some(summary) = self.optimiser.summary(*callee) else { return };
        let mut size = summary.size;
        let recipes = arguments.iter().zip(&summary.parameters).map(|(argument, uses)| {
            // A recursion that wraps its stream in one more stage each time would ask for copies without end.
            let is_endless = summary.is_cyclic && matches!(argument.ty, Type::Stream(_));
            let recipe = self.recipe(argument).filter(|_| uses.is_consumed && !uses.escapes && !is_endless)?;
            size += self.optimiser.summary(recipe.function).filter(|summary| !summary.calls_itself)?.size;
            Some(recipe)
        });
        let recipes: Vec<_> = recipes.collect();
        if recipes.iter().all(Option::is_none) || size > LARGEST_SPECIALISED.min(self.room) {
            return;
        }
        self.invites_another = true;
        if self.round.specialise
            && let Some(copy) = self.optimiser.specialise((*callee, recipes.clone()))
        {
            self.room -= size;
            *callee = copy;
            for (mut argument, recipe) in std::mem::take(arguments).into_iter().zip(recipes) {
                match recipe {
                    Some(_) => arguments.extend(self.unpack(&mut argument)),
                    None => arguments.push(argument),
                }
            }
        }
    }
}
