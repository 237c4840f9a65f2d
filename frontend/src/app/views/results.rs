//! What the run wrote and showed, and how it failed if it did.

use compiler_core::source::SourceMap;
use liftlab_frontend::running::MOST_VALUES;
use wasm_runtime::{Failure, Frame};
use yew::prelude::*;

use crate::run::{ConsoleView, Event, Phase};
use crate::shown::{Value, ValueCard};
use crate::source::problem_list;
use crate::state::{Action, Store, StoreProps};
use crate::widgets::{Icon, callout, empty_state, prose};
use crate::{glue, words};

#[component]
pub fn ResultsView(StoreProps { store }: &StoreProps) -> Html {
    let run = &store.run;
    let card = |(show, value): (usize, &Value)| {
        let key = format!("{}/{show}", run.serial);
        html! { <ValueCard {key} value={value.clone()} is_loading={run.is_active()} pull={pull(store, show as u32)} /> }
    };
    let is_silent = run.console.is_empty() && run.values.is_empty();
    let nothing = Html::default();
    html! {
        <>
            <ConsoleView console={run.console.clone()} />
            {trouble(store)}
            <>{for run.values.iter().enumerate().map(card)}</>
            if run.has_dropped_values {
                <p class="console-cut">
                    {format!("Only the first {MOST_VALUES} values are drawn. Show them as one stream instead.")}
                </p>
            }
            if run.phase == Phase::Idle && store.opened > 0 {
                {empty_state(Icon::Play, "Nothing has run yet", "Press Run, or Ctrl/Cmd+Enter.", nothing)}
            } else if run.phase == Phase::Finished && is_silent {
                {empty_state(Icon::Table, "No output", "Call `Console.WriteLine` or `Show`, or end the program with an expression that has no semicolon.", nothing)}
            }
        </>
    }
}

/// Asks a paused stream for so many rows, if its program is still there to ask.
fn pull(store: &Store, show: u32) -> Option<Callback<u32>> {
    let execution = store.run.execution.clone().filter(|_| store.run.phase == Phase::Finished)?;
    let (serial, store) = (store.run.serial, store.dispatcher());
    Some(Callback::from(move |rows| {
        store.dispatch(Action::Report(serial, Event::Resumed));
        execution.more(show, rows);
    }))
}

/// Why the run did not start or did not finish.
pub fn trouble(store: &Store) -> Html {
    match (&store.run.phase, &store.run.build, &store.run.program) {
        (Phase::Crashed(message), ..) => callout(true, "Liftlab could not compile this", html! { <p>{message}</p> }),
        (Phase::Refused, Some(build), _) => {
            callout(true, "The program does not compile", problem_list(&build.problems, store.read_only))
        }
        (Phase::Failed(failed), _, Some(program)) => failure(failed, &program.sources()),
        _ => Html::default(),
    }
}

fn failure(failure: &Failure, sources: &SourceMap) -> Html {
    let frame = |repeats: &[Frame]| {
        let Frame { function, file, line, .. } = repeats[0].clone();
        let code = sources.find(&file).and_then(|id| sources.get(id)?.line(line)).unwrap_or_default();
        let place = format!("{file}:{line}");
        html! {
            <li>
                {format!("at {function} ")}
                <button class="link-button" onclick={move |_| glue::reveal_line(&file, line)}>{place}</button>
                if repeats.len() > 1 { {", repeatedly"} }
                <code>{words::clipped(code, 90)}</code>
            </li>
        }
    };
    let body = html! {
        <>
            if !failure.message.is_empty() { <p>{prose(&failure.message)}</p> }
            if !failure.stack.is_empty() { <ol class="stack-trace">{for failure.stack.chunk_by(Frame::eq).map(frame)}</ol> }
        </>
    };
    callout(true, &failure.title, body)
}
