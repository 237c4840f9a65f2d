//! Steps through JSON text with `hifijson`, which gives numbers as they are written, so that no digit is lost.

use std::borrow::Cow;

use hifijson::num::Lex as _;
use hifijson::str::LexAlloc as _;
use hifijson::token::Lex as _;
use hifijson::{Read as _, SliceLexer};

use super::spans;
use crate::input::quoted;
use crate::limits;

/// What stopped the reading of one value.
pub struct Fault {
    pub position: usize,
    pub message: String,
    pub hint: Option<String>,
    /// The text ran out, which is no error if the file goes on.
    pub is_cut_short: bool,
}

pub type Step<T = ()> = Result<T, Box<Fault>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Bool,
    Number,
    String,
    Array,
    Object,
}

/// A key as it is usually written, with its quotes and its colon, ready to be compared in one step.
pub struct PlainKey {
    written: Box<[u8]>,
    start: u128,
    mask: u128,
}

impl PlainKey {
    pub fn new(key: &str) -> Self {
        let mut written = String::new();
        crate::write::json::write_string(key, &mut written);
        written.push(':');
        let first = |bytes: &[u8]| u128::from_le_bytes(std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)));
        Self {
            start: first(written.as_bytes()),
            mask: first(&vec![0xFF; written.len()]),
            written: written.into_bytes().into(),
        }
    }
}

