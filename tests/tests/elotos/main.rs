//! Tests of the E-LOTOS front end that case files cannot express.

mod diagnostics;
mod editor;
mod random;
mod scale;
mod trees;

use compiler_core::source::SourceMap;
use liftlab_tests::{Engine, files_under, repository, run};

const MAIN: &str = "main.elotos";

fn sources(text: &str) -> SourceMap {
    let mut sources = SourceMap::default();
    sources.add(MAIN, text);
    sources
}

fn assert_prints(text: &str, expected: &str, engines: &[Engine]) {
    for &engine in engines {
        let outcome = run(MAIN, text, &[], engine);
        assert_eq!((outcome.status, outcome.out.trim_end()), (0, expected), "on {engine:?}: {:.2000}", outcome.err);
    }
}

fn examples() -> Vec<String> {
    let paths = files_under(&repository("static/examples"), "elotos");
    assert!(paths.len() >= 5);
    paths.into_iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
