//! A program's text output.

use std::io;

use crate::{Failure, Limits};

/// Where console text goes.
pub trait Output {
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Passes on any text that is being held back.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Collects the text, for the holder of a clone to read afterwards.
impl Output for std::rc::Rc<std::cell::RefCell<String>> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.borrow_mut().push_str(text);
        Ok(())
    }
}

/// An [`Output`] with a limit on its volume.
pub struct Console {
    pub output: Box<dyn Output>,
    pub limits: Limits,
    written: u64,
    /// Programs that write character by character split surrogate pairs.
    high_surrogate: Option<u16>,
    decoded: String,
}

impl Console {
    pub fn new(output: Box<dyn Output>, limits: Limits) -> Self {
        Self { output, limits, written: 0, high_surrogate: None, decoded: String::new() }
    }

    /// Text that passes the limit is written up to it.
    pub fn write(&mut self, text: &str) -> Result<(), Failure> {
        let room = usize::try_from(self.limits.output - self.written).unwrap_or(usize::MAX);
        let fits = &text[..text.floor_char_boundary(room)];
        self.written += fits.len() as u64;
        self.output.write(fits)?;
        if fits.len() < text.len() { Err(self.limits.too_much_output()) } else { Ok(()) }
    }

    pub(crate) fn write_units(&mut self, units: impl Iterator<Item = u16>) -> Result<(), Failure> {
        let mut text = std::mem::take(&mut self.decoded);
        text.clear();
        let mut characters = char::decode_utf16(self.high_surrogate.take().into_iter().chain(units)).peekable();
        while let Some(decoded) = characters.next() {
            match decoded.map_err(|half| half.unpaired_surrogate()) {
                Err(high @ ..0xDC00) if characters.peek().is_none() => self.high_surrogate = Some(high),
                decoded => text.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER)),
            }
        }
        let written = self.write(&text);
        self.decoded = text;
        written
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        Ok(self.output.flush()?)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::rc::Rc;

    use super::*;
    use crate::FailureKind;

    #[test]
    fn joins_surrogates_and_stops_at_the_limit() {
        let text = Rc::new(RefCell::new(String::new()));
        let mut console = Console::new(Box::new(text.clone()), Limits { output: 10, ..Limits::default() });
        for unit in [0xD83D, 0xDE00, 0xD83D, u16::from(b'x')] {
            console.write_units([unit].into_iter()).unwrap();
        }
        assert_eq!(console.write("aéb").unwrap_err().kind, FailureKind::OutputLimit);
        assert_eq!(*text.borrow(), "😀\u{FFFD}xa");
    }
}
