//! Prints random programs, and what each prints on Wasmtime, as JSON for the browser tests to compare with.

use liftlab_tests::random::xen;
use liftlab_tests::{Engine, run, setting};
use serde_json::{Value, json};

fn main() {
    let first = setting("SEED", 0);
    let sample = |seed| {
        let text = xen::program(seed);
        json!({ "seed": seed, "text": text, "output": run("main.xen", &text, &[], Engine::Optimised).out })
    };
    println!("{}", (first..first + setting("PROGRAMS", 10)).map(sample).collect::<Value>());
}
