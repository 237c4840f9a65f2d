//! How loops nest.

use crate::backend::low::{BlockId, Function};

/// For each block, the header of the innermost loop around it other than its own.
/// `None` if the graph, which is in reverse postorder, is not reducible.
pub fn enclosing_loops(predecessors: &[Vec<BlockId>]) -> Option<Vec<Option<BlockId>>> {
    let mut loops: Vec<Option<BlockId>> = vec![None; predecessors.len()];
    for header in (0..predecessors.len()).rev() {
        let mut pending: Vec<_> = predecessors[header].iter().copied().filter(|&from| from > header).collect();
        while let Some(mut block) = pending.pop() {
            while let Some(outer) = loops[block] {
                block = outer;
            }
            if block < header {
                return None;
            } else if block > header {
                loops[block] = Some(header);
                pending.extend(&predecessors[block]);
            }
        }
    }
    Some(loops)
}

/// How many loops each block is in, as a guide to how often it runs.
pub fn loop_depths(function: &Function) -> Vec<u32> {
    let predecessors = function.predecessors();
    let mut depths = vec![0; predecessors.len()];
    for (id, header) in enclosing_loops(&predecessors).into_iter().flatten().enumerate() {
        let is_header = predecessors[id].iter().any(|&from| from >= id);
        depths[id] = header.map_or(0, |header| depths[header]) + u32::from(is_header);
    }
    depths
}
