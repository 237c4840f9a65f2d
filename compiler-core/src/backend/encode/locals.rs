//! Assigns variables to Wasm locals by linear scan, which keeps frames small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Body, Code};
use crate::backend::low::{Function, Slot, Var};
use crate::backend::passes::{for_each_live_in, loop_depths};

/// This many named variables get locals of their own, so that the text of a module reads like its source.
const MAX_NAMED: usize = 48;

pub struct Locals {
    /// The parameters come first.
    pub declared: Vec<(Option<Rc<str>>, Slot)>,
    pub of_var: Vec<u32>,
}

/// The stretch of code over which a variable needs its local.
#[derive(Clone, Copy)]
struct Interval {
    var: Var,
    start: usize,
    end: usize,
}

/// Code runs forwards except in loops, so only a variable that a loop mentions can be live beyond its mentions.
fn intervals(function: &Function, body: &Body) -> Vec<Option<Interval>> {
    let mut intervals: Vec<Option<Interval>> = vec![None; function.names.len()];
    for (position, (code, _)) in body.code.iter().enumerate() {
        if let Code::Get(var) | Code::Set(var) | Code::Tee(var) = *code {
            intervals[var.index()].get_or_insert(Interval { var, start: position, end: position }).end = position;
        }
    }
    let mut is_in_loop = vec![false; function.names.len()];
    let mut last_entered_from: Vec<_> = body.extents.iter().map(|&(start, _)| start).collect();
    // The small blocks that leave a loop are written inside it.
    let mut follows_loop = vec![false; function.blocks.len()];
    for (id, (block, depth)) in function.blocks.iter().zip(loop_depths(function)).enumerate() {
        for next in block.successors() {
            last_entered_from[next] = body.extents[id].1.max(last_entered_from[next]);
            follows_loop[next] |= depth > 0;
        }
        if depth > 0 || follows_loop[id] {
            block.steps.iter().flat_map(|step| &step.results).for_each(|var| is_in_loop[var.index()] = true);
            block.operands().for_each(|operand| operand.for_each_var(&mut |var| is_in_loop[var.index()] = true));
        }
    }
    let extend = |var: Var, block: usize| {
        if let Some(interval) = &mut intervals[var.index()] {
            interval.start = interval.start.min(body.extents[block].0);
            interval.end = interval.end.max(last_entered_from[block]);
        }
    };
    for_each_live_in(function, |var| is_in_loop[var.index()], extend);
    intervals
}

pub fn assign(function: &Function, body: &Body) -> Locals {
    let mut intervals = intervals(function, body);
    let mut locals = Locals { declared: Vec::new(), of_var: vec![0; function.names.len()] };
    for &var in function.parameters.iter().chain(&function.room) {
        locals.of_var[var.index()] = locals.declare(function.names[var.index()].clone(), var.slot);
        intervals[var.index()] = None;
    }
    let mut shared: FxHashMap<Slot, BinaryHeap<Reverse<(usize, u32)>>> = FxHashMap::default();
    let mut named = 0;
    let mut intervals: Vec<_> = intervals.into_iter().flatten().collect();
    intervals.sort_by_key(|interval| interval.start);
    for Interval { var, start, end } in intervals {
        let name = &function.names[var.index()];
        locals.of_var[var.index()] = if name.is_some() && named < MAX_NAMED {
            named += 1;
            locals.declare(name.clone(), var.slot)
        } else {
            let busy_until = shared.entry(var.slot).or_default();
            let local = match busy_until.peek() {
                Some(&Reverse((until, local))) if until < start => {
                    busy_until.pop();
                    local
                }
                _ => locals.declare(None, var.slot),
            };
            busy_until.push(Reverse((end, local)));
            local
        };
    }
    locals
}

impl Locals {
    fn declare(&mut self, name: Option<Rc<str>>, slot: Slot) -> u32 {
        self.declared.push((name, slot));
        self.declared.len() as u32 - 1
    }
}
