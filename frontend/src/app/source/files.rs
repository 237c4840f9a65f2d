//! The tabs of the source files, and what can be done to a file.

use liftlab_frontend::protocol::SourceFile;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::glue;
use crate::project::is_source;
use crate::state::{Action, Store, StoreProps, on};
use crate::widgets::{Dialog, Icon, Tabs, icon, icon_button, set, setter, typed};

#[derive(Clone, Copy, PartialEq)]
enum Naming {
    New,
    Rename,
}

#[component]
pub fn FileBar(StoreProps { store }: &StoreProps) -> Html {
    let naming = use_state_eq(|| None);
    let files = &store.project.files;
    let tab = |file: &SourceFile| {
        let is_marked = files.len() > 1 && file.name == store.project.main;
        html! { <>if is_marked { <span class="entry-mark" title="Run starts here">{icon(Icon::Play)}</span> }{&file.name}</> }
    };
    let on_select = {
        let store = store.clone();
        move |index: usize| store.dispatch(Action::Activate(store.project.files[index].name.clone()))
    };
    let (active, deleted) = (store.active.clone(), store.active.clone());
    let delete = on(store, move || Action::RemoveFile(deleted.clone()));
    html! {
        <div class="pane-bar">
            <Tabs
                label="Source files" tabs={files.iter().map(tab).collect::<Vec<_>>()} {on_select}
                selected={files.iter().position(|file| file.name == active).unwrap_or_default()}
            />
            {icon_button(Icon::Plus, "New file", set(&naming, Some(Naming::New)))}
            <span class="spacer" />
            if files.len() > 1 && active != store.project.main {
                <button class="button small quiet" onclick={on(store, move || Action::SetMain(active.clone()))}>
                    {"Start here"}
                </button>
            }
            {icon_button(Icon::Format, "Format", Callback::from(|_| glue::format_source()))}
            {icon_button(Icon::Pencil, "Rename file", set(&naming, Some(Naming::Rename)))}
            if files.len() > 1 {
                {icon_button(Icon::Trash, "Delete file", delete)}
            }
            if let Some(purpose) = *naming {
                <NameDialog {store} {purpose} on_close={set(&naming, None)} />
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct NameProps {
    store: Store,
    purpose: Naming,
    on_close: Callback<()>,
}

#[component]
fn NameDialog(NameProps { store, purpose, on_close }: &NameProps) -> Html {
    let (title, verb, suggestion) = match purpose {
        Naming::New => ("New file", "Create", store.project.unused_name("types.elotos")),
        Naming::Rename => ("Rename file", "Rename", store.active.clone()),
    };
    let text = use_state(|| suggestion.clone());
    let field = use_node_ref();
    use_effect_with(field.clone(), |field| {
        if let Some(field) = field.cast::<HtmlInputElement>() {
            _ = field.focus();
            field.select();
        }
    });
    let name = text.trim().to_owned();
    let objection = if !is_source(&name) {
        Some("The name must end in .xen or .elotos.")
    } else if name != suggestion && store.project.unused_name(&name) != name {
        Some("Another file has this name.")
    } else {
        None
    };
    let onsubmit = on_close.reform({
        let (store, purpose) = (store.clone(), *purpose);
        move |event: SubmitEvent| {
            event.prevent_default();
            store.dispatch(match purpose {
                Naming::New => Action::AddFile(SourceFile { name: name.clone(), text: String::new() }),
                Naming::Rename => Action::RenameFile { from: store.active.clone(), to: name.clone() },
            });
        }
    });
    html! {
        <Dialog {title} {on_close}>
            <form class="stack" {onsubmit}>
                <input
                    class="field code" aria-label="File name" spellcheck="false" autocapitalize="off" ref={field}
                    value={(*text).clone()} oninput={setter(&text).reform(|event| typed(&event))}
                />
                <div class="row">
                    <p class="muted spacer" aria-live="polite">{objection}</p>
                    <button class="button primary" disabled={objection.is_some()}>{verb}</button>
                </div>
            </form>
        </Dialog>
    }
}
