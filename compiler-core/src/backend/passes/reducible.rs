//! Gives every loop a single entrance, as Wasm demands. Resuming in the middle of nested loops breaks that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::components::components;
use super::simplify::{Visit, sort};
use crate::backend::low::{Block, BlockId, End, EndKind, Function, Slot, Step};
use crate::source::Span;

/// Leaves the function in reverse postorder.
pub fn make_reducible(function: &mut Function) {
    // A function's own start is its first target, so this puts the headers of outer loops before those of inner ones.
    sort(function, Visit::FirstTargetFirst);
    let mut predecessors = function.predecessors();
    let mut regions = vec![(0..function.blocks.len()).collect::<Vec<_>>()];
    while let Some(region) = regions.pop() {
        for mut cycle in cycles(function, &region) {
            cycle.sort_unstable();
            let inside: FxHashSet<_> = cycle.iter().copied().collect();
            let is_entrance = |&block: &BlockId| {
                block == function.entry || predecessors[block].iter().any(|from| !inside.contains(from))
            };
            let entrances: Vec<_> = cycle.iter().copied().filter(is_entrance).collect();
            if entrances.len() > 1 {
                add_header(function, &mut predecessors, &entrances, &inside);
            } else {
                cycle.retain(|&block| block != entrances[0]);
            }
            regions.push(cycle);
        }
    }
    sort(function, Visit::LastTargetFirst);
}

/// The loops that lie wholly within a region.
fn cycles(function: &Function, region: &[BlockId]) -> Vec<Vec<BlockId>> {
    let position: FxHashMap<_, _> = region.iter().copied().zip(0..).collect();
    let within = |&block: &BlockId| function.blocks[block].successors().filter_map(|to| position.get(&to).copied());
    let edges: Vec<Vec<usize>> = region.iter().map(|block| within(block).collect()).collect();
    let cycles = components(&edges, 0..region.len()).into_iter().filter(|component| component.len() > 1);
    cycles.map(|cycle| cycle.into_iter().map(|member| region[member]).collect()).collect()
}

/// Sends the jumps from outside through a new header that dispatches on a variable. So too the jumps from inside to
/// the outermost entrance, which keeps the dispatch out of inner loops.
fn add_header(
    function: &mut Function,
    predecessors: &mut Vec<Vec<BlockId>>,
    entrances: &[BlockId],
    inside: &FxHashSet<BlockId>,
) {
    let span = Span::GENERATED;
    let choice = function.add_var(Some("entrance".into()), Slot::I32);
    let end = End { kind: EndKind::Table, operands: vec![choice.get()], targets: entrances.to_vec(), span };
    let header = function.add_block(Block { end, ..Block::default() });
    predecessors.push(Vec::new());
    for (number, &entrance) in entrances.iter().enumerate() {
        let (mut within, outside): (Vec<BlockId>, Vec<BlockId>) =
            predecessors[entrance].iter().partition(|from| inside.contains(from));
        let repeats = (number == 0).then(|| std::mem::take(&mut within));
        for moved in [outside].into_iter().chain(repeats) {
            let steps = vec![Step::set(choice, (number as i32).into(), span)];
            let chooser = function.add_block(Block { steps, end: End::goto(header, span), ..Block::default() });
            for &from in &moved {
                function.blocks[from].successors_mut().filter(|to| **to == entrance).for_each(|to| *to = chooser);
            }
            predecessors.push(moved);
        }
        within.push(header);
        predecessors[entrance] = within;
    }
}
