//! Random programs, on every engine, against the generator's own evaluation.
//!
//! `PROGRAMS=10000 SEED=1000 cargo test --test elotos random -- --nocapture` makes a long run.

use std::panic::catch_unwind;

use compiler_core::editor::Language;
use compiler_core::source::FileId;
use liftlab_tests::choices::{Choices, shrink};
use liftlab_tests::elotos::{Program, generate};
use liftlab_tests::{Engine, run, setting};

use crate::MAIN;

fn fault(program: &Program, engine: Engine) -> Option<String> {
    let Ok(outcome) = catch_unwind(|| run(MAIN, &program.text, &[], engine)) else { return Some("a panic".into()) };
    let errors: Vec<_> = outcome.err.split("\n\n").filter(|message| !message.starts_with("warning")).collect();
    (outcome.out != program.output).then(|| format!("{}\n{}", outcome.out, errors.join("\n")))
}

#[test]
fn random_programs_print_what_the_paper_says() {
    let first = setting("SEED", 0);
    for seed in first..first + setting("PROGRAMS", 12) {
        let mut choices = Choices::seeded(seed);
        let program = generate(&mut choices);
        if let Some(engine) = Engine::ALL.into_iter().find(|&engine| fault(&program, engine).is_some()) {
            let replay = |made: &[u32]| generate(&mut Choices::replay(made));
            let small = replay(&shrink(choices.made().to_vec(), |made| fault(&replay(made), engine).is_some()));
            let found = fault(&small, engine).unwrap_or_default();
            panic!("seed {seed} fails on {engine:?}:\n{}\nexpected {}but got {found}", small.text, small.output);
        }
        if (seed + 1 - first).is_multiple_of(100) {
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
        assert_eq!(fault(&Program { text, ..program }, Engine::Reference), None, "seed {seed}");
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
