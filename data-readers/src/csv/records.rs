//! Splitting CSV text into records. Most are split in place; those with escaped quotes go through `csv_core`.

use compiler_core::shape::DataError;
use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use crate::input::Result;
use crate::limits;
use crate::scalar::short::Short;
use crate::scan::Block;
use crate::text::TextReader;

/// Never occurs in UTF-8, so each line is one cell.
pub const NO_DELIMITER: u8 = 0xFF;

pub struct Records {
    pub text: TextReader,
    delimiter: u8,
    parser: csv_core::Reader,
    /// Of the current record, which stays at the start of the text until the next is asked for.
    length: usize,
    /// Where each cell starts and ends.
    cells: Vec<(usize, usize)>,
    /// The cells of a record that cannot be split in place; otherwise empty.
    unquoted: String,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    text: &'a str,
    cells: &'a [(usize, usize)],
    reader: &'a TextReader,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty beyond the last cell.
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |&(start, end)| &self.text[start..end])
    }

    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        let text = self.text;
        self.cells.iter().map(move |&(start, end)| &text[start..end])
    }

    #[inline(always)]
    pub fn short_number(&self, column: usize) -> Option<Short> {
        let &(start, end) = self.cells.get(column)?;
        Short::new(self.text.as_bytes().get(start..)?, end - start)
    }

    /// A quick way to tell that most cells are not blank.
    #[inline(always)]
    pub fn starts_with_text(&self, column: usize) -> bool {
        let first = |&(start, end): &(usize, usize)| self.text.as_bytes().get(start).filter(|_| start < end);
        self.cells.get(column).and_then(first).is_some_and(u8::is_ascii_graphic)
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty())
    }

    pub fn line(&self) -> u64 {
        self.reader.line_at(0)
    }

    pub fn error(&self, message: impl Into<String>) -> DataError {
        self.reader.error_at(0, message)
    }
}

enum Split {
    Done(usize),
    HasEscapes,
    NeedsMore,
}

impl Records {
    pub fn new(text: TextReader, delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        Self { text, delimiter, parser, length: 0, cells: Vec::new(), unquoted: String::new() }
    }

    /// Of the record last read, with its line end.
    pub fn length(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Result<bool> {
        self.text.consume(self.length);
        self.unquoted.clear();
        self.length = split_unquoted(self.text.rest().as_bytes(), self.delimiter, &mut self.cells).unwrap_or(0);
        if self.length > 0 { Ok(true) } else { self.split_any() }
    }

    #[inline(never)]
    fn split_any(&mut self) -> Result<bool> {
        loop {
            self.unquoted.clear();
            let split = match split_in_place(self.text.rest().as_bytes(), self.delimiter, &mut self.cells) {
                Split::HasEscapes => self.split_quoted()?,
                split => split,
            };
            if let Split::Done(length) = split {
                self.length = length;
                return Ok(true);
            }
            if !self.read_on()? {
                return Ok(false);
            }
        }
    }

    #[inline]
    pub fn record(&self) -> Record<'_> {
        let text = if self.unquoted.is_empty() { self.text.rest() } else { &self.unquoted };
        Record { text, cells: &self.cells, reader: &self.text }
    }

    #[cold]
    fn read_on(&mut self) -> Result<bool> {
        if self.text.rest().len() > limits::CSV_ROW {
            let message = format!("a row is longer than the limit of {} MB", limits::CSV_ROW >> 20);
            return Err(self.text.error_at(0, message).hint("look for a quote that is never closed").into());
        }
        if self.text.fill()? {
            return Ok(true);
        }
        match self.text.rest() {
            "" => return Ok(false),
            rest if rest.ends_with('\n') => return Err(self.unclosed_quote(0)),
            _ => self.text.end_line(),
        }
        Ok(true)
    }

