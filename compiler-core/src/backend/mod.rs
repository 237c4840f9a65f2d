//! From the core IR to a Wasm GC module. `docs/back-end.md` describes the representation.
//!
//! `lower` turns the core IR into the flow graphs of `low`, with generators as state machines. `passes` makes
//! recursion safe at any depth, and `encode` finds structured control flow and writes the bytes.

pub mod abi;
mod encode;
pub mod graph;
mod low;
mod lower;
pub mod manifest;
mod passes;
pub mod trace;
mod wat;

use serde::{Deserialize, Serialize};
pub use wat::{Wat, WatLine};

use crate::ir::Program;
use crate::source::{SourceMap, Span};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Instruments generators to report [`trace::Event`]s.
    pub trace: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

pub fn emit(program: &Program, sources: &SourceMap, options: &Options) -> Result<Module, TooLarge> {
    let lower::Lowered { mut unit, machines, runaway } = lower::lower(program, options)?;
    passes::finish(&mut unit, runaway);
    let (bytes, spans) = encode::encode(unit, program, sources)?;
    Ok(Module { bytes, machines, spans })
}
