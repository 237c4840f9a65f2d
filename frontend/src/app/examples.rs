//! The examples in `static/examples`, fetched from the site.

use js_sys::Promise;
use liftlab_frontend::protocol::{Attachment, SourceFile, decode};
use serde::Deserialize;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::Response;

use crate::glue;
use crate::project::{Project, View, is_source};

/// The example that a first visit opens.
pub const OPENING: &str = "welcome";

#[derive(Deserialize)]
pub struct Section {
    pub title: String,
    pub examples: Vec<Example>,
}

#[derive(Deserialize)]
pub struct Example {
    pub id: String,
    pub title: String,
    pub summary: String,
    /// Source and data files in the example's folder. The first is the entry point.
    pub files: Vec<String>,
    view: Option<String>,
    step: Option<u32>,
    eval: Option<String>,
}

pub async fn open(id: &str) -> Result<Project, String> {
    let mut examples = index().await?.into_iter().flat_map(|section| section.examples);
    let example = examples.find(|example| example.id == id).ok_or(format!("There is no example named “{id}”."))?;
    let mut project = Project {
        files: Vec::new(),
        main: example.files.first().cloned().unwrap_or_default(),
        view: example.view.as_deref().and_then(View::from_id).unwrap_or_default(),
        step: example.step,
        eval: example.eval.unwrap_or_default(),
        ..Project::default()
    };
    let requests: Vec<_> = example.files.into_iter().map(|name| (request(&format!("{id}/{name}")), name)).collect();
    for (request, name) in requests {
        if is_source(&name) {
            let text = receive(request, Response::text).await?.as_string().unwrap_or_default();
            project.files.push(SourceFile { name, text });
        } else {
            project.data.push(Attachment::new(&name, receive(request, Response::blob).await?.unchecked_into()));
        }
    }
    Ok(project)
}

pub async fn index() -> Result<Vec<Section>, String> {
    receive(request("index.json"), Response::json).await.map(decode)
}

fn request(path: &str) -> Promise {
    gloo::utils::window().fetch_with_str(&glue::asset_url(&format!("examples/{path}")))
}

async fn receive(request: Promise, read: fn(&Response) -> Result<Promise, JsValue>) -> Result<JsValue, String> {
    let body = async {
        let response = Some(JsFuture::from(request).await.ok()?.unchecked_into()).filter(Response::ok)?;
        JsFuture::from(read(&response).ok()?).await.ok()
    };
    body.await.ok_or_else(|| "The examples could not be loaded. Check the connection and try again.".to_owned())
}
