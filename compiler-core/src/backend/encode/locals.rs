//! Assigns variables to Wasm locals by linear scan, which keeps frames small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::Code;
use crate::backend::low::{Function, Slot, Var};
use crate::source::Span;

/// This many named variables get locals of their own, so that the text of a module reads like its source.
const MAX_NAMED: usize = 48;

pub struct Locals {
    /// The parameters come first.
    pub declared: Vec<(Option<Rc<str>>, Slot)>,
    pub of_var: Vec<u32>,
}

pub fn assign(function: &Function, code: &[(Code, Span)]) -> Locals {
    let mut last = vec![None; function.names.len()];
    let mut is_used = vec![false; function.names.len()];
    let mut starts: Vec<(usize, Var)> = Vec::new();
    for (position, (code, _)) in code.iter().enumerate() {
        if let Code::Get(var) | Code::Set(var) | Code::Tee(var) | Code::Live(var) = *code {
            is_used[var.index()] |= !matches!(code, Code::Live(_));
            if last[var.index()].replace(position).is_none() {
                starts.push((position, var));
            }
        }
    }

    let mut locals = Locals { declared: Vec::new(), of_var: vec![0; function.names.len()] };
    for &var in function.parameters.iter().chain(&function.room) {
        locals.of_var[var.index()] = locals.declare(function.names[var.index()].clone(), var.slot);
        is_used[var.index()] = false;
    }
    let mut shared: FxHashMap<Slot, BinaryHeap<Reverse<(usize, u32)>>> = FxHashMap::default();
    let mut named = 0;
    for (start, var) in starts.into_iter().filter(|(_, var)| is_used[var.index()]) {
        let name = &function.names[var.index()];
        locals.of_var[var.index()] = if name.is_some() && named < MAX_NAMED {
            named += 1;
            locals.declare(name.clone(), var.slot)
        } else {
            let busy_until = shared.entry(var.slot).or_default();
            let local = match busy_until.peek() {
                Some(&Reverse((end, local))) if end < start => {
                    busy_until.pop();
                    local
                }
                _ => locals.declare(None, var.slot),
            };
            busy_until.push(Reverse((last[var.index()].unwrap_or(start), local)));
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
