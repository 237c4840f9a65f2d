//! Recursion that goes on in the heap once the native stack is used up.
//!
//! Each function of a recursive group gets a `.deep` twin. Where the function calls within the group, its twin
//! pushes the live variables as a heap frame and makes a tail call. Where it returns, the twin leaves the results in
//! globals and tail-calls the owner of the top frame. Each such call has a number: a twin is entered with 0 to
//! start, with twice the number to go on after the call, and with one more if the call threw.

use rustc_hash::FxHashMap;
use wasm_encoder::Instruction as I;

use super::{CallGraph, guard, live_in, room};
use crate::backend::abi::RECURSION_LIMIT;
use crate::backend::low::{Block, BlockId, Builder, End, EndKind, FuncId, Function, GlobalId, Initial};
use crate::backend::low::{Instr, Slot, Step, TypeId, Unit, Value, Var, binary, test};
use crate::source::Span;

/// The fields of every frame: its call's number doubled, plus one if that call has a handler; and the next frame.
const ENTRY: usize = 0;
const BELOW: usize = 1;
/// The number in the frame that stands for the native caller.
const NATIVE: i32 = 1;

/// The room that a recursion leaves for each level of recursion that it calls, so that those start natively.
const ROOM_PER_LEVEL: i32 = 1 << 10;
const MAX_LEVELS: i32 = 3;

/// Functions with longer chains of calls below them count as one recursion, since such a chain fills a stack too.
const MAX_HEIGHT: u32 = 400;

pub fn add(unit: &mut Unit, calls: &CallGraph, runaway: FuncId) {
    let mut heap = Heap::new(unit, runaway);
    let (mut levels, mut heights) = (vec![0; calls.callees.len()], vec![0; calls.callees.len()]);
    let mut tall = Vec::new();
    for members in &calls.groups {
        let callees = || members.iter().flat_map(|&id| &calls.callees[id]);
        let below = callees().map(|&callee| levels[callee]).max().unwrap_or(0);
        let height = callees().map(|&callee| heights[callee] + 1).max().unwrap_or(0);
        if height > MAX_HEIGHT {
            tall.extend(members);
        }
        let recurses = height <= MAX_HEIGHT && heap.add_group(members.clone(), below);
        members.iter().for_each(|&id| (levels[id], heights[id]) = (below + i32::from(recurses), height));
    }
    tall.retain(|id| heap.unit.exports.iter().all(|(_, export)| export != id));
    heap.add_group(tall, MAX_LEVELS);
}

struct Heap<'a> {
    unit: &'a mut Unit,
    runaway: FuncId,
    frame: TypeId,
    top: GlobalId,
    depth: GlobalId,
    frame_types: FxHashMap<Vec<Slot>, TypeId>,
    result_globals: FxHashMap<(usize, Slot), GlobalId>,
}

struct Group {
    twins: FxHashMap<FuncId, FuncId>,
    /// Takes an entry, and goes on in the twin that owns it.
    dispatch: FuncId,
    /// Takes an exception to the nearest frame with a handler. It throws only if the native caller comes first.
    unwind: FuncId,
    /// The twin that owns each call after `NATIVE`.
    owners: Vec<FuncId>,
}

impl<'a> Heap<'a> {
    fn new(unit: &'a mut Unit, runaway: FuncId) -> Self {
        let fields = vec![("entry".into(), Slot::I32), ("below".into(), Slot::of(unit.types.len()))];
        let frame = unit.add_struct("frame", None, fields);
        let top = unit.add_global("top_frame", Slot::of(frame), Initial::Zero);
        let depth = unit.add_global("frame_count", Slot::I32, Initial::Zero);
        Self { unit, runaway, frame, top, depth, frame_types: Default::default(), result_globals: Default::default() }
    }

    /// Gives whether there was anything to do: tail calls alone take no stack.
    fn add_group(&mut self, mut members: Vec<FuncId>, levels_below: i32) -> bool {
        members.sort_unstable();
        let stays_within = |block: &Block| block.callees().any(|callee| members.binary_search(&callee).is_ok());
        let nests = |&id: &FuncId| self.unit.functions[id].blocks.iter().any(stays_within);
        let nesting: Vec<_> = members.iter().copied().filter(nests).collect();
        if nesting.is_empty() {
            return false;
        }
        let floor = room::FLOOR + ROOM_PER_LEVEL * levels_below.min(MAX_LEVELS);
        let twins = members.iter().map(|&id| (id, self.unit.declare(&[]))).collect();
        let mut group =
            Group { twins, dispatch: self.unit.declare(&[]), unwind: self.unit.declare(&[]), owners: Vec::new() };
        for id in members {
            let twin = group.twins[&id];
            self.unit.functions[twin] = self.twin(id, &mut group);
        }
        self.unit.functions[group.dispatch] = self.dispatch(&group);
        self.unit.functions[group.unwind] = self.unwind(&group);
        let recover = self.recover(&group);
        for id in nesting {
            let descend = self.descend(id, group.twins[&id], recover);
            let is_nested = |callee| group.twins.contains_key(&callee);
            self.unit.functions[id] = guard::add(self.unit.take(id), floor, descend, is_nested);
        }
        true
    }

