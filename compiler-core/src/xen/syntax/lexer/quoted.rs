//! Finds where strings, characters and backticked names end. The parser decodes them.

use super::{Kind, Lexer, Mode, line_length, unsupported};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The length through the closing quote, on one line, where a backslash escapes what follows.
fn escaped_length(text: &str, quote: u8) -> Option<usize> {
    let mut length = 1;
    loop {
        match text.as_bytes()[length..] {
            [] | [b'\r' | b'\n', ..] => return None,
            [b'\\', next, ..] if next != b'\r' && next != b'\n' => length += 2,
            [next, ..] if next == quote => return Some(length + 1),
            _ => length += 1,
        }
    }
}

/// The length through the closing quote, where a doubled quote stands for one.
fn doubled_length(text: &str, mut length: usize, quote: char, stops: &[char]) -> Option<usize> {
    loop {
        length += text[length..].find(|next| next == quote || stops.contains(&next))?;
        let after = text[length..].strip_prefix(quote)?;
        if !after.starts_with(quote) {
            return Some(length + 1);
        }
        length += 2;
    }
}

impl Lexer<'_> {
    pub(super) fn quoted(&mut self, kind: Kind, quote: u8) {
        match escaped_length(self.rest(), quote) {
            Some(length) => self.emit(kind, length),
            // In `$"{x"`, the quote was meant to end the outer string.
            None if kind == Kind::String && self.hole_is_in_string() => {
                self.modes.truncate(self.modes.len() - 2);
                self.emit(Kind::InterpolationEnd, 1);
            }
            None => self.unclosed(if kind == Kind::String { "string" } else { "character" }, quote as char),
        }
    }

    pub(super) fn backticked(&mut self) {
        match doubled_length(self.rest(), 1, '`', &['\r', '\n']) {
            Some(2) => {
                self.report(Diagnostic::error("empty-name", self.span(2), "there is no name between these backticks"));
                self.emit(Kind::Name, 2);
            }
            Some(length) => self.emit(Kind::Name, length),
            None => self.unclosed("name", '`'),
        }
    }

    pub(super) fn verbatim_string(&mut self) {
        match doubled_length(self.rest(), 2, '"', &[]) {
            Some(length) => self.emit(Kind::String, length),
            None => self.unclosed("string", '"'),
        }
    }

    pub(super) fn raw_string(&mut self, prefix: usize) {
        const FENCE: &str = "\"\"\"";
        let open = prefix + FENCE.len();
        let length = self.rest()[open..].find(FENCE).map_or(open, |inner| open + inner + FENCE.len());
        let instead = "use a verbatim string, `@\"…\"`, which may span lines";
        self.report(unsupported(self.span(open), "raw string literals", instead));
        self.emit(Kind::Invalid, length);
    }

    fn unclosed(&mut self, what: &str, quote: char) {
        let length = line_length(self.rest());
        self.report_unclosed(self.span(length), what, quote);
        self.emit(Kind::Invalid, length);
    }

    fn report_unclosed(&mut self, span: Span, what: &str, quote: char) {
        let mut error = Diagnostic::error("unclosed-quote", span, format!("this {what} has no closing {quote}"));
        let text = &self.text[span.range()];
        if let Some(offset) = text.find(['“', '”', '‘', '’']) {
            let curly =
                Span::new(self.file, span.start as usize + offset, span.start as usize + offset + '”'.len_utf8());
            error = error.related(curly, "a curly quote does not close it").fix("Use a straight quote", curly, quote);
        } else if text.contains("\\\"") {
            error = error.hint("a backslash escapes the quote after it; write `\\\\` for a backslash");
        }
        self.report(error);
    }

    pub(super) fn open_interpolation(&mut self, verbatim: bool) {
        self.modes.push(Mode::Interpolated { verbatim, start: self.at });
        self.emit(Kind::InterpolationStart, 2 + usize::from(verbatim));
    }

    /// The text of an interpolated string, up to its next hole or its end.
    pub(super) fn interpolated(&mut self, verbatim: bool, start: usize) {
        let bytes = self.rest().as_bytes();
        let mut length = 0;
        let stop = loop {
            match bytes[length..] {
                [b'{', b'{', ..] => length += 2,
                [b'"', b'"', ..] if verbatim => length += 2,
                [b'\\', b'"' | b'\\', ..] if !verbatim => length += 2,
                [stop @ (b'{' | b'"'), ..] => break Some(stop),
                [b'\r' | b'\n', ..] if !verbatim => break None,
                [] => break None,
                _ => length += 1,
            }
        };
        if length > 0 {
            self.emit(Kind::InterpolationText, length);
        }
        if stop == Some(b'{') {
            return self.open_hole();
        }
        self.modes.pop();
        if stop.is_some() {
            self.emit(Kind::InterpolationEnd, 1);
        } else {
            self.report_unclosed(Span::new(self.file, start, self.at), "string", '"');
            self.emit(Kind::Invalid, 0);
        }
    }
}
