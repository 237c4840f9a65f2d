//! Editor queries for both languages, as plain data.
//!
//! Every offset that goes in or comes out counts UTF-16 code units in the text as it was given, as browsers do.
//! An offset past the end of a file means its end.

mod complete;
mod hover;
mod language;
mod navigate;
mod offsets;
mod problems;
mod signature;

pub use complete::{Completion, Completions};
pub use hover::{Explanation, Hover};
pub use language::{Highlight, Language, Style};
pub use offsets::{Edit, Location, Locator, Offsets, Range};
pub use problems::{Problem, QuickFix, Related};
pub use signature::{Signature, SignatureHelp};

use crate::facts::{Facts, Probe};
use crate::front_end::{Input, Output};
use crate::shape::DataFiles;
use crate::source::{FileId, SourceFile, SourceMap, Span};

/// The open source files and the attached data. Each query names a file, and checks it as the main program.
#[derive(Clone, Copy)]
pub struct Workspace<'a> {
    pub sources: &'a SourceMap,
    pub data: &'a dyn DataFiles,
}

/// A place in a file, in bytes.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    file: FileId,
    source: &'a SourceFile,
    offset: u32,
}

impl<'a> Workspace<'a> {
    fn cursor(&self, file: &str, offset: u32) -> Option<Cursor<'a>> {
        let file = self.sources.find(file)?;
        let source = self.sources.get(file)?;
        Some(Cursor { file, source, offset: Offsets::new(&source.text).to_bytes(offset) })
    }

    fn check(&self, main: FileId, probe: Option<Probe>) -> Output {
        let language = self.sources.get(main).map_or(Language::Xen, |file| Language::of(&file.name));
        language.check(Input { probe, ..Input::new(self.sources, main, self.data) })
    }

    /// The sources after some replacements, which are in order.
    fn edited(&self, replacements: &[(Span, String)]) -> SourceMap {
        let mut edited = SourceMap::default();
        for (id, file) in self.sources.iter() {
            let mut text = file.text.to_string();
            for (span, replacement) in replacements.iter().rev().filter(|(span, _)| span.file == id) {
                text.replace_range(span.range(), replacement);
            }
            edited.add(&file.name, &text);
        }
        edited
    }

    fn facts(&self, cursor: Cursor) -> Facts {
        self.check(cursor.file, Some(Probe { cursor: Some((cursor.file, cursor.offset)) })).facts
    }
}
