//! Diagnostics as a terminal shows them.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{FileId, SourceFile, SourceMap, Span};

impl Diagnostic {
    /// The message, its `file:line:column`, the labelled source lines, and any notes, hint and fix.
    /// `colour` adds ANSI escapes.
    pub fn render(&self, sources: &SourceMap, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut files = vec![self.span.file];
        for label in &self.related {
            if !files.contains(&label.span.file) {
                files.push(label.span.file);
            }
        }
        let main = Group::with_title(level.primary_title(&self.message).id(self.code))
            .elements(files.into_iter().filter_map(|file| self.labelled_lines(sources, file)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(printable(note))))
            .elements(self.hint.iter().map(|hint| Level::HELP.message(printable(hint))));
        let report: Vec<_> = std::iter::once(main).chain(self.fixed_lines(sources)).collect();
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&report)
    }

    fn labelled_lines<'a>(&'a self, sources: &'a SourceMap, id: FileId) -> Option<Snippet<'a, Annotation<'a>>> {
        let file = sources.get(id)?;
        let related = self.related.iter().map(|label| (AnnotationKind::Context, label.span, &label.text));
        let annotations = std::iter::once((AnnotationKind::Primary, self.span, &self.label))
            .chain(related)
            .filter(|(_, span, _)| span.file == id)
            .map(|(kind, span, text)| kind.span(range(file, span)).label((!text.is_empty()).then(|| printable(text))));
        Some(snippet(file).annotations(annotations))
    }

    fn fixed_lines<'a>(&'a self, sources: &'a SourceMap) -> Option<Group<'a>> {
        let fix = self.fix.as_ref()?;
        let file = sources.get(fix.span.file)?;
        let lines = snippet(file).patch(Patch::new(range(file, fix.span), &fix.replacement));
        Some(Level::HELP.with_name("fix").secondary_title(printable(&fix.title)).element(lines))
    }
}

fn snippet<T: Clone>(file: &SourceFile) -> Snippet<'_, T> {
    // The renderer does not take a lone carriage return for a line end.
    if file.text.contains('\r') {
        let lines: Vec<_> = file.text.split("\r\n").map(|lines| lines.replace('\r', "\n")).collect();
        Snippet::source(lines.join("\r\n")).path(&file.name)
    } else {
        Snippet::source(&*file.text).path(&file.name)
    }
}

/// The renderer panics on a range that leaves the text or splits a character.
fn range(file: &SourceFile, span: Span) -> Range<usize> {
    let start = file.text.floor_char_boundary(span.start as usize);
    start..file.text.ceil_char_boundary(span.end as usize).max(start)
}

/// Text from a program or a data file, with the control characters that a terminal would obey spelt out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && !matches!(c, '\n' | '\t') { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}
