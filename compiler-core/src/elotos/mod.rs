//! The front end for E-LOTOS data types.

mod diagram;

pub use diagram::{DecisionArm, DecisionEdge, DecisionKind, DecisionNode, DecisionTree};

use crate::front_end::{Input, Output};
use crate::source::{FileId, SourceMap};

/// Checks `input.main`, and lowers it to a program that prints `main` or the value of `input.eval`.
pub fn check(_input: Input) -> Output {
    Output::default()
}

/// The decision tree of each match in the functions of `file` that have no errors, in source order.
pub fn decision_trees(_sources: &SourceMap, _file: FileId) -> Vec<DecisionTree> {
    Vec::new()
}