    fn unclosed_quote(&self, position: usize) -> Box<DataError> {
        let error = self.text.error_at(position, "a quoted cell is never closed");
        error.hint(r#"a quote inside a quoted cell is written twice, as in "5"" nails""#).into()
    }

    fn split_quoted(&mut self) -> Result<Split> {
        let text = self.text.rest();
        let bytes = text.as_bytes();
        let mut position = 0;
        self.cells.clear();
        loop {
            let quote =
                position + bytes[position..].iter().take_while(|&&byte| byte == b' ' && byte != self.delimiter).count();
            let (start, mut end) = (self.unquoted.len(), None);
            if bytes.get(quote) == Some(&b'"') {
                let Some(length) = unquote(&mut self.parser, &bytes[quote..], &mut self.unquoted) else {
                    return Ok(Split::NeedsMore);
                };
                let written = &text[quote..quote + length - 1];
                let padding = written.len() - written.trim_end_matches(' ').len();
                let inside = written[1..written.len() - padding].strip_suffix('"');
                if inside.is_some_and(|inside| {
                    !inside.contains('"') || inside.split("\"\"").all(|piece| !piece.contains('"'))
                }) {
                    self.unquoted.truncate(self.unquoted.len() - padding);
                    end = Some(quote + length - 1);
                } else if written.contains('\n') || written.as_bytes().contains(&self.delimiter) {
                    return Err(self.unclosed_quote(quote));
                } else {
                    // As in `"Weird" Al`, the quotes are part of the text.
                    self.unquoted.truncate(start);
                }
            }
            let end = match end {
                Some(end) => end,
                None => {
                    let Some(length) = memchr::memchr2(self.delimiter, b'\n', &bytes[position..]) else {
                        return Ok(Split::NeedsMore);
                    };
                    self.unquoted.push_str(&text[position..position + length]);
                    position + length
                }
            };
            self.cells.push((start, self.unquoted.len()));
            self.unquoted.push('\n');
            position = end + 1;
            if bytes[end] == b'\n' {
                return Ok(Split::Done(position));
            }
        }
    }
}

/// Appends the quoted cell that starts `bytes`, and gives its length with the delimiter or line end after it.
fn unquote(parser: &mut csv_core::Reader, bytes: &[u8], out: &mut String) -> Option<usize> {
    let mut buffer = [0; 256];
    let (mut position, mut held) = (0, 0);
    parser.reset();
    while position < bytes.len() {
        let (result, read, written) = parser.read_field(&bytes[position..], &mut buffer[held..]);
        position += read;
        // A full buffer may end inside a character, whose first bytes are held for the next round.
        let filled = held + written;
        let text = buffer[..filled].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let used = text.len();
        out.push_str(text);
        buffer.copy_within(used..filled, 0);
        held = filled - used;
        if matches!(result, ReadFieldResult::Field { .. }) {
            return Some(position);
        }
    }
    None
}

/// The length of a whole line, if it has no quote.
#[inline(always)]
fn split_unquoted(bytes: &[u8], delimiter: u8, cells: &mut Vec<(usize, usize)>) -> Option<usize> {
    cells.clear();
    let (mut base, mut start) = (0, 0);
    while base < bytes.len() {
        let block = Block::<4>::new(&bytes[base..]);
        let line_ends = block.any_of(*b"\n");
        let in_line = line_ends ^ line_ends.wrapping_sub(1);
        if block.any_of(*b"\"") & in_line != 0 {
            return None;
        }
        let mut ends = (block.any_of([delimiter]) | line_ends) & in_line;
        while ends != 0 {
            let end = base + ends.trailing_zeros() as usize;
            cells.push((start, end));
            (start, ends) = (end + 1, ends & (ends - 1));
        }
        if line_ends != 0 {
            return Some(start);
        }
        base += Block::<4>::LENGTH;
    }
    None
}

#[inline]
fn split_in_place(bytes: &[u8], delimiter: u8, cells: &mut Vec<(usize, usize)>) -> Split {
    cells.clear();
    let (mut start, mut quotes) = (0, 0);
    for base in (0..bytes.len()).step_by(Block::<4>::LENGTH) {
        let mut found = Block::<4>::new(&bytes[base..]).any_of([delimiter, b'\n', b'"']);
        while found != 0 {
            let at = base + found.trailing_zeros() as usize;
            let byte = bytes[at];
            found &= found - 1;
            match (byte, quotes) {
                (b'"', 0) if at == start => quotes = 1,
                (b'"', 1) => quotes = 2,
                (b'"', _) => return Split::HasEscapes,
                (_, 1) => {}
                (_, 2) if bytes[at - 1] != b'"' => return Split::HasEscapes,
                _ => {
                    cells.push((start + quotes / 2, at - quotes / 2));
                    (start, quotes) = (at + 1, 0);
                    if byte == b'\n' {
                        return Split::Done(start);
                    }
                }
            }
        }
    }
    Split::NeedsMore
}
