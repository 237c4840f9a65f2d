//! The dialog that makes a data file of pasted text.

use js_sys::Array;
use wasm_bindgen::JsValue;
use web_sys::Blob;
use yew::prelude::*;

use super::attach::attach;
use crate::state::StoreProps;
use crate::widgets::{Dialog, set, setter, typed};

#[component]
pub fn PasteButton(StoreProps { store }: &StoreProps) -> Html {
    let is_open = use_state_eq(|| false);
    let (text, chosen_name) = (use_state(String::new), use_state(String::new));
    let suggestion = store.project.unused_name(&format!("pasted.{}", guess_extension(&text)));
    let name = Some(chosen_name.trim()).filter(|name| !name.is_empty()).unwrap_or(&suggestion).to_owned();
    let onsubmit = set(&is_open, false).reform({
        let (store, text, chosen_name) = (store.dispatcher(), text.clone(), chosen_name.setter());
        move |event: SubmitEvent| {
            event.prevent_default();
            if let Ok(blob) = Blob::new_with_str_sequence(&Array::of1(&JsValue::from_str(&text))) {
                attach(&store, &name, blob);
                text.set(String::new());
                chosen_name.set(String::new());
            }
        }
    });
    html! {
        <>
            <button class="button small quiet" onclick={set(&is_open, true)}>{"Paste data"}</button>
            if *is_open {
                <Dialog title="Paste data" on_close={set(&is_open, false)}>
                    <form class="stack" {onsubmit}>
                        <textarea
                            class="field code" rows="10" aria-label="Data" spellcheck="false" autofocus=true wrap="off"
                            placeholder="CSV, JSON, XML, or cells from a spreadsheet"
                            value={(*text).clone()} oninput={setter(&text).reform(|event| typed(&event))}
                        />
                        <div class="row">
                            <input
                                class="field code spacer" aria-label="File name" placeholder={suggestion}
                                value={(*chosen_name).clone()} oninput={setter(&chosen_name).reform(|event| typed(&event))}
                            />
                            <button class="button primary" disabled={text.trim().is_empty()}>{"Attach"}</button>
                        </div>
                    </form>
                </Dialog>
            }
        </>
    }
}

fn guess_extension(text: &str) -> &'static str {
    let mut lines = text.trim().lines();
    let (first, second) = (lines.next().unwrap_or_default().trim_end(), lines.next().unwrap_or_default());
    match first.chars().next() {
        Some('<') => "xml",
        Some('{') if first.ends_with('}') && second.starts_with('{') => "jsonl",
        Some('{' | '[') => "json",
        _ if first.contains('\t') => "tsv",
        _ => "csv",
    }
}
