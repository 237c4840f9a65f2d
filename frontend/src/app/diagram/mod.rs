//! Graphs and trees, drawn as SVG. Their text is set as text nodes, so it can never be markup.

mod draw;
mod subjects;
mod tidy;

use compiler_core::editor::Location;
use liftlab_frontend::protocol::{decode, encode};
use serde::{Deserialize, Serialize};
pub use subjects::{of_decisions, of_machine, of_term};
use wasm_bindgen_futures::spawn_local;
use web_sys::Element;
use yew::prelude::*;

use crate::shared::Shared;
use crate::{glue, words};

/// A larger drawing takes long to lay out, and cannot be read.
const MOST_NODES: usize = 200;
const MOST_EDGES: usize = 600;

// Text is set in a monospaced font, so its size is known before it is drawn.
const CHARACTER_WIDTH: f32 = 7.3;
const LINE_HEIGHT: i32 = 18;
const PADDING: i32 = 12;

pub struct Graph {
    pub title: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Whether it is a tree whose children have an order, with parents before children.
    pub is_ordered_tree: bool,
    /// How many nodes were left out.
    pub omitted: usize,
}

pub struct Node {
    pub class: &'static str,
    /// The first is its title.
    pub lines: Vec<String>,
    pub location: Option<Location>,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_dashed: bool,
}

#[derive(Clone, Copy, Serialize)]
struct Size {
    width: i32,
    height: i32,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Point {
    x: f32,
    y: f32,
}

/// Nodes and labels are placed by their centres.
#[derive(Deserialize)]
struct Layout {
    width: f32,
    height: f32,
    nodes: Vec<Point>,
    edges: Vec<Route>,
}

#[derive(Deserialize)]
struct Route {
    points: Vec<Point>,
    label: Point,
}

impl Graph {
    fn new(title: String, mut nodes: Vec<Node>, mut edges: Vec<Edge>) -> Self {
        let omitted = nodes.len().saturating_sub(MOST_NODES);
        nodes.truncate(MOST_NODES);
        edges.retain(|edge| edge.from < MOST_NODES && edge.to < MOST_NODES);
        let omitted = omitted + edges.len().saturating_sub(MOST_EDGES);
        edges.truncate(MOST_EDGES);
        Self { title, nodes, edges, is_ordered_tree: false, omitted }
    }

    async fn lay_out(&self) -> Option<Layout> {
        #[derive(Serialize)]
        struct Diagram {
            nodes: Vec<Size>,
            edges: Vec<Link>,
        }
        #[derive(Serialize)]
        struct Link {
            from: usize,
            to: usize,
            label: Size,
        }
        if self.is_ordered_tree {
            return Some(tidy::lay_out(self));
        }
        let link = |edge: &Edge| Link { from: edge.from, to: edge.to, label: edge.label_size() };
        let diagram = Diagram {
            nodes: self.nodes.iter().map(Node::size).collect(),
            edges: self.edges.iter().map(link).collect(),
        };
        glue::lay_out_graph(encode(&diagram)).await.ok().map(decode)
    }
}

impl Node {
    fn size(&self) -> Size {
        let widest = self.lines.iter().map(|line| text_width(line)).max().unwrap_or_default();
        Size { width: widest + 2 * PADDING, height: self.lines.len() as i32 * LINE_HEIGHT + PADDING }
    }
}

impl Edge {
    fn label_size(&self) -> Size {
        Size { width: text_width(&self.label), height: if self.label.is_empty() { 0 } else { LINE_HEIGHT } }
    }
}

fn text_width(text: &str) -> i32 {
    let columns: usize = text.chars().map(|character| if character >= '\u{2e80}' { 2 } else { 1 }).sum();
    (columns as f32 * CHARACTER_WIDTH) as i32
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub graph: Shared<Graph>,
    /// The node to light up.
    #[prop_or_default]
    pub active: Option<usize>,
}

#[component]
pub fn GraphView(Props { graph, active }: &Props) -> Html {
    let placed = use_state(|| None);
    use_effect_with(graph.clone(), {
        let placed = placed.setter();
        move |graph| {
            let graph = graph.clone();
            spawn_local(async move { placed.set(Some((graph.lay_out().await, graph))) });
        }
    });
    let canvas = use_node_ref();
    use_effect_with((placed.as_ref().map(|(_, drawn)| drawn.clone()), *active), {
        let (canvas, active) = (canvas.clone(), active.unwrap_or_default());
        move |_| _ = scroll_to_node(&canvas, active)
    });
    html! {
        <div class="canvas" ref={canvas} role="group" aria-label={graph.title.clone()} tabindex="0">
            {match &*placed {
                None => Html::default(),
                Some((None, _)) => html! { <p class="empty">{"The graph could not be laid out. Check the connection."}</p> },
                Some((Some(layout), drawn)) => draw::draw(drawn, layout, active.filter(|_| drawn == graph)),
            }}
            if graph.omitted > 0 {
                <p class="legend muted">{format!("Too large to draw whole: {} left out.", words::counted(graph.omitted, "part"))}</p>
            }
        </div>
    }
}

/// Centres a node that is out of sight. Only the canvas scrolls, never the page around it.
fn scroll_to_node(canvas: &NodeRef, node: usize) -> Option<()> {
    let canvas: Element = canvas.cast()?;
    let node = canvas.query_selector(&format!(":nth-child({} of .node)", node + 1)).ok()??;
    let (frame, node) = (canvas.get_bounding_client_rect(), node.get_bounding_client_rect());
    let shift = |start: f64, length: f64, room: f64| {
        if start < 0.0 || start + length > room { start + (length - room) / 2.0 } else { 0.0 }
    };
    canvas.scroll_by_with_x_and_y(
        shift(node.left() - frame.left(), node.width(), frame.width()),
        shift(node.top() - frame.top(), node.height(), frame.height()),
    );
    Some(())
}
