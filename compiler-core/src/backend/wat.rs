//! A module as text, linked to its source.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Module;
use crate::source::{FileId, Span};

/// Displays as the plain text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wat {
    pub lines: Vec<WatLine>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WatLine {
    pub text: String,
    /// The user's code that this line comes from.
    pub span: Option<Span>,
}

impl Module {
    pub fn wat(&self) -> Wat {
        let mut storage = String::new();
        let config = wasmprinter::Config::new();
        let lines = config.offsets_and_lines(&self.bytes, &mut storage).expect("an emitted module is well formed");
        let line = |(offset, text): (Option<_>, &str)| WatLine {
            text: text.trim_end().to_owned(),
            span: offset.and_then(|offset| self.span_at(offset as usize)),
        };
        Wat { lines: lines.map(line).collect() }
    }

    fn span_at(&self, offset: usize) -> Option<Span> {
        let (_, span) = self.spans[..self.spans.partition_point(|&(start, _)| start <= offset)].last()?;
        span.is_user().then_some(*span)
    }
}

impl Wat {
    /// The lines, counted from 0, that come from the smallest piece of source around this place.
    pub fn lines_at(&self, file: FileId, offset: u32) -> Vec<usize> {
        let around = self.lines.iter().filter_map(|line| line.span).filter(|span| span.touches(file, offset));
        let Some(smallest) = around.min_by_key(|span| span.end - span.start) else { return Vec::new() };
        let within = |span: Span| span.file == file && smallest.start <= span.start && span.end <= smallest.end;
        (0..self.lines.len()).filter(|&line| self.lines[line].span.is_some_and(within)).collect()
    }
}

impl fmt::Display for Wat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{}", line.text))
    }
}
