//! The compact layout of `embed.html`, for a frame in someone else's page. It never touches drafts.

use std::rc::Rc;

use liftlab_frontend::protocol::{Attachment, SourceFile, decode};
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, UrlSearchParams};
use yew::prelude::*;

use super::navigation::{self, Found};
use super::route::Route;
use super::{packing, site_url};
use crate::project::{Project, View, is_source};
use crate::run::{Phase, RunControls, RunStatus};
use crate::source::{DropTarget, EvalBox, SourceEditor};
use crate::state::{Action, Dispatcher, Notice, on, use_store};
use crate::views::ViewPanel;
use crate::widgets::{Notices, Tabs};

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    #[wasm_bindgen(js_name = joinHost)]
    fn join_host(open: JsValue);
    #[wasm_bindgen(js_name = revealSnippet)]
    fn reveal_snippet(focus: Option<&str>);
}

/// What the page's author wrote.
#[derive(PartialEq)]
struct Original {
    project: Project,
    read_only: bool,
    run: bool,
    /// What takes the focus from the loader's button, which is about to go.
    focus: Option<&'static str>,
}

#[component]
pub fn Snippet() -> Html {
    let store = use_store();
    let original = use_state(|| None::<Rc<Original>>);
    use_effect_with((store.dispatcher(), original.setter()), |(store, original)| listen(store, original));
    use_effect_with((*original).clone(), |original| {
        original.iter().for_each(|original| reveal_snippet(original.focus))
    });
    let Some(original) = (*original).clone() else { return Html::default() };

    let reset = on(&store, {
        let project = original.project.clone();
        move || Action::Open { project: project.clone(), run: false }
    });
    let leave = {
        let (store, project) = (store.dispatcher(), store.project.clone());
        move |_| spawn_local(open_in_playground(store.clone(), project.clone()))
    };
    let shown = store.project.view;
    let views: Vec<View> =
        View::ALL.into_iter().filter(|view| [View::Results, original.project.view, shown].contains(view)).collect();
    let view_tabs = (views.len() > 1).then(|| {
        let tabs: Vec<Html> = views.iter().map(|view| view.title().into()).collect();
        let selected = views.iter().position(|&view| view == shown).unwrap_or_default();
        let store = store.dispatcher();
        let on_select = move |index: usize| store.dispatch(Action::Show(views[index]));
        html! { <Tabs label="Views" pills=true {tabs} {selected} {on_select} /> }
    });
    html! {
        <main class="pane snippet">
            <SourceEditor store={&store} />
            if !original.project.eval.is_empty() {
                <EvalBox store={&store} />
            }
            <div class="row snippet-bar">
                <RunControls store={&store} />
                <button class="button quiet" onclick={reset}>{"Reset"}</button>
                {view_tabs}
                <span class="spacer" />
                <button class="button quiet" onclick={leave}>{"Open in playground"}</button>
            </div>
            <DropTarget store={&store} />
            <Notices store={&store} />
            if store.run.phase != Phase::Idle || shown != View::Results {
                <div class={classes!("snippet-view", (shown != View::Results).then_some("tall"))}>
                    <ViewPanel store={&store} />
                </div>
                <RunStatus store={&store} />
            }
        </main>
    }
}

/// Opens what is in the frame's address, if anything is, or else what `embed.js` sends.
fn listen(store: &Dispatcher, shown: &UseStateSetter<Option<Rc<Original>>>) {
    let (store, shown) = (store.clone(), shown.clone());
    let open = move |(original, problem): (Original, Option<String>)| {
        store.dispatch(Action::SetReadOnly(original.read_only));
        store.dispatch(Action::Open { project: original.project.clone(), run: original.run && problem.is_none() });
        shown.set(Some(Rc::new(original)));
        if let Some(problem) = problem {
            store.dispatch(Action::Notify(Notice::error(problem)));
        }
    };
    if let route @ (Route::Link(_) | Route::Example { .. }) = Route::current() {
        let open = open.clone();
        spawn_local(async move { open(from_address(&route).await) });
    }
    let receive = move |message: JsValue| {
        let open = open.clone();
        spawn_local(async move { open(from_message(decode(message)).await) });
    };
    join_host(Closure::<dyn Fn(JsValue)>::new(receive).into_js_value());
}

async fn from_address(route: &Route) -> (Original, Option<String>) {
    let query = gloo::utils::window().location().search().and_then(|query| UrlSearchParams::new_with_str(&query));
    let has = |flag| query.as_ref().is_ok_and(|query| query.has(flag));
    let Found { project, problem } = navigation::find(route).await;
    (Original { project, read_only: has("readonly"), run: has("autorun"), focus: None }, problem)
}

/// The twin of `Snippet` in `web/site/embed/messages.ts`.
#[derive(Deserialize)]
struct Message {
    files: Vec<NamedBlob>,
    view: Option<String>,
    eval: Option<String>,
    readonly: bool,
    run: bool,
    focus: bool,
}

#[derive(Deserialize)]
struct NamedBlob {
    name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    blob: Blob,
}

async fn from_message(message: Message) -> (Original, Option<String>) {
    let mut project = Project {
        files: Vec::new(),
        main: String::new(),
        view: message.view.and_then(|view| View::from_id(&view)).unwrap_or_default(),
        eval: message.eval.unwrap_or_default(),
        ..Project::default()
    };
    let mut problem = None;
    for NamedBlob { name, blob } in message.files {
        if !is_source(&name) {
            project.data.push(Attachment::new(&name, blob));
            continue;
        }
        match packing::read(&name, &blob).await {
            Ok(file) => project.files.push(SourceFile { name, text: data_readers::decode_text(&file.bytes) }),
            Err(error) => problem = Some(error),
        }
    }
    let focus = message.focus.then_some(if message.run { ".run-controls button" } else { ".cm-content" });
    (Original { project, read_only: message.readonly, run: message.run, focus }, problem)
}

async fn open_in_playground(store: Dispatcher, project: Rc<Project>) {
    let data = packing::read_for_link(&project.data).await;
    match data.and_then(|data| packing::fragment(&packing::pack(&project, data))) {
        Ok(fragment) => {
            let link = site_url() + &fragment;
            _ = gloo::utils::window().open_with_url_and_target_and_features(&link, "_blank", "noopener");
        }
        Err(problem) => store.dispatch(Action::Notify(Notice::error(problem))),
    }
}
