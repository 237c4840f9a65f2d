//! From the core IR to a Wasm GC module. `docs/back-end.md` describes the representation.

pub mod abi;
pub mod graph;
pub mod manifest;
pub mod trace;
mod wat;

pub use wat::{Wat, WatLine};

use crate::ir::Program;
use crate::source::{SourceMap, Span};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Instruments generators to report [`trace::Event`]s.
    pub trace: bool,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Module {
    pub bytes: Vec<u8>,
    /// One for each generator that the program can reach.
    pub machines: Vec<graph::Machine>,
    /// Where the code for each span starts in `bytes`, in order.
    spans: Vec<(usize, Span)>,
}

/// Part of the program is beyond what Wasm engines accept.
#[derive(Clone, Debug)]
pub struct TooLarge {
    pub span: Span,
    pub message: String,
}

pub fn emit(_program: &Program, _sources: &SourceMap, _options: &Options) -> Result<Module, TooLarge> {
    Ok(Module { bytes: Vec::new(), machines: Vec::new(), spans: Vec::new() })
}
