//! A folding tree. Only what is unfolded is in the page, a page of children at a time.

use data_readers::{OutlineKind, OutlineNode};
use web_sys::Element;
use yew::prelude::*;

use super::ValueProps;
use crate::shared::Shared;
use crate::widgets::set;
use crate::words;

const PAGE: usize = 100;
/// About this many lines are unfolded at first.
const FIRST_LINES: usize = 80;
/// Folded lines hint at what is inside with this many characters.
const GLIMPSE: usize = 70;

#[component]
pub fn Outline(ValueProps { value }: &ValueProps) -> Html {
    let listed = use_state_eq(|| PAGE);
    let is_stream = value.shown.borrow().is_stream();
    let rows = use_memo(value.rows.min(*listed), |&count| {
        let root = |row| {
            let mut nodes = value.shown.borrow().outline(row);
            if is_stream && let Some(root) = nodes.first_mut() {
                root.label = (row + 1).to_string();
            }
            Shared::new(nodes)
        };
        (0..count).map(root).collect::<Vec<_>>()
    });
    let room = |row| if row == 0 { FIRST_LINES } else { FIRST_LINES / rows.len() };
    html! {
        <div class="outline" role="group" aria-label="Tree" tabindex="0">
            <>{for rows.iter().enumerate().map(|(row, nodes)| line(row, nodes, 0, room(row)))}</>
            {more(&listed, value.rows)}
        </div>
    }
}

fn more(listed: &UseStateHandle<usize>, total: usize) -> Html {
    html! {
        if total > **listed {
            <div class="leaf">
                <button class="link-button" onclick={set(listed, **listed * 2)}>{format!("{} more…", words::grouped(total - **listed))}</button>
            </div>
        }
    }
}

/// `room` is how many lines it may unfold to by itself.
fn line(key: usize, nodes: &Shared<Vec<OutlineNode>>, index: usize, room: usize) -> Html {
    match nodes.get(index) {
        Some(node) if node.end as usize > index + 1 => html! { <Branch {key} nodes={nodes.clone()} {index} {room} /> },
        Some(node) => html! { <div {key} class="leaf">{caption(node)}</div> },
        None => Html::default(),
    }
}

#[derive(PartialEq, Properties)]
struct BranchProps {
    nodes: Shared<Vec<OutlineNode>>,
    index: usize,
    room: usize,
}

#[component]
fn Branch(BranchProps { nodes, index, room }: &BranchProps) -> Html {
    let node = &nodes[*index];
    let end = node.end as usize;
    let children =
        std::iter::successors(Some(index + 1), |&child| Some(nodes[child].end as usize).filter(|&next| next < end));
    let count = children.clone().count();
    let (is_open, listed) = (use_state_eq(|| count <= *room || *room == FIRST_LINES), use_state_eq(|| PAGE));
    let details = use_node_ref();
    let ontoggle = {
        let is_open = is_open.setter();
        // Yew passes the event on to the folds around this one, so each looks at its own element.
        let details = details.clone();
        move |_| is_open.set(details.cast().is_some_and(|details: Element| details.has_attribute("open")))
    };
    let scalars = nodes[index + 1..end]
        .iter()
        .take(GLIMPSE)
        .filter(|node| !matches!(node.kind, OutlineKind::Empty | OutlineKind::List | OutlineKind::Record));
    let glimpse = scalars.map(|node| words::clipped(&node.text, GLIMPSE)).collect::<Vec<_>>().join(", ");
    let room = room.saturating_sub(count) / count;
    html! {
        <details open={*is_open} {ontoggle} ref={details}>
            <summary>
                {caption(node)}
                if !*is_open { <span class="muted">{"  "}{words::clipped(&glimpse, GLIMPSE)}</span> }
            </summary>
            if *is_open {
                <div><>{for children.take(*listed).map(|child| line(child, nodes, child, room))}</>{more(&listed, count)}</div>
            }
        </details>
    }
}

fn caption(node: &OutlineNode) -> Html {
    const SHOWN_BYTES: usize = 10_000;
    let text = match node.kind {
        OutlineKind::Empty if node.text.is_empty() => "empty",
        OutlineKind::Record if node.text.is_empty() && node.label.is_empty() => "struct",
        // An element's class often has the element's name.
        OutlineKind::Record if node.text == node.label => "",
        _ => &node.text,
    };
    let cut = text.floor_char_boundary(SHOWN_BYTES);
    html! {
        <>
            if !node.label.is_empty() { <span class="syntax-property">{&node.label}</span>{" "} }
            <span class={style(node.kind)}>{&text[..cut]}{(cut < text.len()).then_some("…")}</span>
        </>
    }
}

fn style(kind: OutlineKind) -> &'static str {
    match kind {
        OutlineKind::Empty | OutlineKind::List => "muted",
        OutlineKind::Number | OutlineKind::Date | OutlineKind::Bool => "syntax-number",
        OutlineKind::Text => "syntax-string",
        OutlineKind::Record => "syntax-type",
        OutlineKind::Constructor => "syntax-function",
    }
}
