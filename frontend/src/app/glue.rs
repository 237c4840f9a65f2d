//! The TypeScript that the app calls, as `web/glue.ts` exports it.

use compiler_core::editor::Location;
use js_sys::Uint8Array;
use liftlab_frontend::protocol::{decode, encode};
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::state::{Action, Dispatcher};

pub type Listener = Closure<dyn Fn(JsValue)>;

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element, read_only: bool, emit: &JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn sync(this: &Editor, program: JsValue, active: &str, opened: u32, revision: u32);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    pub type ListingView;
    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element, language: &str, label: &str) -> ListingView;
    #[wasm_bindgen(method)]
    pub fn set(this: &ListingView, listing: &JsValue);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &ListingView);

    pub type Execution;
    #[wasm_bindgen(constructor)]
    pub fn new(module: &Uint8Array, data: JsValue, deliver: &JsValue) -> Execution;
    #[wasm_bindgen(method)]
    pub fn more(this: &Execution, show: u32, rows: u32);
    #[wasm_bindgen(method)]
    pub fn stop(this: &Execution);

    #[wasm_bindgen(catch, js_name = askCompiler)]
    async fn ask_compiler(method: &str, question: JsValue, on_progress: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = markSource)]
    fn mark_source(location: JsValue, kind: &str);
    #[wasm_bindgen(js_name = revealSource)]
    fn reveal_source(location: JsValue);
    #[wasm_bindgen(js_name = revealLine)]
    pub fn reveal_line(file: &str, line: u32);
    #[wasm_bindgen(js_name = applyEdit)]
    pub fn apply_edit(edit: JsValue);
    #[wasm_bindgen(js_name = formatSource)]
    pub fn format_source();

    #[wasm_bindgen(catch, js_name = layOutGraph)]
    pub async fn lay_out_graph(diagram: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = drawChart)]
    pub async fn draw_chart(canvas: Element, data: JsValue) -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = assetUrl)]
    pub fn asset_url(path: &str) -> String;
    pub fn download(name: &str, media_type: &str, content: &Uint8Array);
    pub fn recall(key: &str) -> Option<String>;
    pub fn remember(key: &str, value: &str);
    #[wasm_bindgen(js_name = toggleTheme)]
    pub fn toggle_theme();
}

/// Asks the compile worker, and shows its progress through any data file. The error is written for the user.
pub async fn ask(method: &str, question: JsValue, store: &Dispatcher) -> Result<JsValue, String> {
    let store = store.clone();
    let on_progress = Listener::new(move |progress| store.dispatch(Action::Progress(Some(decode(progress)))));
    let answer = ask_compiler(method, question, on_progress.as_ref()).await;
    answer.map_err(|error| error.unchecked_into::<js_sys::Error>().message().into())
}

/// Marks the source of what the pointer is on.
pub fn point_at(location: Option<&Location>) {
    mark_source(encode(&location), "linked");
}

/// Marks the source of the timeline's step.
pub fn step_to(location: Option<&Location>) {
    mark_source(encode(&location), "step");
}

/// Puts the editor's cursor there.
pub fn reveal(location: &Location) {
    reveal_source(encode(location));
}
