//! Prints random programs as modules for the browser tests, each on a line of JSON with what it must print.
//!
//! An even seed gives Xen and an odd one E-LOTOS, as in the native tests, which can shrink a program that goes wrong.

use std::fmt::Write;
use std::panic::catch_unwind;
use std::time::Duration;

use liftlab_tests::choices::Choices;
use liftlab_tests::random::xen;
use liftlab_tests::{Engine, Trial, elotos, setting};
use serde_json::{Value, json};
use wasm_runtime::Limits;
use wasm_runtime::native::{self, Effort};

fn main() {
    let first = setting("SEED", 0);
    native::with_large_stack(|| {
        for seed in first..first + setting("PROGRAMS", 10) {
            let mut line = catch_unwind(|| describe(seed)).unwrap_or_else(|_| json!({ "fault": "a panic" }));
            line["seed"] = seed.into();
            println!("{line}");
        }
    });
}

fn describe(seed: u64) -> Value {
    let (file, text, by_the_paper) = if seed.is_multiple_of(2) {
        ("main.xen", xen::program(seed), None)
    } else {
        let program = elotos::generate(&mut Choices::seeded(seed));
        ("main.elotos", program.text, Some(program.output))
    };
    let trial = Trial::new(file, &text, &[], Effort::Least);
    let expected = trial.run(Engine::Reference, Limits { time: Some(Duration::from_secs(1)), ..Limits::default() });
    if expected.err.contains("error: timeout") {
        return json!({ "isTooSlow": true });
    }
    let is_refused = expected.status == 1 || expected.err.contains("internal error");
    if is_refused || by_the_paper.is_some_and(|output| output != expected.out) {
        return json!({ "fault": format!("the reference evaluator gives {}{}", expected.out, expected.err) });
    }
    let [unoptimised, optimised] = [false, true].map(|optimise| hexadecimal(&trial.module(optimise).unwrap()));
    json!({ "output": expected.out, "fails": expected.status != 0, "unoptimised": unoptimised, "optimised": optimised })
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut text = String::new();
    bytes.iter().for_each(|byte| write!(text, "{byte:02x}").unwrap());
    text
}
