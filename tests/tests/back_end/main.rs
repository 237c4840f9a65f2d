//! The back end, below the level of the languages.

mod depth;
mod inspection;
mod limits;
mod random;

use std::cell::RefCell;
use std::rc::Rc;

use compiler_core::backend::{self, Module};
use compiler_core::ir::{self, Program};
use compiler_core::source::SourceMap;
use compiler_core::{Options, Project, optimise};
use data_readers::{Files, OutputFormat};
use liftlab_tests::setting;
use wasm_runtime::native::{self, Effort, MachineCode};
use wasm_runtime::{Failure, Limits, Session};

const UNOPTIMISED: Options = Options { optimise: false, fuse: false, trace: false };

fn build(text: &str, options: Options) -> (Project, Module) {
    let project = Project::new("main.xen", text);
    let output = project.analyse(None);
    let program = output.program.unwrap_or_else(|| panic!("{:?}", output.diagnostics));
    let module = project.emit(program, options).unwrap();
    (project, module)
}

fn output_of(run: impl FnOnce(Session) -> Result<(), Failure>) -> String {
    let out = Rc::new(RefCell::new(String::new()));
    let ending = run(Session::new(out.clone(), Rc::new(Files::new()), OutputFormat::Text, Limits::default()));
    out.take() + &ending.err().map(|failure| failure.render(None)).unwrap_or_default()
}

fn output_on_heap_frames(wasm: &[u8]) -> String {
    output_of(|session| MachineCode::new(wasm, &Limits::default(), Effort::Least)?.run_on_heap_frames(session))
}

fn emit(program: &Program, sources: &SourceMap, trace: bool) -> Module {
    let module = backend::emit(program, sources, &backend::Options { trace }).expect("the program is not too large");
    if let Err(error) = wasmparser::Validator::new().validate_all(&module.bytes) {
        panic!("invalid module: {error}");
    }
    module
}

#[test]
fn random_core_programs_agree_with_the_reference_evaluator() {
    let first = setting("SEED", 0);
    for seed in first..first + setting("PROGRAMS", 12) {
        native::with_large_stack(|| {
            println!("seed {seed}");
            let (mut program, mut sources) = (random::program(seed), SourceMap::default());
            sources.add("random", "");
            ir::validate(&program).unwrap();
            let expected = output_of(|session| native::evaluate(&program, &sources, session));
            let wasm = emit(&program, &sources, seed % 4 == 3).bytes;
            assert_eq!(output_of(|session| native::run(&wasm, session)), expected, "unoptimised");
            assert_eq!(output_on_heap_frames(&wasm), expected, "heap frames");

            optimise::optimise(&mut program, optimise::Options::default());
            ir::validate(&program).unwrap();
            let evaluated = output_of(|session| native::evaluate(&program, &sources, session));
            assert_eq!(evaluated, expected, "optimised, on the reference evaluator");
            let wasm = emit(&program, &sources, false).bytes;
            assert_eq!(output_of(|session| native::run(&wasm, session)), expected, "optimised");
        });
    }
}
