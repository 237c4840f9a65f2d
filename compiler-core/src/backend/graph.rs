//! Generators as graphs, for people to look at.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use crate::source::{SourceMap, Span};

/// A graph shows no more transitions than this from one state, since their number can grow with the square of the code.
pub const MAX_TRANSITIONS: usize = 64;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub name: String,
    /// `span.is_user()` tells the program's generators from the library's.
    pub span: Span,
    /// The start is first and the end is last. States are referred to by their position here.
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub kind: StateKind,
    /// The yield that the machine rests at; the whole generator for the start and the end.
    pub span: Span,
    /// The locals that are live here, and so are kept in the cursor.
    pub saved: Vec<SavedLocal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StateKind {
    Start,
    Yield,
    /// Waits while another stream's elements pass through.
    Splice,
    /// Hands over to another stream for good, and keeps nothing.
    TailSplice,
    End,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedLocal {
    /// As in the source, or a description in parentheses such as `(cursor for x)`.
    pub name: String,
    pub ty: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub kind: TransitionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TransitionKind {
    /// The consumer asks for the next element.
    Next,
    /// Likewise, but only by way of a `catch`.
    Catch,
    /// The consumer gives up, and cleanups run.
    Close,
}

/// The machines as text.
pub fn print(machines: &[Machine], sources: &SourceMap) -> String {
    let place = |span: Span| match sources.get(span.file) {
        Some(file) => format!(" ({}:{})", file.name, file.line_column(span.start).line),
        None => String::new(),
    };
    let mut text = String::new();
    for machine in machines {
        let gap = if text.is_empty() { "" } else { "\n" };
        _ = writeln!(text, "{gap}machine {}{}", machine.name, place(machine.span));
        for (number, state) in machine.states.iter().enumerate() {
            let what = match state.kind {
                StateKind::Start => "start".to_owned(),
                StateKind::Yield => format!("yield{}", place(state.span)),
                StateKind::Splice => format!("splice{}", place(state.span)),
                StateKind::TailSplice => format!("tail splice{}", place(state.span)),
                StateKind::End => "end".to_owned(),
            };
            _ = writeln!(text, "  state {number}: {what}");
            if !state.saved.is_empty() {
                let saved: Vec<_> = state.saved.iter().map(|local| format!("{}: {}", local.name, local.ty)).collect();
                _ = writeln!(text, "    saves {}", saved.join(", "));
            }
            for transition in machine.transitions.iter().filter(|transition| transition.from == number) {
                let cause = match transition.kind {
                    TransitionKind::Next => "next",
                    TransitionKind::Catch => "catch",
                    TransitionKind::Close => "close",
                };
                _ = writeln!(text, "    {cause} -> {}", transition.to);
            }
        }
    }
    text
}
