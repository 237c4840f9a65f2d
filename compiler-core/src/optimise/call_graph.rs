//! Who calls whom: the order to work in, and which functions may run often.

use crate::ir::{Expr, ExprKind, FuncId, Op, Program};

pub struct CallGraph {
    /// The reachable functions. Each comes after its callees, except within a cycle.
    pub callees_first: Vec<FuncId>,
    pub is_cyclic: Vec<bool>,
    /// Whether it can be reached through a loop, a recursion, a closure or a generator.
    pub is_hot: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Edge {
    callee: usize,
    repeats: bool,
}

impl CallGraph {
    pub fn new(program: &Program) -> Self {
        let edges: Vec<_> = program.functions.iter().map(|function| edges_from(&function.body)).collect();
        let faults = program.faults.iter().flat_map(|f| [f.null, f.index, f.divide_by_zero, f.overflow]);
        let mut groups = components(&edges, faults.chain(program.main).chain(program.more).map(FuncId::index));

        let mut is_cyclic = vec![false; edges.len()];
        let mut is_hot: Vec<_> = program.functions.iter().map(|function| function.is_generator).collect();
        for group in groups.iter_mut().rev() {
            for &id in group.iter() {
                is_cyclic[id] = group.len() > 1 || edges[id].iter().any(|edge| edge.callee == id);
                is_hot[id] |= is_cyclic[id];
                for edge in &edges[id] {
                    is_hot[edge.callee] |= is_hot[id] || edge.repeats;
                }
            }
            // In a cycle, the helpers go first, so that they can be merged into the functions that the user wrote.
            group.sort_by_key(|&id| (!program.functions[id].is_generator, program.functions[id].span.is_user()));
        }
        Self { callees_first: groups.into_iter().flatten().map(|id| FuncId(id as u32)).collect(), is_cyclic, is_hot }
    }
}

fn edges_from(body: &Expr) -> Vec<Edge> {
    fn collect(expr: &Expr, repeats: bool, edges: &mut Vec<Edge>) {
        match &expr.kind {
            ExprKind::Op(Op::Call(id) | Op::TailCall(id), _) => edges.push(Edge { callee: id.index(), repeats }),
            ExprKind::Op(Op::Closure(id), _) => edges.push(Edge { callee: id.index(), repeats: true }),
            ExprKind::Loop(body) => return collect(body, true, edges),
            ExprKind::ForEach { stream, body, .. } => {
                collect(stream, repeats, edges);
                return collect(body, true, edges);
            }
            _ => {}
        }
        expr.for_each_child(|child| collect(child, repeats, edges));
    }
    let mut edges = Vec::new();
    collect(body, false, &mut edges);
    edges
}

/// Tarjan's strongly connected components, callees first, with the search path on the heap.
fn components(edges: &[Vec<Edge>], roots: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    const FINISHED: usize = usize::MAX;
    // The lowest position in `open` that each visited node is known to reach.
    let mut lowest = vec![None; edges.len()];
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for root in roots {
        let mut path = Vec::new();
        let mut unvisited = lowest[root].is_none().then_some(root);
        loop {
            if let Some(node) = unvisited.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len(), edges[node].iter().peekable()));
                open.push(node);
            }
            let Some((node, position, callees)) = path.last_mut() else { break };
            match callees.peek() {
                Some(edge) if lowest[edge.callee].is_none() => unvisited = Some(edge.callee),
                Some(edge) => {
                    lowest[*node] = lowest[*node].min(lowest[edge.callee]);
                    callees.next();
                }
                None => {
                    if lowest[*node] == Some(*position) {
                        let group: Vec<_> = open.drain(*position..).rev().collect();
                        group.iter().for_each(|&member| lowest[member] = Some(FINISHED));
                        groups.push(group);
                    }
                    path.pop();
                }
            }
        }
    }
    groups
}
