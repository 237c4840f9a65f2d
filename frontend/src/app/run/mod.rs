//! One run of the program: what it has done so far, and the controls that start and stop it.

mod console;
mod controls;
mod driver;

use std::cell::RefCell;
use std::rc::Rc;

use compiler_core::backend::trace;
pub use console::{Console, ConsoleView};
pub use controls::{RunControls, RunStatus};
use data_readers::Shown;
pub use driver::use_runs;
use liftlab_frontend::protocol::{Build, Program, RunEvent};
use wasm_runtime::Failure;

use crate::glue::Execution;
use crate::shared::Shared;
use crate::shown::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Plain,
    Trace,
    /// Evaluates the E-LOTOS expression box.
    Evaluate,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Idle,
    Compiling,
    /// The program has errors.
    Refused,
    /// The compiler crashed or could not be fetched, as this message says.
    Crashed(String),
    Running,
    Finished,
    Failed(Failure),
    Stopped,
}

#[derive(Clone, Default, PartialEq)]
pub struct Run {
    /// Tells this run from those before it.
    pub serial: u32,
    pub mode: Mode,
    pub phase: Phase,
    /// As it was when the run began.
    pub program: Option<Shared<Program>>,
    pub build: Option<Shared<Build>>,
    pub execution: Option<Shared<Execution>>,
    pub console: Console,
    pub values: Vec<Value>,
    pub has_dropped_values: bool,
    pub trace: Shared<RefCell<Vec<trace::Event>>>,
    /// The length of `trace`, which grows in place.
    pub steps: usize,
    pub milliseconds: Option<f64>,
}

pub enum Event {
    Compiled(Shared<Build>),
    Crashed(String),
    Started(Shared<Execution>),
    /// A paused stream has been asked for more.
    Resumed,
    Posted(Vec<RunEvent>),
}

impl Run {
    pub fn is_active(&self) -> bool {
        matches!(self.phase, Phase::Compiling | Phase::Running)
    }

    pub fn cleared(&self) -> Self {
        Self { serial: self.serial + 1, ..Self::default() }
    }

    pub fn next(&self, mode: Mode, program: Program) -> Self {
        Self { mode, phase: Phase::Compiling, program: Some(Shared::new(program)), ..self.cleared() }
    }

    pub fn stop(&mut self) {
        if self.is_active() {
            self.phase = Phase::Stopped;
        }
    }

    pub fn report(&mut self, event: Event) {
        match event {
            Event::Posted(events) => events.into_iter().for_each(|event| self.take(event)),
            _ if self.phase == Phase::Stopped => {}
            Event::Compiled(build) => {
                self.phase = if build.module.length() == 0 { Phase::Refused } else { Phase::Running };
                self.build = Some(build);
            }
            Event::Crashed(message) => self.phase = Phase::Crashed(message),
            Event::Started(execution) => self.execution = Some(execution),
            Event::Resumed => self.phase = Phase::Running,
        }
    }

    fn take(&mut self, event: RunEvent) {
        match event {
            RunEvent::Text(text) => self.console.push(text),
            RunEvent::TooManyValues => self.has_dropped_values = true,
            RunEvent::Show { shapes, row, is_stream } => {
                self.values.push(Value::new(Shown::new(Rc::new(shapes), row, is_stream), false));
            }
            RunEvent::Rows { show, count, bytes, ended } => {
                if let Some(value) = self.values.get_mut(show as usize) {
                    value.push(count, &bytes.to_vec(), ended);
                }
            }
            RunEvent::Trace(event) => {
                self.trace.borrow_mut().push(event);
                self.steps += 1;
            }
            RunEvent::Ended { failure, milliseconds } if self.is_active() => {
                self.phase = failure.map_or(Phase::Finished, Phase::Failed);
                *self.milliseconds.get_or_insert_default() += milliseconds;
            }
            RunEvent::Ended { .. } | RunEvent::Progress(_) => {}
        }
    }
}