    fn twin(&mut self, id: FuncId, group: &mut Group) -> Function {
        let mut function = self.unit.functions[id].clone();
        let results = std::mem::take(&mut function.results);
        function.suffix.push_str(".deep");
        let calls = split_at_calls(&mut function, group);
        let live = live_in(&function);
        let (start, original_blocks) = (function.entry, function.blocks.len());
        let mut b = Builder::edit(function);
        (0..original_blocks).for_each(|block| self.rewrite_exit(&mut b, block, &results, group));

        let mut entries = vec![(0, start)];
        for block in calls {
            let call = b.function.blocks[block].steps.remove(0);
            let (after, handler) = (b.reopen(block).targets[0], b.handler.take());
            b.function.blocks[block].handler = None;
            b.span = call.span;
            let mut saved: Vec<Var> = live[after].iter().copied().filter(|var| !call.results.contains(var)).collect();
            saved.extend(handler.iter().flat_map(|&handler| &live[handler]));
            saved.sort_unstable_by_key(|var| var.index());
            saved.dedup();

            group.owners.push(group.twins[&id]);
            let entry = 2 * (NATIVE + group.owners.len() as i32);
            let callee = call.callee().expect("blocks are split at calls");
            let ty = self.push(&mut b, entry + i32::from(handler.is_some()), &saved);
            b.tail_call(group.twins[&callee], call.operands.into_iter().chain([0.into()]).collect());
            let returned = b.aside(|b| {
                self.pop(b, ty, &saved);
                let values = self.read_results(callee);
                b.assign(&call.results, values);
                b.goto(after);
            });
            entries.push((entry, returned));
            if let Some(handler) = handler {
                let threw = b.aside(|b| {
                    self.pop(b, ty, &saved);
                    b.goto(handler);
                });
                entries.push((entry + 1, threw));
            }
        }
        (b.handler, b.span) = (None, Span::GENERATED);
        b.start();
        let entry = b.parameter("entry", Slot::I32);
        b.switch(entry.get(), entries, start);
        b.function
    }

    fn rewrite_exit(&mut self, b: &mut Builder, block: BlockId, results: &[Slot], group: &Group) {
        if !matches!(b.function.blocks[block].end.kind, EndKind::Return | EndKind::TailCall(_) | EndKind::Throw) {
            return;
        }
        let End { kind, mut operands, .. } = b.reopen(block);
        // An engine's own throw costs far more, with a full native stack below it.
        if kind == EndKind::Throw {
            return b.tail_call(group.unwind, Vec::new());
        }
        if let EndKind::TailCall(callee) = kind {
            if let Some(&twin) = group.twins.get(&callee) {
                operands.push(0.into());
                return b.tail_call(twin, operands);
            }
            b.protect(None);
            operands = b.call(self.unit, callee, operands);
        }
        for (position, (value, &slot)) in operands.into_iter().zip(results).enumerate() {
            b.set_global(self.result_global(position, slot), value);
        }
        b.tail_call(group.dispatch, vec![binary(&I::I32And, self.top_field(ENTRY), !1)]);
    }

    fn result_global(&mut self, position: usize, slot: Slot) -> GlobalId {
        let key = (position, slot.unpacked());
        *self.result_globals.entry(key).or_insert_with(|| self.unit.add_global("result", slot, Initial::Zero))
    }

    fn read_results(&mut self, function: FuncId) -> Vec<Value> {
        let slots = self.unit.functions[function].results.clone();
        let globals: Vec<_> = slots.into_iter().enumerate().map(|(at, slot)| self.result_global(at, slot)).collect();
        globals.into_iter().map(|global| self.unit.global(global)).collect()
    }

    fn top_field(&self, field: usize) -> Value {
        self.unit.field(self.unit.global(self.top), self.frame, field)
    }

    /// The new frame is built before the arguments of the call, which is safe because neither has an effect.
    fn push(&mut self, b: &mut Builder, entry: i32, saved: &[Var]) -> TypeId {
        let ty = *self.frame_types.entry(saved.iter().map(|var| var.slot).collect()).or_insert_with(|| {
            let fields = saved.iter().map(|var| ("".into(), var.slot)).collect();
            self.unit.add_struct("frame", Some(self.frame), fields)
        });
        self.unit.types[ty].span = b.function.span;
        let fields = [vec![entry.into(), self.unit.global(self.top)], Value::all(saved)].concat();
        b.set_global(self.top, Value::make(Instr::New, ty, fields));
        b.set_global(self.depth, self.unit.global(self.depth) + 1);
        // Other code gets a little longer, so that the message names the user's function if one is involved.
        let grace = match b.function.span {
            span if span.is_user() => 0,
            Span::GENERATED => 2_000,
            _ => 1_000,
        };
        b.when(test(&I::I32GtU, self.unit.global(self.depth), RECURSION_LIMIT as i32 + grace), |b| {
            b.call(self.unit, self.runaway, vec![Value::leaf(Instr::Site, Slot::I32)]);
            b.unreachable();
        });
        ty
    }

