//! A moving window on the text of a file. Every reader sees UTF-8 with `\n` for line ends.

mod encoding;

use compiler_core::shape::DataError;
pub use encoding::decode_text;
use encoding_rs::{Decoder, DecoderResult, UTF_8, WINDOWS_1252};

use crate::input::{Input, Progress, Result, quoted};
use crate::{limits, scan};

const BLOCK: usize = 1 << 20;

enum Decoding {
    /// Nothing is stated, and all has been ASCII so far.
    Undecided,
    Utf8,
    Other(Decoder),
}

pub struct TextReader {
    pub input: Input,
    /// Set when the encoding had to be guessed.
    pub doubt: Option<DataError>,
    decoding: Decoding,
    /// The next byte of the file to read.
    offset: u64,
    bytes: Vec<u8>,
    window: String,
    /// The start of what is not consumed.
    start: usize,
    lines_before_window: u64,
    after_carriage_return: bool,
    at_end: bool,
}

impl TextReader {
    pub fn open(input: &Input) -> Result<Self> {
        let (encoding, mark) = encoding::stated(input)?;
        let decoding = match encoding {
            None => Decoding::Undecided,
            Some(encoding) if encoding == UTF_8 => Decoding::Utf8,
            Some(encoding) => Decoding::Other(encoding.new_decoder_without_bom_handling()),
        };
        let mut reader = Self { decoding, offset: mark as u64, at_end: false, ..Self::of_text(input, "") };
        reader.fill()?;
        Ok(reader)
    }

    /// A reader of a piece of the file that is already decoded.
    pub fn of_text(input: &Input, text: &str) -> Self {
        Self {
            input: input.clone(),
            doubt: None,
            decoding: Decoding::Utf8,
            offset: 0,
            bytes: Vec::new(),
            window: text.to_owned(),
            start: 0,
            lines_before_window: 0,
            after_carriage_return: false,
            at_end: true,
        }
    }

    pub fn whole(input: &Input) -> Result<Self> {
        let mut reader = Self::open(input)?;
        while reader.fill()? {}
        Ok(reader)
    }

    #[inline]
    pub fn rest(&self) -> &str {
        &self.window[self.start..]
    }

    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.start += bytes;
    }

    /// Whether [`Self::rest`] reaches to the end of the file.
    pub fn at_end(&self) -> bool {
        self.at_end
    }

    /// Ends the last line, if the file does not.
    pub fn end_line(&mut self) {
        self.window.push('\n');
    }

    /// The line of a position in [`Self::rest`].
    pub fn line_at(&self, position: usize) -> u64 {
        let end = (self.start + position).min(self.window.len());
        self.lines_before_window + count_lines(&self.window.as_bytes()[..end]) + 1
    }

    #[cold]
    pub fn error_at(&self, position: usize, message: impl Into<String>) -> DataError {
        self.input.error(message).at(self.line_at(position))
    }

    /// Drops what is consumed and reads on. The rest at least doubles, so retrying a parse after each call is linear.
    /// False if there was nothing more to read.
    pub fn fill(&mut self) -> Result<bool> {
        if self.at_end {
            return Ok(false);
        }
        self.lines_before_window += count_lines(&self.window.as_bytes()[..self.start]);
        self.window.drain(..std::mem::take(&mut self.start));
        let wanted = 2 * self.window.len();
        while !self.at_end && self.window.len() <= wanted {
            if self.window.len() > limits::TEXT_IN_MEMORY {
                let message = format!("one value is larger than the limit of {} MB", limits::TEXT_IN_MEMORY >> 20);
                let hint = "CSV, JSON Lines, a JSON array and SQLite are read row by row, at any size";
                return Err(self.error_at(0, message).hint(hint).into());
            }
            self.read_block()?;
        }
        Ok(true)
    }

    fn read_block(&mut self) -> Result<()> {
        let total = self.input.source.size();
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.resize(total.saturating_sub(self.offset).min(BLOCK as u64) as usize, 0);
        let mut count = 0;
        while count < bytes.len() {
            let read = self.input.source.read_at(self.offset + count as u64, &mut bytes[count..]);
            match read.map_err(|error| self.input.unreadable(error))? {
                0 => return Err(self.input.error("the file became shorter while it was being read").into()),
                more => count += more,
            }
        }
        self.at_end = self.offset + count as u64 >= total;
        self.offset += self.decode(&bytes)? as u64;
        self.bytes = bytes;
        if let Some(report) = &self.input.progress {
            report(Progress { file: &self.input.name, done: self.offset, total });
        }
        Ok(())
    }

    /// Gives the number of bytes used. A character that the block cuts in two is read again with the next.
    fn decode(&mut self, bytes: &[u8]) -> Result<usize> {
        if let Decoding::Other(decoder) = &mut self.decoding {
            let mut text = String::with_capacity(3 * bytes.len() + 16);
            let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, self.at_end);
            let name = decoder.encoding().name();
            self.append(&text);
            return if result == DecoderResult::InputEmpty { Ok(bytes.len()) } else { Err(self.malformed(name)) };
        }
        let (valid, is_malformed) = match simdutf8::compat::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => {
                let valid = simdutf8::basic::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default();
                (valid, error.error_len().is_some() || self.at_end)
            }
        };
        if matches!(self.decoding, Decoding::Undecided) && !scan::is_ascii(valid.as_bytes()) {
            self.decoding = Decoding::Utf8;
        }
        self.append(valid);
        match self.decoding {
            _ if !is_malformed => Ok(valid.len()),
            Decoding::Undecided => self.guess_code_page(bytes, valid.len()),
            _ => Err(self.malformed("UTF-8")),
        }
    }

    fn guess_code_page(&mut self, bytes: &[u8], first_high: usize) -> Result<usize> {
        let rest = &bytes[first_high..];
        // A file with one damaged byte is still UTF-8, and reading it otherwise would garble the rest.
        let multibyte: usize = rest.utf8_chunks().map(|run| run.valid().bytes().filter(|b| *b >= 0xC0).count()).sum();
        if !encoding::looks_western(rest) || multibyte >= rest.utf8_chunks().count() {
            return Err(self.malformed("UTF-8"));
        }
        let in_word = |byte: &&u8| !byte.is_ascii() || byte.is_ascii_alphanumeric();
        let start = first_high - bytes[..first_high].iter().rev().take_while(in_word).count();
        let word = &bytes[start..first_high + rest.iter().take_while(in_word).count()];
        let word = quoted(&WINDOWS_1252.decode_without_bom_handling(word).0);
        let message = format!("the file is not UTF-8, so it is read as Windows-1252, which gives {word}");
        let hint = r#"pass `encoding: "windows-1252"` if that is right, or another encoding such as "windows-1250""#;
        self.doubt = Some(self.error_at(self.rest().len(), message).hint(hint));
        self.decoding = Decoding::Other(WINDOWS_1252.new_decoder_without_bom_handling());
        Ok(first_high + self.decode(rest)?)
    }

    fn malformed(&self, name: &str) -> Box<DataError> {
        self.error_at(self.rest().len(), format!("the text is not valid {name}")).hint(encoding::OPTION_HINT).into()
    }

    fn append(&mut self, text: &str) {
        let mut from = usize::from(self.after_carriage_return && text.starts_with('\n'));
        for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
            self.window.push_str(&text[from..at]);
            if text.as_bytes().get(at + 1) != Some(&b'\n') {
                self.window.push('\n');
            }
            from = at + 1;
        }
        self.window.push_str(&text[from..]);
        self.after_carriage_return = text.ends_with('\r');
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
