//! Turns a generator into a state machine.
//!
//! Its body is lowered like any other, with each yield as a jump to the code after it. Then those jumps are cut:
//! a yield stores the live variables that have changed and returns, and a `br_table` on the state leads back in.

use wasm_encoder::Instruction as I;

use super::Lowerer;
use super::cleanups::Way;
use super::control::Target;
use super::states::{self, State};
use super::stores::{Fields, Stores};
use super::streams::{DEPTH, DONE, Family, Generator, ON_THROW, PARENT, STATE, YIELDED};
use crate::backend::graph::StateKind;
use crate::backend::low::{BlockId, Builder, EndKind, Function, Instr, Slot, Value, Var, test};
use crate::backend::passes::{live_in, loop_depths, remove_dead_sets, simplify};
use crate::backend::{TooLarge, abi};
use crate::ir::{self, Expr, LocalId, Type};
use crate::source::Span;

/// What lowering a generator's body needs and collects.
pub struct Draft {
    pub generator: Generator,
    pub family: std::rc::Rc<Family>,
    pub element: Type,
    pub cursor: Var,
    pub finished: BlockId,
    /// Follows the last cleanup when the cursor is closed, and throws `failure` if a cleanup did.
    pub closed: BlockId,
    pub failure: Var,
    pub yields: Vec<Yield>,
    /// The cursor of each `ForEach`, with the loop's item.
    pub loop_cursors: Vec<(LocalId, Type, Var)>,
}

/// The targets of its `Suspend` are the code after it, then a handler if it has one, then a way to close if it has.
pub struct Yield {
    pub span: Span,
    pub is_splice: bool,
    pub has_handler: bool,
    pub has_cleanup: bool,
}

impl Lowerer<'_, '_> {
    pub fn generator(mut self, id: ir::FuncId) -> Result<(), TooLarge> {
        let (generator, element) =
            (self.cx.generators[&id], self.source.result.element().cloned().unwrap_or(Type::Never));
        let (family, results) = (self.cx.family(&element), self.cx.unit.functions[generator.resume].results.clone());
        let b = &mut self.b;
        let cursor = b.parameter("cursor", Slot::of(generator.cursor));
        let failure = b.var("failure", Slot::Any);
        let finished = b.aside(|b| b.ret(Value::zeros(&results)));
        let closed = b.aside(|b| {
            self.cx.throw_any(b, failure);
            b.ret(Vec::new());
        });
        b.function.results = results;
        let (yields, loop_cursors) = Default::default();
        self.machine =
            Some(Draft { generator, family, element, cursor, finished, closed, failure, yields, loop_cursors });
        let arguments = self.parameters();
        self.body(&Target::jump(finished))?;

        let draft = self.machine.take().expect("it was set above");
        simplify(&mut self.b.function);
        if !self.cx.trace {
            remove_dead_sets(&mut self.b.function);
        }
        let mut states = states::find(&self.b.function, &draft, &arguments);
        let depths = loop_depths(&self.b.function);
        let held = self.held(&draft);
        let graph = states::graph(self.cx, &self.b.function, &states, &held);
        self.cx.machines.push(graph);
        self.b = Builder::edit(self.b.function);
        if self.cx.trace {
            self.instrument(&draft, &mut states, &held);
            states::find_saved(&self.b.function, &mut states, &arguments);
        }
        let fields = self.lay_out_cursor(&draft, &states);
        self.define_open(&draft, &states, &arguments, &fields);
        Stores { cursor, ty: generator.cursor, fields: &fields, depths: &depths }.place(&mut self.b.function, &states);
        self.cut(&draft, &states);
        self.define_entries(&draft, &states, &fields);
        Ok(())
    }

    pub fn yield_element(&mut self, element: &Expr, span: Span) -> Option<()> {
        let values = self.value(element)?;
        self.suspend(values, span, false);
        Some(())
    }

    pub fn splice(&mut self, stream: &Expr, span: Span) -> Option<()> {
        let after = self.b.block();
        let cursor = if self.generator_call(stream).is_some() {
            self.open(stream)?.0
        } else {
            let value = self.single(stream)?;
            let (value, open) = (self.b.atom(value), self.cx.open_function(stream.ty.element()?));
            self.b.when(value.clone().null(), |b| b.goto(after));
            self.b.call(&self.cx.unit, open, vec![value]).remove(0)
        };
        self.suspend(vec![cursor], span, true);
        self.b.goto(after);
        self.b.enter(after);
        Some(())
    }

    fn suspend(&mut self, operands: Vec<Value>, span: Span, is_splice: bool) {
        let (after, outer) = (self.b.block(), self.b.handler);
        let handler = outer.filter(|_| is_splice);
        let draft = self.machine.as_mut().expect("only generators yield");
        let (number, failure) = (draft.yields.len(), draft.failure);
        let has_cleanup = draft.family.facts.has_cleanups && !self.scopes.is_empty();
        let span = self.cx.program.inlinings.origin(span);
        draft.yields.push(Yield { span, is_splice, has_handler: handler.is_some(), has_cleanup });

        self.b.protect(None);
        let close = has_cleanup.then(|| self.b.block());
        self.b.end(EndKind::Suspend(number), operands, [Some(after), handler, close].into_iter().flatten().collect());
        if let Some(close) = close {
            self.b.enter(close);
            self.b.set(failure, Value::zero(Slot::Any));
            let cleanups = self.route(Way::Close);
            self.deliver(Vec::new(), &cleanups);
        }
        self.b.handler = outer;
        self.b.enter(after);
    }

