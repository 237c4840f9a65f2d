//! Standard output and standard error. Nothing here panics when one of them is closed.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use compiler_core::diagnostic::{Diagnostic, printable};
use compiler_core::source::SourceMap;
use wasm_runtime::Output;

use crate::exit::Exit;

/// Any more are only counted.
const SHOWN_DIAGNOSTICS: usize = 100;
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Exit> {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).map_err(|error| Exit::failed(error.into(), None))
}

pub fn print_error(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}

pub fn say(level: &str, message: impl Display) {
    print_error(&printable(&format!("{level}: {message}")));
}

/// Prints errors before warnings, so that a flood of warnings cannot hide them.
pub fn report(diagnostics: &[Diagnostic], sources: &SourceMap) {
    let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    for diagnostic in errors.iter().chain(&warnings).take(SHOWN_DIAGNOSTICS) {
        print_error(&format!("{}\n", diagnostic.render(sources, colour)));
    }
    if diagnostics.len() > SHOWN_DIAGNOSTICS {
        say("note", format!("{} more are not shown", diagnostics.len() - SHOWN_DIAGNOSTICS));
    }
}

/// Standard output with a buffer that a timer empties, so that text arrives promptly even if the program then
/// falls silent, without a system call for each line.
pub struct PromptOutput(Arc<Mutex<Buffer>>);

struct Buffer {
    writer: BufWriter<Stdout>,
    /// What the timer ran into, for the next write to report.
    error: Option<io::Error>,
}

impl PromptOutput {
    pub fn start() -> Self {
        let buffer = Buffer { writer: BufWriter::with_capacity(1 << 16, io::stdout()), error: None };
        let output = Self(Arc::new(Mutex::new(buffer)));
        let shared = Arc::downgrade(&output.0);
        std::thread::spawn(move || {
            while let Some(mut output) = shared.upgrade().map(Self) {
                output.lock().error = output.flush().err();
                std::thread::sleep(FLUSH_INTERVAL);
            }
        });
        output
    }

    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Output for PromptOutput {
    fn write(&mut self, text: &str) -> io::Result<()> {
        let mut buffer = self.lock();
        buffer.error.take().map_or_else(|| buffer.writer.write_all(text.as_bytes()), Err)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut buffer = self.lock();
        buffer.error.take().map_or_else(|| buffer.writer.flush(), Err)
    }
}
