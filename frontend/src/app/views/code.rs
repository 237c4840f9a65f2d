//! A piece of Xen outside the editor, coloured by the compiler.

use compiler_core::editor::{Highlight, Offsets};
use liftlab_frontend::protocol::{Question, decode, encode};
use yew::prelude::*;

use super::answer::use_answer;
use crate::project::Project;
use crate::state::Store;

/// Longer text would make too many elements.
const MOST_COLOURED: usize = 20_000;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub text: String,
}

#[component]
pub fn Code(Props { store, text }: &Props) -> Html {
    let mut program = Project::default().program();
    program.files[0].text = text[..text.floor_char_boundary(MOST_COLOURED)].to_owned();
    let question = Question::about(program);
    let answer = use_answer(store, "highlight", question.clone(), decode::<Vec<Highlight>>);
    let current = answer.latest.filter(|latest| latest.0 == question);
    let offsets = Offsets::new(text);
    let (mut parts, mut done) = (Vec::new(), 0);
    for Highlight { range, style } in current.iter().flat_map(|current| &current.1) {
        let (start, end) = (offsets.to_bytes(range.from) as usize, offsets.to_bytes(range.to) as usize);
        let class = format!("syntax-{}", encode(style).as_string().unwrap_or_default());
        parts.push(html! { <>{&text[done..start]}<span {class}>{&text[start..end]}</span></> });
        done = end;
    }
    html! { <code>{parts}{&text[done..]}</code> }
}
