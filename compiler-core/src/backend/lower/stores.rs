//! Where a state machine stores each saved variable in its cursor.

use rustc_hash::FxHashMap;

use super::states::{State, contains};
use crate::backend::low::{Action, BlockId, EndKind, Function, Instr, Step, TypeId, Var};
use crate::backend::passes::live_in;
use crate::source::Span;

/// For each saved variable, by its index, the cursor's field for it.
pub type Fields = FxHashMap<usize, usize>;

pub struct Stores<'a> {
    pub cursor: Var,
    pub ty: TypeId,
    pub fields: &'a Fields,
    /// The loop depth of each block. Blocks added since count as 0.
    pub depths: &'a [u32],
}

impl Stores<'_> {
    /// A variable that is set outside the loop that yields is stored there and then. Any other is stored by the
    /// yields that its new value can reach. Otherwise the cursor has it already.
    pub fn place(&self, function: &mut Function, states: &[State]) {
        let depth = |block: BlockId| self.depths.get(block).copied().unwrap_or(0);
        let mut deepest_yield = vec![0; function.names.len()];
        for state in &states[1..] {
            for var in &state.saved {
                deepest_yield[var.index()] = depth(state.block).max(deepest_yield[var.index()]);
            }
        }

        let live = live_in(function);
        let mut unstored = Vec::new();
        for (id, block) in function.blocks.iter_mut().enumerate() {
            for step in std::mem::take(&mut block.steps) {
                let saved = step.results.iter().filter(|var| self.fields.contains_key(&var.index()));
                let (now, later): (Vec<Var>, Vec<Var>) = saved.partition(|var| depth(id) < deepest_yield[var.index()]);
                let stores: Vec<_> = now.into_iter().map(|var| self.store(var, step.span)).collect();
                block.steps.push(step);
                block.steps.extend(stores);
                unstored.extend(later.into_iter().map(|var| (var, id)));
            }
        }

        let changed = spread(function, &live, unstored);
        for state in &states[1..] {
            let block = &mut function.blocks[state.block];
            let stale = state.saved.iter().filter(|&&var| contains(&changed[state.block], var));
            block.steps.extend(stale.map(|&var| self.store(var, block.end.span)));
        }
    }

    fn store(&self, var: Var, span: Span) -> Step {
        let action = Action::Do(Instr::SetField(self.ty, self.fields[&var.index()]));
        let operands = vec![self.cursor.get(), var.get()];
        Step { action, operands, results: Vec::new(), span }
    }
}

/// For each block, the variables whose writes can reach its end without passing a yield.
fn spread(function: &Function, live: &[Vec<Var>], mut writes: Vec<(Var, BlockId)>) -> Vec<Vec<Var>> {
    writes.sort_unstable_by_key(|(var, _)| var.index());
    let mut reached: Vec<Vec<Var>> = vec![Vec::new(); function.blocks.len()];
    let mut pending = Vec::new();
    for (var, block) in writes {
        pending.push(block);
        while let Some(id) = pending.pop() {
            if reached[id].last() != Some(&var) {
                reached[id].push(var);
                let block = &function.blocks[id];
                if !matches!(block.end.kind, EndKind::Suspend(_)) {
                    pending.extend(block.successors().filter(|&next| contains(&live[next], var)));
                }
            }
        }
    }
    reached
}
