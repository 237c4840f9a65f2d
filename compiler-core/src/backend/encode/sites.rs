//! Numbers the places that stack traces can name, and so builds the manifest.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::backend::abi;
use crate::backend::manifest::Manifest;
use crate::ir::Program;
use crate::source::{SourceMap, Span};

pub struct Sites<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    pub manifest: Manifest,
    functions: FxHashMap<Rc<str>, u32>,
    numbers: FxHashMap<(u32, Span, u32), u32>,
}

impl<'a> Sites<'a> {
    pub fn new(program: &'a Program, sources: &'a SourceMap) -> Self {
        let files = sources.iter().map(|(_, file)| file.name.clone()).collect();
        let manifest = Manifest { version: abi::VERSION, shapes: program.shapes.clone(), files, ..Manifest::default() };
        Self { program, sources, manifest, functions: FxHashMap::default(), numbers: FxHashMap::default() }
    }

    /// The user's frames at this place in a function; 0 if there are none.
    pub fn of(&mut self, function: &Rc<str>, span: Span) -> u32 {
        let frames: Vec<_> = self.program.inlinings.frames(function, span).filter(|(_, span)| span.is_user()).collect();
        frames.into_iter().rev().fold(0, |caller, (function, span)| self.number(function, span, caller))
    }

    /// Likewise, but falls back on the function's `declaration`, even if it is the library's.
    pub fn naming(&mut self, function: &Rc<str>, span: Span, declaration: Span) -> u32 {
        match self.of(function, span) {
            0 => self.number(function, if declaration.is_user() { declaration } else { Span::GENERATED }, 0),
            site => site,
        }
    }

    fn number(&mut self, function: &Rc<str>, span: Span, caller: u32) -> u32 {
        let Manifest { functions, sites, .. } = &mut self.manifest;
        let function = *self.functions.entry(function.clone()).or_insert_with(|| {
            functions.push(function.to_string());
            functions.len() as u32 - 1
        });
        *self.numbers.entry((function, span, caller)).or_insert_with(|| {
            let place = self.sources.get(span.file).map(|file| file.line_column(span.start));
            let (line, column) = place.map_or((0, 0), |place| (place.line, place.column));
            sites.push([function, span.file.0, line, column, span.start, span.end, caller]);
            sites.len() as u32
        })
    }
}
