//! Copies a function for the streams and closures that it is given, where it cannot be inlined.
//!
//! `Filter(Range(a, b))` becomes one generator that takes `a` and `b`, so a pipeline fuses even when its consumer
//! is unknown. A recursive sort gets a copy that calls its comparison directly.

use super::{Optimiser, tree};
use crate::ir::{Expr, FuncId, Function, Op, Type};

const MOST_NESTED: usize = 4;

/// A stream or a closure: its function, and how many arguments it holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Recipe {
    pub function: FuncId,
    pub captures: usize,
}

/// A function, and what is known of each of its arguments.
pub type Key = (FuncId, Vec<Option<Recipe>>);

impl Optimiser<'_> {
    /// The copy takes the captures of each known argument in that argument's place.
    pub fn specialise(&mut self, key: Key) -> Option<FuncId> {
        if let Some(&known) = self.specialisations.get(&key) {
            return Some(known);
        }
        if self.specialising == MOST_NESTED {
            return None;
        }
        let is_cyclic = self.summary(key.0)?.is_cyclic;
        let id = self.program.add_function(self.copy_for(&key));
        self.summaries.push(None);
        self.specialisations.insert(key, id);
        self.specialising += 1;
        self.improve(id, is_cyclic, true);
        self.specialising -= 1;
        Some(id)
    }

    fn copy_for(&self, (id, recipes): &Key) -> Function {
        let original = self.program.function(*id);
        let span = original.span;
        let mut copy = Function::new(&original.name, span, original.result.clone());
        let mut arguments = Vec::new();
        for (parameter, recipe) in original.locals.iter().zip(recipes) {
            let mut receive = |name: &str, ty: &Type| {
                let local = copy.add_parameter(name, ty.clone());
                copy.get(local, span)
            };
            arguments.push(match *recipe {
                None => receive(&parameter.name, &parameter.ty),
                Some(Recipe { function, captures }) => {
                    let captures = self.program.function(function).locals[..captures].iter();
                    let captures = captures.map(|capture| receive(&capture.name, &capture.ty)).collect();
                    let op =
                        if let Type::Stream(_) = parameter.ty { Op::Call(function) } else { Op::Closure(function) };
                    Expr::op(op, captures, parameter.ty.clone(), span)
                }
            });
        }
        let locals: Vec<_> =
            original.locals.iter().map(|local| copy.add_local(&local.name, local.ty.clone())).collect();
        let mut body = original.body.clone();
        tree::rename_locals(&mut body, |local| locals[local.index()]);
        let body = body.after(arguments.into_iter().zip(locals).map(|(value, local)| value.store(local)).collect());
        Function { body, is_generator: original.is_generator, labels: original.labels, ..copy }
    }
}
