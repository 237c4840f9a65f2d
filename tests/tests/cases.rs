//! Runs the cases under `tests/cases` and the programs under `tests/csharp` on every engine.
//! `ENGINES=reference,optimised` picks some of the engines.

use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};
use liftlab_tests::{Engine, cases, files_under, mono, repository};

fn main() {
    let mut trials = Vec::new();
    for case in cases::all() {
        trials.push(Trial::test(case.name.clone(), move || on_each_engine(|engine| case.judge(&case.run(engine)))));
    }
    let has_mono = mono::is_installed();
    for path in files_under(&repository("tests/csharp"), "cs") {
        trials.extend(csharp_trials(&path, has_mono));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// Liftlab and Mono must both print what the `.out` file holds.
fn csharp_trials(path: &Path, has_mono: bool) -> [Trial; 2] {
    let name = path.file_name().unwrap().display().to_string();
    let source = fs::read_to_string(path).unwrap();
    let expected = fs::read_to_string(path.with_extension("out")).unwrap();
    let on_mono = Trial::test(format!("mono/{name}"), {
        let (source, expected) = (source.clone(), expected.clone());
        move || Ok(same_lines(&expected, &mono::run(&source)?)?)
    });
    let on_liftlab = Trial::test(format!("csharp/{name}"), move || {
        on_each_engine(|engine| match liftlab_tests::run(&name, &source, &[], engine) {
            outcome if outcome.status == 0 => same_lines(&expected, &outcome.out),
            outcome => Err(outcome.err),
        })
    });
    [on_mono.with_ignored_flag(!has_mono), on_liftlab]
}

fn same_lines(expected: &str, got: &str) -> Result<(), String> {
    let pairs = expected.lines().zip(got.lines()).filter(|(expected, got)| expected != got);
    let differences: String = pairs.map(|(expected, got)| format!("\nexpected: {expected}\n     got: {got}")).collect();
    if expected == got {
        return Ok(());
    }
    Err(format!("{} lines, expected {}{differences}", got.lines().count(), expected.lines().count()))
}

fn on_each_engine(check: impl Fn(Engine) -> Result<(), String>) -> Result<(), Failed> {
    let chosen = std::env::var("ENGINES").map(|names| names.to_lowercase()).ok();
    let is_chosen = |engine: &Engine| {
        chosen.as_ref().is_none_or(|names| names.split(',').any(|name| name == format!("{engine:?}").to_lowercase()))
    };
    let engines: Vec<_> = Engine::ALL.into_iter().filter(is_chosen).collect();
    assert!(!engines.is_empty(), "ENGINES names none of {:?}", Engine::ALL);
    engines.into_iter().try_for_each(|engine| check(engine).map_err(|fault| format!("on {engine:?}: {fault}").into()))
}
