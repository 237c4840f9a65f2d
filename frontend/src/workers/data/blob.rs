//! Reads an attached file in slices, so that it never has to fit in memory.

use std::cell::RefCell;
use std::io;

use data_readers::Source;
use js_sys::{ArrayBuffer, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

#[wasm_bindgen]
extern "C" {
    type FileReaderSync;

    #[wasm_bindgen(constructor)]
    fn new() -> FileReaderSync;

    #[wasm_bindgen(method, catch, js_name = readAsArrayBuffer)]
    fn read(this: &FileReaderSync, blob: &Blob) -> Result<ArrayBuffer, JsValue>;
}

/// Each read waits for another process, so a pass through a file fetches this much at a time.
const READ_AHEAD: u64 = 64 << 20;

pub struct BlobSource {
    blob: Blob,
    reader: FileReaderSync,
    /// All of it, if the worker had time to fetch that before the run.
    whole: Option<Uint8Array>,
    /// The last slice fetched, and its offset.
    window: RefCell<Option<(u64, Uint8Array)>>,
}

impl BlobSource {
    pub fn new(blob: Blob, whole: Option<Uint8Array>) -> Self {
        Self { blob, whole, reader: FileReaderSync::new(), window: RefCell::new(None) }
    }

    fn fetch(&self, start: u64, end: u64) -> io::Result<Uint8Array> {
        let slice = self.blob.slice_with_f64_and_f64(start as f64, end as f64);
        let bytes = slice
            .and_then(|slice| self.reader.read(&slice))
            .map_err(|_| io::Error::other("it has changed or moved since it was attached; attach it again"))?;
        Ok(Uint8Array::new(&bytes))
    }
}

impl Source for BlobSource {
    fn size(&self) -> u64 {
        self.blob.size() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let end = self.size().min(offset + buffer.len() as u64);
        if offset >= end {
            return Ok(0);
        }
        let (start, bytes) = match self.whole.clone().map(|whole| (0, whole)).or_else(|| self.window.take()) {
            Some((start, bytes)) if start <= offset && end <= start + u64::from(bytes.length()) => (start, bytes),
            // Many readers want only the beginning.
            _ if offset == 0 => (offset, self.fetch(offset, end)?),
            _ => (offset, self.fetch(offset, end.max(offset + READ_AHEAD))?),
        };
        let wanted = bytes.subarray((offset - start) as u32, (end - start) as u32);
        let count = wanted.length() as usize;
        wanted.copy_to(&mut buffer[..count]);
        if end < self.size() {
            self.window.replace(Some((start, bytes)));
        }
        Ok(count)
    }
}
