//! The ways in which files come in: picked, dropped or pasted. None of them leaves the browser.

use gloo::events::{EventListener, EventListenerOptions};
use js_sys::Uint8Array;
use liftlab_frontend::protocol::{Attachment, SourceFile};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, ClipboardEvent, File, FileList, HtmlInputElement};
use yew::prelude::*;

use super::paste::PasteButton;
use crate::project::is_source;
use crate::state::{Action, Dispatcher, Notice, StoreProps, on};
use crate::widgets::{Icon, empty_state, icon};
use crate::{site, words};

/// Source files become tabs, and all others data. A snippet has neither tabs nor drafts, so it takes only data.
fn receive(store: &Dispatcher, files: &FileList) {
    for file in (0..files.length()).filter_map(|index| files.get(index)) {
        let name = file.name();
        if site::is_snippet() && (is_source(&name) || site::is_project_file(&name)) {
            let refusal = format!("A snippet takes only data files. Use the playground to open {name}.");
            store.dispatch(Action::Notify(Notice::error(refusal)));
        } else if is_source(&name) {
            let store = store.clone();
            spawn_local(async move { store.dispatch(read_source(&file).await) });
        } else if site::is_project_file(&name) {
            site::open_project_file(store.clone(), file);
        } else {
            attach(store, &name, file.into());
        }
    }
}

pub fn attach(store: &Dispatcher, name: &str, blob: Blob) {
    store.dispatch(Action::Attach(Attachment::new(name, blob)));
    store.dispatch(Action::Inspect(name.to_owned()));
}

async fn read_source(file: &File) -> Action {
    let (name, limit) = (file.name(), compiler_core::MAX_SOURCE_SIZE);
    if file.size() > limit as f64 {
        return Action::Notify(Notice::error(format!("{name} is over the limit of {} MB for source.", limit >> 20)));
    }
    match JsFuture::from(file.array_buffer()).await {
        Ok(bytes) => {
            Action::AddFile(SourceFile { name, text: data_readers::decode_text(&Uint8Array::new(&bytes).to_vec()) })
        }
        Err(_) => Action::Notify(Notice::error(format!("{name} could not be read."))),
    }
}

/// Goes inside a `label`, which is then its button.
pub fn file_picker(store: Dispatcher) -> Html {
    let onchange = move |event: Event| {
        let picker: HtmlInputElement = event.target_unchecked_into();
        picker.files().iter().for_each(|files| receive(&store, files));
        // So that the same file can be picked again after it changes.
        picker.set_value("");
    };
    html! { <input class="visually-hidden" type="file" multiple=true {onchange} /> }
}

/// The strip under the editor.
#[component]
pub fn Attachments(StoreProps { store }: &StoreProps) -> Html {
    let chip = |file: &Attachment| {
        let (inspected, removed) = (file.name.clone(), file.name.clone());
        html! {
            <span class="chip">
                <button class="link-button" title={words::size(file.blob.size())} onclick={on(store, move || Action::Inspect(inspected.clone()))}>
                    {&file.name}
                </button>
                <button class="icon-button small" aria-label={format!("Remove {}", file.name)} onclick={on(store, move || Action::Detach(removed.clone()))}>
                    {icon(Icon::Close)}
                </button>
            </span>
        }
    };
    html! {
        <div class="pane-foot attachments">
            <label class="button small quiet">
                {icon(Icon::Attach)}{"Attach a file"}
                {file_picker(store.dispatcher())}
            </label>
            <PasteButton {store} />
            <>{for store.project.data.iter().map(chip)}</>
        </div>
    }
}

/// Takes files that are dropped or pasted anywhere in the page.
#[component]
pub fn DropTarget(StoreProps { store }: &StoreProps) -> Html {
    let is_hovering = use_state_eq(|| false);
    use_effect_with((store.dispatcher(), is_hovering.setter()), |(store, is_hovering)| {
        let listen = |name: &'static str| {
            let (store, is_hovering) = (store.clone(), is_hovering.clone());
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&gloo::utils::document(), name, options, move |event| {
                let drag = event.dyn_ref::<DragEvent>();
                let transfer = drag
                    .map_or_else(|| event.unchecked_ref::<ClipboardEvent>().clipboard_data(), DragEvent::data_transfer);
                let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) else {
                    return;
                };
                // A spreadsheet copies a picture of its cells along with their text.
                if drag.is_none() && transfer.types().includes(&"text/html".into(), 0) {
                    return;
                }
                event.prevent_default();
                let is_inside = drag.is_some_and(|drag| drag.related_target().is_some());
                is_hovering.set(name == "dragover" || (name == "dragleave" && is_inside));
                if matches!(name, "drop" | "paste") {
                    transfer.files().iter().for_each(|files| receive(&store, files));
                }
            })
        };
        let listeners = ["dragover", "dragleave", "drop", "paste"].map(listen);
        move || drop(listeners)
    });
    let text = if site::is_snippet() {
        "XML, JSON, CSV or SQLite to query. It stays in your browser."
    } else {
        "XML, JSON, CSV or SQLite to query, or a `.xen` or `.elotos` file to edit. It stays in your browser."
    };
    html! {
        if *is_hovering {
            <div class="drop-target">{empty_state(Icon::Attach, "Drop to attach", text, Html::default())}</div>
        }
    }
}
