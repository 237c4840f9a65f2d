//! CodeMirror, kept in step with the store.

use compiler_core::editor::Problem;
use liftlab_frontend::protocol::{Progress, SourceFile, decode, encode};
use serde::Deserialize;
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

use crate::glue::{Editor, Listener};
use crate::state::{Action, Notice, StoreProps};

#[derive(Deserialize)]
enum EditorEvent {
    Edit(SourceFile),
    Activate(String),
    Cursor(u32),
    Problems(Vec<Problem>),
    Progress(Progress),
    Notice(String),
    Crash(String),
}

impl From<EditorEvent> for Action {
    fn from(event: EditorEvent) -> Self {
        match event {
            EditorEvent::Edit(file) => Self::Edit(file),
            EditorEvent::Activate(name) => Self::Activate(name),
            EditorEvent::Cursor(offset) => Self::MoveCursor(offset),
            EditorEvent::Problems(problems) => Self::Diagnose(problems),
            EditorEvent::Progress(progress) => Self::Progress(Some(progress)),
            EditorEvent::Notice(text) => Self::Notify(Notice::info(text)),
            EditorEvent::Crash(text) => Self::Notify(Notice::error(text)),
        }
    }
}

#[component]
pub fn SourceEditor(StoreProps { store }: &StoreProps) -> Html {
    let node = use_node_ref();
    let editor = use_mut_ref(|| None);
    use_effect_with(store.read_only, {
        let (node, editor, store) = (node.clone(), editor.clone(), store.dispatcher());
        move |&read_only| {
            // An answer from the compiler may arrive after the editor has gone, so JavaScript owns the listener.
            let emit = Listener::new(move |event| store.dispatch(decode::<EditorEvent>(event).into())).into_js_value();
            editor.replace(Some(Editor::new(&node.cast().unwrap_throw(), read_only, &emit)));
            move || editor.take().iter().for_each(Editor::destroy)
        }
    });
    let project = &store.project;
    let changes = (store.active.clone(), store.revision, project.main.clone(), project.data.clone(), store.read_only);
    use_effect_with(changes, {
        let store = store.clone();
        move |_| {
            if let Some(editor) = editor.borrow().as_ref().filter(|_| store.opened > 0) {
                editor.sync(encode(&store.project.program()), &store.active, store.opened, store.revision);
            }
        }
    });
    html! { <div class="editor" ref={node} /> }
}
