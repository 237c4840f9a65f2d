//! Lays out a term. A general graph layout would reorder the children, and so change its meaning.

use super::{Edge, Graph, Layout, Point, Route};

const MARGIN: f32 = 16.0;
const GAP: f32 = 16.0;
const LEVEL: f32 = 68.0;

/// Each subtree gets a band of its own, and each parent sits midway between its outermost children.
pub fn lay_out(tree: &Graph) -> Layout {
    let mut children = vec![Vec::new(); tree.nodes.len()];
    let mut widths: Vec<_> = tree.nodes.iter().map(|node| node.size().width as f32 + GAP).collect();
    for edge in &tree.edges {
        children[edge.from].push(edge.to);
        widths[edge.to] = widths[edge.to].max(edge.label_size().width as f32 + GAP);
    }
    let own_widths = widths.clone();
    let across = |children: &[usize], widths: &[f32]| children.iter().map(|&child| widths[child]).sum::<f32>();
    for node in (0..widths.len()).rev() {
        widths[node] = widths[node].max(across(&children[node], &widths));
    }

    // First the top left corner of each band, then the node's place in it.
    let mut nodes = vec![Point { x: MARGIN, y: 2.0 * MARGIN }; widths.len()];
    for node in 0..nodes.len() {
        let mut x = nodes[node].x + (widths[node] - across(&children[node], &widths)) / 2.0;
        for &child in &children[node] {
            nodes[child] = Point { x, y: nodes[node].y + LEVEL };
            x += widths[child];
        }
    }
    for node in (0..nodes.len()).rev() {
        let (left, half) = (nodes[node].x, own_widths[node] / 2.0);
        let ends = children[node].first().zip(children[node].last());
        let middle = ends.map_or(left, |(&first, &last)| f32::midpoint(nodes[first].x, nodes[last].x));
        nodes[node].x = middle.min(left + widths[node] - half).max(left + half);
    }

    let route = |edge: &Edge| {
        let (from, to) = (nodes[edge.from], nodes[edge.to]);
        let label = Point { x: from.x + (to.x - from.x) * 0.6, y: from.y + LEVEL * 0.55 };
        Route { points: vec![from, to], label }
    };
    Layout {
        width: widths.first().unwrap_or(&0.0) + 2.0 * MARGIN,
        height: nodes.iter().map(|node| node.y).fold(0.0, f32::max) + 2.0 * MARGIN,
        edges: tree.edges.iter().map(route).collect(),
        nodes,
    }
}
