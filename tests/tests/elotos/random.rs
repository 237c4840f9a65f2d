//! Random programs, on every engine, against the generator's own evaluation.
//!
//! `PROGRAMS=10000 SEED=1000 cargo test --test elotos random -- --nocapture` makes a long run.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use compiler_core::editor::Language;
use compiler_core::source::FileId;
use liftlab_tests::choices::{Choices, shrink};
use liftlab_tests::elotos::{Program, generate};
use liftlab_tests::{Engine, Trial, setting};
use wasm_runtime::Limits;
use wasm_runtime::native::{self, Effort};

use crate::MAIN;

/// The first of these engines that goes wrong, and what it gave.
fn fault(program: &Program, engines: &[Engine]) -> Option<(Engine, String)> {
    let limits = Limits { time: Some(Duration::from_secs(30)), ..Limits::default() };
    native::with_large_stack(|| {
        let trial = Trial::new(MAIN, &program.text, &[], Effort::Least);
        engines.iter().find_map(|&engine| {
            let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| trial.run(engine, limits))) else {
                return Some((engine, "a panic".into()));
            };
            let errors: Vec<_> = outcome.err.split("\n\n").filter(|message| !message.starts_with("warning")).collect();
            (outcome.out != program.output).then(|| (engine, format!("{}\n{}", outcome.out, errors.join("\n"))))
        })
    })
}

#[test]
fn random_programs_print_what_the_paper_says() {
    let first = setting("SEED", 0);
    for seed in first..first + setting("PROGRAMS", 12) {
        let mut choices = Choices::seeded(seed);
        let program = generate(&mut choices);
        if let Some((engine, _)) = fault(&program, &Engine::ALL) {
            let replay = |made: &[u32]| generate(&mut Choices::replay(made));
            let small = replay(&shrink(choices.made().to_vec(), |made| fault(&replay(made), &[engine]).is_some()));
            let found = fault(&small, &[engine]).map(|(_, found)| found).unwrap_or_default();
            panic!("seed {seed} fails on {engine:?}:\n{}\nexpected {}but got {found}", small.text, small.output);
        }
        if (seed + 1 - first).is_multiple_of(500) {
            println!("{} programs agree", seed + 1 - first);
        }
    }
}

#[test]
fn formatting_is_idempotent_and_keeps_meaning() {
    let format = |text: &str| Language::Elotos.format(FileId(0), text).unwrap();
    for seed in 0..10 {
        let program = generate(&mut Choices::seeded(seed));
        let text = format(&program.text);
        assert_eq!(format(&text), text);
        assert_eq!(fault(&Program { text, ..program }, &[Engine::Reference]), None, "seed {seed}");
    }
}

#[test]
fn shrinking_keeps_the_failure_and_drops_the_rest() {
    let has_trap = |made: &[u32]| generate(&mut Choices::replay(made)).text.contains("\nhandle ");
    let mut choices = Choices::seeded(1);
    let large = generate(&mut choices);
    let made = shrink(choices.made().to_vec(), has_trap);
    assert!(has_trap(&made));
    assert!(generate(&mut Choices::replay(&made)).text.len() < large.text.len());
    assert!(made.len() < choices.made().len() / 4, "{made:?}");
}
