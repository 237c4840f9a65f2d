//! Between the compiler's byte offsets and the editor's UTF-16 offsets.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::source::{FileId, SourceMap, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Location {
    pub file: String,
    pub range: Range,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    pub location: Location,
    pub replacement: String,
}

/// Converts offsets in one text. An offset inside a character moves to its start.
#[derive(Clone, Debug)]
pub struct Offsets {
    /// The characters outside ASCII, which are the only ones whose two lengths differ.
    wide: Vec<WideCharacter>,
    bytes: u32,
}

/// Each pair is in bytes, then in UTF-16 units.
#[derive(Clone, Copy, Debug)]
struct WideCharacter {
    start: [u32; 2],
    end: [u32; 2],
}

const BYTES: usize = 0;
const UNITS: usize = 1;

impl Offsets {
    pub fn new(text: &str) -> Self {
        let mut wide = Vec::new();
        let mut surplus = 0;
        for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
            let start = [at as u32, at as u32 - surplus];
            let (bytes, units) = (character.len_utf8() as u32, character.len_utf16() as u32);
            wide.push(WideCharacter { start, end: [start[BYTES] + bytes, start[UNITS] + units] });
            surplus += bytes - units;
        }
        Self { wide, bytes: text.len() as u32 }
    }

    pub fn to_utf16(&self, bytes: u32) -> u32 {
        self.convert(bytes.min(self.bytes), BYTES, UNITS)
    }

    pub fn to_bytes(&self, units: u32) -> u32 {
        self.convert(units, UNITS, BYTES).min(self.bytes)
    }

    pub fn range(&self, span: Span) -> Range {
        Range { from: self.to_utf16(span.start), to: self.to_utf16(span.end) }
    }

    fn convert(&self, offset: u32, from: usize, to: usize) -> u32 {
        match self.wide[..self.wide.partition_point(|wide| wide.start[from] <= offset)].last() {
            None => offset,
            Some(wide) if offset < wide.end[from] => wide.start[to],
            Some(wide) => wide.end[to].saturating_add(offset - wide.end[from]),
        }
    }
}

/// Turns spans in any file into locations, indexing each file once.
pub struct Locator<'a> {
    sources: &'a SourceMap,
    offsets: FxHashMap<FileId, Offsets>,
}

impl<'a> Locator<'a> {
    pub fn new(sources: &'a SourceMap) -> Self {
        Self { sources, offsets: FxHashMap::default() }
    }

    /// `None` outside the user's files.
    pub fn locate(&mut self, span: Span) -> Option<Location> {
        let file = self.sources.get(span.file)?;
        let offsets = self.offsets.entry(span.file).or_insert_with(|| Offsets::new(&file.text));
        Some(Location { file: file.name.clone(), range: offsets.range(span) })
    }
}

#[cfg(test)]
mod tests {
    use super::Offsets;

    #[test]
    fn every_boundary_converts_both_ways() {
        let text = "\u{feff}a😀é\r\n😀€z";
        let offsets = Offsets::new(text);
        for bytes in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let units = text[..bytes].encode_utf16().count() as u32;
            assert_eq!(offsets.to_utf16(bytes as u32), units);
            assert_eq!(offsets.to_bytes(units), bytes as u32);
        }
    }

    #[test]
    fn offsets_inside_a_character_or_past_the_end_are_clamped() {
        let offsets = Offsets::new("a😀");
        assert_eq!((offsets.to_bytes(2), offsets.to_utf16(3)), (1, 1));
        assert_eq!((offsets.to_bytes(u32::MAX), offsets.to_utf16(u32::MAX)), (5, 3));
    }
}
