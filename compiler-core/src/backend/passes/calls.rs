//! Who calls whom. It is exact, since closures and cursors dispatch through direct calls.

use crate::backend::low::{FuncId, Function, Unit};
use crate::components::components;

pub struct CallGraph {
    pub callees: Vec<Vec<FuncId>>,
    /// The functions that the exports can reach, grouped by mutual recursion. Callees come first.
    pub groups: Vec<Vec<FuncId>>,
}

impl CallGraph {
    pub fn new(unit: &Unit) -> Self {
        let callees_of = |function: &Function| {
            function.blocks.iter().flat_map(|block| block.callees().chain(block.tail_callee())).collect()
        };
        let callees: Vec<Vec<_>> = unit.functions.iter().map(callees_of).collect();
        let groups = components(&callees, unit.exports.iter().map(|&(_, function)| function));
        Self { callees, groups }
    }

    pub fn reachable(&self) -> impl Iterator<Item = FuncId> {
        self.groups.iter().flatten().copied()
    }

    /// For each function, whether it is one of these or can call one.
    pub fn reaching(&self, is_goal: impl Fn(FuncId) -> bool) -> Vec<bool> {
        let mut reaches = vec![false; self.callees.len()];
        for group in &self.groups {
            if group.iter().any(|&id| is_goal(id) || self.callees[id].iter().any(|&callee| reaches[callee])) {
                group.iter().for_each(|&id| reaches[id] = true);
            }
        }
        reaches
    }
}
