//! A read-only field with a button that copies it.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    pub text: AttrValue,
    #[prop_or(1)]
    pub rows: u32,
    /// Copies without waiting for a click, and again whenever the text changes.
    #[prop_or_default]
    pub at_once: bool,
}

#[component]
pub fn Copyable(Props { label, text, rows, at_once }: &Props) -> Html {
    let outcome = use_state(|| "");
    let copy = {
        let (text, outcome) = (text.clone(), outcome.clone());
        Callback::from(move |()| {
            let (text, outcome) = (text.clone(), outcome.clone());
            spawn_local(async move {
                outcome.set(if copy_text(&text).await { "Copied" } else { "Select the text and copy it" });
            });
        })
    };
    use_effect_with(text.clone(), {
        let (copy, outcome, at_once) = (copy.clone(), outcome.clone(), *at_once);
        move |_| if at_once { copy.emit(()) } else { outcome.set("") }
    });
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select();
    html! {
        <div class="copyable">
            <b>{label}</b>
            <span role="status">{*outcome}</span>
            <textarea class="field code" aria-label={label} readonly=true rows={rows.to_string()} value={text} {onfocus} />
            <button class={classes!("button", at_once.then_some("primary"))} onclick={copy.reform(drop)}>
                {"Copy"}<span class="visually-hidden">{format!(" {}", label.to_lowercase())}</span>
            </button>
        </div>
    }
}

async fn copy_text(text: &str) -> bool {
    let clipboard = gloo::utils::window().navigator().clipboard();
    // There is none over plain HTTP.
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
