//! Which variables may still be read.

use crate::backend::low::{BlockId, Function, Var};

/// The variables live at the start of each block, in order.
pub fn live_in(function: &Function) -> Vec<Vec<Var>> {
    let mut live = vec![Vec::new(); function.blocks.len()];
    for_each_live_in(function, |_| true, |var, block| live[block].push(var));
    live
}

/// Walks back from the reads of each wanted variable in turn, so the time taken follows the size of the answer.
pub fn for_each_live_in(function: &Function, wanted: impl Fn(Var) -> bool, mut visit: impl FnMut(Var, BlockId)) {
    let mut first_reads: Vec<(Var, BlockId)> = Vec::new();
    let mut writes = vec![Vec::new(); function.names.len()];
    for (id, block) in function.blocks.iter().enumerate() {
        let steps = block.steps.iter().map(|step| (&step.operands, &step.results[..]));
        for (operands, results) in steps.chain([(&block.end.operands, &[][..])]) {
            for operand in operands {
                operand.for_each_var(&mut |var| {
                    if wanted(var) && writes[var.index()].last() != Some(&id) {
                        first_reads.push((var, id));
                    }
                });
            }
            results.iter().for_each(|var| writes[var.index()].push(id));
        }
    }
    first_reads.sort_unstable_by_key(|(var, _)| var.index());

    let predecessors = function.predecessors();
    let mut last_visitor = vec![None; function.blocks.len()];
    let mut pending = Vec::new();
    for (var, block) in first_reads {
        pending.push(block);
        while let Some(block) = pending.pop() {
            if last_visitor[block].replace(var) == Some(var) {
                continue;
            }
            visit(var, block);
            // A block may throw before it gets to its writes.
            pending.extend(predecessors[block].iter().filter(|&&from| {
                function.blocks[from].handler == Some(block) || writes[var.index()].binary_search(&from).is_err()
            }));
        }
    }
}
