//! Runs a program in this process as `liftlab run` would, and validates each stage on the way.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use compiler_core::diagnostic::Diagnostic;
use compiler_core::ir::{self, Program};
use compiler_core::{Options, Project, optimise};
use data_readers::{Files, OutputFormat};
use wasm_runtime::{Failure, Limits, Session, native};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Reference,
    /// Wasm from the IR as the front end gave it.
    Unoptimised,
    /// Wasm as users get it.
    Optimised,
    /// Optimised Wasm, with every recursive call on a heap frame.
    HeapFrames,
}

impl Engine {
    pub const ALL: [Self; 4] = [Self::Reference, Self::Unoptimised, Self::Optimised, Self::HeapFrames];
}

/// Standard output, standard error and the exit status.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub out: String,
    pub err: String,
    pub status: u8,
}

/// Runs a program with source and data files beside it. Invalid IR and invalid Wasm panic.
pub fn run(name: &str, text: &str, files: &[(&str, &[u8])], engine: Engine) -> Outcome {
    // Only so that a wrong endless loop fails its own test.
    let limits = Limits { time: Some(Duration::from_secs(300)), output: 64 << 20, ..Limits::default() };
    run_with(name, text, files, engine, limits)
}

/// As [`run`], under the given limits.
pub fn run_with(name: &str, text: &str, files: &[(&str, &[u8])], engine: Engine, limits: Limits) -> Outcome {
    native::with_large_stack(|| {
        let (project, data) = project(name, text, files);
        let output = if engine == Engine::Reference { project.analyse_for_reference() } else { project.analyse(None) };
        let has_errors = output.diagnostics.iter().any(Diagnostic::is_error);
        assert_eq!(output.program.is_none(), has_errors, "there must be either a program or an error");
        let render = |diagnostic: &Diagnostic| diagnostic.render(project.sources(), false) + "\n\n";
        let mut outcome = Outcome { err: output.diagnostics.iter().map(render).collect(), ..Outcome::default() };

        let out = Rc::new(RefCell::new(String::new()));
        let session = Session::new(out.clone(), data, OutputFormat::Text, limits);
        match output.program.map(|program| execute(&project, program, engine, session)) {
            Some(Ok(Ok(()))) => {}
            Some(Ok(Err(failure))) => {
                outcome.err += &(failure.render(Some(project.sources())) + "\n");
                outcome.status = 3;
            }
            Some(Err(refusal)) => {
                outcome.err += &render(&refusal);
                outcome.status = 1;
            }
            None => outcome.status = 1,
        }
        Outcome { out: out.take(), ..outcome }
    })
}

/// A program with source and data files beside it.
pub fn project(name: &str, text: &str, files: &[(&str, &[u8])]) -> (Project, Rc<Files>) {
    let (mut project, mut data) = (Project::new(name, text), Files::new());
    for &(name, bytes) in files {
        if name.ends_with(".elotos") || name.ends_with(".xen") {
            project.add_source(name, &data_readers::decode_text(bytes));
        } else {
            data.attach(name, Rc::new(bytes.to_vec()));
        }
    }
    let data = Rc::new(data);
    project.attach(data.clone());
    (project, data)
}

/// How the run ended, unless the back end refused the program.
fn execute(
    project: &Project,
    mut program: Program,
    engine: Engine,
    session: Session,
) -> Result<Result<(), Failure>, Box<Diagnostic>> {
    validate(&program, "the front end");
    match engine {
        Engine::Reference => return Ok(native::evaluate(&program, project.sources(), session)),
        Engine::Unoptimised => {}
        Engine::Optimised | Engine::HeapFrames => {
            optimise::optimise(&mut program, optimise::Options::default());
            validate(&program, "the optimiser");
        }
    }
    let wasm = project.emit(program, Options { optimise: false, ..Options::default() })?.bytes;
    if let Err(error) = wasmparser::Validator::new().validate_all(&wasm) {
        panic!("the back end gave an invalid module: {error}");
    }
    Ok(match engine {
        Engine::Optimised => native::run(&wasm, session),
        Engine::HeapFrames => native::run_on_heap_frames(&wasm, session),
        _ => native::run_hastily(&wasm, session),
    })
}

fn validate(program: &Program, maker: &str) {
    if let Err(error) = ir::validate(program) {
        panic!("{maker} gave invalid IR: {error}");
    }
}
