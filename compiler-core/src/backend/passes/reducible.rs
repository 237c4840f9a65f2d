//! Gives every loop a single entrance, as Wasm demands. Resuming in the middle of nested loops breaks that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::{Visit, sort};
use crate::backend::low::{Block, BlockId, End, EndKind, Function, Slot, Step};
use crate::components::components;
use crate::source::Span;

/// In statements and jumps. Copying so few costs less than a dispatch on every turn of the loop.
const MAX_COPIED: usize = 32;

/// Leaves the function in reverse postorder.
pub fn make_reducible(function: &mut Function) {
    // A function's own start is its first target, so this puts the headers of outer loops before those of inner ones.
    sort(function, Visit::FirstTargetFirst);
    let mut predecessors = function.predecessors();
    let mut regions = vec![(0..function.blocks.len()).collect::<Vec<_>>()];
    while let Some(region) = regions.pop() {
        for mut cycle in cycles(function, &region) {
            cycle.sort_unstable();
            let mut inside: FxHashSet<_> = cycle.iter().copied().collect();
            let mut entrances = entrances_of(function, &predecessors, &cycle, &inside);
            if entrances.len() == 1 {
                cycle.retain(|&block| block != entrances[0]);
            } else if let Some(detour) = short_detour(function, &entrances, &inside) {
                regions.push(copy_for_outsiders(function, &mut predecessors, &detour, &inside));
                cycle.retain(|&block| block != entrances[0]);
            } else {
                let approaches = approaches(function, &predecessors, &entrances[1..], &inside);
                inside.extend(&approaches);
                cycle.extend(approaches);
                entrances = entrances_of(function, &predecessors, &cycle, &inside);
                add_header(function, &mut predecessors, &entrances, &inside);
            }
            regions.push(cycle);
        }
    }
    sort(function, Visit::LastTargetFirst);
}

fn entrances_of(
    function: &Function,
    predecessors: &[Vec<BlockId>],
    cycle: &[BlockId],
    inside: &FxHashSet<BlockId>,
) -> Vec<BlockId> {
    let is_entrance =
        |&block: &BlockId| block == function.entry || predecessors[block].iter().any(|from| !inside.contains(from));
    cycle.iter().copied().filter(is_entrance).collect()
}

/// The blocks on the way from the other entrances to the first, if they are few enough to copy.
fn short_detour(function: &Function, entrances: &[BlockId], inside: &FxHashSet<BlockId>) -> Option<Vec<BlockId>> {
    let (mut detour, mut done, mut size) = (entrances[1..].to_vec(), 0, 0);
    while let Some(block) = detour.get(done).map(|&block| &function.blocks[block]) {
        (done, size) = (done + 1, size + block.steps.len() + block.successors().count());
        if size > MAX_COPIED {
            return None;
        }
        for next in block.successors() {
            if next != entrances[0] && inside.contains(&next) && !detour.contains(&next) {
                detour.push(next);
            }
        }
    }
    Some(detour)
}

/// Sends the jumps from outside the loop to a copy of these blocks, and gives the copy.
fn copy_for_outsiders(
    function: &mut Function,
    predecessors: &mut Vec<Vec<BlockId>>,
    blocks: &[BlockId],
    inside: &FxHashSet<BlockId>,
) -> Vec<BlockId> {
    let copies: Vec<_> = blocks.iter().map(|&block| function.add_block(function.blocks[block].clone())).collect();
    predecessors.resize(function.blocks.len(), Vec::new());
    for (&block, &copy) in blocks.iter().zip(&copies) {
        for to in function.blocks[copy].successors_mut() {
            *to = blocks.iter().position(|block| block == to).map_or(*to, |position| copies[position]);
            predecessors[*to].push(copy);
        }
        let outside: Vec<_> = predecessors[block].extract_if(.., |from| !inside.contains(from)).collect();
        for &from in &outside {
            function.blocks[from].successors_mut().filter(|to| **to == block).for_each(|to| *to = copy);
        }
        predecessors[copy].extend(outside);
    }
    copies
}

/// The straight code that leads to the entrances, which is where saved variables are loaded. Were it to stay before
/// the new header, they would all seem to be live throughout the loop.
fn approaches(
    function: &Function,
    predecessors: &[Vec<BlockId>],
    entrances: &[BlockId],
    inside: &FxHashSet<BlockId>,
) -> Vec<BlockId> {
    let is_straight = |&block: &BlockId| {
        block != function.entry && predecessors[block].len() == 1 && function.blocks[block].successors().count() == 1
    };
    let outside = entrances.iter().flat_map(|&entrance| &predecessors[entrance]).filter(|from| !inside.contains(from));
    let back_from = |&last: &BlockId| std::iter::successors(Some(last), |&block| predecessors[block].first().copied());
    outside.flat_map(|last| back_from(last).take_while(is_straight)).collect()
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
