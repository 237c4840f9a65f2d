//! An attached file: its inferred type, its first rows, and a query to start from.

use compiler_core::shape::{DataError, FileFormat};
use data_readers::Description;
use liftlab_frontend::protocol::{Attachment, SourceFile, decode};
use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::answer::use_answer;
use super::code::Code;
use crate::run::Mode;
use crate::shown::{Value, ValueCard};
use crate::source::file_picker;
use crate::state::{Action, Store, StoreProps};
use crate::widgets::{Icon, Tabs, callout, empty_state, icon, prose};
use crate::words;

#[component]
pub fn DataView(StoreProps { store }: &StoreProps) -> Html {
    let files = store.project.data.clone();
    if files.is_empty() {
        let text =
            "Drop an XML, JSON, CSV or SQLite file here. Its type is inferred, and it never leaves your browser.";
        let choose = html! { <label class="button primary">{"Choose a file"}{file_picker(store.dispatcher())}</label> };
        return empty_state(Icon::Table, "Query your own data", text, choose);
    }
    let selected = files.iter().position(|file| file.name == store.inspected).unwrap_or_default();
    let (file, dispatcher) = (files[selected].clone(), store.dispatcher());
    let tabs: Vec<_> = files.iter().map(|file| Html::from(&*file.name)).collect();
    let on_select = move |index: usize| dispatcher.dispatch(Action::Inspect(files[index].name.clone()));
    html! {
        <>
            if tabs.len() > 1 {
                <div class="view-bar row"><Tabs label="Data files" pills=true {tabs} {selected} {on_select} /></div>
            }
            <FileView key={&*file.id} file={file.clone()} {store} />
        </>
    }
}

/// A [`Description`], with its preview ready to draw.
struct Described {
    format: FileFormat,
    declarations: String,
    starter_query: String,
    warnings: Vec<DataError>,
    preview: Value,
}

fn read(answer: JsValue) -> Result<Described, DataError> {
    let Description { format, declarations, starter_query, warnings, preview } =
        decode::<Result<_, DataError>>(answer)?;
    Ok(Described { format, declarations, starter_query, warnings, preview: Value::new(preview, true) })
}

#[derive(PartialEq, Properties)]
struct FileProps {
    store: Store,
    file: Attachment,
}

#[component]
fn FileView(FileProps { store, file }: &FileProps) -> Html {
    let answer = use_answer(store, "describe", file.clone(), read);
    let described = answer.latest.as_ref().map(|latest| latest.1.as_ref());
    let found = described.and_then(Result::ok);
    let starter = found.filter(|_| !store.read_only).map(|found| {
        let (store, query) = (store.dispatcher(), found.starter_query.clone());
        let onclick = move |_| {
            store.dispatch(Action::AddProgram(SourceFile { name: "query.xen".to_owned(), text: query.clone() }));
            store.dispatch(Action::Run(Mode::Plain));
        };
        html! { <button class="button primary" {onclick}>{icon(Icon::Pencil)}{"Write a starter query"}</button> }
    });
    let remark = |is_error, error: &DataError| {
        callout(is_error, &error.headline(), html! { if let Some(hint) = &error.hint { <p>{prose(hint)}</p> } })
    };
    html! {
        <>
            <div class="data-heading row">
                <h2>{&file.name}</h2>
                {found.map(|found| html! { <span class="badge">{found.format.name()}</span> })}
                <span class="muted spacer">{words::size(file.blob.size())}</span>
                {starter}
            </div>
            {match described {
                None if answer.is_refused => html! { <p class="empty">{"This file could not be examined."}</p> },
                None => html! { <p class="empty">{"Inferring its type…"}</p> },
                Some(Err(error)) => remark(true, error),
                Some(Ok(found)) => html! {
                    <>
                        {for found.warnings.iter().map(|warning| remark(false, warning))}
                        <pre class="declarations" role="group" aria-label="Inferred type" tabindex="0">
                            <Code {store} text={found.declarations.trim_end().to_owned()} />
                        </pre>
                        <ValueCard value={found.preview.clone()} is_preview=true />
                    </>
                },
            }}
        </>
    }
}
