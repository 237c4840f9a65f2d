//! Carries out the run that the store describes: compiles it, starts a worker, and ends that worker.

use std::cell::RefCell;
use std::rc::Rc;

use liftlab_frontend::protocol::{Build, Program, Question, RunEvent, decode, encode};
use yew::prelude::*;

use super::{Event, Mode, Phase};
use crate::glue::{self, Execution, Listener};
use crate::shared::Shared;
use crate::state::{Action, Dispatcher, Store};

#[hook]
pub fn use_runs(store: &Store) {
    let run = &store.run;
    let (dispatcher, mode) = (store.dispatcher(), run.mode);
    let program = run.program.clone().filter(|_| run.phase != Phase::Stopped);
    use_effect_with((run.serial, program), move |(serial, program)| {
        // The task holds this weakly, so that a run which is no longer wanted is never started.
        let worker = Rc::new(RefCell::new(None));
        if let Some(program) = program.clone() {
            let (serial, slot) = (*serial, Rc::downgrade(&worker));
            wasm_bindgen_futures::spawn_local(async move {
                let report = |event| dispatcher.dispatch(Action::Report(serial, event));
                let method = if mode == Mode::Trace { "trace" } else { "compile" };
                let build =
                    match glue::ask(method, encode(&Question::about(Program::clone(&program))), &dispatcher).await {
                        Ok(answer) => Shared::new(decode::<Build>(answer)),
                        Err(message) => return report(Event::Crashed(message)),
                    };
                let slot = slot.upgrade().filter(|_| build.module.length() > 0);
                let started = slot.map(|slot| {
                    let worker = Worker::start(&build, &program, serial, dispatcher.clone());
                    slot.borrow_mut().insert(worker).execution.clone()
                });
                report(Event::Compiled(build));
                started.map(Event::Started).into_iter().for_each(report);
            });
        }
        move || drop(worker)
    });
}

/// Dropping it ends the worker.
struct Worker {
    execution: Shared<Execution>,
    _deliver: Listener,
}

impl Worker {
    fn start(build: &Build, program: &Program, serial: u32, store: Dispatcher) -> Self {
        let deliver = Listener::new(move |events| {
            let events: Vec<RunEvent> = decode(events);
            let progress = events.iter().rev().find_map(|event| match event {
                RunEvent::Progress(progress) => Some(progress.clone()),
                _ => None,
            });
            if progress.is_some() {
                store.dispatch(Action::Progress(progress));
            }
            store.dispatch(Action::Report(serial, Event::Posted(events)));
        });
        let execution = Execution::new(&build.module, encode(&program.data), deliver.as_ref());
        Self { execution: Shared::new(execution), _deliver: deliver }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.execution.stop();
    }
}
