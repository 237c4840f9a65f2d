//! The reference evaluator's host.

use std::time::{Duration, Instant};

use compiler_core::ir::{HostCall, MathFunction, Program};
use compiler_core::reference::{self, Host, Stop, TraceFrame};
use compiler_core::source::{LineColumn, SourceMap};

use crate::{Failure, FailureKind, Frame, Session, math};

const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(20);

/// Runs a program on the reference evaluator.
#[doc(hidden)]
pub fn evaluate(program: &Program, sources: &SourceMap, mut session: Session) -> Result<(), Failure> {
    session.set_shapes(program.shapes.clone());
    let started = Instant::now();
    let mut host = EvaluatorHost { session, sources, started, memory_checked: started, memory_at_start: None };
    let ending = reference::run(program, &mut host).map_err(|stop| match stop {
        Stop::Aborted(failure) => failure,
        Stop::Failed { message, trace } if message.contains("recursion") => {
            Failure::new(FailureKind::Recursion, message, "").with_stack(host.frames(&trace))
        }
        Stop::Failed { message, trace } => Failure::internal(message).with_stack(host.frames(&trace)),
    });
    host.session.finish(ending)
}

struct EvaluatorHost<'a> {
    session: Session,
    sources: &'a SourceMap,
    started: Instant,
    memory_checked: Instant,
    memory_at_start: Option<u64>,
}

impl EvaluatorHost<'_> {
    fn frames(&self, trace: &[TraceFrame]) -> Vec<Frame> {
        let frame = |TraceFrame { function, span }: &TraceFrame| {
            let file = self.sources.get(span.file)?;
            let LineColumn { line, column } = file.line_column(span.start);
            Some(Frame { function: function.to_string(), file: file.name.clone(), line, column })
        };
        trace.iter().filter_map(frame).collect()
    }
}

impl Host for EvaluatorHost<'_> {
    type Abort = Failure;

    fn call(&mut self, call: HostCall, request: &[u8], reply: &mut Vec<u8>) -> Result<(), Failure> {
        self.session.call(call, request, reply)
    }

    fn math(&mut self, function: MathFunction, x: f64, y: f64) -> f64 {
        math::apply(function, x, y)
    }

    fn poll(&mut self) -> Result<(), Failure> {
        let (limits, now) = (self.session.console.limits, Instant::now());
        if limits.time.is_some_and(|time| now - self.started > time) {
            return Err(limits.out_of_time());
        }
        if now - self.memory_checked > MEMORY_CHECK_INTERVAL {
            self.memory_checked = now;
            let used = resident_memory().unwrap_or(0);
            if used.saturating_sub(*self.memory_at_start.get_or_insert(used)) > limits.memory {
                return Err(limits.out_of_memory());
            }
        }
        Ok(())
    }

    fn thrown_at(&mut self, trace: &[TraceFrame]) {
        self.session.thrown_at = self.frames(trace);
    }
}

/// The evaluator's values live on the process's own heap, whose size only Linux tells this simply.
fn resident_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes << 10)
}
