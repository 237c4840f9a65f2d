//! The functions that a module imports, apart from how an engine passes memory. See
//! [`abi`](compiler_core::backend::abi).

use compiler_core::backend::abi::Report;
use compiler_core::backend::manifest::{self, Manifest};
use compiler_core::backend::trace::Event;
use compiler_core::ir::{HostCall, MathFunction};

use crate::{Failure, FailureKind, Frame, Session};

pub struct Imports {
    pub session: Session,
    manifest: Manifest,
    /// The answer to the last call, until the module fetches it.
    pub reply: Vec<u8>,
}

impl Imports {
    pub fn new(module: &[u8], mut session: Session) -> Result<Self, Failure> {
        let mut manifest = Manifest::read(module).map_err(Failure::bad_module)?;
        session.set_shapes(std::mem::take(&mut manifest.shapes));
        Ok(Self { session, manifest, reply: Vec::new() })
    }

    /// Gives the length of the reply.
    pub fn call(&mut self, op: u32, request: &[u8]) -> Result<u32, Failure> {
        self.reply.clear();
        match (HostCall::from_number(op), Report::from_number(op)) {
            (Some(call), _) => self.session.call(call, request, &mut self.reply)?,
            (_, Some(Report::Stack)) => {
                self.session.thrown_at = self.manifest.stack(request).into_iter().map(frame).collect();
            }
            (_, Some(Report::Runaway)) => {
                let runaway = self.manifest.runaway(request);
                let failure = Failure::new(FailureKind::Recursion, runaway.to_string(), "");
                return Err(failure.with_stack(runaway.frame.into_iter().map(frame).collect()));
            }
            (_, Some(Report::Trace)) => Event::decode(request).into_iter().for_each(&mut self.session.tracer),
            (None, None) => return Err(Failure::bad_module(format!("it makes the unknown host call {op}"))),
        }
        Ok(self.reply.len() as u32)
    }
}

pub extern "C" fn math(function: u32, x: f64, y: f64) -> f64 {
    MathFunction::from_number(function).map_or(f64::NAN, |function| crate::math::apply(function, x, y))
}

fn frame(manifest::Frame { function, file, line, column, .. }: manifest::Frame) -> Frame {
    Frame { function, file, line, column }
}