pub struct Lexer<'a> {
    text: &'a str,
    inner: SliceLexer<'a>,
    /// Whether the file ends where the text does.
    is_complete: bool,
    depth: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, is_complete: bool) -> Self {
        Self { text, inner: SliceLexer::new(text.as_bytes()), is_complete, depth: 0 }
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.text.len() - self.inner.as_slice().len()
    }

    #[inline(always)]
    pub fn seek(&mut self, position: usize) {
        self.inner = SliceLexer::new(&self.text.as_bytes()[position..]);
    }

    /// Goes back to where `mark` was taken, even from inside an array or an object.
    pub fn rewind(&mut self, (position, depth): (usize, usize)) {
        self.seek(position);
        self.depth = depth;
    }

    pub fn mark(&self) -> (usize, usize) {
        (self.position(), self.depth)
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    #[cold]
    pub fn fault(&self, message: String, hint: Option<String>) -> Box<Fault> {
        Box::new(Fault { position: self.position(), message, hint, is_cut_short: false })
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Box<Fault> {
        let rest = &self.text[self.text.floor_char_boundary(self.position())..];
        let line = rest.split('\n').next().unwrap_or_default();
        let hint = match line.as_bytes() {
            [b']' | b'}', ..] => Some("JSON allows no comma after the last item"),
            [b'/', b'/' | b'*', ..] | [b'#', ..] => Some("JSON has no comments"),
            [b'\'', ..] => Some("JSON strings take double quotes"),
            [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] => Some("JSON has no such number; write null"),
            _ => None,
        };
        let found = if rest.is_empty() { "the end of the file".to_owned() } else { quoted(line) };
        let mut fault = self.fault(format!("expected {what}, but found {found}"), hint.map(str::to_owned));
        // The longest token that is judged as a whole is an escaped surrogate pair.
        fault.is_cut_short = rest.len() < 12;
        fault
    }

    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        match self.inner.peek_next() {
            Some(byte) if byte > b' ' => Some(byte),
            _ => self.peek_after_spaces(),
        }
    }

    #[inline(never)]
    fn peek_after_spaces(&mut self) -> Option<u8> {
        self.inner.ws_peek()
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        self.peek() == Some(byte) && self.inner.take_next().is_some()
    }

    #[inline(always)]
    pub fn kind(&mut self) -> Step<Kind> {
        Ok(match self.peek() {
            Some(b'"') => Kind::String,
            Some(b'-' | b'0'..=b'9') => Kind::Number,
            Some(b'{') => Kind::Object,
            Some(b'[') => Kind::Array,
            Some(b't' | b'f') => Kind::Bool,
            Some(b'n') => Kind::Null,
            _ => return Err(self.expected("a value")),
        })
    }

    /// `true`, `false`, or `None` for `null`.
    #[inline]
    pub fn keyword(&mut self) -> Step<Option<bool>> {
        let start = self.position();
        self.inner.null_or_bool().ok_or_else(|| {
            self.seek(start);
            self.expected("a value")
        })
    }

    /// Passes over a number that is sure to fit an `int`, or else a `double`, and gives whether it is whole.
    #[inline(always)]
    pub fn short_number(&mut self) -> Option<bool> {
        let (length, is_whole) = spans::plain_number(self.inner.as_slice()).filter(|&(length, _)| length < 10)?;
        self.seek(self.position() + length);
        Some(is_whole)
    }

    /// Its text, and whether it has neither a point nor an exponent.
    #[inline(always)]
    pub fn number(&mut self) -> Step<(&'a str, bool)> {
        let start = self.position();
        let Some((length, is_whole)) = spans::plain_number(self.inner.as_slice()) else {
            return self.any_number(start);
        };
        self.seek(start + length);
        Ok((&self.text[start..start + length], is_whole))
    }

    #[inline(never)]
    fn any_number(&mut self, start: usize) -> Step<(&'a str, bool)> {
        match self.inner.num_ignore().validate() {
            Ok(parts) if self.is_complete || self.inner.peek_next().is_some() => {
                Ok((&self.text[start..self.position()], parts.is_int()))
            }
            _ => Err(self.expected("a digit")),
        }
    }

    #[inline(always)]
    pub fn string(&mut self) -> Step<Cow<'a, str>> {
        let start = self.position() + 1;
        let rest = &self.text.as_bytes()[start..];
        let length = spans::plain_text(rest);
        if rest.get(length) == Some(&b'"') {
            self.seek(start + length + 1);
            return Ok(Cow::Borrowed(&self.text[start..start + length]));
        }
        self.escaped_string(start)
    }

    #[inline(never)]
    fn escaped_string(&mut self, start: usize) -> Step<Cow<'a, str>> {
        self.seek(start);
        self.inner.str_string().map_err(|error| {
            let is_cut_short = self.inner.as_slice().len() < 12;
            let message = match error {
                hifijson::str::Error::Control => "a string holds a line break or another control character".to_owned(),
                error => format!("a string is malformed: {error}"),
            };
            Box::new(Fault { position: start, message, hint: None, is_cut_short })
        })
    }

    /// Steps into an array or an object. False if `close` follows at once.
    #[inline(always)]
    pub fn enter(&mut self, close: u8) -> Step<bool> {
        if self.depth == limits::JSON_DEPTH {
            return Err(self.too_deep());
        }
        self.inner.take_next();
        let has_items = !self.eat(close);
        self.depth += usize::from(has_items);
        Ok(has_items)
    }

    #[cold]
    fn too_deep(&self) -> Box<Fault> {
        self.fault(format!("nesting is deeper than the limit of {} levels", limits::JSON_DEPTH), None)
    }

    /// After an item: whether another follows.
    #[inline(always)]
    pub fn more(&mut self, close: u8) -> Step<bool> {
        if self.eat(b',') {
            return Ok(true);
        }
        if !self.eat(close) {
            return Err(self.expected(if close == b']' { "`,` or `]`" } else { "`,` or `}`" }));
        }
        self.depth -= 1;
        Ok(false)
    }

    /// Reads a key and its colon.
    #[inline]
    pub fn key(&mut self) -> Step<Cow<'a, str>> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let key = self.string()?;
        if self.eat(b':') { Ok(key) } else { Err(self.expected("`:`")) }
    }

    /// Reads the next key and its colon if the key is written exactly so.
    #[inline(always)]
    pub fn eat_key(&mut self, key: &PlainKey) -> bool {
        self.peek();
        let rest = self.inner.as_slice();
        let is_next = match rest.first_chunk().copied().map(u128::from_le_bytes) {
            Some(start) if key.written.len() <= 16 => start & key.mask == key.start,
            _ => rest.starts_with(&key.written),
        };
        if is_next {
            self.inner = SliceLexer::new(&rest[key.written.len()..]);
        }
        is_next
    }

    /// Passes over a value that inference has already found to be well formed, by counting brackets.
    pub fn skip_checked(&mut self) -> Step {
        if !matches!(self.kind()?, Kind::Array | Kind::Object) {
            return self.skip();
        }
        let length = spans::nested_value(self.inner.as_slice());
        self.seek(length.map_or(self.text.len(), |length| self.position() + length));
        length.map(drop).ok_or_else(|| self.expected("a closing bracket"))
    }

    pub fn skip(&mut self) -> Step {
        match self.kind()? {
            Kind::Null | Kind::Bool => _ = self.keyword()?,
            Kind::Number => _ = self.number()?,
            Kind::String => _ = self.string()?,
            kind => {
                let close = if kind == Kind::Array { b']' } else { b'}' };
                let mut more = self.enter(close)?;
                while more {
                    if kind == Kind::Object {
                        self.key()?;
                    }
                    self.skip()?;
                    more = self.more(close)?;
                }
            }
        }
        Ok(())
    }
}
