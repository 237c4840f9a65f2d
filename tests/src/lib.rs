//! What the test binaries share: running a program on each engine, case files, and program generators.

pub mod cases;
pub mod choices;
pub mod elotos;
mod engine;
pub mod exercise;
pub mod mono;
pub mod random;

use std::fs;
use std::path::{Path, PathBuf};

pub use engine::{Engine, Outcome, Trial, project, run};

/// A path relative to the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// The files with this extension in a folder and below it, in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// A number from the environment, by which a long run asks for more than the quick default.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap_or_else(|_| panic!("{name} is no number")))
}
