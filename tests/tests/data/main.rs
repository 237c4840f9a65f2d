//! What case files cannot hold: binary files, large and generated files, schemas, and the result view.

mod declarations;
mod generated;
mod large;
mod sqlite;
mod view;

use liftlab_tests::{Engine, Outcome, run};

/// Runs on the reference evaluator and as users get it, which must agree.
#[track_caller]
fn outcome(program: &str, files: &[(&str, &[u8])]) -> Outcome {
    let outcome = run("main.xen", program, files, Engine::Optimised);
    let reference = run("main.xen", program, files, Engine::Reference);
    assert_eq!((&outcome.out, outcome.status), (&reference.out, reference.status), "{}{}", outcome.err, reference.err);
    outcome
}

#[track_caller]
fn output(program: &str, files: &[(&str, &[u8])]) -> String {
    let outcome = outcome(program, files);
    assert_eq!(outcome.status, 0, "{}\n{program}", outcome.err);
    outcome.out
}

fn attached(name: &str, bytes: &[u8]) -> data_readers::Files {
    let mut files = data_readers::Files::new();
    files.attach(name, std::rc::Rc::new(bytes.to_vec()));
    files
}
