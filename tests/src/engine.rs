//! Runs a program in this process as `liftlab run` would, and validates each stage on the way.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use compiler_core::diagnostic::Diagnostic;
use compiler_core::editor::Language;
use compiler_core::front_end::Output;
use compiler_core::ir::{self, Program};
use compiler_core::{Options, Project, optimise};
use data_readers::{Files, OutputFormat};
use wasm_runtime::native::{self, Effort, MachineCode};
use wasm_runtime::{Failure, Limits, Session};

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
    let effort = if engine == Engine::Optimised { Effort::Full } else { Effort::Least };
    native::with_large_stack(|| Trial::new(name, text, files, effort).run(engine, limits))
}

/// A program to run on several engines, which share the stages that they have in common. It needs a large stack.
pub struct Trial {
    project: Project,
    data: Rc<Files>,
    effort: Effort,
    checked: OnceCell<Output>,
    optimised: OnceCell<Result<MachineCode, Box<Diagnostic>>>,
}

impl Trial {
    pub fn new(name: &str, text: &str, files: &[(&str, &[u8])], effort: Effort) -> Self {
        let (project, data) = project(name, text, files);
        Self { project, data, effort, checked: OnceCell::new(), optimised: OnceCell::new() }
    }

    pub fn run(&self, engine: Engine, limits: Limits) -> Outcome {
        let sources = self.project.sources();
        let has_elotos = sources.iter().any(|(_, file)| Language::of(&file.name) == Language::Elotos);
        let output = match engine {
            Engine::Reference if has_elotos => &validated(self.project.analyse_for_reference()),
            _ => self.checked(),
        };
        let render = |diagnostic: &Diagnostic| diagnostic.render(sources, false) + "\n\n";
        let mut outcome = Outcome { err: output.diagnostics.iter().map(render).collect(), ..Outcome::default() };

        let out = Rc::new(RefCell::new(String::new()));
        let session = Session::new(out.clone(), self.data.clone(), OutputFormat::Text, limits);
        match output.program.as_ref().map(|program| self.execute(program, engine, session, &limits)) {
            Some(Ok(Ok(()))) => {}
            Some(Ok(Err(failure))) => {
                outcome.err += &(failure.render(Some(sources)) + "\n");
                outcome.status = 3;
            }
            Some(Err(refusal)) => {
                outcome.err += &render(&refusal);
                outcome.status = 1;
            }
            None => outcome.status = 1,
        }
        Outcome { out: out.take(), ..outcome }
    }

    /// How the run ended, unless the back end refused the program.
    fn execute(
        &self,
        program: &Program,
        engine: Engine,
        session: Session,
        limits: &Limits,
    ) -> Result<Result<(), Failure>, Box<Diagnostic>> {
        let optimised = || self.optimised.get_or_init(|| self.compile(true, limits)).as_ref().map_err(Clone::clone);
        Ok(match engine {
            Engine::Reference => native::evaluate(program, self.project.sources(), session),
            Engine::Unoptimised => self.compile(false, limits)?.run(session),
            Engine::Optimised => optimised()?.run(session),
            Engine::HeapFrames => optimised()?.run_on_heap_frames(session),
        })
    }

    fn checked(&self) -> &Output {
        self.checked.get_or_init(|| validated(self.project.analyse(None)))
    }

    /// The program must have no errors.
    pub fn module(&self, optimise: bool) -> Result<Vec<u8>, Box<Diagnostic>> {
        let mut program = self.checked().program.clone().expect("the program has no errors");
        if optimise {
            optimise::optimise(&mut program, optimise::Options::default());
            validate(&program, "the optimiser");
        }
        Ok(self.project.emit(program, Options { optimise: false, ..Options::default() })?.bytes)
    }

    fn compile(&self, optimise: bool, limits: &Limits) -> Result<MachineCode, Box<Diagnostic>> {
        let code = MachineCode::new(&self.module(optimise)?, limits, self.effort);
        Ok(code.unwrap_or_else(|failure| panic!("the back end gave an invalid module: {}", failure.render(None))))
    }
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

fn validated(output: Output) -> Output {
    let has_errors = output.diagnostics.iter().any(Diagnostic::is_error);
    assert_eq!(output.program.is_none(), has_errors, "there must be either a program or an error");
    output.program.iter().for_each(|program| validate(program, "the front end"));
    output
}

fn validate(program: &Program, maker: &str) {
    if let Err(error) = ir::validate(program) {
        panic!("{maker} gave invalid IR: {error}");
    }
}
