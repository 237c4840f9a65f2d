//! Run, Stop and Trace, and the line that says how the run went.

use gloo::events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use super::{Mode, Phase};
use crate::project::stem;
use crate::state::{Action, StoreProps, on};
use crate::widgets::{Icon, icon};
use crate::{glue, words};

#[component]
pub fn RunControls(StoreProps { store }: &StoreProps) -> Html {
    use_effect_with(store.dispatcher(), |store| {
        let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
        let listener = EventListener::new_with_options(&gloo::utils::document(), "keydown", options, move |event| {
            let key: &KeyboardEvent = event.unchecked_ref();
            if (key.ctrl_key() || key.meta_key()) && key.key() == "Enter" {
                event.prevent_default();
                store.dispatch(Action::Run(if key.shift_key() { Mode::Trace } else { Mode::Plain }));
            }
        });
        move || drop(listener)
    });
    html! {
        <div class={classes!("run-controls", store.run.is_active().then_some("active"))}>
            <button class="button primary" title="Ctrl/Cmd+Enter" onclick={on(store, || Action::Run(Mode::Plain))}>
                {icon(Icon::Play)}{"Run"}
            </button>
            <button class="button stop" onclick={on(store, || Action::Stop)}>{icon(Icon::Stop)}{"Stop"}</button>
            <button class="button" title="Ctrl/Cmd+Shift+Enter" onclick={on(store, || Action::Run(Mode::Trace))}>
                {icon(Icon::Trace)}{"Trace"}
            </button>
        </div>
    }
}

#[component]
pub fn RunStatus(StoreProps { store }: &StoreProps) -> Html {
    let run = &store.run;
    let (tone, phase) = match run.phase {
        Phase::Idle => ("", "Ready"),
        Phase::Compiling => ("busy", "Compiling"),
        Phase::Running => ("busy", "Running"),
        Phase::Finished => ("good", "Finished"),
        Phase::Stopped => ("", "Stopped"),
        Phase::Refused | Phase::Crashed(_) => ("bad", "Not compiled"),
        Phase::Failed(_) => ("bad", "Failed"),
    };
    let build = run.build.clone().filter(|build| build.module.length() > 0);
    let measures = [
        ("compile ", build.as_ref().map(|build| build.milliseconds.map_or("prebuilt".to_owned(), words::duration))),
        ("run ", run.milliseconds.map(words::duration)),
        ("module ", build.as_ref().map(|build| words::size(build.module.length().into()))),
    ];
    let measures =
        measures.into_iter().filter_map(|(name, amount)| Some(html! { <span>{name}<b>{amount?}</b></span> }));
    let fuse = store.project.fuse;
    let download = build.zip(run.program.clone()).map(|(build, program)| {
        let name = format!("{}.wasm", stem(&program.main));
        let onclick = move |_| glue::download(&name, "application/wasm", &build.module);
        html! {
            <button class="button small quiet" aria-label="Download .wasm" {onclick}>{icon(Icon::Download)}{".wasm"}</button>
        }
    });
    html! {
        <div class="pane-foot">
            <div class="run-status" role="status"><span class={classes!("phase", tone)}>{phase}</span><>{for measures}</></div>
            <span class="spacer" />
            <label class="check" title="Merge the stages of each pipeline into one loop">
                <input type="checkbox" checked={fuse} onchange={on(store, move || Action::SetFuse(!fuse))} />{"Fusion"}
            </label>
            <>{download}</>
        </div>
    }
}
