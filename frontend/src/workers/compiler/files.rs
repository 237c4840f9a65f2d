//! Data files as the checker sees them. The readers are another binary, loaded only once there is data.

use std::rc::Rc;

use compiler_core::shape::{DataError, DataFiles, Inferred, LoadOptions};
use liftlab_frontend::protocol::{Attachment, decode, encode};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The exports of the `data` binary.
    pub type Readers;

    #[wasm_bindgen(method)]
    fn infer(this: &Readers, file: JsValue, options: JsValue) -> JsValue;

    #[wasm_bindgen(method)]
    fn doubts(this: &Readers, file: JsValue, options: JsValue) -> JsValue;
}

pub struct AttachedFiles {
    pub files: Vec<Attachment>,
    pub readers: Option<Readers>,
}

impl AttachedFiles {
    fn find(&self, name: &str) -> Option<(&Readers, JsValue)> {
        Some((self.readers.as_ref()?, encode(self.files.iter().find(|file| file.name == name)?)))
    }
}

impl DataFiles for AttachedFiles {
    fn names(&self) -> Vec<String> {
        self.files.iter().map(|file| file.name.clone()).collect()
    }

    fn infer(&self, name: &str, options: &LoadOptions) -> Result<Rc<Inferred>, DataError> {
        let (readers, file) = self.find(name).ok_or_else(|| DataError::not_attached(name))?;
        decode(readers.infer(file, encode(options)))
    }

    fn doubts(&self, name: &str, options: &LoadOptions) -> Vec<DataError> {
        self.find(name).map(|(readers, file)| decode(readers.doubts(file, encode(options)))).unwrap_or_default()
    }
}
