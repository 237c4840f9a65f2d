//! The things that are drawn, as graphs.

use compiler_core::backend::graph::{Machine, State, StateKind, Transition, TransitionKind};
use compiler_core::editor::Locator;
use compiler_core::elotos::{DecisionKind, DecisionNode, DecisionTree};
use compiler_core::source::SourceMap;
use data_readers::{OutlineKind, OutlineNode};

use super::{Edge, Graph, MOST_NODES, Node};
use crate::words::clipped;

const WIDEST_LINE: usize = 38;
const WIDEST_LABEL: usize = 24;
const MOST_LOCALS: usize = 8;

/// Its nodes are the machine's states, in their order.
pub fn of_machine(machine: &Machine, sources: &SourceMap) -> Graph {
    let mut locator = Locator::new(sources);
    let node = |(number, state): (usize, &State)| {
        let source = sources.text(state.span).unwrap_or_default();
        let code =
            |verb| format!("{number} · {verb} {}", source.trim_start_matches("yield return").trim_end_matches(';'));
        let (class, title) = match state.kind {
            StateKind::Start => ("start", format!("{number} · start")),
            StateKind::Yield => ("state", code("yield")),
            StateKind::Splice => ("state", code("splice")),
            StateKind::TailSplice => ("state tail", code("tail splice")),
            StateKind::End => ("end", "end".to_owned()),
        };
        let saved = state.saved.iter().take(MOST_LOCALS).map(|local| format!("{}: {}", local.name, local.ty));
        let more = (state.saved.len() > MOST_LOCALS).then(|| format!("and {} more", state.saved.len() - MOST_LOCALS));
        let lines = [title].into_iter().chain(saved).chain(more).map(|line| clipped(&line, WIDEST_LINE)).collect();
        Node { class, lines, location: locator.locate(state.span) }
    };
    let edge = |&Transition { from, to, kind }: &Transition| {
        let label = match kind {
            TransitionKind::Next => "",
            TransitionKind::Catch => "catch",
            TransitionKind::Close => "close",
        };
        Edge { from, to, label: label.to_owned(), is_dashed: kind != TransitionKind::Next }
    };
    // An endless generator has no way to its end, which is the last state.
    let is_reached = |&(number, state): &(usize, &State)| {
        state.kind != StateKind::End || machine.transitions.iter().any(|transition| transition.to == number)
    };
    let nodes = machine.states.iter().enumerate().filter(is_reached).map(node).collect();
    Graph::new(format!("State machine of {}", machine.name), nodes, machine.transitions.iter().map(edge).collect())
}

pub fn of_decisions(tree: &DecisionTree, sources: &SourceMap) -> Graph {
    let mut locator = Locator::new(sources);
    let node = |node: &DecisionNode| {
        let class = match node.kind {
            DecisionKind::Test | DecisionKind::Evaluate => "test",
            DecisionKind::Guard => "guard",
            DecisionKind::Arm => "arm",
            DecisionKind::Fail => "fail",
        };
        Node { class, lines: vec![clipped(&node.label, WIDEST_LINE)], location: locator.locate(node.span) }
    };
    let edges = tree.nodes.iter().enumerate().flat_map(|(from, node)| {
        node.edges.iter().map(move |edge| Edge {
            from,
            to: edge.target,
            label: clipped(&edge.label, WIDEST_LABEL),
            is_dashed: false,
        })
    });
    Graph::new(format!("Decision tree in {}", tree.function), tree.nodes.iter().map(node).collect(), edges.collect())
}

pub fn of_term(outline: &[OutlineNode]) -> Graph {
    let drawn = &outline[..outline.len().min(MOST_NODES)];
    let node = |node: &OutlineNode| {
        let class = if node.kind == OutlineKind::Constructor { "constructor" } else { "scalar" };
        Node { class, lines: vec![clipped(&node.text, WIDEST_LABEL)], location: None }
    };
    let (mut edges, mut ancestors) = (Vec::new(), Vec::new());
    for (to, node) in drawn.iter().enumerate() {
        ancestors.truncate(node.depth as usize);
        if let Some(&from) = ancestors.last() {
            edges.push(Edge { from, to, label: clipped(&node.label, WIDEST_LABEL), is_dashed: false });
        }
        ancestors.push(to);
    }
    let graph = Graph::new("The term as a tree".to_owned(), drawn.iter().map(node).collect(), edges);
    Graph { is_ordered_tree: true, omitted: outline.len() - drawn.len(), ..graph }
}
