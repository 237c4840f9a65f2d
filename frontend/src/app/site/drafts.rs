//! The browser's store of drafts, which is kept by `web/site/drafts/`.

use liftlab_frontend::protocol::{Attachment, SourceFile};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::project::{Project, View};

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    #[wasm_bindgen(js_name = onStorageProblem)]
    fn on_storage_problem(listener: JsValue);
    #[wasm_bindgen(js_name = saveDraft)]
    fn save_draft(from: Option<&str>, draft: JsValue) -> String;
    #[wasm_bindgen(js_name = loadDraft)]
    async fn load_draft(id: &str) -> JsValue;
    #[wasm_bindgen(js_name = listDrafts)]
    fn list_drafts() -> JsValue;
    #[wasm_bindgen(js_name = deleteDraft)]
    pub fn delete(id: &str);
}

#[derive(Serialize, Deserialize)]
struct Draft {
    files: Vec<SourceFile>,
    main: String,
    data: Vec<Attachment>,
    view: String,
    step: Option<u32>,
    eval: String,
    fuse: bool,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Summary {
    pub id: String,
    pub excerpt: String,
    pub names: Vec<String>,
    pub saved: String,
}

pub fn on_problem(report: impl Fn(String) + 'static) {
    on_storage_problem(Closure::<dyn Fn(String)>::new(report).into_js_value());
}

/// Saves over draft `from` if it is this tab's, or else as a new draft. Gives the id that was used.
pub fn save(from: Option<&str>, project: &Project) -> String {
    let Project { files, main, data, view, step, eval, fuse } = project.clone();
    let draft = Draft { files, main, data, view: view.id().to_owned(), step, eval, fuse };
    save_draft(from, serde_wasm_bindgen::to_value(&draft).expect("a draft is plain data"))
}

pub async fn load(id: &str) -> Option<Project> {
    let Draft { files, main, data, view, step, eval, fuse } =
        serde_wasm_bindgen::from_value(load_draft(id).await).ok()?;
    Some(Project { files, main, data, view: View::from_id(&view).unwrap_or_default(), step, eval, fuse })
}

/// Newest first.
pub fn list() -> Vec<Summary> {
    serde_wasm_bindgen::from_value(list_drafts()).unwrap_or_default()
}
