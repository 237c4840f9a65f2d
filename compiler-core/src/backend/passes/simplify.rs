//! Tidies a flow graph.

use crate::backend::low::{Action, Block, BlockId, End, EndKind, Function};

/// Skips empty blocks, joins straight lines, drops what cannot be reached, and leaves the rest in reverse postorder.
pub fn simplify(function: &mut Function) {
    if function.blocks.is_empty() {
        return;
    }
    for block in &mut function.blocks {
        if let (EndKind::Throw, Some(handler)) = (block.end.kind, block.handler) {
            block.end = End::goto(handler, block.end.span);
        }
        if block.callees().next().is_none() {
            block.handler = None;
        }
    }
    skip_empty_blocks(function);
    sort(function, Visit::LastTargetFirst);
    if join_straight_lines(function) {
        sort(function, Visit::LastTargetFirst);
    }
}

fn skip_empty_blocks(function: &mut Function) {
    let mut destination: Vec<Option<BlockId>> = vec![None; function.blocks.len()];
    let mut path = Vec::new();
    for start in 0..function.blocks.len() {
        let mut at = start;
        while destination[at].is_none() {
            // Provisional, so that an empty endless loop ends the search.
            destination[at] = Some(at);
            let block = &function.blocks[at];
            if block.steps.is_empty() && block.end.kind == EndKind::Goto {
                path.push(at);
                at = block.end.targets[0];
            }
        }
        let end = destination[at];
        path.drain(..).for_each(|skipped| destination[skipped] = end);
    }
    redirect(function, |block| destination[block].unwrap_or(block));
    for block in &mut function.blocks {
        if let (EndKind::Branch | EndKind::Table, [first, rest @ ..]) = (block.end.kind, &block.end.targets[..])
            && rest.iter().all(|target| target == first)
        {
            block.end = End::goto(*first, block.end.span);
        }
    }
}

fn redirect(function: &mut Function, to: impl Fn(BlockId) -> BlockId) {
    function.entry = to(function.entry);
    function.blocks.iter_mut().flat_map(Block::successors_mut).for_each(|target| *target = to(*target));
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Visit {
    FirstTargetFirst,
    /// Gives the order of the source, where it can.
    LastTargetFirst,
}

/// Puts the blocks that can be reached in reverse postorder.
pub(super) fn sort(function: &mut Function, visit: Visit) {
    let blocks = &function.blocks;
    let mut seen = vec![false; blocks.len()];
    let mut postorder = Vec::new();
    let mut path = vec![(function.entry, blocks[function.entry].successors())];
    seen[function.entry] = true;
    while let Some((block, successors)) = path.last_mut() {
        match if visit == Visit::FirstTargetFirst { successors.next() } else { successors.next_back() } {
            Some(next) if std::mem::replace(&mut seen[next], true) => {}
            Some(next) => path.push((next, blocks[next].successors())),
            None => {
                postorder.push(*block);
                path.pop();
            }
        }
    }
    drop(path);
    let mut position = vec![0; blocks.len()];
    postorder.iter().rev().enumerate().for_each(|(new, &old)| position[old] = new);
    function.blocks = postorder.iter().rev().map(|&old| std::mem::take(&mut function.blocks[old])).collect();
    redirect(function, |old| position[old]);
}

fn join_straight_lines(function: &mut Function) -> bool {
    let mut entries = vec![0; function.blocks.len()];
    function.blocks.iter().flat_map(Block::successors).chain([function.entry]).for_each(|to| entries[to] += 1);
    let mut joined = false;
    for id in 0..function.blocks.len() {
        while let Block { end: End { kind: EndKind::Goto, targets, .. }, handler, .. } = &function.blocks[id]
            && entries[targets[0]] == 1
            && function.blocks[targets[0]].handler == *handler
        {
            let next = targets[0];
            let next = std::mem::take(&mut function.blocks[next]);
            function.blocks[id].steps.extend(next.steps);
            function.blocks[id].end = next.end;
            joined = true;
        }
    }
    joined
}

/// Drops the computing of values that nothing needs, such as the unused members of a tuple.
pub fn remove_dead_sets(function: &mut Function) {
    let mut sources = vec![Vec::new(); function.names.len()];
    let mut pending = Vec::new();
    for block in &function.blocks {
        pending.extend(&block.end.operands);
        for step in &block.steps {
            match step.action {
                Action::Set => sources[step.results[0].index()].push(&step.operands[0]),
                _ => pending.extend(&step.operands),
            }
        }
    }
    let mut needed = vec![false; function.names.len()];
    while let Some(value) = pending.pop() {
        value.for_each_var(&mut |var| {
            needed[var.index()] = true;
            pending.append(&mut sources[var.index()]);
        });
    }
    for block in &mut function.blocks {
        block.steps.retain(|step| !matches!(step.action, Action::Set) || needed[step.results[0].index()]);
    }
}

pub(super) fn remove_idle_handlers(function: &mut Function, throws: &[bool]) {
    let mut changed = false;
    for block in &mut function.blocks {
        if block.handler.is_some() && !block.callees().any(|callee| throws[callee]) {
            block.handler = None;
            changed = true;
        }
    }
    if changed {
        simplify(function);
    }
}
