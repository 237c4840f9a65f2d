//! The code that a trace build adds to generators and their consumers. See [`crate::backend::trace`].

use wasm_encoder::Instruction as I;

use super::machine::Draft;
use super::states::{Held, State};
use super::streams::{GENERATOR, STATE};
use super::{Context, Lowerer};
use crate::backend::abi::Report;
use crate::backend::graph::StateKind;
use crate::backend::low::{BlockId, Builder, EndKind, Initial, Slot, TypeId, Value, test};
use crate::backend::trace::{EVENT_LIMIT, EventKind, Piece};
use crate::ir::Type;
use crate::source::Span;

/// The last fields that every cursor has in a trace build.
pub const FIELDS: [&str; 3] = ["serial", "machine", "end_state"];
const SERIAL: usize = 0;
const MACHINE: usize = 1;
const END_STATE: usize = 2;

/// All of an event but its locals and value.
struct Header {
    kind: EventKind,
    cursor: Value,
    /// The type that declares the cursor's [`FIELDS`].
    base: TypeId,
    state: Value,
    other: Value,
    span: Span,
}

impl Header {
    fn new(kind: EventKind, draft: &Draft, state: usize, span: Span) -> Self {
        let (cursor, base) = (draft.cursor.get(), draft.family.cursor);
        Self { kind, cursor, base, state: (state as i32).into(), other: 0.into(), span }
    }
}

impl Context<'_> {
    fn first_trace_field(&self, base: TypeId) -> usize {
        self.unit.types[base].fields.len() - FIELDS.len()
    }

    fn trace_field(&self, cursor: &Value, base: TypeId, field: usize) -> Value {
        self.unit.field(cursor.clone(), base, self.first_trace_field(base) + field)
    }

    pub fn serial(&self, cursor: &Value, base: TypeId) -> Value {
        self.trace_field(cursor, base, SERIAL)
    }

    /// A function that counts its calls.
    fn count(&mut self, b: &mut Builder, name: &'static str) -> Value {
        let counter = self.helper(name, &[Slot::I32], |cx, b| {
            let count = cx.unit.add_global(name, Slot::I32, Initial::Zero);
            let next = cx.unit.global(count) + 1;
            b.when(test(&I::I32GtS, next.clone(), 0), |b| b.set_global(count, next));
            b.ret(vec![cx.unit.global(count)]);
        });
        b.call(&self.unit, counter, Vec::new()).remove(0)
    }

    /// Fills in the [`FIELDS`] of a new cursor.
    pub fn identify_cursor(&mut self, b: &mut Builder, draft: &Draft, end_state: usize, fields: &mut [Value]) {
        let fields = &mut fields[self.first_trace_field(draft.family.cursor)..];
        fields[SERIAL] = self.count(b, "count_cursors");
        fields[MACHINE] = (draft.generator.machine as i32).into();
        fields[END_STATE] = (end_state as i32).into();
    }

    fn event(&mut self, b: &mut Builder, header: Header, locals: &[&Held], value: Option<(&Type, Vec<Value>)>) {
        let Header { kind, cursor, base, state, other, span } = header;
        let count = self.count(b, "count_events");
        b.when(test(&I::I32LeS, count, EVENT_LIMIT as i32), |b| {
            let start = b.bind("", self.unit.global(self.buffer.request_end));
            let (serial, machine) = (self.serial(&cursor, base), self.trace_field(&cursor, base, MACHINE));
            let [file, from, to] = [span.file.0, span.start, span.end].map(|word| (word as i32).into());
            let put_header = self.helper("put_event", &[], |cx, b| {
                b.parameters(&[Slot::I32; 8]).into_iter().for_each(|word| cx.put(b, &Type::Int, word));
                b.ret(Vec::new());
            });
            b.call(&self.unit, put_header, vec![(kind as i32).into(), serial, machine, state, other, file, from, to]);
            for local in locals {
                let name = self.literal(&local.name);
                self.piece(b, Piece::Local, Some((&Type::Str, name)));
                self.describe(b, &local.ty, Value::all(&local.vars), 0);
            }
            if let Some((ty, values)) = value {
                self.piece(b, Piece::Value, None);
                self.describe(b, ty, values, 0);
            }
            self.report(b, Report::Trace, start.get(), self.unit.global(self.buffer.request_end) - start);
            b.set_global(self.buffer.request_end, start);
        });
    }
}

