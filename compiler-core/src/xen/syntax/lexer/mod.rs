//! Splits text into tokens and comments. Strings, XML and the code in their holes nest on a stack of modes.

mod quoted;
mod stray;
mod xml;

use super::token::{Kind, Token, pair_brackets};
use super::unsupported;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum Mode<'a> {
    /// Code between braces, with the brackets and the `?`s that are open in it.
    Hole {
        brackets: u32,
        conditionals: u32,
    },
    Interpolated {
        verbatim: bool,
        start: usize,
    },
    /// Among an element's attributes.
    Tag(&'a str),
    /// Among an element's children.
    Content(&'a str),
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
    starts_line: bool,
    modes: Vec<Mode<'a>>,
    /// Where the last `]]>` is, so that no unclosed CDATA section searches the rest of the text.
    last_data_end: Option<usize>,
    out: Lexed,
}

pub fn lex(file: FileId, text: &str) -> Lexed {
    let mut lexer = Lexer {
        file,
        text,
        at: 0,
        starts_line: true,
        modes: Vec::new(),
        last_data_end: text.rfind("]]>"),
        out: Lexed::default(),
    };
    lexer.out.tokens.reserve(text.len() / 4);
    while lexer.at < text.len() {
        match lexer.modes.last().copied() {
            None | Some(Mode::Hole { .. }) => lexer.code(),
            Some(Mode::Interpolated { verbatim, start }) => lexer.interpolated(verbatim, start),
            Some(Mode::Tag(name)) => lexer.tag(name),
            Some(Mode::Content(_)) => lexer.content(),
        }
    }
    lexer.starts_line = true;
    lexer.emit(Kind::End, 0);
    pair_brackets(&mut lexer.out.tokens);
    lexer.out
}

/// The length of the identifier or keyword that starts the text.
pub fn word_length(text: &str) -> usize {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return 0;
    }
    length_while(text, |next| next.is_alphanumeric() || matches!(next, '_' | '\u{300}'..='\u{36f}'))
}

