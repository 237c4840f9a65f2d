//! The list of drafts, with New and Open.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::drafts::{self, Summary};
use super::packing;
use super::route::Route;
use crate::state::{Store, StoreProps};
use crate::widgets::{Dialog, Icon, icon, set};

#[component]
pub fn DraftsButton(StoreProps { store }: &StoreProps) -> Html {
    let listed = use_state(|| None::<Vec<Summary>>);
    let refresh = {
        let listed = listed.clone();
        Callback::from(move |()| listed.set(Some(drafts::list())))
    };
    let close = set(&listed, None);
    let row = |draft: &Summary| html! { <Row key={draft.id.as_str()} draft={draft.clone()} on_open={&close} on_delete={&refresh} /> };
    html! {
        <>
            <button class="button quiet" aria-haspopup="dialog" aria-label="Drafts" onclick={refresh.reform(drop)}>
                {icon(Icon::Pencil)}<span class="wide-only">{"Drafts"}</span>
            </button>
            if let Some(listed) = &*listed {
                <Dialog title="Drafts" on_close={&close}>
                    <div class="stack">
                        <div class="row">
                            <a class="button" href={Route::New.to_string()} onclick={close.reform(drop)}>
                                {icon(Icon::Plus)}{"New program"}
                            </a>
                            <label class="button">
                                {"Open project file"}
                                <input type="file" class="visually-hidden" accept={packing::EXTENSION} onchange={open_file(store, &close)} />
                            </label>
                        </div>
                        if listed.is_empty() {
                            <p class="muted">{"No drafts yet. Whatever you edit is saved here, in this browser only."}</p>
                        } else {
                            <ul class="drafts">{for listed.iter().map(row)}</ul>
                        }
                    </div>
                </Dialog>
            }
        </>
    }
}

fn open_file(store: &Store, close: &Callback<()>) -> Callback<Event> {
    let (store, close) = (store.dispatcher(), close.clone());
    Callback::from(move |event: Event| {
        let Some(file) = event.target_unchecked_into::<HtmlInputElement>().files().and_then(|files| files.get(0))
        else {
            return;
        };
        packing::open_project_file(store.clone(), file);
        close.emit(());
    })
}

#[derive(PartialEq, Properties)]
struct RowProps {
    draft: Summary,
    on_open: Callback<()>,
    on_delete: Callback<()>,
}

#[component]
fn Row(RowProps { draft, on_open, on_delete }: &RowProps) -> Html {
    let is_asking = use_state(|| false);
    let route = Route::Draft(draft.id.clone());
    // One button that asks and then acts, so that it keeps the focus in between.
    let onclick = {
        let (id, is_asking, on_delete, route) = (draft.id.clone(), is_asking.clone(), on_delete.clone(), route.clone());
        move |_| {
            if !*is_asking {
                return is_asking.set(true);
            }
            drafts::delete(&id);
            if route == Route::current() {
                Route::New.visit();
            }
            on_delete.emit(());
        }
    };
    html! {
        <li>
            <a href={route.to_string()} onclick={on_open.reform(drop)}>
                <code>{&draft.excerpt}</code>
                <span class="muted">{format!("{} · {}", draft.saved, draft.names.join(", "))}</span>
            </a>
            if route == Route::current() {
                <span class="badge">{"Current"}</span>
            }
            <button class={classes!("button", "small", if *is_asking { "asking" } else { "quiet" })} {onclick} onblur={set(&is_asking, false)}>
                {if *is_asking { "Delete for good" } else { "Delete" }}
            </button>
        </li>
    }
}
