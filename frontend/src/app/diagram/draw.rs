//! From a graph and its layout to SVG.

use std::fmt::{self, Display, Write};

use yew::prelude::*;

use super::{Edge, Graph, LINE_HEIGHT, Layout, Node, PADDING, Point, Route, Size};
use crate::glue;

const ARROW_LENGTH: f32 = 8.0;
/// A drawing shrinks to fit its pane down to this many per cent, and then scrolls.
const SMALLEST_SCALE: i32 = 70;

pub fn draw(graph: &Graph, layout: &Layout, active: Option<usize>) -> Html {
    let (width, height) = (layout.width as i32, layout.height as i32);
    let style = format!("max-width:{width}px;min-width:{}px", width * SMALLEST_SCALE / 100);
    let edges = graph.edges.iter().zip(&layout.edges);
    let nodes = graph.nodes.iter().zip(&layout.nodes).enumerate();
    html! {
        <svg class="graph" viewBox={format!("0 0 {width} {height}")} ~style={style}>
            {for edges.clone().map(|(edge, route)| line(edge, route, !graph.is_ordered_tree))}
            {for edges.filter(|(edge, _)| !edge.label.is_empty()).map(|(edge, route)| label(edge, route.label))}
            {for nodes.map(|(index, (node, &centre))| boxed(node, centre, active == Some(index)))}
        </svg>
    }
}

fn boxed(node: &Node, centre: Point, is_active: bool) -> Html {
    let Size { width, height } = node.size();
    let corner = Point { x: centre.x - width as f32 / 2.0, y: centre.y - height as f32 / 2.0 };
    let radius = if node.lines.len() == 1 && node.class != "test" { height / 2 } else { 8 };
    let text = |(index, line): (usize, &String)| {
        let y = PADDING / 2 + index as i32 * LINE_HEIGHT + 13;
        html! { <text x={PADDING.to_string()} y={y.to_string()}>{line}</text> }
    };
    let (pointed, clicked) = (node.location.clone(), node.location.clone());
    html! {
        <g
            class={classes!("node", node.class, is_active.then_some("active"), node.location.is_some().then_some("linked"))}
            transform={format!("translate({corner})")} aria-current={is_active.then_some("step")}
            onmouseenter={move |_| glue::point_at(pointed.as_ref())} onmouseleave={|_| glue::point_at(None)}
            onclick={move |_| clicked.iter().for_each(glue::reveal)}
        >
            <rect width={width.to_string()} height={height.to_string()} rx={radius.to_string()} />
            {for node.lines.iter().enumerate().map(text)}
        </g>
    }
}

/// A curve from the first point to the last, rounded off near those between.
fn line(edge: &Edge, route: &Route, has_arrow: bool) -> Html {
    let [first, .., last] = route.points[..] else { return Html::default() };
    let mut path = format!("M{first}");
    for pair in route.points[1..].windows(2) {
        let is_last = std::ptr::eq(&pair[1], &route.points[route.points.len() - 1]);
        _ = write!(path, "Q{} {}", pair[0], if is_last { last } else { pair[0].towards(pair[1], 0.5) });
    }
    _ = write!(path, "L{last}");
    html! {
        <g class={classes!("edge", edge.is_dashed.then_some("dashed"))}>
            <path d={path} />
            if has_arrow { <polygon points={arrowhead(route.points[route.points.len() - 2], last)} /> }
        </g>
    }
}

fn arrowhead(from: Point, tip: Point) -> String {
    let (dx, dy) = (from.x - tip.x, from.y - tip.y);
    let base = tip.towards(from, ARROW_LENGTH / (dx * dx + dy * dy).sqrt().max(1.0));
    let (across_x, across_y) = ((base.y - tip.y) / 2.0, (tip.x - base.x) / 2.0);
    let barb = |side: f32| Point { x: base.x + side * across_x, y: base.y + side * across_y };
    format!("{tip} {} {}", barb(1.0), barb(-1.0))
}

fn label(edge: &Edge, at: Point) -> Html {
    html! { <text class="edge-label" dy="4" transform={format!("translate({at})")}>{&edge.label}</text> }
}

impl Point {
    fn towards(self, other: Self, fraction: f32) -> Self {
        Self { x: self.x + (other.x - self.x) * fraction, y: self.y + (other.y - self.y) * fraction }
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", self.x.round() as i32, self.y.round() as i32)
    }
}
