//! Runs programs outside a browser: modules on Wasmtime, and the core IR on the reference evaluator.

mod evaluator;
mod module;
mod stack;

use std::time::{Duration, SystemTime};

pub use evaluator::evaluate;
pub use module::{Effort, MachineCode, run};
pub use stack::with_large_stack;

pub(crate) fn since_unix_epoch() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}
