//! The host's side of `Load`, `Show`, `ToXml`, `ToJson` and `ToCsv`. The layouts are in [`compiler_core::shape`].
#![allow(unused)]

use std::rc::Rc;

use compiler_core::ir::HostCall;
use compiler_core::shape::{ShapeId, ShapeTable};
use data_readers::{Loader, OutputFormat};
use serde::{Deserialize, Serialize};

/// What `Show` sends. Shows are numbered from 0 in each run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowEvent {
    /// The fields are those of `data_readers::Shown::new`.
    Begin { show: u32, shapes: Rc<ShapeTable>, row: ShapeId, is_stream: bool },
    /// `count` and `bytes` are for `data_readers::Shown::push`.
    Rows { show: u32, count: u32, bytes: Vec<u8>, ended: bool },
}

pub trait ShowSink {
    /// Answers how many rows it wants next. With 0 the stream is paused and the program goes on; calling the
    /// module's `more` with the show's number resumes it.
    fn receive(&mut self, event: ShowEvent) -> u32;
}

pub struct DataHost {}

impl DataHost {
    pub fn set_shapes(&mut self, shapes: ShapeTable) {}

    /// Without a loader, the readers are not linked.
    pub fn new(loader: Option<Rc<dyn Loader>>) -> Self {
        Self {}
    }

    /// Answers one of the calls from `OpenData` to `ShowRows`, by appending to `reply`. Bad data is part of the
    /// reply, which the program throws; an error here means that the request itself was malformed.
    pub fn call(
        &mut self,
        call: HostCall,
        request: &[u8],
        reply: &mut Vec<u8>,
        sink: &mut dyn ShowSink,
    ) -> Result<(), String> {
        todo!()
    }
}

/// Turns shown values into text as they arrive, for a terminal or a pipe.
pub struct ShowPrinter {}

impl ShowPrinter {
    pub fn new(format: OutputFormat) -> Self {
        Self {}
    }

    /// Appends whole lines to `out`, and answers as a [`ShowSink`] does. It never pauses.
    pub fn print(&mut self, event: ShowEvent, out: &mut String) -> u32 {
        todo!()
    }
}
