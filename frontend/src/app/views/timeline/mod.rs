//! Steps forwards and backwards through what a traced run did.

mod lanes;
mod story;

use compiler_core::backend::trace::{EVENT_LIMIT, EventKind};
use gloo::timers::callback::Timeout;
use liftlab_frontend::protocol::{Build, Program};
use story::{PROGRAM, Story, verb};
use yew::prelude::*;

use super::results::trouble;
use crate::diagram::{self, GraphView};
use crate::run::{Mode, Phase};
use crate::shared::Shared;
use crate::state::{Action, Store, StoreProps, on};
use crate::widgets::{Icon, empty_state, icon_button, prose, set, typed, when};
use crate::{glue, words};

const PLAY_MILLISECONDS: u32 = 550;
const MOST_CARDS: usize = 6;

#[component]
pub fn TimelineView(StoreProps { store }: &StoreProps) -> Html {
    let run = &store.run;
    if let (Some(build), Some(program), 1..) = (run.build.clone(), run.program.clone(), run.steps) {
        return html! { <Player key={run.serial} {store} {build} {program} /> };
    }
    let record = html! { <button class="button" onclick={on(store, || Action::Run(Mode::Trace))}>{"Record"}</button> };
    match (run.mode, &run.phase) {
        (Mode::Trace, Phase::Compiling | Phase::Running) => html! { <p class="empty">{"Recording…"}</p> },
        (Mode::Trace, Phase::Finished | Phase::Stopped) => {
            let text =
                "Only generators, filters, lifted members and queries leave steps, and this run pulled from none.";
            empty_state(Icon::Trace, "No stream was pulled", text, record)
        }
        (Mode::Trace, _) => trouble(store),
        _ => {
            let text = "Trace runs an instrumented build of the program, and records each pull, resume, yield and end. Then you can step through them, in both directions.";
            empty_state(Icon::Trace, "Watch the streams work", text, record)
        }
    }
}

#[derive(PartialEq, Properties)]
struct PlayerProps {
    store: Store,
    build: Shared<Build>,
    program: Shared<Program>,
}

#[component]
fn Player(PlayerProps { store, build, program }: &PlayerProps) -> Html {
    let sources = use_memo((), |()| program.sources());
    let story = use_memo(store.run.steps, |_| Story::new(&store.run.trace.borrow(), &build.machines, &sources));
    let last = story.steps.len() - 1;
    let current = (store.project.step.unwrap_or_default() as usize).min(last);
    let step = &story.steps[current];
    let graph = use_memo(step.event.machine, |&machine| {
        build.machines.get(machine).map(|machine| Shared::new(diagram::of_machine(machine, &sources)))
    });

    let is_outdated = store.project.files != program.files;
    use_effect_with(step.location.clone().filter(|_| !is_outdated), |location| {
        glue::step_to(location.as_ref());
        || glue::step_to(None)
    });
    let dispatcher = store.dispatcher();
    let go = Callback::from(move |step: usize| dispatcher.dispatch(Action::Step(step.min(last) as u32)));
    let line = words::place(&sources, step.event.span);
    let cards = story.stages_around(current, MOST_CARDS).into_iter().filter(|&cursor| cursor != PROGRAM);
    html! {
        <div class="timeline">
            <Transport {current} {last} go={&go} />
            <p class="sentence" aria-live="polite">
                <span class={classes!("badge", verb(step.event.kind))}>{verb(step.event.kind)}</span>
                <span class="words">{prose(&story.sentence(step))}</span>
                <span class="muted">{line.unwrap_or_else(|| "in the library".to_owned())}</span>
            </p>
            {lanes::lanes(&story, current, &go)}
            <div class="snapshot">
                <div class="stages" role="group" aria-label="Saved locals" tabindex="0">
                    {for cards.filter_map(|cursor| stage_card(&story, cursor, current))}
                </div>
                if let Some(graph) = (*graph).clone() { <GraphView {graph} active={step.event.state} /> }
            </div>
            if is_outdated {
                <p class="legend muted">{"The source has changed since this was recorded."}</p>
            } else if story.steps.len() >= EVENT_LIMIT as usize {
                <p class="legend muted">{format!("Only the first {} are recorded.", words::counted(EVENT_LIMIT as usize, "step"))}</p>
            }
            if current == last { {trouble(store)} }
        </div>
    }
}

fn stage_card(story: &Story, cursor: u32, current: usize) -> Option<Html> {
    let event = story.latest(cursor, current)?;
    let status = match event.kind {
        EventKind::End => "ended".to_owned(),
        EventKind::Throw => "failed".to_owned(),
        EventKind::Close => "closed".to_owned(),
        EventKind::Resume => format!("running from {}", event.state),
        _ => format!("resting at {}", event.state),
    };
    Some(html! {
        <div class={classes!("stage", (cursor == story.steps[current].event.cursor).then_some("active"))}>
            <p class="row"><strong class="spacer">{&story.stage(cursor).name}</strong><span class="muted">{status}</span></p>
            if !event.locals.is_empty() {
                <dl>{for event.locals.iter().map(|local| html! { <><dt>{&local.name}</dt><dd>{story.value_of(local)}</dd></> })}</dl>
            }
        </div>
    })
}

#[derive(PartialEq, Properties)]
struct TransportProps {
    current: usize,
    last: usize,
    go: Callback<usize>,
}

#[component]
fn Transport(TransportProps { current, last, go }: &TransportProps) -> Html {
    let (current, last) = (*current, *last);
    let wants_play = use_state_eq(|| false);
    let is_playing = *wants_play && current < last;
    use_effect_with((is_playing, current), {
        let (go, wants_play) = (go.clone(), wants_play.setter());
        move |_| {
            wants_play.set(is_playing);
            let timer = is_playing.then(|| Timeout::new(PLAY_MILLISECONDS, move || go.emit(current + 1)));
            move || drop(timer)
        }
    });
    let to = |step: usize| go.reform(move |_| step);
    let play = if is_playing {
        icon_button(Icon::Pause, "Pause", set(&wants_play, false))
    } else {
        let go = go.clone();
        icon_button(Icon::Play, "Play", set(&wants_play, true).reform(move |_| go.emit((current + 1) % (last + 1))))
    };
    html! {
        <div class="view-bar transport">
            {icon_button(Icon::First, "First step", to(0))}
            {icon_button(Icon::Back, "Previous step", to(current.saturating_sub(1)))}
            {play}
            {icon_button(Icon::Forward, "Next step", to(current + 1))}
            {icon_button(Icon::Last, "Last step", to(last))}
            <input
                type="range" aria-label="Step" min="1" max={(last + 1).to_string()} value={(current + 1).to_string()}
                oninput={when(go, |event| typed(&event).parse::<usize>().ok()?.checked_sub(1))}
            />
            <span class="position">{format!("{} of {}", words::grouped(current + 1), words::grouped(last + 1))}</span>
        </div>
    }
}
