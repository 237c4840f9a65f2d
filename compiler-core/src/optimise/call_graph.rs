//! Who calls whom: the order to work in, and which functions may run often.

use crate::components::components;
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
        let callees: Vec<_> = edges.iter().map(|edges| edges.iter().map(|edge| edge.callee).collect()).collect();
        let mut groups = components(&callees, faults.chain(program.main).chain(program.more).map(FuncId::index));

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
            group.reverse();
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
