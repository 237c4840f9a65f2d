//! Finds the blocks and loops that express a reducible flow graph, after Ramsey's "Beyond Relooper" (2022).
//!
//! A block that only one jump leads to is written in place of that jump. Any other follows the `end` of a Wasm
//! `block` that opens at its dominator. So does the code after a loop, which would otherwise nest inside it.

use crate::backend::low::{BlockId, EndKind, Function};
use crate::backend::passes::enclosing_loops;

#[derive(Clone, Default)]
pub struct Placement {
    pub is_loop: bool,
    pub in_place: bool,
    /// The blocks that follow this one's own code, inside its loop if it heads one. In order.
    pub followers: Vec<BlockId>,
    /// The blocks that follow its loop.
    pub after_loop: Vec<BlockId>,
    /// How many blocks are written within and after it.
    pub size: usize,
}

/// `None` if the graph, which is in reverse postorder, is not reducible.
pub fn place(function: &Function) -> Option<Vec<Placement>> {
    let predecessors = function.predecessors();
    let dominators = dominators(&predecessors);
    let loops = enclosing_loops(&predecessors)?;
    let mut placements = vec![Placement { size: 1, ..Placement::default() }; predecessors.len()];
    for (id, from) in predecessors.iter().enumerate() {
        placements[id].is_loop = from.iter().any(|&from| from >= id);
    }

    let mut parents = dominators.clone();
    for (id, from) in predecessors.iter().enumerate().skip(1) {
        let dominator = dominators[id];
        let jumps = &function.blocks[dominator];
        let is_only_jump = from.iter().filter(|&&from| from < id).count() == 1
            && jumps.end.kind != EndKind::Table
            && jumps.handler != Some(id);
        let innermost = if placements[dominator].is_loop { Some(dominator) } else { loops[dominator] };
        let around_dominator = std::iter::successors(innermost, |&header| loops[header]);
        let outermost_left = around_dominator.take_while(|&header| Some(header) != loops[id]).last();
        let is_dead_end = function.blocks[id].successors().next().is_none();
        match outermost_left {
            Some(header) if !(is_only_jump && is_dead_end && function.blocks[id].steps.len() < 4) => {
                placements[header].after_loop.push(id);
                parents[id] = header;
            }
            _ if is_only_jump => placements[id].in_place = true,
            _ => placements[dominator].followers.push(id),
        }
    }
    (1..parents.len()).rev().for_each(|id| placements[parents[id]].size += placements[id].size);
    Some(placements)
}

/// Cooper, Harvey and Kennedy's algorithm, which needs one pass on a reducible graph.
fn dominators(predecessors: &[Vec<BlockId>]) -> Vec<BlockId> {
    let mut dominators = vec![0; predecessors.len()];
    for (id, from) in predecessors.iter().enumerate().skip(1) {
        let common = |mut a: BlockId, mut b: BlockId| {
            while a != b {
                if a > b { a = dominators[a] } else { b = dominators[b] }
            }
            a
        };
        // Latest first, so that a long chain of tests is climbed once.
        dominators[id] = from.iter().rev().copied().filter(|&from| from < id).reduce(common).unwrap_or(0);
    }
    dominators
}
