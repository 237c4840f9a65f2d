//! A plain evaluator for the core IR: the oracle that compiled code is tested against.
//!
//! It takes one small step at a time, and keeps all that remains to be done on the heap, so that depth is no obstacle.

mod machine;
mod operations;
pub(crate) mod scalars;
mod streams;
mod value;
mod wire;

use std::rc::Rc;

use machine::Machine;
use value::Value;

use crate::ir::{HostCall, MathFunction, Program};
use crate::source::Span;

/// The world outside a program.
pub trait Host {
    /// Why the host ended the run. No handler or cleanup of the program sees it.
    type Abort;

    /// Answers a request by filling `reply`, which starts empty.
    fn call(&mut self, call: HostCall, request: &[u8], reply: &mut Vec<u8>) -> Result<(), Self::Abort>;

    /// `y` is 0 for a function of one argument.
    fn math(&mut self, function: MathFunction, x: f64, y: f64) -> f64;

    /// Called every few thousand steps, so that the host can enforce its limits.
    fn poll(&mut self) -> Result<(), Self::Abort>;

    /// Tells where the last exception was thrown, just before [`HostCall::Uncaught`].
    fn thrown_at(&mut self, trace: &[TraceFrame]);

    /// Called each time that the program comes to rest: the number of a paused `Show` to continue, if any.
    fn more(&mut self) -> Option<i32> {
        None
    }
}

/// One line of a stack trace. Traces start with the innermost frame, and include library and generated code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceFrame {
    pub function: Rc<str>,
    pub span: Span,
}

/// Why a run ended early.
#[derive(Debug)]
pub enum Stop<Abort> {
    Aborted(Abort),
    /// The program passed the recursion limit, or the compiler gave it an operation with no meaning.
    Failed {
        message: String,
        trace: Vec<TraceFrame>,
    },
}

/// Runs `main`, and then `more` for as long as the host asks.
pub fn run<H: Host>(program: &Program, host: &mut H) -> Result<(), Stop<H::Abort>> {
    let mut machine = Machine::new(program, host);
    if let Some(main) = program.main {
        machine.run(main, Vec::new())?;
    }
    while let Some(more) = program.more
        && let Some(show) = machine.host.more()
    {
        machine.run(more, vec![Value::int(show)])?;
    }
    Ok(())
}
