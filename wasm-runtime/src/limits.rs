//! What one run may use, and what is said when it wants more.

use std::time::Duration;

use crate::{Failure, FailureKind};

const MEGABYTE: u64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Bytes of console output.
    pub output: u64,
    /// Bytes of heap. Native only: a browser has its own limit.
    pub memory: u64,
    /// Native only: a page ends its worker instead.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        // A page keeps all of its output in memory.
        let output = if cfg!(target_arch = "wasm32") { 64 } else { 1024 };
        Self { output: output * MEGABYTE, memory: 4096 * MEGABYTE, time: None }
    }
}

impl Limits {
    pub(crate) fn too_much_output(&self) -> Failure {
        let message = format!("the program wrote more than the limit of {} MB", self.output / MEGABYTE);
        Failure::new(FailureKind::OutputLimit, "too much output", message)
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Limits {
    pub(crate) fn out_of_memory(&self) -> Failure {
        let message = format!("the program needs more than the limit of {} MB", self.memory / MEGABYTE);
        Failure::new(FailureKind::Memory, "out of memory", message)
    }

    pub(crate) fn out_of_time(&self) -> Failure {
        let seconds = self.time.unwrap_or_default().as_secs_f64();
        Failure::new(
            FailureKind::Timeout,
            "timeout",
            format!("the program was stopped at the time limit of {seconds} s"),
        )
    }
}
