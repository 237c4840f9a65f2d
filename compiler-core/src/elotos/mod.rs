//! The front end for E-LOTOS data types, after Sighireanu and Garavel (1995).
//!
//! [`syntax`] parses, [`check`] binds and types into [`typed`], [`matching`] builds decision trees, and [`lower`]
//! writes the core IR.

pub(crate) mod check;
mod diagram;
pub(crate) mod lower;
mod matching;
pub(crate) mod syntax;
pub(crate) mod typed;

pub use diagram::{DecisionArm, DecisionEdge, DecisionKind, DecisionNode, DecisionTree};

use crate::diagnostic::Diagnostic;
use crate::front_end::{Input, Output};
use crate::source::{FileId, SourceMap};
use check::{Checked, check_file};
use matching::Scene;
use typed::ExprKind;

/// Checks `input.main`, and lowers it to a program that prints `main` or the value of `input.eval`.
/// With a probe it gives no program.
pub fn check(input: Input) -> Output {
    let Checked { module, entry, diagnostics, facts } = check_file(input.sources, input.main, input.eval, input.probe);
    let is_wanted = input.probe.is_none() && !diagnostics.iter().any(Diagnostic::is_error);
    Output { diagnostics, program: is_wanted.then(|| lower::standalone(&module, entry, input)), facts }
}

/// The decision tree of each match in the functions of `file` that have no errors, in source order.
pub fn decision_trees(sources: &SourceMap, file: FileId) -> Vec<DecisionTree> {
    let module = &check_file(sources, file, None, None).module;
    let mut trees = Vec::new();
    for function in &module.operations {
        let mut pending: Vec<_> = function.body.iter().map(|body| &body.value).collect();
        while let Some(expr) = pending.pop() {
            if let ExprKind::Case(case) = &expr.kind {
                trees.extend(Scene { module, sources, case, span: expr.span }.draw(&function.name));
            }
            pending.extend(expr.children());
        }
    }
    trees.sort_by_key(|tree| tree.span.start);
    trees
}
