//! Errors and warnings, each with its place, its explanation and its fix.

use compiler_core::editor::{Location, Problem};
use liftlab_frontend::protocol::encode;
use yew::prelude::*;

use crate::widgets::{Icon, icon, prose};
use crate::{glue, words};

const MOST_LISTED: usize = 50;

pub fn problem_list(problems: &[Problem], read_only: bool) -> Html {
    html! {
        <ul class="problems">
            {for problems.iter().take(MOST_LISTED).map(|found| problem(found, read_only))}
            if problems.len() > MOST_LISTED {
                <li class="muted">{format!("and {} more", words::grouped(problems.len() - MOST_LISTED))}</li>
            }
        </ul>
    }
}

fn problem(problem: &Problem, read_only: bool) -> Html {
    let (class, picture, severity) = if problem.is_error {
        ("problem error", Icon::Error, "Error: ")
    } else {
        ("problem", Icon::Warning, "Warning: ")
    };
    let place = format!("{}:{}:{}", problem.location.file, problem.line, problem.column);
    let details =
        [&problem.label].into_iter().chain(&problem.notes).chain(&problem.hint).filter(|text| !text.is_empty());
    let fix = problem.fix.as_ref().filter(|_| !read_only).map(|fix| {
        let edit = fix.edit.clone();
        html! { <button class="button small" onclick={move |_| glue::apply_edit(encode(&edit))}>{prose(&fix.title)}</button> }
    });
    html! {
        <li {class}>
            {icon(picture)}
            <p>
                <span class="visually-hidden">{severity}</span>
                <span class="tip-title">{prose(&problem.message)}</span>
                {" "}{link(&problem.location, place.into())}
            </p>
            {for details.map(|text| html! { <p class="muted">{prose(text)}</p> })}
            {for problem.related.iter().map(|related| link(&related.location, prose(&related.text)))}
            {fix}
        </li>
    }
}

fn link(location: &Location, text: Html) -> Html {
    let location = location.clone();
    html! { <button class="link-button" onclick={move |_| glue::reveal(&location)}>{text}</button> }
}
