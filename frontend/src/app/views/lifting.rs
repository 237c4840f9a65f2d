//! How the expression at the cursor got its type, one lifting rule at a time.

use compiler_core::editor::{Explanation, Location};
use compiler_core::facts::Rule;
use liftlab_frontend::protocol::{Question, decode};
use yew::prelude::*;

use super::answer::use_answer;
use crate::state::StoreProps;
use crate::widgets::{Icon, empty_state, prose};
use crate::{glue, words};

#[component]
pub fn LiftingView(StoreProps { store }: &StoreProps) -> Html {
    let question = Question { file: store.active.clone(), offset: store.cursor, ..Question::about(store.program()) };
    let answer = use_answer(store, "explain", question, decode::<Vec<Explanation>>);
    let Some(latest) = answer.latest.filter(|latest| !latest.1.is_empty()) else {
        let text = "Put the cursor in an expression such as `books.author.last`, to see each rule that carries a member, a call or an operator into a stream, a tuple or a union.";
        return empty_state(Icon::Layers, "How did it get that type?", text, Html::default());
    };
    let (question, steps) = &*latest;
    let step = |(index, step): (usize, &Explanation)| {
        let before = index.checked_sub(1).map_or("", |before| &steps[before].source);
        let added = step.source.strip_prefix(before).unwrap_or(&step.source);
        let location = Location { file: question.file.clone(), range: step.range };
        html! {
            <li onmouseenter={move |_| glue::point_at(Some(&location))} onmouseleave={|_| glue::point_at(None)}>
                <code class="step-source">
                    <span class="muted">{words::clipped(before, 60)}</span>
                    <mark>{if added.starts_with(char::is_whitespace) { " " } else { "" }}{words::clipped(added, 160)}</mark>
                </code>
                {rules(&step.rules)}
                <code class="step-type"><span class="muted">{": "}</span>{&step.ty}</code>
            </li>
        }
    };
    html! {
        <>
            <ol class="derivation">{for steps.iter().enumerate().map(step)}</ol>
            if steps.iter().all(|step| step.rules.is_empty()) {
                <p class="derivation-note muted">{"Nothing is lifted here."}</p>
            }
        </>
    }
}

/// Each rule hands on to the next, inside it.
fn rules(chain: &[Rule]) -> Html {
    let Some((rule, inner)) = chain.split_first() else { return Html::default() };
    html! { <div class="rule"><p><span class="badge">{&rule.name}</span>{" "}{prose(&rule.explanation)}</p>{rules(inner)}</div> }
}
