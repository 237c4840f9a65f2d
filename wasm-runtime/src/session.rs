//! One run's state, and the answer to each host call. Every engine goes through here.

use std::rc::Rc;

use compiler_core::backend::trace::Event;
use compiler_core::ir::HostCall;
use compiler_core::shape::ShapeTable;
use data_readers::{Files, Loader, OutputFormat};

use crate::data::{DataHost, ShowEvent, ShowPrinter, ShowSink};
use crate::format::{self, Number};
use crate::wire::{Reply, Request};
use crate::{Console, Failure, FailureKind, Frame, Limits, Output, host, unicode};

/// Everything that a running program can reach.
pub struct Session {
    pub(crate) console: Console,
    data: DataHost,
    shows: Shows,
    pub(crate) tracer: Box<dyn FnMut(Event)>,
    uncaught: Option<Failure>,
    /// Where the exception that is about to be reported was thrown.
    pub(crate) thrown_at: Vec<Frame>,
}

/// Receives shown values, and may leave text for the console.
struct Shows {
    receive: Box<Receiver>,
    text: String,
}

type Receiver = dyn FnMut(ShowEvent, &mut String) -> u32;

impl ShowSink for Shows {
    fn receive(&mut self, event: ShowEvent) -> u32 {
        (self.receive)(event, &mut self.text)
    }
}

impl Session {
    /// A session in which `Show` prints to the output.
    pub fn new(output: impl Output + 'static, files: Rc<Files>, format: OutputFormat, limits: Limits) -> Self {
        let mut printer = ShowPrinter::new(format);
        Self::start(Box::new(output), Some(files), Box::new(move |event, text| printer.print(event, text)), limits)
    }

    /// A session in which `Show` feeds a result view. A host that never passes `files` links no readers.
    pub fn with_view(
        output: impl Output + 'static,
        files: Option<Rc<dyn Loader>>,
        mut view: impl ShowSink + 'static,
        limits: Limits,
    ) -> Self {
        Self::start(Box::new(output), files, Box::new(move |event, _| view.receive(event)), limits)
    }

    fn start(output: Box<dyn Output>, files: Option<Rc<dyn Loader>>, receive: Box<Receiver>, limits: Limits) -> Self {
        Self {
            console: Console::new(output, limits),
            data: DataHost::new(files),
            shows: Shows { receive, text: String::new() },
            tracer: Box::new(drop),
            uncaught: None,
            thrown_at: Vec::new(),
        }
    }

    /// Receives each event of a trace build as it happens.
    pub fn on_trace(&mut self, tracer: impl FnMut(Event) + 'static) {
        self.tracer = Box::new(tracer);
    }

    pub(crate) fn set_shapes(&mut self, shapes: ShapeTable) {
        self.data.set_shapes(shapes);
    }

    pub(crate) fn call(&mut self, call: HostCall, request: &[u8], reply: &mut Vec<u8>) -> Result<(), Failure> {
        let (mut request, mut reply) = (Request(request), Reply(reply));
        match call {
            HostCall::Write => self.console.write_units(request.units()?)?,
            HostCall::Uncaught => {
                let title = format!("uncaught {}", request.text()?);
                let failure = Failure::new(FailureKind::Exception, title, request.text()?);
                self.uncaught = Some(failure.with_stack(std::mem::take(&mut self.thrown_at)));
            }
            HostCall::FormatDouble => {
                reply.text(format::format_number(Number::Double(request.double()?), &request.text()?).as_deref());
            }
            HostCall::FormatFloat => {
                reply.text(format::format_number(Number::Float(request.float()?), &request.text()?).as_deref());
            }
            HostCall::FormatInteger => {
                let (value, pattern, bits) = (request.long()?, request.text()?, request.int()? as u32);
                reply.text(format::format_number(Number::Integer { value, bits }, &pattern).as_deref());
            }
            HostCall::FormatDate => reply.text(format::format_date(request.long()?, &request.text()?).as_deref()),
            HostCall::ParseDouble => {
                let value = format::parse_double(&request.text()?);
                reply.bool(value.is_some());
                reply.double(value.unwrap_or_default());
            }
            HostCall::ParseDate => {
                let ticks = format::parse_date(&request.text()?);
                reply.bool(ticks.is_some());
                reply.long(ticks.unwrap_or_default());
            }
            HostCall::ToUpper => reply.units(unicode::change_case(request.units()?, char::to_uppercase)),
            HostCall::ToLower => reply.units(unicode::change_case(request.units()?, char::to_lowercase)),
            HostCall::Classify => reply.int(unicode::classify(request.char()?)),
            HostCall::Now => reply.long(format::UNIX_EPOCH + (host::since_unix_epoch().as_nanos() / 100) as i64),
            _ => self.data_call(call, request.0, reply.0)?,
        }
        Ok(())
    }

    fn data_call(&mut self, call: HostCall, request: &[u8], reply: &mut Vec<u8>) -> Result<(), Failure> {
        // A view must get what was written before the value, and opening a file may take long.
        if matches!(call, HostCall::BeginShow | HostCall::OpenData) {
            self.console.flush()?;
        }
        self.data.call(call, request, reply, &mut self.shows).map_err(Failure::internal)?;
        if !self.shows.text.is_empty() {
            self.console.write(&std::mem::take(&mut self.shows.text))?;
        }
        Ok(())
    }

    /// The result of a call into the program, given how the engine says that it ended.
    pub(crate) fn finish(&mut self, ending: Result<(), Failure>) -> Result<(), Failure> {
        let flushed = self.console.flush();
        ending.and(self.uncaught.take().map_or(flushed, Err))
    }
}
