//! The top-level values of a JSON file, one at a time, with only the current one in memory.

use compiler_core::shape::DataError;

use super::lexer::{Lexer, Step};
use crate::input::Result;
use crate::text::TextReader;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// The file is one value.
    Single,
    /// The elements of the array that the file is.
    Array,
    /// The keys and values of the object that the file is.
    Object,
    /// Values one after another.
    Lines,
}

pub struct Values {
    pub text: TextReader,
    framing: Framing,
    has_begun: bool,
    has_ended: bool,
}

impl Values {
    pub fn new(text: TextReader, framing: Framing) -> Self {
        Self { text, framing, has_begun: false, has_ended: false }
    }

    /// Has `read` read the next value; false at the end. If the value reaches beyond the text at hand, `read` fails,
    /// and is called again with more.
    #[inline]
    pub fn next(&mut self, mut read: impl FnMut(&mut Lexer) -> Step) -> Result<bool> {
        while !self.has_ended {
            let mut lexer = Lexer::new(self.text.rest(), self.text.at_end());
            match self
                .has_next(&mut lexer)
                .and_then(|found| if found { read(&mut lexer).map(|()| true) } else { Ok(false) })
            {
                Ok(found) => {
                    self.text.consume(lexer.position());
                    (self.has_begun, self.has_ended) = (true, !found);
                    return Ok(found);
                }
                Err(fault) if fault.is_cut_short && !self.text.at_end() => _ = self.text.fill()?,
                Err(fault) => {
                    return Err(
                        DataError { hint: fault.hint, ..self.text.error_at(fault.position, fault.message) }.into()
                    );
                }
            }
        }
        Ok(false)
    }

    #[inline]
    fn has_next(&self, lexer: &mut Lexer) -> Step<bool> {
        let [open, close] = if self.framing == Framing::Array { *b"[]" } else { *b"{}" };
        let found = match (self.framing, self.has_begun) {
            (Framing::Single, has_begun) => !has_begun,
            (Framing::Lines, _) => lexer.peek().is_some(),
            (_, false) if lexer.eat(open) => !lexer.eat(close),
            (_, false) => return Err(lexer.expected(&format!("`{}`", char::from(open)))),
            (_, true) if lexer.eat(b',') => true,
            (_, true) if lexer.eat(close) => false,
            (_, true) => return Err(lexer.expected(&format!("`,` or `{}`", char::from(close)))),
        };
        if !found && (lexer.peek().is_some() || !self.text.at_end()) {
            let mut fault = lexer.expected("the end of the file");
            fault.hint = Some(r#"if each line is a value of its own, pass `format: "jsonl"`"#.to_owned());
            return Err(fault);
        }
        Ok(found)
    }
}

/// Whether the first line is a whole value and another follows, as in JSON Lines that is saved as `.json`.
pub fn has_value_per_line(text: &str) -> bool {
    let Some((line, rest)) = text.trim_start().split_once('\n') else { return false };
    let mut lexer = Lexer::new(line, true);
    rest.trim_start().starts_with(['{', '[']) && lexer.skip().is_ok() && lexer.peek().is_none()
}