    fn lay_out_cursor(&mut self, draft: &Draft, states: &[State]) -> Fields {
        let mut fields = Fields::default();
        let declared = &mut self.cx.unit.types[draft.generator.cursor].fields;
        for var in states.iter().flat_map(|state| &state.saved) {
            fields.entry(var.index()).or_insert_with(|| {
                declared.push((self.b.function.names[var.index()].clone().unwrap_or_default(), var.slot));
                declared.len() - 1
            });
        }
        fields
    }

    fn define_open(&mut self, draft: &Draft, states: &[State], arguments: &[Var], fields: &Fields) {
        let (generator, source) = (draft.generator, &self.b.function);
        let mut b = Builder::new(Function::new(&source.name, source.span, &[Slot::of(generator.cursor)]));
        b.function.suffix = ".open".into();
        let mut values: Vec<_> =
            self.cx.unit.types[generator.cursor].fields.iter().map(|field| Value::zero(field.1)).collect();
        values[super::streams::GENERATOR] = generator.number.into();
        for argument in arguments {
            let parameter = b.parameter(source.names[argument.index()].as_deref().unwrap_or(""), argument.slot);
            if states[0].saved.contains(argument) {
                values[fields[&argument.index()]] = parameter.get();
            }
        }
        if self.cx.trace {
            self.cx.identify_cursor(&mut b, draft, states.len(), &mut values);
        }
        b.ret(vec![Value::make(Instr::New, generator.cursor, values)]);
        self.cx.unit.functions[generator.open] = b.function;
    }

    /// Makes each yield return.
    fn cut(&mut self, draft: &Draft, states: &[State]) {
        let ty = draft.generator.cursor;
        for (number, state) in (0..).zip(states).skip(1) {
            let mut operands = self.b.reopen(state.block).operands;
            let mut results = Value::zeros(&self.b.function.results);
            if state.kind != StateKind::TailSplice {
                self.b.set_field(draft.cursor, ty, STATE, number);
            }
            if state.kind == StateKind::Yield {
                results.splice(..=operands.len(), [YIELDED.into()].into_iter().chain(operands));
            } else {
                let on_throw = if state.on_throw.is_some() { number + states.len() as i32 } else { 0 };
                let child = self.b.atom(operands.remove(0));
                self.push_cursor(draft, &child, state.kind, on_throw);
                results.pop();
                results.push(child);
            }
            self.b.ret(results);
        }
    }

    /// A splice with nothing after it takes its generator's place in the stack, and so no memory.
    fn push_cursor(&mut self, draft: &Draft, child: &Value, kind: StateKind, on_throw: i32) {
        let (runaway, ty) = (self.cx.runaway(), draft.family.cursor);
        let (b, unit) = (&mut self.b, &self.cx.unit);
        let depth = unit.field(draft.cursor, ty, DEPTH);
        if kind == StateKind::TailSplice {
            b.set_field(child.clone(), ty, PARENT, unit.field(draft.cursor, ty, PARENT));
            b.set_field(child.clone(), ty, DEPTH, depth);
        } else {
            b.when(test(&I::I32GeU, depth.clone(), abi::RECURSION_LIMIT as i32), |b| {
                b.call(unit, runaway, vec![Value::leaf(Instr::Site, Slot::I32)]);
                b.unreachable();
            });
            b.set_field(child.clone(), ty, PARENT, draft.cursor);
            b.set_field(child.clone(), ty, DEPTH, depth + 1);
            if draft.family.facts.guards_splices {
                b.set_field(draft.cursor, ty, ON_THROW, on_throw);
            }
        }
    }

    /// Makes the functions that resume and close, each from the part of the cut graph that it can reach.
    fn define_entries(mut self, draft: &Draft, states: &[State], fields: &Fields) {
        let numbered = || (0..).zip(states);
        let closes: Vec<_> = numbered().filter_map(|(number, state)| Some((number, state.on_close?))).collect();
        let throws = numbered().filter_map(|(number, state)| Some((number + states.len() as i32, state.on_throw?)));
        let resumes: Vec<_> =
            numbered().filter_map(|(number, state)| Some((number, state.on_next?))).chain(throws).collect();

        let live = live_in(&self.b.function);
        let mut close = Function::new(&self.b.function.name, self.b.function.span, &[]);
        close.names = self.b.function.names.clone();
        close.raises = self.b.function.raises;
        close.parameters = vec![draft.cursor];
        if !closes.is_empty() {
            close.blocks = self.b.function.blocks.clone();
        }
        if self.cx.trace {
            self.trace_throws(draft, states.len());
        }
        let Generator { resume: resume_id, close: close_id, cursor: ty, .. } = draft.generator;
        for (function, id, entries, suffix) in
            [(self.b.function, resume_id, resumes, ".resume"), (close, close_id, closes, ".close")]
        {
            let mut b = Builder::new(function);
            b.function.suffix = suffix.into();
            let done = b.aside(|b| b.ret(Value::zeros(&b.function.results)));
            let mut targets = vec![done; entries.last().map_or(0, |&(number, _)| number as usize + 1) + 1];
            for (number, entry) in entries {
                targets[number as usize] = b.aside(|b| {
                    let saved = live[entry].iter().filter_map(|&var| Some((var, *fields.get(&var.index())?)));
                    saved.for_each(|(var, field)| b.set(var, self.cx.unit.field(draft.cursor, ty, field)));
                    b.goto(entry);
                });
            }
            let state = b.bind("state", self.cx.unit.field(draft.cursor, ty, STATE));
            b.set_field(draft.cursor, ty, STATE, DONE);
            b.table(state.get(), targets);
            self.cx.unit.functions[id] = b.function;
        }
    }
}
