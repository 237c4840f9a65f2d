//! A lane for each stage, with time running to the right. Pulls go up towards the producer, and values come down.

use compiler_core::backend::trace::EventKind;
use yew::prelude::*;

use super::story::{Step, Story, verb};
use crate::words::clipped;

/// As the style sheet has it, in pixels.
const LANE_HEIGHT: i32 = 38;
const STEP_WIDTH: i32 = 30;
const MOST_LANES: usize = 6;
/// How many steps are drawn on each side of the current one.
const REACH: usize = 30;

pub fn lanes(story: &Story, current: usize, go: &Callback<usize>) -> Html {
    let stages = story.stages_around(current, MOST_LANES);
    let height = stages.len() as i32 * LANE_HEIGHT;
    let lane_of =
        |cursor| Some(stages.iter().position(|&stage| stage == cursor)? as i32 * LANE_HEIGHT + LANE_HEIGHT / 2);
    let name = |&cursor: &u32| {
        let is_active = cursor == story.steps[current].event.cursor;
        let name = &story.stage(cursor).name;
        html! { <li class={is_active.then_some("active")} title={name.clone()}>{name}</li> }
    };
    let mark = |(index, step): (usize, &Step)| {
        let class = classes!(
            "step",
            verb(step.event.kind),
            (index == current).then_some("current"),
            (index > current).then_some("future")
        );
        html! {
            <g key={index} {class} transform={format!("translate({})", index as i32 * STEP_WIDTH)} onclick={go.reform(move |_| index)}>
                <rect class="column" x={(-STEP_WIDTH / 2).to_string()} width={STEP_WIDTH.to_string()} height={height.to_string()} />
                {lane_of(step.event.cursor).map(|y| glyph(step, y, lane_of(step.consumer).unwrap_or(height)))}
            </g>
        }
    };
    let near = story.steps.iter().enumerate().take(current + REACH).skip(current.saturating_sub(REACH));
    html! {
        <div class="lanes">
            <ul aria-label="Stages">{for stages.iter().map(name)}</ul>
            <svg height={height.to_string()} aria-hidden="true">
                <svg x="55%" overflow="visible">
                    <g class="steps" ~style={format!("translate:-{}px", current as i32 * STEP_WIDTH)}>{for near.map(mark)}</g>
                </svg>
            </svg>
        </div>
    }
}

fn glyph(step: &Step, y: i32, consumer_y: i32) -> Html {
    let arrow = |from: i32, to: i32| {
        let back = 5 * (from - to).signum();
        html! { <path d={format!("M0 {from}V{to}m-4 {back}l4 {}l4 {back}", -back)} /> }
    };
    let dot = |y: i32| html! { <circle cy={y.to_string()} r="4" /> };
    match step.event.kind {
        EventKind::Pull => arrow(consumer_y, y),
        EventKind::Resume => dot(y),
        EventKind::Yield => {
            let value = clipped(step.event.value.as_deref().unwrap_or_default(), 7);
            html! { <>{arrow(y, consumer_y)}{dot(y)}<text y={(y - 7).to_string()}>{value}</text></> }
        }
        EventKind::Splice => html! { <path d={format!("M-5 {y}l5-5 5 5-5 5z")} /> },
        EventKind::End => html! { <path d={format!("M-4 {}h8v8h-8z", y - 4)} /> },
        EventKind::Throw | EventKind::Close => html! { <path d={format!("M-4 {}l8 8m0-8-8 8", y - 4)} /> },
    }
}
