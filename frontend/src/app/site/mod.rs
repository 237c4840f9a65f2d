//! Decides which project the page opens.

use yew::prelude::*;

use crate::gallery;
use crate::playground::Playground;
use crate::state::{Action, Notice, use_store};

#[component]
pub fn Root() -> Html {
    let store = use_store();
    let dispatcher = store.dispatcher();
    use_effect_with((), move |()| {
        let hash = gloo::utils::window().location().hash().unwrap_or_default();
        wasm_bindgen_futures::spawn_local(async move {
            dispatcher.dispatch(
                match gallery::open(hash.strip_prefix("#example/").unwrap_or(gallery::OPENING)).await {
                    Ok(project) => Action::Open { project, run: true },
                    Err(message) => Action::Notify(Notice::error(message)),
                },
            );
        });
    });
    html! { <Playground {store} toolbar={Html::default()} /> }
}
