//! The ways in which a command ends early. The statuses are a public interface.

use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use compiler_core::source::SourceMap;
use wasm_runtime::{Failure, FailureKind};

use crate::terminal;

/// Whatever there was to say has been said by the time one of these exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// The reader of the output has all that it wants.
    Quietly = 0,
    CompileError = 1,
    Usage = 2,
    Failure = 3,
}

impl Exit {
    pub fn saying(self, message: impl Display) -> Self {
        terminal::say("error", message);
        self
    }

    pub fn cannot_read(path: &Path, error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ if path.is_dir() => "it is a folder".to_owned(),
            _ => error.to_string(),
        };
        Self::Usage.saying(format!("cannot read {}: {cause}", path.display()))
    }

    pub fn cannot_write(path: &Path, error: io::Error) -> Self {
        Self::Failure.saying(format!("cannot write {}: {error}", path.display()))
    }

    pub fn failed(failure: Failure, sources: Option<&SourceMap>) -> Self {
        if failure.kind == FailureKind::OutputClosed {
            return Self::Quietly;
        }
        terminal::print_error(&failure.render(sources));
        match failure.kind {
            FailureKind::OutputLimit => terminal::say("help", "raise the limit with --max-output"),
            FailureKind::BadModule => return Self::Usage,
            _ => {}
        }
        Self::Failure
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