    fn pop(&self, b: &mut Builder, ty: TypeId, saved: &[Var]) {
        if !saved.is_empty() {
            let frame = b.bind("", self.unit.global(self.top).cast(ty));
            (BELOW + 1..).zip(saved).for_each(|(field, &var)| b.set(var, self.unit.field(frame, ty, field)));
        }
        b.set_global(self.top, self.top_field(BELOW));
        b.set_global(self.depth, self.unit.global(self.depth) - 1);
    }

    fn dispatch(&self, group: &Group) -> Function {
        let mut b = Builder::helper("continue_frame", &[]);
        let entry = b.parameter("entry", Slot::I32);
        let mut cases = Vec::new();
        for calls in group.owners.chunk_by(|a, b| a == b) {
            let twin = calls[0];
            let parameters = &self.unit.functions[twin].parameters;
            let unused = parameters[..parameters.len() - 1].iter().map(|var| Value::zero(var.slot));
            let block = b.aside(|b| b.tail_call(twin, unused.chain([entry.get()]).collect()));
            cases.extend((NATIVE + 1 + cases.len() as i32..).take(calls.len()).map(|number| (number, block)));
        }
        let native = b.aside(|b| b.ret(Vec::new()));
        b.switch(binary(&I::I32ShrU, entry, 1), cases, native);
        b.function
    }

    fn unwind(&self, group: &Group) -> Function {
        let mut b = Builder::helper("unwind_frames", &[]);
        b.repeat_while(test(&I::I32Ne, self.top_field(ENTRY), 2 * NATIVE), |b| {
            b.when(binary(&I::I32And, self.top_field(ENTRY), 1), |b| {
                b.tail_call(group.dispatch, vec![self.top_field(ENTRY)]);
            });
            self.pop(b, self.frame, &[]);
        });
        b.throw();
        b.function
    }

    /// Follows an exception from a twin's callee, and runs on until the native caller's turn.
    fn recover(&mut self, group: &Group) -> FuncId {
        let mut b = Builder::helper("recover_frames", &[]);
        let caught = b.block();
        b.goto(caught);
        b.enter(caught);
        b.when(test(&I::I32Eq, self.top_field(ENTRY), 2 * NATIVE), |b| {
            b.set_global(self.top, self.top_field(BELOW));
            b.throw();
        });
        b.protect(Some(caught));
        b.call(self.unit, group.unwind, Vec::new());
        b.ret(Vec::new());
        self.unit.add_function(b.function)
    }

    /// Stands in for a function, and runs its twin.
    fn descend(&mut self, id: FuncId, twin: FuncId, recover: FuncId) -> FuncId {
        let original = &self.unit.functions[id];
        let mut b = Builder::helper(&original.name, &original.results);
        b.function.suffix = format!("{}.descend", original.suffix);
        let mut arguments = b.parameters(&original.parameters.iter().map(|var| var.slot).collect::<Vec<_>>());
        arguments.push(0.into());
        let fields = vec![(2 * NATIVE).into(), self.unit.global(self.top)];
        b.set_global(self.top, Value::make(Instr::New, self.frame, fields));
        let done = b.aside(|b| {
            b.set_global(self.top, self.top_field(BELOW));
            b.ret(self.read_results(id));
        });
        let threw = b.aside(|b| {
            b.call(self.unit, recover, Vec::new());
            b.goto(done);
        });
        b.protect(Some(threw));
        b.call(self.unit, twin, arguments);
        b.goto(done);
        self.unit.add_function(b.function)
    }
}

/// Moves each call within the group to a block of its own, and gives those blocks.
fn split_at_calls(function: &mut Function, group: &Group) -> Vec<BlockId> {
    let is_within = |step: &Step| step.callee().is_some_and(|callee| group.twins.contains_key(&callee));
    let mut calls = Vec::new();
    for id in 0..function.blocks.len() {
        while let Some(position) = function.blocks[id].steps.iter().rposition(is_within) {
            let block = &mut function.blocks[id];
            let (steps, end, handler) =
                (block.steps.split_off(position + 1), std::mem::take(&mut block.end), block.handler);
            let call = block.steps.remove(position);
            let span = call.span;
            let after = function.add_block(Block { steps, end, handler, is_rare: false });
            let at =
                function.add_block(Block { steps: vec![call], end: End::goto(after, span), handler, is_rare: false });
            function.blocks[id].end = End::goto(at, span);
            calls.push(at);
        }
    }
    calls
}
