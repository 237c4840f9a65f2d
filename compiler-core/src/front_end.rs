//! What every front end takes and gives.

use crate::diagnostic::Diagnostic;
use crate::facts::{Facts, Probe};
use crate::ir::Program;
use crate::shape::DataFiles;
use crate::source::{FileId, SourceMap};

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub sources: &'a SourceMap,
    pub main: FileId,
    /// A file that holds one expression, to evaluate in place of the program's own entry point.
    pub eval: Option<FileId>,
    pub data: &'a dyn DataFiles,
    pub probe: Option<Probe>,
    /// Tries the arms of each match one by one and holds every term as cells, which checks the cleverer code.
    pub for_reference: bool,
    /// An E-LOTOS program sends its value to the result view, as well as printing it.
    pub draws_terms: bool,
}

impl<'a> Input<'a> {
    /// An ordinary compilation of `main`.
    pub fn new(sources: &'a SourceMap, main: FileId, data: &'a dyn DataFiles) -> Self {
        Self { sources, main, eval: None, data, probe: None, for_reference: false, draws_terms: false }
    }
}

#[derive(Default)]
pub struct Output {
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when there is no error.
    pub program: Option<Program>,
    pub facts: Facts,
}
