//! The test with which a recursive function notices that the native stack is used up.

use wasm_encoder::Instruction as I;

use super::{live_in, room};
use crate::backend::low::{Action, BlockId, Builder, FuncId, Function, Step, Value, Var, test};
use crate::source::Span;

/// Makes a function start again as `descend` when its room is below `floor`.
pub fn add(mut function: Function, floor: i32, descend: FuncId, is_nested: impl Fn(FuncId) -> bool) -> Function {
    let (before, after) = latest_place(&function, is_nested);
    let (room, arguments) = (room::declare(&mut function), Value::all(&function.parameters));
    let mut b = Builder::edit(function);
    b.span = Span::GENERATED;
    let guard = b.aside(|b| {
        b.when(test(&I::I32LtS, room, floor), |b| {
            b.mark_rare();
            b.tail_call(descend, arguments);
        });
        b.goto(after);
    });
    match before {
        Some(before) => {
            b.function.blocks[before].successors_mut().filter(|to| **to == after).for_each(|to| *to = guard)
        }
        None => b.function.entry = guard,
    }
    b.function
}

/// The last jump that every nested call comes after, and up to which starting again repeats nothing that can be
/// seen. Base cases, which are most calls, then return without a test.
fn latest_place(function: &Function, is_nested: impl Fn(FuncId) -> bool) -> (Option<BlockId>, BlockId) {
    let predecessors = function.predecessors();
    let mut leads_to_call = vec![false; function.blocks.len()];
    let mut pending: Vec<_> =
        (0..function.blocks.len()).filter(|&id| function.blocks[id].callees().any(&is_nested)).collect();
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut leads_to_call[block], true) {
            pending.extend(&predecessors[block]);
        }
    }

    let (mut before, mut at) = (None, function.entry);
    let is_parameter = |var: &Var| function.parameters.contains(var);
    let is_repeatable = |step: &Step| matches!(step.action, Action::Set) && !is_parameter(&step.results[0]);
    // Where the entry heads a loop, each turn must be like a fresh call.
    if !predecessors[at].is_empty() && !live_in(function)[at].iter().all(is_parameter) {
        return (before, at);
    }
    loop {
        let block = &function.blocks[at];
        let mut onward = block.successors().filter(|&next| leads_to_call[next]);
        let Some(next) = onward.next().filter(|&next| onward.all(|other| other == next)) else { return (before, at) };
        if !block.steps.iter().all(is_repeatable) || predecessors[next].iter().any(|&from| from != at) || next == at {
            return (before, at);
        }
        (before, at) = (Some(at), next);
    }
}
