//! Share: a link, HTML for embedding, and a project file.

use std::rc::Rc;

use liftlab_frontend::protocol::Attachment;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::route::Route;
use super::{embed_code, packing, site_url};
use crate::project::{Project, View, stem};
use crate::state::StoreProps;
use crate::widgets::{Copyable, Dialog, Icon, icon, set};
use crate::{glue, words};

#[component]
pub fn ShareButton(StoreProps { store }: &StoreProps) -> Html {
    let is_open = use_state(|| false);
    let as_opened = use_memo(store.opened, |_| store.project.clone());
    html! {
        <>
            <button class="button" aria-haspopup="dialog" onclick={set(&is_open, true)}>
                {icon(Icon::Share)}{"Share"}
            </button>
            if *is_open {
                <Dialog title="Share" on_close={set(&is_open, false)}>
                    <Choices project={store.project.clone()} example={example_fragment(&store.project, &as_opened)} />
                </Dialog>
            }
        </>
    }
}

/// The data files that go into the link.
#[derive(Clone, Default, PartialEq)]
struct Ticked {
    ids: Vec<String>,
    files: Vec<share_links::File>,
}

#[derive(PartialEq, Properties)]
struct ChoicesProps {
    project: Rc<Project>,
    example: Option<String>,
}

#[component]
fn Choices(ChoicesProps { project, example }: &ChoicesProps) -> Html {
    let ticked = use_state(|| Rc::new(Ticked::default()));
    let problem = use_state(|| None::<String>);
    let packed = use_memo((project.clone(), (*ticked).clone()), |(project, ticked)| {
        let stored = packing::pack(project, ticked.files.clone());
        let left_out = project.data.iter().filter(|data| !ticked.ids.contains(&data.id));
        let left_out: Vec<&str> = left_out.map(|data| data.name.as_str()).collect();
        (packing::fragment(&stored), embed_code::snippet(&stored, &left_out))
    });
    let (fragment, snippet) = (example.clone().map_or_else(|| packed.0.clone(), Ok), packed.1.clone());
    let link = fragment.as_ref().map(|fragment| site_url() + fragment);

    let tick_box = |data: &Attachment| {
        let (project, ticked, problem, id) = (project.clone(), ticked.clone(), problem.clone(), data.id.clone());
        let checked = ticked.ids.contains(&id);
        let onchange = move |_| {
            let wanted = project.data.iter().filter(|data| ticked.ids.contains(&data.id) != (data.id == id));
            spawn_local(tick(wanted.cloned().collect(), ticked.clone(), problem.clone()));
        };
        html! {
            <label class="check">
                <input type="checkbox" {checked} {onchange} />
                <span>{&data.name}</span><span class="muted">{words::size(data.blob.size())}</span>
            </label>
        }
    };
    let save = {
        let (project, problem) = (project.clone(), problem.clone());
        move |_| spawn_local(save_project_file(project.clone(), problem.clone()))
    };

    html! {
        <div class="share stack">
            {match &link {
                Ok(link) => html! { <Copyable label="Link" text={link.clone()} at_once=true /> },
                Err(problem) => html! { <p class="share-note error" role="alert">{problem}</p> },
            }}
            if let Some(length) = link.as_ref().ok().map(String::len).filter(|&n| n > share_links::CHAT_LINK_LENGTH) {
                <p class="share-note" role="status">
                    {format!("This link is {} characters long, and chat programs may cut it. A project file is safer.", words::grouped(length))}
                </p>
            }
            if example.is_none() && !project.data.is_empty() {
                <fieldset>
                    <legend>{"Data to put in the link"}</legend>
                    <p class="muted">{"Anyone with the link can read what you tick. The rest stays in your browser."}</p>
                    {for project.data.iter().map(tick_box)}
                </fieldset>
            }
            if let Some(problem) = &*problem {
                <p class="share-note error" role="alert">{problem}</p>
            }
            <details>
                <summary>{"Embed in a page"}</summary>
                <div class="stack">
                    <Copyable label="Snippet" text={snippet} rows=4 />
                    if let Ok(fragment) = &fragment {
                        <Copyable label="Iframe" text={embed_code::iframe(fragment)} rows=3 />
                    }
                    <p class="muted">
                        {"Put any data that the snippet lists in "}<code>{"files"}</code>{" beside your page. "}
                        <a href="docs/embedding.html" target="_blank">{"More about embedding"}</a>
                    </p>
                </div>
            </details>
            <div class="share-file">
                <p class="muted">{"A project file holds all the sources and data."}</p>
                <button class="button" onclick={save}>{icon(Icon::Download)}{"Save project file"}</button>
            </div>
        </div>
    }
}

/// The short address of an example that is as it was published. The first edit gives it a draft's address.
fn example_fragment(project: &Project, as_opened: &Project) -> Option<String> {
    let Route::Example { id, mut view, mut step } = Route::current() else { return None };
    if (project.view, project.step) != (as_opened.view, as_opened.step) {
        (view, step) = (Some(project.view), project.step.filter(|_| project.view == View::Trace));
    }
    (project.fuse && project.eval == as_opened.eval).then(|| Route::Example { id, view, step }.to_string())
}

async fn tick(wanted: Vec<Attachment>, ticked: UseStateHandle<Rc<Ticked>>, problem: UseStateHandle<Option<String>>) {
    let files = packing::read_for_link(&wanted).await;
    problem.set(files.as_ref().err().cloned());
    if let Ok(files) = files {
        ticked.set(Rc::new(Ticked { ids: wanted.into_iter().map(|data| data.id).collect(), files }));
    }
}

async fn save_project_file(project: Rc<Project>, problem: UseStateHandle<Option<String>>) {
    let name = stem(&project.main).to_owned() + packing::EXTENSION;
    let file = packing::project_file(&project).await;
    problem.set(file.map(|json| glue::download(&name, "application/octet-stream", &json)).err());
}