impl Lowerer<'_, '_> {
    pub fn trace_pull(&mut self, element: &Type, cursor: &Value) {
        let (base, cx) = (self.cx.family(element).cursor, &mut *self.cx);
        let other = self.machine.as_ref().map_or(0.into(), |draft| cx.serial(&draft.cursor.get(), draft.family.cursor));
        let state = cx.unit.field(cursor.clone(), base, STATE);
        let state = test(&I::I32LtS, state.clone(), 0).select(cx.trace_field(cursor, base, END_STATE), state);
        let span = cx.program.inlinings.origin(self.b.span);
        self.b.when(cx.unit.field(cursor.clone(), base, GENERATOR), |b| {
            cx.event(b, Header { kind: EventKind::Pull, cursor: cursor.clone(), base, state, other, span }, &[], None);
        });
    }

    /// Adds events on the way into and out of each state, before the machine is cut.
    pub fn instrument(&mut self, draft: &Draft, states: &mut [State], held: &[Held]) {
        let (end, span) = (states.len(), self.b.function.span);
        for block in 0..self.b.function.blocks.len() {
            let last = &self.b.function.blocks[block].end;
            // Closing returns nothing.
            if last.kind == EndKind::Return && !last.operands.is_empty() {
                let results = self.b.reopen(block).operands;
                self.cx.event(&mut self.b, Header::new(EventKind::End, draft, end, span), &[], None);
                self.b.ret(results);
            }
        }
        for (number, state) in states.iter_mut().enumerate() {
            let locals: Vec<_> = held.iter().filter(|held| state.saves(held)).collect();
            let header = |kind| Header::new(kind, draft, number, state.span);
            let mut announce = |kind, entry: Option<BlockId>| {
                self.b.handler = None;
                entry.map(|entry| {
                    self.b.aside(|b| {
                        self.cx.event(b, header(kind), &locals, None);
                        b.goto(entry);
                    })
                })
            };
            state.on_next = announce(EventKind::Resume, state.on_next);
            state.on_throw = announce(EventKind::Resume, state.on_throw);
            state.on_close = announce(EventKind::Close, state.on_close);
            if state.kind == StateKind::Start {
                continue;
            }

            let suspension = self.b.reopen(state.block);
            let operands: Vec<_> = suspension.operands.into_iter().map(|value| self.b.atom(value)).collect();
            if state.kind == StateKind::Yield {
                self.cx.event(&mut self.b, header(EventKind::Yield), &locals, Some((&draft.element, operands.clone())));
            } else {
                let other = self.cx.serial(&operands[0], draft.family.cursor);
                self.cx.event(&mut self.b, Header { other, ..header(EventKind::Splice) }, &locals, None);
            }
            state.block = self.b.block();
            self.b.goto(state.block);
            self.b.enter(state.block);
            let entries = [state.on_next, state.on_throw, state.on_close].into_iter().flatten();
            self.b.end(suspension.kind, operands, entries.collect());
        }
    }

    /// Adds an event for each exception that leaves the generator.
    pub fn trace_throws(&mut self, draft: &Draft, end_state: usize) {
        let (count, span) = (self.b.function.blocks.len(), self.b.function.span);
        self.b.handler = None;
        let handler = self.b.aside(|b| {
            self.cx.event(b, Header::new(EventKind::Throw, draft, end_state, span), &[], None);
            b.throw();
        });
        self.b.function.blocks[..count].iter_mut().for_each(|block| _ = block.handler.get_or_insert(handler));
    }
}