fn length_while(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|next| !accept(next)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find(['\r', '\n']).unwrap_or(text.len())
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.file, self.at, self.at + length)
    }

    fn emit(&mut self, kind: Kind, length: usize) {
        self.out.tokens.push(Token::new(kind, self.at, self.at + length, self.starts_line));
        self.at += length;
        self.starts_line = false;
    }

    fn comment(&mut self, length: usize) {
        self.out.comments.push(self.span(length));
        self.at += length;
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.out.diagnostics.len() < super::parser::MOST_ERRORS {
            self.out.diagnostics.push(diagnostic);
        }
    }

    fn previous(&self) -> Kind {
        self.out.tokens.last().map_or(Kind::End, |token| token.kind)
    }

    fn code(&mut self) {
        let rest = self.rest();
        match rest.as_bytes() {
            [b' ' | b'\t' | 0x0b | 0x0c, ..] => self.at += 1,
            [b'\n' | b'\r', ..] => {
                self.at += 1;
                self.starts_line = true;
            }
            [b'/', b'/', ..] => self.comment(line_length(rest)),
            [b'/', b'*', ..] => self.block_comment("/*", "*/"),
            [b'#', ..] if self.starts_line => self.directive(),
            [b'0'..=b'9', ..] => self.number(),
            [b'.', b'0'..=b'9', ..] => self.number(),
            [b'"', b'"', b'"', ..] => self.raw_string(0),
            [b'$', b'"', b'"', b'"', ..] => self.raw_string(1),
            [b'"', ..] => self.quoted(Kind::String, b'"'),
            [b'\'', ..] => self.quoted(Kind::Char, b'\''),
            [b'`', ..] => self.backticked(),
            [b'@', b'"', ..] => self.verbatim_string(),
            [b'$', b'"', ..] => self.open_interpolation(false),
            [b'$', b'@', b'"', ..] | [b'@', b'$', b'"', ..] => self.open_interpolation(true),
            [b'@', ..] if word_length(&rest[1..]) > 0 => self.emit(Kind::Name, 1 + word_length(&rest[1..])),
            [b'<', ..] if self.starts_xml() => self.open_tag(),
            // `e.*==null` holds no `*=`.
            [b'*', ..] if matches!(self.previous(), Kind::Dot | Kind::Ellipsis | Kind::ColonColon) => {
                self.emit(Kind::Star, 1);
            }
            _ => match word_length(rest) {
                0 => self.symbol(),
                length => self.emit(Kind::of_word(&rest[..length]), length),
            },
        }
    }

    fn symbol(&mut self) {
        let rest = self.rest();
        let longest = (1..=3).rev().find_map(|length| Some((Kind::of_symbol(rest.get(..length)?)?, length)));
        let Some((kind, length)) = longest else { return self.stray() };
        let in_string = self.hole_is_in_string();
        if let Some(Mode::Hole { brackets, conditionals }) = self.modes.last_mut() {
            match kind {
                _ if kind.opens() => *brackets += 1,
                _ if *brackets > 0 => *brackets -= u32::from(kind.opener().is_some()),
                Kind::RightBrace => {
                    self.modes.pop();
                    return self.emit(Kind::HoleClose, 1);
                }
                Kind::Question if rest[1..].starts_with(' ') => *conditionals += 1,
                Kind::Colon if *conditionals > 0 => *conditionals -= 1,
                Kind::Colon if in_string => {
                    let length = rest.find(['}', '"', '\r', '\n']).unwrap_or(rest.len());
                    return self.emit(Kind::InterpolationFormat, length);
                }
                // The hole was left open. Ending its literal here keeps the next statements readable.
                Kind::Semicolon => self.modes.clear(),
                _ => {}
            }
        }
        self.emit(kind, length);
    }

    fn open_hole(&mut self) {
        self.emit(Kind::HoleOpen, 1);
        self.modes.push(Mode::Hole { brackets: 0, conditionals: 0 });
    }

    fn hole_is_in_string(&self) -> bool {
        matches!(self.modes[..], [.., Mode::Interpolated { .. }, Mode::Hole { .. }])
    }

    /// Takes any letters that follow too, so that a bad suffix is one error.
    fn number(&mut self) {
        let bytes = self.rest().as_bytes();
        let decimal = !matches!(bytes, [b'0', b'x' | b'X' | b'b' | b'B', ..]);
        let (mut length, mut has_point) = (0, false);
        loop {
            match bytes[length..] {
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if decimal => length += 2,
                [b'.', b'0'..=b'9', ..] if decimal && !has_point => (length, has_point) = (length + 1, true),
                [next, ..] if next.is_ascii_alphanumeric() || next == b'_' => length += 1,
                _ => return self.emit(Kind::Number, length),
            }
        }
    }

    fn block_comment(&mut self, open: &str, close: &str) {
        let rest = self.rest();
        let length = rest[open.len()..].find(close).map(|inner| open.len() + inner + close.len());
        if length.is_none() {
            let error = Diagnostic::error("unclosed-comment", self.span(open.len()), "this comment never ends");
            self.report(error.hint(format!("end it with `{close}`")));
        }
        self.comment(length.unwrap_or(rest.len()));
    }

    fn directive(&mut self) {
        let line = &self.rest()[..line_length(self.rest())];
        let name = line[1..].trim_start();
        let name = &name[..word_length(name)];
        match name {
            "region" | "endregion" => {}
            "if" | "elif" | "else" | "endif" | "define" | "undef" | "pragma" | "nullable" | "warning" | "error"
            | "line" => {
                let features = format!("preprocessor directives such as `#{name}`");
                self.report(unsupported(self.span(line.len()), features, "remove this line"));
            }
            _ => {
                let error = Diagnostic::error("stray-character", self.span(1), "`#` does not start a comment in Xen");
                self.report(error.hint("comments start with `//`").fix("Change to //", self.span(1), "//"));
            }
        }
        self.comment(line.len());
    }
}
