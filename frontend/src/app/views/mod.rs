//! The pane beside the editor, and each view that it can show.

mod answer;
mod code;
mod data;
mod lifting;
mod listing;
mod machines;
mod results;
mod timeline;

use liftlab_frontend::protocol::Progress;
use yew::prelude::*;

use crate::project::View;
use crate::run::RunStatus;
use crate::state::{Action, StoreProps};
use crate::widgets::Tabs;
use crate::words;

#[component]
pub fn ViewPane(StoreProps { store }: &StoreProps) -> Html {
    let dispatcher = store.dispatcher();
    html! {
        <section class="pane" aria-label="Views">
            <div class="pane-bar">
                <Tabs
                    label="Views" tabs={Vec::from(View::ALL.map(|view| Html::from(view.title())))}
                    selected={store.project.view as usize}
                    on_select={move |index: usize| dispatcher.dispatch(Action::Show(View::ALL[index]))}
                />
            </div>
            <ViewPanel {store} />
            <RunStatus {store} />
        </section>
    }
}

/// The project's current view. The results stay in the page while hidden, to keep their sorting and scrolling.
#[component]
pub fn ViewPanel(StoreProps { store }: &StoreProps) -> Html {
    let view = store.project.view;
    let (class, content) = match view {
        View::Results => ("view", Html::default()),
        View::Data => ("view data", html! { <data::DataView {store} /> }),
        View::Lifting => ("view", html! { <lifting::LiftingView {store} /> }),
        View::Core => ("view", html! { <listing::CoreView {store} /> }),
        View::Wat => ("view", html! { <listing::WatView {store} /> }),
        View::Machines => ("view", html! { <machines::MachinesView {store} /> }),
        View::Trace => ("view", html! { <timeline::TimelineView {store} /> }),
    };
    html! {
        <>
            <div class="view results" role="tabpanel" aria-label="Results" tabindex="0" hidden={view != View::Results}>
                <results::ResultsView {store} />
            </div>
            if view != View::Results {
                <div key={store.opened} {class} role="tabpanel" aria-label={view.title()} tabindex="0">{content}</div>
            }
            // Not an `Option`: Yew matches children from the end, so one more would mount the views afresh.
            if let Some(progress) = &store.progress { {progress_bar(progress)} }
        </>
    }
}

fn progress_bar(Progress { name, done, total }: &Progress) -> Html {
    html! {
        <label class="pane-foot reading">
            <span>{format!("Reading {name}")}</span>
            <progress max="1000" value={((done / total * 1000.0) as u32).to_string()} />
            <span>{format!("{} of {}", words::size(*done), words::size(*total))}</span>
        </label>
    }
}
