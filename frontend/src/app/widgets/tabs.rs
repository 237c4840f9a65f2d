//! A row of tabs that takes one stop of the Tab key, and is walked with the arrow keys.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::when;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    pub tabs: Vec<Html>,
    pub selected: usize,
    pub on_select: Callback<usize>,
    /// Draws a small switch, for tabs inside a view.
    #[prop_or_default]
    pub pills: bool,
}

#[component]
pub fn Tabs(Props { label, tabs, selected, on_select, pills }: &Props) -> Html {
    let (list, count, selected) = (use_node_ref(), tabs.len(), *selected);
    let onkeydown = when(on_select, {
        let list = list.clone();
        move |event: KeyboardEvent| {
            let next = match &*event.key() {
                "ArrowRight" => (selected + 1) % count,
                "ArrowLeft" => (selected + count - 1) % count,
                "Home" => 0,
                "End" => count - 1,
                _ => return None,
            };
            event.prevent_default();
            let tab = list.cast::<Element>()?.query_selector(&format!("button:nth-child({})", next + 1)).ok()??;
            tab.unchecked_into::<HtmlElement>().focus().ok()?;
            Some(next)
        }
    });
    let tab = |(index, content): (usize, &Html)| {
        let (is_selected, tabindex) = if index == selected { ("true", "0") } else { ("false", "-1") };
        html! {
            <button role="tab" aria-selected={is_selected} {tabindex} onclick={on_select.reform(move |_| index)}>{content.clone()}</button>
        }
    };
    html! {
        <div class={classes!("tabs", pills.then_some("pills"))} role="tablist" aria-label={label} ref={list} {onkeydown}>
            {for tabs.iter().enumerate().map(tab)}
        </div>
    }
}
