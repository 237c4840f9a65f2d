//! The hidden `room` parameter, which both limits native recursion and gives stack traces.
//!
//! `room` is an address in a shadow stack in linear memory, an eighth the size of the native stack that it stands
//! for. A function subtracts its own frame's size on entry and passes the rest down, so nothing needs undoing on
//! return or on a throw. Recursive functions compare it with a floor. Before a call that may throw, a function
//! stores its call site and frame size at `room`, and those entries form the chain that a throw walks.

use wasm_encoder::{Instruction as I, MemArg, MemArgTarget};

use super::CallGraph;
use crate::backend::abi;
use crate::backend::low::{Action, Builder, Function, Instr, Slot, Step, Unit, Value, Var, binary, test};
use crate::source::Span;

/// The last throw: a length in bytes, and then that many bytes of sites.
pub const NOTED: i32 = 0;
/// Below this lies slack for calls that are not recursive, and so never look.
pub const FLOOR: i32 = 512 << 10;
/// The first address past the shadow stack.
pub const END: i32 = FLOOR + (abi::MAX_STACK >> SCALE) as i32 + 8;

const SCALE: u32 = 3;
/// The low bits of an entry hold the frame's size, in words.
const SIZE_BITS: i32 = 12;

pub const WORD: MemArg = MemArg { offset: 0, align: 2, target: MemArgTarget::Memory(0), ordering: None };

/// The room taken by a frame with this many values. It allows for baseline compilers, which spill them all.
pub fn frame_size(values: usize) -> i32 {
    let bytes = 80 + 8 * values;
    4 * bytes.div_ceil(4 << SCALE).min((1 << SIZE_BITS) - 1) as i32
}

pub fn shadow_entry(site: u32, frame_size: i32) -> i32 {
    let site = if site >> (32 - SIZE_BITS) == 0 { site } else { 0 };
    (site << SIZE_BITS) as i32 | (frame_size / 4)
}

pub fn load(address: impl Into<Value>) -> Value {
    Value::new(Instr::Memory(&I::I32Load(WORD)), vec![address.into()], Slot::I32)
}

const STORE: Instr = Instr::Memory(&I::I32Store(WORD));

pub fn declare(function: &mut Function) -> Var {
    let room = function.room.unwrap_or_else(|| function.add_var(Some("room".into()), Slot::I32));
    *function.room.insert(room)
}

/// Adds code that copies the innermost sites to [`NOTED`]. It belongs in a function that calls no other.
pub fn note_throw(b: &mut Builder) {
    let room = declare(&mut b.function);
    b.function.raises = true;
    let (length, entry) = (b.bind("length", 0), b.bind("entry", load(room)));
    let has_space = test(&I::I32LtU, length, 4 * abi::STACK_TRACE_LIMIT as i32);
    b.repeat_while(has_space.select(entry, 0), |b| {
        b.set(length, length.get() + 4);
        b.run(STORE, vec![length.get() + NOTED, binary(&I::I32ShrU, entry, SIZE_BITS)]);
        b.set(room, room.get() + binary(&I::I32Shl, binary(&I::I32And, entry, (1 << SIZE_BITS) - 1), 2));
        b.set(entry, load(room));
    });
    b.run(STORE, vec![NOTED.into(), length.get()]);
}

/// Gives the parameter to every function that can reach one that has declared it.
pub(super) fn thread(unit: &mut Unit) {
    let calls = CallGraph::new(unit);
    let takes_room = calls.reaching(|id| unit.functions[id].room.is_some());
    let throws = calls.reaching(|id| unit.functions[id].raises && unit.functions[id].room.is_some());
    for id in calls.reachable().filter(|&id| takes_room[id] && !calls.callees[id].is_empty()) {
        let mut function = unit.take(id);
        if unit.exports.iter().any(|&(_, export)| export == id) {
            function = start_from_budget(function, &takes_room);
        } else {
            function = pass_down(function, &takes_room, &throws);
        }
        unit.functions[id] = function;
    }
}

/// An export's first parameter is the number of bytes of stack that it may use.
fn start_from_budget(function: Function, takes_room: &[bool]) -> Function {
    let (body, stack) = (function.entry, function.parameters[0]);
    let mut b = Builder::new(function);
    let most = abi::MAX_STACK as i32;
    let words = binary(&I::I32ShrU, test(&I::I32LtU, stack, most).select(stack, most), SCALE as i32 + 2);
    let room = b.bind("room", binary(&I::I32Shl, words, 2) + FLOOR);
    b.run(STORE, vec![room.get(), 0.into()]);
    b.goto(body);
    add_arguments(&mut b.function, takes_room, room.get(), room.get());
    b.function
}

fn pass_down(mut function: Function, takes_room: &[bool], throws: &[bool]) -> Function {
    let may_throw = |step: &Step| step.callee().is_some_and(|callee| throws[callee]);
    let shows_in_traces = |step: &Step| may_throw(step) && step.span.file != Span::GENERATED.file;
    let has_frame =
        function.room.is_some() || function.blocks.iter().flat_map(|block| &block.steps).any(shows_in_traces);
    let room = declare(&mut function);
    if !has_frame {
        add_arguments(&mut function, takes_room, room.get(), room.get());
        return function;
    }

    for block in &mut function.blocks {
        for step in std::mem::take(&mut block.steps) {
            if may_throw(&step) {
                let operands = vec![room.get(), Value::leaf(Instr::ShadowEntry, Slot::I32)];
                block.steps.push(Step { action: Action::Do(STORE), operands, results: Vec::new(), span: step.span });
            }
            block.steps.push(step);
        }
    }
    let size = Value::leaf(Instr::FrameSize, Slot::I32);
    add_arguments(&mut function, takes_room, room.get(), room.get() + size.clone());
    let body = function.entry;
    let mut b = Builder::new(function);
    b.span = Span::GENERATED;
    b.set(room, room.get() - size);
    b.goto(body);
    b.function
}

fn add_arguments(function: &mut Function, takes_room: &[bool], for_calls: Value, for_tail_calls: Value) {
    for block in &mut function.blocks {
        for step in block.steps.iter_mut().filter(|step| step.callee().is_some_and(|callee| takes_room[callee])) {
            step.operands.push(for_calls.clone());
        }
        if block.tail_callee().is_some_and(|callee| takes_room[callee]) {
            block.end.operands.push(for_tail_calls.clone());
        }
    }
}
