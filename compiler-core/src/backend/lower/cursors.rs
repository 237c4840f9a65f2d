//! Opens, advances and closes a cursor whose generator is known only at run time.
//!
//! Spliced cursors form a stack, linked from the innermost out. The consumer's cursor points at its top, so an
//! element costs the same at any depth, and no native stack is used.

use wasm_encoder::Instruction as I;

use super::Context;
use super::streams::{DONE, Family, GENERATOR, Generator, IS_BUSY, ON_THROW, PARENT, STATE, TOP};
use crate::backend::low::{Action, BlockId, Builder, FuncId, Instr, Slot, Value, Var, test};
use crate::ir::Type;

const MAX_TESTED: usize = 4;

impl Context<'_> {
    /// Ends the block by running `case` for the generator that `number` stands for.
    fn dispatch_on(
        &self,
        b: &mut Builder,
        family: &Family,
        number: Value,
        otherwise: BlockId,
        mut case: impl FnMut(&mut Builder, Generator),
    ) {
        let generators = family.facts.generators.iter().map(|id| self.generators[id]);
        let cases = generators.map(|generator| (generator.number, b.aside(|b| case(b, generator)))).collect();
        b.switch(number, cases, otherwise);
    }

    fn dispatcher(&self, name: &str, element: &Type, results: &[Slot]) -> Builder {
        Builder::helper(&format!("{name}<{}>", self.type_name(element)), results)
    }

    pub fn open_function(&mut self, element: &Type) -> FuncId {
        let family = self.family(element);
        *family.open.get_or_init(|| {
            let mut b = self.dispatcher("open", element, &[Slot::of(family.cursor)]);
            let stream = b.parameter("stream", Slot::of(family.stream));
            let empty = b.aside(|b| b.ret(vec![Value::make(Instr::NewBlank, family.cursor, Vec::new())]));
            b.when(stream.get().null(), |b| b.goto(empty));
            let number = self.unit.field(stream, family.stream, GENERATOR);
            self.dispatch_on(&mut b, &family, number, empty, |b, generator| {
                let arguments = self.unpack(b, stream.get(), generator.stream);
                b.tail_call(generator.open, arguments);
            });
            self.unit.add_function(b.function)
        })
    }

    /// Among a few generators the choice is made in place. A consumer tends to see just one, which then the
    /// processor predicts and the engine inlines.
    pub fn advance_cursor(&mut self, b: &mut Builder, element: &Type, cursor: Value) -> Vec<Value> {
        let family = self.family(element);
        let all = family.facts.generators.iter().map(|id| self.generators[id]);
        let mut tested: Vec<_> = all.filter(|generator| !generator.splices).collect();
        if tested.len() > MAX_TESTED {
            tested.clear();
        }
        let others = (tested.len() < family.facts.generators.len()).then(|| self.next_function(element));
        let slots = self.next_results(element);
        let (results, after) = (b.temporaries(&slots), b.block());
        for generator in tested {
            b.when(cursor.clone().is(generator.cursor), |b| {
                b.step(Action::Call(generator.resume), vec![cursor.clone().cast(generator.cursor)], results.clone());
                b.goto(after);
            });
        }
        match others {
            Some(next) => b.step(Action::Call(next), vec![cursor], results.clone()),
            None => b.assign(&results, Value::zeros(&slots)),
        }
        b.goto(after);
        b.enter(after);
        Value::all(&results)
    }

    fn next_function(&mut self, element: &Type) -> FuncId {
        let family = self.family(element);
        *family.next.get_or_init(|| {
            let results = self.next_results(element);
            let mut b = self.dispatcher("next", element, &results);
            let cursor = b.parameter("cursor", Slot::of(family.cursor));
            let ended = b.aside(|b| b.ret(Value::zeros(&results)));
            if family.facts.splices {
                self.run_stack(&mut b, &family, cursor, ended);
            } else {
                let number = self.unit.field(cursor, family.cursor, GENERATOR);
                self.dispatch_on(&mut b, &family, number, ended, |b, generator| {
                    b.tail_call(generator.resume, vec![cursor.get().cast(generator.cursor)]);
                });
            }
            self.unit.add_function(b.function)
        })
    }

    fn top(&self, family: &Family, root: Var) -> Value {
        let top = self.unit.field(root, family.cursor, TOP);
        top.clone().null().select(root, top)
    }

    fn run_stack(&self, b: &mut Builder, family: &Family, root: Var, ended: BlockId) {
        let field = |cursor: Var, field| self.unit.field(cursor, family.cursor, field);
        b.when(field(root, IS_BUSY), |b| b.goto(ended));
        b.set_field(root, family.cursor, IS_BUSY, 1);
        let (top, results) = (b.bind("top", self.top(family, root)), b.temporaries(&b.function.results.clone()));
        let child = b.var("child", top.slot);
        let [resume, yielded, pop, unwind] = [(); 4].map(|()| b.block());
        b.goto(resume);

        b.handler = Some(unwind);
        b.enter(resume);
        self.dispatch_on(b, family, field(top, GENERATOR), pop, |b, generator| {
            let outcome = results.iter().copied().chain(generator.splices.then_some(child)).collect();
            b.step(Action::Call(generator.resume), vec![top.get().cast(generator.cursor)], outcome);
            b.when(results[0].get(), |b| b.goto(yielded));
            if generator.splices {
                b.when(child.get().null().negated(), |b| {
                    b.set(top, child);
                    b.goto(resume);
                });
            }
            b.goto(pop);
        });
        b.handler = None;

        // Storing a reference costs a write barrier, so it waits until the top has settled.
        b.enter(yielded);
        b.when(test(&I::RefEq, top, field(root, TOP)).negated(), |b| b.set_field(root, family.cursor, TOP, top));
        b.set_field(root, family.cursor, IS_BUSY, 0);
        b.ret(Value::all(&results));

        b.enter(pop);
        b.set(top, field(top, PARENT));
        b.when(top.get().null().negated(), |b| b.goto(resume));
        self.end_cursor(b, family, root);
        b.goto(ended);

        b.enter(unwind);
        if family.facts.guards_splices {
            b.set(top, field(top, PARENT));
            b.when(top.get().null().negated(), |b| {
                b.when(field(top, ON_THROW).negated(), |b| b.goto(unwind));
                b.set_field(top, family.cursor, STATE, field(top, ON_THROW));
                b.goto(resume);
            });
        }
        self.end_cursor(b, family, root);
        b.throw();
    }

    fn end_cursor(&self, b: &mut Builder, family: &Family, cursor: Var) {
        b.set_field(cursor, family.cursor, STATE, DONE);
        if family.facts.splices {
            b.set_field(cursor, family.cursor, TOP, Value::zero(cursor.slot));
        }
    }

    pub fn close_function(&mut self, element: &Type) -> FuncId {
        let family = self.family(element);
        *family.close.get_or_init(|| {
            let mut b = self.dispatcher("close", element, &[]);
            let root = b.parameter("cursor", Slot::of(family.cursor));
            let failure = b.bind("failure", Value::zero(Slot::Any));
            if family.facts.splices {
                b.when(self.unit.field(root, family.cursor, IS_BUSY), |b| b.ret(Vec::new()));
                b.set_field(root, family.cursor, IS_BUSY, 1);
            }
            if family.facts.has_cleanups && family.facts.splices {
                let top = b.bind("top", self.top(&family, root));
                b.repeat_while(top.get().null().negated(), |b| {
                    self.close_one(b, &family, top, failure);
                    b.set(top, self.unit.field(top, family.cursor, PARENT));
                });
            } else if family.facts.has_cleanups {
                self.close_one(&mut b, &family, root, failure);
            }
            self.end_cursor(&mut b, &family, root);
            if family.facts.has_cleanups {
                self.throw_any(&mut b, failure);
            }
            b.ret(Vec::new());
            self.unit.add_function(b.function)
        })
    }

    fn close_one(&self, b: &mut Builder, family: &Family, cursor: Var, failure: Var) {
        let closed = b.block();
        let failed = b.aside(|b| {
            b.set(failure, self.unit.global(self.thrown));
            b.goto(closed);
        });
        b.protect(Some(failed));
        self.dispatch_on(b, family, self.unit.field(cursor, family.cursor, GENERATOR), closed, |b, generator| {
            b.call(&self.unit, generator.close, vec![cursor.get().cast(generator.cursor)]);
            b.goto(closed);
        });
        b.handler = None;
        b.enter(closed);
    }

    /// Throws the exception that a variable holds, unless it is null.
    pub fn throw_any(&self, b: &mut Builder, failure: Var) {
        b.when(failure.get().null().negated(), |b| {
            b.set_global(self.thrown, failure);
            b.throw();
        });
    }
}
