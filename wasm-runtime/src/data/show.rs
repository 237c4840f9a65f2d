//! Where shown values go.

use std::collections::HashMap;
use std::rc::Rc;

use compiler_core::shape::{ShapeId, ShapeTable};
use data_readers::{OutputFormat, RowWriter};
use serde::{Deserialize, Serialize};

/// The first rows are printed one by one, so that a slow stream shows at once and in step with the console.
const SINGLE_ROWS: u64 = 1000;
const BATCH: u32 = 512;

/// What `Show` sends. Shows are numbered from 0 in each run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowEvent {
    /// The fields are those of [`data_readers::Shown::new`].
    Begin { show: u32, shapes: Rc<ShapeTable>, row: ShapeId, is_stream: bool },
    /// `count` and `bytes` are for [`data_readers::Shown::push`].
    Rows { show: u32, count: u32, bytes: Vec<u8>, ended: bool },
}

pub trait ShowSink {
    /// Answers how many rows it wants next. With 0 the stream is paused and the program goes on; calling the
    /// module's `more` with the show's number resumes it.
    fn receive(&mut self, event: ShowEvent) -> u32;
}

/// Turns shown values into text as they arrive, for a terminal or a pipe.
pub struct ShowPrinter {
    format: OutputFormat,
    /// The shows that have not ended, each with its number of rows so far.
    open: HashMap<u32, (RowWriter, u64)>,
}

impl ShowPrinter {
    pub fn new(format: OutputFormat) -> Self {
        Self { format, open: HashMap::new() }
    }

    /// Appends to `out`, and answers as a [`ShowSink`] does. It never pauses.
    pub fn print(&mut self, event: ShowEvent, out: &mut String) -> u32 {
        match event {
            ShowEvent::Begin { show, shapes, row, is_stream } => {
                self.open.insert(show, (RowWriter::begin(shapes, row, is_stream, self.format, out), 0));
                1
            }
            ShowEvent::Rows { show, count, bytes, ended } => {
                let Some((mut writer, before)) = self.open.remove(&show) else { return 1 };
                writer.rows(count, &bytes, out);
                if ended {
                    writer.end(out);
                } else {
                    self.open.insert(show, (writer, before + u64::from(count)));
                }
                if before < SINGLE_ROWS { 1 } else { BATCH }
            }
        }
    }
}
