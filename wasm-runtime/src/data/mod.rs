//! The host's side of `Load`, `Show`, `ToXml`, `ToJson` and `ToCsv`. The layouts are in [`compiler_core::shape`].

mod show;

use std::collections::HashMap;
use std::rc::Rc;

use compiler_core::ir::HostCall;
use compiler_core::shape::{DataError, Notation, ShapeId, ShapeTable};
use data_readers::{Loader, OpenFile};
pub use show::{ShowEvent, ShowPrinter, ShowSink};

use crate::Failure;
use crate::wire::{Reply, Request};

pub struct DataHost {
    loader: Option<Rc<dyn Loader>>,
    shapes: Rc<ShapeTable>,
    open_files: HashMap<i32, OpenFile>,
    last_handle: i32,
    shows: u32,
}

fn malformed() -> Failure {
    Failure::internal("a request about data was malformed")
}

impl DataHost {
    /// Without a loader, the readers are not linked.
    pub fn new(loader: Option<Rc<dyn Loader>>) -> Self {
        Self { loader, shapes: Rc::default(), open_files: HashMap::new(), last_handle: 0, shows: 0 }
    }

    pub fn set_shapes(&mut self, shapes: ShapeTable) {
        self.shapes = Rc::new(shapes);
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
        self.answer(call, Request(request), Reply(reply), sink).map_err(|failure| failure.message)
    }

    fn answer(
        &mut self,
        call: HostCall,
        mut request: Request,
        mut reply: Reply,
        sink: &mut dyn ShowSink,
    ) -> Result<(), Failure> {
        match call {
            HostCall::OpenData => self.open(&request.text()?, request.int()?, reply)?,
            HostCall::ReadData => {
                let file = self.open_files.get_mut(&request.int()?).ok_or_else(malformed)?;
                let start = reply.0.len();
                reply.text(None);
                if let Err(error) = file.read(reply.0) {
                    reply.0.truncate(start);
                    reply.text(Some(&error.to_string()));
                }
            }
            HostCall::CloseData => _ = self.open_files.remove(&request.int()?),
            HostCall::Render => {
                let (notation, shape) =
                    (Notation::from_number(request.int()?).ok_or_else(malformed)?, self.shape(&mut request)?);
                reply
                    .text(Some(&data_readers::render(&self.shapes, shape, notation, request.0).ok_or_else(malformed)?));
            }
            HostCall::BeginShow => {
                let (show, row, is_stream) = (self.shows, self.shape(&mut request)?, request.bytes(1)? != [0]);
                self.shows += 1;
                reply.int(show as i32);
                reply.int(
                    sink.receive(ShowEvent::Begin { show, shapes: self.shapes.clone(), row, is_stream })
                        .min(i32::MAX as u32) as i32,
                );
            }
            HostCall::ShowRows => {
                let (show, ended, count) = (request.int()? as u32, request.bytes(1)? != [0], request.int()? as u32);
                reply.int(
                    sink.receive(ShowEvent::Rows { show, count, bytes: request.0.to_vec(), ended }).min(i32::MAX as u32)
                        as i32,
                );
            }
            _ => return Err(malformed()),
        }
        Ok(())
    }

    fn shape(&self, request: &mut Request) -> Result<ShapeId, Failure> {
        Some(request.int()? as u32)
            .filter(|&id| (id as usize) < self.shapes.shapes.len())
            .map(ShapeId)
            .ok_or_else(malformed)
    }

    fn open(&mut self, name: &str, plan: i32, mut reply: Reply) -> Result<(), Failure> {
        let plan = self.shapes.loads.get(plan as usize).ok_or_else(malformed)?;
        let loader = self.loader.as_ref().ok_or_else(|| DataError::not_attached(name));
        match loader.and_then(|loader| loader.open(name, &self.shapes, plan)) {
            Ok(file) => {
                self.last_handle = self.last_handle.wrapping_add(1);
                reply.text(None);
                reply.int(self.last_handle);
                reply.long(file.size() as i64);
                self.open_files.insert(self.last_handle, file);
            }
            Err(error) => reply.text(Some(&error.to_string())),
        }
        Ok(())
    }
}
