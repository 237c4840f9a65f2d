//! The core IR and the WAT, linked to the source.

use std::convert::identity;

use liftlab_frontend::protocol::Question;
use wasm_bindgen::{JsValue, UnwrapThrowExt};
use yew::prelude::*;

use super::answer::{Answer, use_answer};
use crate::glue::ListingView;
use crate::state::StoreProps;
use crate::widgets::{Tabs, setter};

const STAGES: [(&str, &str); 2] = [("As translated", "core"), ("Optimised", "optimised")];

#[component]
pub fn CoreView(StoreProps { store }: &StoreProps) -> Html {
    let stage = use_state_eq(|| 0);
    let answer = use_answer(store, STAGES[*stage].1, Question::about(store.program()), identity);
    let tabs = Vec::from(STAGES.map(|(title, _)| Html::from(title)));
    let stages = html! { <Tabs label="Stage" pills=true {tabs} selected={*stage} on_select={setter(&stage)} /> };
    view(&answer, "core", "Core IR", stages)
}

#[component]
pub fn WatView(StoreProps { store }: &StoreProps) -> Html {
    let answer = use_answer(store, "wat", Question::about(store.program()), identity);
    view(&answer, "wat", "WebAssembly text", Html::default())
}

fn view(answer: &Answer<Question, JsValue>, language: &'static str, label: &'static str, controls: Html) -> Html {
    let Some(latest) = &answer.latest else { return answer.placeholder() };
    html! {
        <>
            <div class="view-bar row">
                {controls}
                <span class="muted wide-only">{"Point at either side to see the other."}</span>
                {answer.staleness()}
            </div>
            <Text {language} {label} listing={latest.1.clone()} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    language: &'static str,
    label: &'static str,
    listing: JsValue,
}

#[component]
fn Text(Props { language, label, listing }: &Props) -> Html {
    let node = use_node_ref();
    let view = use_mut_ref(|| None);
    use_effect_with((*language, *label), {
        let (node, view) = (node.clone(), view.clone());
        move |(language, label)| {
            view.replace(Some(ListingView::new(&node.cast().unwrap_throw(), language, label)));
            move || view.take().iter().for_each(ListingView::destroy)
        }
    });
    use_effect_with(listing.clone(), move |listing| view.borrow().iter().for_each(|view| view.set(listing)));
    html! { <div class="editor listing" ref={node} /> }
}
