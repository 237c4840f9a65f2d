//! Rows on their way to a program, in the layout that [`compiler_core::shape`] describes.

use std::hash::Hasher;

use compiler_core::shape::DataError;

use crate::input::Result;

/// Small enough to stay in the processor's cache, and large enough to share strings among many rows.
const CHUNK_BYTES: usize = 256 << 10;
const RECENT_STRINGS: usize = 4096;
const LONGEST_SHARED_STRING: usize = 1024;

/// Delivers one file's rows.
pub trait RowReader {
    /// Writes the next row; false at the end.
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool>;
}

#[derive(Default)]
pub struct Chunk {
    pub values: Vec<u8>,
    /// Absent when strings stand among the values, as they do in what a program sends.
    strings: Option<Strings>,
}

/// The strings of one chunk. One that was seen lately is sent once, so the program allocates it once.
struct Strings {
    wire: Vec<u8>,
    count: i32,
    recent: Box<[Recent; RECENT_STRINGS]>,
    recent_text: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
struct Recent {
    hash: u32,
    /// 0 in an unused slot.
    number: i32,
    start: u32,
    end: u32,
}

impl Chunk {
    #[inline]
    pub fn int(&mut self, value: i32) {
        self.values.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    pub fn long(&mut self, value: i64) {
        self.values.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    pub fn double(&mut self, value: f64) {
        self.values.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        match &mut self.strings {
            Some(strings) => {
                let number = strings.number(text);
                self.int(number);
            }
            None => put_string(&mut self.values, text),
        }
    }

    pub fn null_string(&mut self) {
        self.int(if self.strings.is_some() { 0 } else { -1 });
    }

    /// Leaves room for a count that is known only after the elements.
    pub fn reserve_count(&mut self) -> usize {
        self.int(0);
        self.values.len() - 4
    }

    pub fn set_count(&mut self, at: usize, count: usize) {
        self.values[at..at + 4].copy_from_slice(&(count as i32).to_le_bytes());
    }
}

impl Strings {
    fn number(&mut self, text: &str) -> i32 {
        if text.len() <= LONGEST_SHARED_STRING {
            let mut hasher = rustc_hash::FxHasher::default();
            hasher.write(text.as_bytes());
            let hash = hasher.finish() as u32;
            let slot = &mut self.recent[hash as usize % RECENT_STRINGS];
            let is_candidate = slot.hash == hash && slot.number != 0;
            if is_candidate && self.recent_text[slot.start as usize..slot.end as usize] == *text.as_bytes() {
                return slot.number;
            }
            let start = self.recent_text.len() as u32;
            self.recent_text.extend_from_slice(text.as_bytes());
            *slot = Recent { hash, number: self.count + 1, start, end: self.recent_text.len() as u32 };
        }
        put_string(&mut self.wire, text);
        self.count += 1;
        self.count
    }
}

/// Appends a count and UTF-16 code units.
pub fn put_string(wire: &mut Vec<u8>, text: &str) {
    let start = wire.len() + 4;
    if text.is_ascii() {
        wire.resize(start + 2 * text.len(), 0);
        for (unit, &byte) in wire[start..].as_chunks_mut().0.iter_mut().zip(text.as_bytes()) {
            *unit = [byte, 0];
        }
    } else {
        wire.resize(start, 0);
        wire.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    }
    let count = (wire.len() - start) as i32 / 2;
    wire[start - 4..start].copy_from_slice(&count.to_le_bytes());
}

/// A file that a program is reading.
pub struct OpenFile {
    rows: Box<dyn RowReader>,
    chunk: Chunk,
    size: u64,
    /// Held back until the good rows before it have been delivered.
    failure: Option<DataError>,
}

impl OpenFile {
    pub(crate) fn new(rows: Box<dyn RowReader>, size: u64) -> Self {
        let recent = Box::new([Recent::default(); RECENT_STRINGS]);
        let strings = Strings { wire: Vec::new(), count: 0, recent, recent_text: Vec::new() };
        Self { rows, chunk: Chunk { values: Vec::new(), strings: Some(strings) }, size, failure: None }
    }

    /// In bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Appends the next chunk, which has no rows at the end of the file.
    pub fn read(&mut self, wire: &mut Vec<u8>) -> Result<(), DataError> {
        let chunk = &mut self.chunk;
        let size = |chunk: &Chunk| chunk.values.len() + chunk.strings.as_ref().map_or(0, |strings| strings.wire.len());
        let mut count = 0;
        // A row whose columns are all unused takes no room, so rows count too.
        while self.failure.is_none() && size(chunk) + 4 * count < CHUNK_BYTES {
            let before = chunk.values.len();
            match self.rows.next_row(chunk) {
                Ok(true) => count += 1,
                Ok(false) => break,
                Err(error) => {
                    chunk.values.truncate(before);
                    self.failure = Some(*error);
                }
            }
        }
        if let (0, Some(error)) = (count, &self.failure) {
            return Err(error.clone());
        }
        if let Some(strings) = &mut chunk.strings {
            wire.extend(std::mem::take(&mut strings.count).to_le_bytes());
            wire.append(&mut strings.wire);
            strings.recent.fill(Recent::default());
            strings.recent_text.clear();
        }
        wire.extend((count as i32).to_le_bytes());
        wire.append(&mut chunk.values);
        Ok(())
    }
}
