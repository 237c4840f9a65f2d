//! Differential testing on random well-typed programs. `docs/testing.md` tells how to make a long run.

mod shrink;
pub mod xen;

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

pub use shrink::shrink;
use wasm_runtime::Limits;
use wasm_runtime::native::{self, Effort};

use crate::{Engine, Outcome, Trial, mono, setting};

/// A family of programs, and what to compare them with.
#[derive(Clone, Copy)]
pub struct Hunt {
    /// The programs' file name, which says their language.
    pub file: &'static str,
    /// Makes the program with this seed.
    pub generate: fn(u64) -> String,
    /// Whether Mono must agree as well as the engines.
    pub with_mono: bool,
}

enum Verdict {
    Agreed,
    /// The reference evaluator did not finish, so there is nothing to compare with.
    TooSlow,
    Fault(Fault),
}

struct Fault {
    /// Stays the same while a program is shrunk, so that shrinking does not wander to another fault.
    kind: String,
    detail: String,
}

impl Hunt {
    /// Tries `PROGRAMS` seeds from `SEED` on, or else the first `quick`. Fails with each faulty program, shrunk.
    pub fn run(self, quick: u64) {
        let (first, count) = (setting("SEED", 0), setting("PROGRAMS", quick));
        let (mut agreed, mut too_slow, mut faulty, mut kinds) = (0, 0, 0, Vec::new());
        native::with_large_stack(|| {
            for (tried, seed) in (1..).zip(first..first + count) {
                let program = (self.generate)(seed);
                match self.judge(&program) {
                    Verdict::Agreed => agreed += 1,
                    Verdict::TooSlow => too_slow += 1,
                    Verdict::Fault(fault) => {
                        faulty += 1;
                        println!("SEED={seed}: {}", fault.kind);
                        if !kinds.contains(&fault.kind) {
                            kinds.push(fault.kind.clone());
                            self.report(program, fault);
                        }
                    }
                }
                if tried % 500 == 0 || tried == count {
                    println!("{} to seed {seed}: {agreed} agreed, {faulty} faulty, {too_slow} too slow", self.file);
                }
            }
        });
        assert_eq!(faulty, 0, "faults: {kinds:#?}");
        assert!(too_slow <= agreed, "most programs were too slow to compare");
    }

    fn report(self, program: String, mut fault: Fault) {
        let small = shrink(program, |candidate| match self.judge(candidate) {
            Verdict::Fault(found) if found.kind == fault.kind => {
                fault = found;
                true
            }
            _ => false,
        });
        println!("{small}\n{}\n", fault.detail);
    }

    fn judge(self, program: &str) -> Verdict {
        let trial = Trial::new(self.file, program, &[], Effort::Least);
        let expected = match attempt(&trial, Engine::Reference, 5) {
            Ok(outcome) if outcome.err.contains("error: timeout") => return Verdict::TooSlow,
            Ok(outcome) if outcome.status == 1 || outcome.err.contains("internal error") => {
                let error = outcome.err.find("error").map_or("", |start| &outcome.err[start..]);
                let kind = error.lines().next().unwrap_or_default().to_owned();
                return Verdict::Fault(Fault { kind, detail: error.to_owned() });
            }
            Ok(outcome) => outcome,
            Err(fault) => return Verdict::Fault(fault),
        };
        let differs = |name: &str, got: &str| {
            let detail = format!("Reference:\n{}{}{name}:\n{got}", expected.out, expected.err);
            Verdict::Fault(Fault { kind: format!("{name} differs"), detail })
        };
        for engine in [Engine::Unoptimised, Engine::Optimised, Engine::HeapFrames] {
            match attempt(&trial, engine, 30) {
                Ok(got) if (&got.out, got.status) == (&expected.out, expected.status) => {}
                Ok(got) => return differs(&format!("{engine:?}"), &(got.out + &got.err)),
                Err(fault) => return Verdict::Fault(fault),
            }
        }
        match self.with_mono.then(|| mono::run(program)) {
            Some(Ok(got)) if got != expected.out => differs("Mono", &got),
            Some(Err(detail)) => Verdict::Fault(Fault { kind: "Mono failed".to_owned(), detail }),
            _ => Verdict::Agreed,
        }
    }
}

fn attempt(trial: &Trial, engine: Engine, seconds: u64) -> Result<Outcome, Fault> {
    let limits = Limits { time: Some(Duration::from_secs(seconds)), ..Limits::default() };
    panic::catch_unwind(AssertUnwindSafe(|| trial.run(engine, limits))).map_err(|cause| Fault {
        kind: format!("{engine:?} panicked: {}", gist(&*cause)),
        detail: message(&*cause).to_owned(),
    })
}

fn message(panic: &dyn Any) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied()).unwrap_or_default()
}

/// As much of a panic's message as is likely to be the same for the same fault.
pub fn gist(panic: &dyn Any) -> String {
    message(panic).chars().filter(|c| !c.is_ascii_digit()).take(60).collect()
}
