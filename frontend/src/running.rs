//! Runs a program inside a worker, and posts what it does to the page.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;

use data_readers::Loader;
use js_sys::Function;
use wasm_bindgen::{JsValue, UnwrapThrowExt};
use wasm_runtime::browser::Instance;
use wasm_runtime::data::{ShowEvent, ShowSink};
use wasm_runtime::{Failure, Limits, Output, Session};

use crate::protocol::{RunEvent, encode};

/// How many rows of a stream are pulled before anyone asks for more.
pub const PAGE_ROWS: u32 = 1000;
/// Later values are dropped, so that `Show` in an endless loop cannot swamp the page.
pub const MOST_VALUES: u32 = 100;
const LARGEST_CHUNK: u32 = 16_384;
/// One request for rows stops at this size, which a page can still hold several times over.
const MOST_BYTES: usize = 128 << 20;

thread_local! {
    /// A worker runs one program, which it keeps for the sake of its paused streams.
    static INSTANCE: RefCell<Option<Instance>> = const { RefCell::new(None) };
    static DEMAND: Cell<Demand> = const { Cell::new(Demand::new(0)) };
}

/// The function that posts a message to the page.
#[derive(Clone)]
pub struct Page(pub Function);

impl Page {
    pub fn post(&self, event: &RunEvent) {
        self.0.call1(&JsValue::UNDEFINED, &encode(event)).unwrap_throw();
    }
}

/// Gives the failure, or null.
pub fn start(module: &[u8], files: Option<Rc<dyn Loader>>, page: Page) -> JsValue {
    let mut session = Session::with_view(page.clone(), files, page.clone(), Limits::default());
    session.on_trace(move |event| page.post(&RunEvent::Trace(event)));
    outcome(Instance::new(module, session).and_then(|instance| {
        let ending = instance.run();
        INSTANCE.set(Some(instance));
        ending
    }))
}

pub fn more(show: u32, rows: u32) -> JsValue {
    DEMAND.set(Demand::new(rows));
    INSTANCE.with_borrow(|instance| outcome(instance.as_ref().map_or(Ok(()), |instance| instance.more(show))))
}

fn outcome(ending: Result<(), Failure>) -> JsValue {
    encode(&ending.err())
}

/// What is still wanted of the stream that is being shown.
#[derive(Clone, Copy)]
struct Demand {
    rows: u32,
    bytes: usize,
    received: u32,
}

impl Demand {
    const fn new(rows: u32) -> Self {
        Self { rows, bytes: MOST_BYTES, received: 0 }
    }

    fn after(self, rows: u32, bytes: usize) -> Self {
        Self {
            rows: self.rows.saturating_sub(rows),
            bytes: self.bytes.saturating_sub(bytes),
            received: self.received + rows,
        }
    }

    /// Chunks start at one row and grow, so that a slow stream shows its rows as they come.
    fn next_chunk(self) -> u32 {
        if self.bytes == 0 { 0 } else { (self.received / 8).clamp(1, LARGEST_CHUNK).min(self.rows) }
    }
}

impl ShowSink for Page {
    fn receive(&mut self, event: ShowEvent) -> u32 {
        let demand = match event {
            ShowEvent::Begin { show: MOST_VALUES, .. } => {
                self.post(&RunEvent::TooManyValues);
                Demand::new(0)
            }
            ShowEvent::Begin { show: MOST_VALUES.., .. } | ShowEvent::Rows { show: MOST_VALUES.., .. } => {
                Demand::new(0)
            }
            ShowEvent::Begin { shapes, row, is_stream, .. } => {
                self.post(&RunEvent::Show { shapes: Rc::unwrap_or_clone(shapes), row, is_stream });
                Demand::new(PAGE_ROWS)
            }
            ShowEvent::Rows { show, count, bytes, ended } => {
                self.post(&RunEvent::Rows { show, count, bytes: bytes.as_slice().into(), ended });
                DEMAND.get().after(count, bytes.len())
            }
        };
        DEMAND.set(demand);
        demand.next_chunk()
    }
}

impl Output for Page {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.post(&RunEvent::Text(text.to_owned()));
        Ok(())
    }
}
