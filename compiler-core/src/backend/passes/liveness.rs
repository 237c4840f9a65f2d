//! Which variables may still be read.

use crate::backend::low::{BlockId, Function, Var};

/// The variables live at the start of each block, in order. The time taken follows the size of the answer.
pub fn live_in(function: &Function) -> Vec<Vec<Var>> {
    let mut first_reads: Vec<(Var, BlockId)> = Vec::new();
    let mut writes = vec![Vec::new(); function.names.len()];
    for (id, block) in function.blocks.iter().enumerate() {
        let steps = block.steps.iter().map(|step| (&step.operands, &step.results[..]));
        for (operands, results) in steps.chain([(&block.end.operands, &[][..])]) {
            for operand in operands {
                operand.for_each_var(&mut |var| {
                    if writes[var.index()].last() != Some(&id) {
                        first_reads.push((var, id));
                    }
                });
            }
            results.iter().for_each(|var| writes[var.index()].push(id));
        }
    }
    first_reads.sort_unstable_by_key(|(var, _)| var.index());

    let predecessors = function.predecessors();
    let mut live: Vec<Vec<Var>> = vec![Vec::new(); function.blocks.len()];
    let mut pending = Vec::new();
    for (var, block) in first_reads {
        pending.push(block);
        while let Some(block) = pending.pop() {
            if live[block].last() == Some(&var) {
                continue;
            }
            live[block].push(var);
            // A block may throw before it gets to its writes.
            pending.extend(predecessors[block].iter().filter(|&&from| {
                function.blocks[from].handler == Some(block) || writes[var.index()].binary_search(&from).is_err()
            }));
        }
    }
    live
}
