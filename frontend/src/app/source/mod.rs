//! The pane that holds the program: its files, the editor, its problems and its data.

mod attach;
mod editor;
mod files;
mod paste;
mod problems;

pub use attach::{DropTarget, file_picker};
pub use editor::SourceEditor;
pub use problems::problem_list;
use yew::prelude::*;

use crate::project::is_elotos;
use crate::run::Mode;
use crate::state::{Action, StoreProps};
use crate::widgets::typed;

#[component]
pub fn SourcePane(StoreProps { store }: &StoreProps) -> Html {
    html! {
        <section class="pane" aria-label="Program">
            <files::FileBar {store} />
            <SourceEditor {store} />
            if !store.problems.is_empty() {
                <div class="problems-drawer" role="region" aria-label="Problems">{problem_list(&store.problems, store.read_only)}</div>
            }
            <EvalBox {store} />
            <attach::Attachments {store} />
        </section>
    }
}

/// Evaluates an expression against the E-LOTOS file in the editor.
#[component]
pub fn EvalBox(StoreProps { store }: &StoreProps) -> Html {
    let (typist, submitter) = (store.dispatcher(), store.dispatcher());
    let oninput = move |event| typist.dispatch(Action::SetEval(typed(&event)));
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        submitter.dispatch(Action::Run(Mode::Evaluate));
    };
    html! {
        if is_elotos(&store.active) {
            <form class="eval-box" {onsubmit}>
                <input
                    class="field code" aria-label="Expression" placeholder="An expression to evaluate"
                    spellcheck="false" autocapitalize="off" autocomplete="off" value={store.project.eval.clone()} {oninput}
                />
                <button class="button">{"Evaluate"}</button>
            </form>
        }
    }
}
