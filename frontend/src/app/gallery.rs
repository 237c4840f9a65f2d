//! The examples in `static/examples`, and the dialog that lists them.

use js_sys::Promise;
use liftlab_frontend::protocol::{Attachment, SourceFile, decode};
use serde::Deserialize;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Response;
use yew::prelude::*;

use crate::glue;
use crate::project::{Project, View, is_source};
use crate::widgets::{Dialog, prose, setter, typed};

/// The example that a first visit opens.
pub const OPENING: &str = "welcome";

#[derive(Deserialize)]
struct Section {
    title: String,
    examples: Vec<Example>,
}

#[derive(Deserialize)]
struct Example {
    id: String,
    title: String,
    summary: String,
    /// Source and data files in the example's folder. The first is the entry point.
    files: Vec<String>,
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

async fn index() -> Result<Vec<Section>, String> {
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

#[derive(PartialEq, Properties)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[component]
pub fn Gallery(Props { on_close }: &Props) -> Html {
    let sections = use_state(|| Ok(Vec::new()));
    let search = use_state(String::new);
    use_effect_with(sections.setter(), |sections| {
        let sections = sections.clone();
        spawn_local(async move { sections.set(index().await) });
    });
    let wanted = search.to_ascii_lowercase();
    let matches = |example: &&Example| {
        let text = format!("{} {} {}", example.title, example.summary, example.files.join(" ")).to_ascii_lowercase();
        wanted.split(' ').all(|word| text.contains(word))
    };
    let card = |example: &Example| {
        html! {
            <li>
                <a href={format!("#example/{}", example.id)} onclick={on_close.reform(|_| ())}>
                    <strong>{&example.title}</strong><span class="muted">{prose(&example.summary)}</span>
                </a>
            </li>
        }
    };
    let section = |section: &Section| {
        let cards: Vec<_> = section.examples.iter().filter(matches).map(card).collect();
        (!cards.is_empty()).then(|| html! { <section><h3>{&section.title}</h3><ul>{cards}</ul></section> })
    };
    html! {
        <Dialog title="Examples" {on_close}>
            <div class="gallery">
                <input
                    class="field" type="search" autofocus=true aria-label="Search the examples" placeholder="Search the examples"
                    oninput={setter(&search).reform(|event| typed(&event))}
                />
                {match &*sections {
                    Ok(sections) => sections.iter().filter_map(section).collect(),
                    Err(message) => html! { <p role="alert">{message}</p> },
                }}
            </div>
        </Dialog>
    }
}
