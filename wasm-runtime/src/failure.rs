//! Why a run ended badly, and where.

use std::fmt::{self, Write};

use compiler_core::diagnostic::printable;
use compiler_core::source::SourceMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub kind: FailureKind,
    /// A few words, such as `uncaught FormatException`.
    pub title: String,
    /// May be empty.
    pub message: String,
    /// The user's own functions, innermost first.
    pub stack: Vec<Frame>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FailureKind {
    Exception,
    Recursion,
    Memory,
    OutputLimit,
    Timeout,
    /// The reader of the output went away, as `head` does. Nothing is wrong.
    OutputClosed,
    OutputFailed,
    /// The module is damaged or from another version, or the engine lacks a feature that it needs.
    BadModule,
    /// A bug in Liftlab.
    Internal,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub function: String,
    pub file: String,
    pub line: u32,
    pub column: u32,
}

/// Longer traces lose their outer end.
const SHOWN_FRAMES: usize = 20;
/// Longer source lines are cut, in characters.
const SHOWN_WIDTH: usize = 120;

impl Failure {
    pub fn new(kind: FailureKind, title: impl Into<String>, message: impl Into<String>) -> Self {
        Self { kind, title: title.into(), message: message.into(), stack: Vec::new() }
    }

    pub fn internal(cause: impl fmt::Display) -> Self {
        Self::new(FailureKind::Internal, "internal error", format!("{cause}. This is a bug in Liftlab."))
    }

    pub(crate) fn bad_module(cause: impl fmt::Display) -> Self {
        Self::new(FailureKind::BadModule, "cannot run this module", cause.to_string())
    }

    pub(crate) fn stack_overflow() -> Self {
        Self::new(FailureKind::Recursion, "stack overflow", "the recursion is too deep for this engine")
    }

    pub(crate) fn with_stack(self, stack: Vec<Frame>) -> Self {
        Self { stack, ..self }
    }

    /// The message and the stack trace, with each frame's source line if `sources` has its file.
    pub fn render(&self, sources: Option<&SourceMap>) -> String {
        let mut text = format!("error: {self}");
        let mut runs = self.stack.chunk_by(Frame::eq);
        for run in runs.by_ref().take(SHOWN_FRAMES) {
            let Frame { function, file, line, column } = &run[0];
            _ = write!(text, "\n  at {function} ({file}:{line}:{column})");
            if run.len() > 1 {
                text += ", repeatedly";
            }
            if let Some(source) = sources.and_then(|sources| sources.get(sources.find(file)?)?.line(*line)) {
                _ = write!(text, "\n{line:>6} | {}", excerpt(source, *column as usize));
            }
        }
        if runs.next().is_some() {
            text += "\n  and more";
        }
        printable(&text)
    }
}

/// The part of a line around a column.
fn excerpt(line: &str, column: usize) -> String {
    let skipped = if column > SHOWN_WIDTH { column - SHOWN_WIDTH / 2 } else { 0 };
    let mut rest = line.chars().skip(skipped);
    let shown: String = rest.by_ref().take(SHOWN_WIDTH).collect();
    let dots = |cut| if cut { "…" } else { "" };
    format!("{}{}{}", dots(skipped > 0), shown.trim(), dots(rest.next().is_some()))
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.message.is_empty() { f.write_str(&self.title) } else { write!(f, "{}: {}", self.title, self.message) }
    }
}

impl std::error::Error for Failure {}

impl From<std::io::Error> for Failure {
    /// For errors in writing the output.
    fn from(error: std::io::Error) -> Self {
        let closed = error.kind() == std::io::ErrorKind::BrokenPipe;
        let kind = if closed { FailureKind::OutputClosed } else { FailureKind::OutputFailed };
        Self::new(kind, "cannot write the output", error.to_string())
    }
}
