//! Two panes, and a bar between them that is moved by pointer or keyboard.

use web_sys::Element;
use yew::prelude::*;

use super::when;
use crate::glue;

/// The first pane's share, in per cent.
const SMALLEST: i32 = 15;
const LARGEST: i32 = 85;
const EVEN: i32 = 50;
const KEY_STEP: i32 = 5;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub first: Html,
    pub second: Html,
}

#[component]
pub fn Split(Props { first, second }: &Props) -> Html {
    let panes = use_node_ref();
    let share = use_state_eq(|| glue::recall("split").and_then(|share| share.parse().ok()).unwrap_or(EVEN));
    let resize = Callback::from({
        let share = share.setter();
        move |wanted: i32| {
            let wanted = wanted.clamp(SMALLEST, LARGEST);
            glue::remember("split", &wanted.to_string());
            share.set(wanted);
        }
    });
    let onpointerdown = |event: PointerEvent| {
        event.prevent_default();
        _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    let onpointermove = when(&resize, {
        let panes = panes.clone();
        move |event: PointerEvent| {
            let bar = Some(event.target_unchecked_into::<Element>())
                .filter(|bar| bar.has_pointer_capture(event.pointer_id()))?;
            let whole = panes.cast::<Element>()?.get_bounding_client_rect();
            let fraction = if bar.client_width() > bar.client_height() {
                (f64::from(event.client_y()) - whole.top()) / whole.height()
            } else {
                (f64::from(event.client_x()) - whole.left()) / whole.width()
            };
            Some((fraction * 100.0) as i32)
        }
    });
    let now = *share;
    let onkeydown = when(&resize, move |event: KeyboardEvent| match &*event.key() {
        "ArrowLeft" | "ArrowUp" => Some(now - KEY_STEP),
        "ArrowRight" | "ArrowDown" => Some(now + KEY_STEP),
        "Home" => Some(SMALLEST),
        "End" => Some(LARGEST),
        _ => None,
    });
    html! {
        <main class="panes" ref={panes} ~style={format!("--split:{now}%")}>
            {first.clone()}
            <div
                class="splitter" role="separator" tabindex="0" aria-label="Resize the panes" aria-orientation="vertical"
                aria-valuemin={SMALLEST.to_string()} aria-valuemax={LARGEST.to_string()} aria-valuenow={now.to_string()}
                {onpointerdown} {onpointermove} {onkeydown} ondblclick={resize.reform(|_| EVEN)}
            />
            {second.clone()}
        </main>
    }
}
