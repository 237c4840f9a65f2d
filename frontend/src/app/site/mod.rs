//! Where projects come from and go to: addresses, drafts, links, project files, and snippets on other pages.

mod drafts;
mod drafts_dialog;
mod embed_code;
mod navigation;
mod packing;
mod route;
mod share_dialog;
mod snippet;

use wasm_bindgen::prelude::*;
use yew::prelude::*;

pub use self::packing::{is_project_file, open_project_file};
use crate::playground::Playground;
use crate::state::{Action, Notice, Store, use_store};

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    #[wasm_bindgen(js_name = siteUrl)]
    fn site_url() -> String;
    #[wasm_bindgen(js_name = keepOffline)]
    fn keep_offline(on_update: JsValue);
}

pub fn is_snippet() -> bool {
    gloo::utils::document_element().get_attribute("data-layout").as_deref() == Some("snippet")
}

#[component]
pub fn Root() -> Html {
    html! { if is_snippet() { <snippet::Snippet /> } else { <FullPage /> } }
}

#[component]
fn FullPage() -> Html {
    let store = use_store();
    navigation::use_navigation(&store);
    use_offline(&store);
    let toolbar = html! {
        <>
            <drafts_dialog::DraftsButton store={store.clone()} />
            <share_dialog::ShareButton store={store.clone()} />
        </>
    };
    html! { <Playground {store} {toolbar} /> }
}

/// Starts after the first result, which must not share the connection with the rest of the site.
#[hook]
fn use_offline(store: &Store) {
    let is_quiet = use_mut_ref(|| false);
    *is_quiet.borrow_mut() |= store.opened > 0 && !store.run.is_active();
    let store = store.dispatcher();
    use_effect_with(*is_quiet.borrow(), move |&is_quiet| {
        if is_quiet {
            keep_offline(Closure::once_into_js(move || {
                let reload = Callback::from(|()| _ = gloo::utils::window().location().reload());
                store.dispatch(Action::Notify(
                    Notice::info("A new version of Liftlab is ready.").action("Reload", reload),
                ));
            }));
        }
    });
}
