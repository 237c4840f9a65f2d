//! Code that must run however a body is left. Each way out gets its own copy, so none needs a flag.

use std::rc::Rc;

use super::Lowerer;
use super::control::Target;
use crate::backend::low::{BlockId, FuncId, Value, Var};
use crate::ir::{Expr, LabelId, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Exit(LabelId),
    Return,
    /// The generator's cursor is closed.
    Close,
}

/// A body with a cleanup, and the ways out of it so far: where each puts its value and goes to clean up.
#[derive(Default)]
pub struct Scope {
    ways: Vec<(Way, Rc<[Var]>, BlockId)>,
}

#[derive(Clone, Copy)]
pub enum Cleanup<'e> {
    Run(&'e Expr),
    /// Calls a function on a cursor.
    Close(FuncId, Var),
}

impl Lowerer<'_, '_> {
    /// Where to send a value that leaves this way, through any cleanups that lie between.
    pub fn route(&mut self, way: Way) -> Target {
        let (target, ty, outside) = match (way, &self.machine) {
            (Way::Exit(label), _) => {
                let label = self.labels[label.index()].clone().expect("an exit lies within its label");
                (label.target, label.ty, label.scopes)
            }
            (Way::Return, Some(machine)) => (Target::jump(machine.finished), Type::unit(), 0),
            (Way::Close, Some(machine)) => (Target::jump(machine.closed), Type::unit(), 0),
            (_, None) => (Target::Return, self.source.result.clone(), 0),
        };
        let Some(scope) = self.scopes[outside..].last() else { return target };
        if let Some((_, vars, block)) = scope.ways.iter().find(|(known, ..)| *known == way) {
            return Target::Store(vars.clone(), *block);
        }
        let (vars, block, innermost) = (self.temporaries(&ty), self.b.block(), self.scopes.len() - 1);
        self.scopes[innermost].ways.push((way, vars.clone(), block));
        Target::Store(vars, block)
    }

    pub fn finally(&mut self, body: &Expr, cleanup: &Expr, ty: &Type, target: &Target) -> Option<()> {
        let (vars, after) = (self.temporaries(ty), self.b.block());
        self.guarded(body, &Target::Store(vars.clone(), after), Cleanup::Run(cleanup));
        self.b.enter_if_reached(after)?;
        self.clean_up(Cleanup::Run(cleanup))?;
        self.deliver(Value::all(&vars), target);
        Some(())
    }

    /// Cleans up on every way out of the body but its normal end.
    pub fn guarded(&mut self, body: &Expr, target: &Target, cleanup: Cleanup) {
        let (outer, landing) = (self.b.handler, self.b.block());
        self.scopes.push(Scope::default());
        self.b.protect(Some(landing));
        self.flow(body, target);
        let scope = self.scopes.pop().unwrap_or_default();

        self.b.handler = outer;
        self.b.enter(landing);
        let exception = self.b.bind("", self.cx.unit.global(self.cx.thrown));
        if self.clean_up(cleanup).is_some() {
            self.b.set_global(self.cx.thrown, exception);
            self.b.throw();
        }
        for (way, vars, block) in scope.ways {
            let onward = self.route(way);
            self.b.handler = if way == Way::Close { Some(self.go_on_closing(&onward)) } else { outer };
            if self.b.enter_if_reached(block).and_then(|()| self.clean_up(cleanup)).is_some() {
                self.deliver(Value::all(&vars), &onward);
            }
        }
        self.b.handler = outer;
    }

    /// A handler that saves the exception for when all the other cleanups have run.
    fn go_on_closing(&mut self, onward: &Target) -> BlockId {
        let failure = self.machine.as_ref().expect("only generators are closed").failure;
        let handler = self.b.block();
        self.b.enter(handler);
        self.b.set(failure, self.cx.unit.global(self.cx.thrown));
        self.deliver(Vec::new(), onward);
        handler
    }

    fn clean_up(&mut self, cleanup: Cleanup) -> Option<()> {
        match cleanup {
            Cleanup::Run(_) if self.is_too_large() => {}
            Cleanup::Run(code) => self.effect(code)?,
            Cleanup::Close(close, cursor) => drop(self.b.call(&self.cx.unit, close, vec![cursor.get()])),
        }
        Some(())
    }
}
