//! Runs every case under `tests/cases` on every engine. `ENGINES=reference,optimised` picks some of them.

use libtest_mimic::{Arguments, Failed, Trial};
use liftlab_tests::Engine;
use liftlab_tests::cases::{self, Case};

fn main() {
    let trials = cases::all().into_iter().map(|case| Trial::test(case.name.clone(), move || check(&case)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn check(case: &Case) -> Result<(), Failed> {
    let chosen = std::env::var("ENGINES").ok();
    let is_chosen = |engine: &Engine| {
        chosen
            .as_ref()
            .is_none_or(|names| names.split(',').any(|name| name.eq_ignore_ascii_case(&format!("{engine:?}"))))
    };
    let engines: Vec<_> = Engine::ALL.into_iter().filter(is_chosen).collect();
    assert!(!engines.is_empty(), "ENGINES names none of {:?}", Engine::ALL);
    for engine in engines {
        case.judge(&case.run(engine)).map_err(|fault| format!("on {engine:?}: {fault}"))?;
    }
    Ok(())
}
