//! The tokens of XML literals.

use super::{Kind, Lexer, Mode, length_while, word_length};
use crate::diagnostic::Diagnostic;

fn name_length(text: &str) -> usize {
    if word_length(text) == 0 {
        return 0;
    }
    length_while(text, |next| next.is_alphanumeric() || matches!(next, '_' | '-' | '.' | ':'))
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

impl<'a> Lexer<'a> {
    /// Whether the `<` here opens a tag. After an operand it is a comparison or a list of type arguments, unless what
    /// looked like an operand may lead into an expression, as `select` or a cast does, and a whole tag follows.
    pub(super) fn starts_xml(&self) -> bool {
        let name = name_length(&self.rest()[1..]);
        let previous = match self.out.tokens[..] {
            _ if name == 0 => return false,
            [] => return true,
            [.., dot, word] if word.kind.is_word() && matches!(dot.kind, Kind::Dot | Kind::Ellipsis) => return false,
            [.., dot, star] if star.kind == Kind::Star && dot.hugs_right => return false,
            [.., previous] => previous,
        };
        let after_word = match previous.kind {
            Kind::Name if matches!(previous.text(self.text), "select" | "distinct" | "yield") => true,
            Kind::RightParen | Kind::RightBrace | Kind::Number => false,
            kind => return !kind.ends_operand(),
        };
        let after = self.rest()[1 + name..].trim_start_matches(is_space);
        match after.as_bytes() {
            [b'/', b'>', ..] => true,
            [b'>', b'>' | b'=', ..] => false,
            [b'>', b'(', ..] if after_word => previous.end as usize != self.at,
            [b'>', ..] => true,
            _ => {
                let attribute = name_length(after);
                let value = after[attribute..].trim_start_matches(is_space).strip_prefix('=');
                attribute > 0 && value.is_some_and(|value| !value.starts_with('='))
            }
        }
    }

    pub(super) fn open_tag(&mut self) {
        let name = &self.rest()[1..];
        let name = &name[..name_length(name)];
        self.modes.push(Mode::Tag(name));
        self.emit(Kind::TagOpen, 1 + name.len());
    }

    pub(super) fn tag(&mut self, name: &'a str) {
        let rest = self.rest();
        match rest.as_bytes() {
            [space @ (b' ' | b'\t' | b'\r' | b'\n'), ..] => {
                self.starts_line |= matches!(space, b'\r' | b'\n');
                self.at += 1;
            }
            [b'>', ..] => {
                self.modes.pop();
                self.modes.push(Mode::Content(name));
                self.emit(Kind::TagEnd, 1);
            }
            [b'/', b'>', ..] => {
                self.modes.pop();
                self.emit(Kind::TagSelfClose, 2);
            }
            [b'=', ..] => self.emit(Kind::Assign, 1),
            [b'{', ..] => self.open_hole(),
            &[quote @ (b'"' | b'\''), ..] => match rest[1..].find(quote as char) {
                Some(inner) => self.emit(Kind::XmlString, inner + 2),
                None => self.quoted(Kind::String, quote),
            },
            _ if self.previous() == Kind::Assign && rest.starts_with(|next: char| next.is_ascii_alphanumeric()) => {
                self.emit(Kind::XmlName, length_while(rest, |next| next.is_alphanumeric() || next == '.'));
            }
            _ if name_length(rest) > 0 => self.emit(Kind::XmlName, name_length(rest)),
            [128..=255, ..] => self.stray(),
            // The parser reports the tag that never ends.
            _ => _ = self.modes.pop(),
        }
    }

    pub(super) fn content(&mut self) {
        let rest = self.rest();
        match rest.as_bytes() {
            [b'<', b'/', ..] => self.close_tag(),
            [b'<', b'!', b'-', b'-', ..] => self.block_comment("<!--", "-->"),
            [b'<', ..] if rest.starts_with("<![CDATA[") && self.last_data_end > Some(self.at) => {
                self.emit(Kind::XmlData, rest.find("]]>").map_or(rest.len(), |end| end + "]]>".len()));
            }
            [b'<', ..] if name_length(&rest[1..]) > 0 => self.open_tag(),
            [b'<', ..] => {
                let span = self.span(1);
                let error = Diagnostic::error("invalid-xml", span, "this `<` starts no tag");
                self.report(error.hint("in text, write it as `&lt;`").fix("Change to &lt;", span, "&lt;"));
                self.emit(Kind::XmlText, 1);
            }
            [b'{', ..] if !rest.starts_with("{{") => self.open_hole(),
            _ => self.character_data(),
        }
    }

    /// White space that holds a line break and nothing else is layout, and makes no token.
    fn character_data(&mut self) {
        let rest = self.rest();
        let mut length = 0;
        loop {
            length += length_while(&rest[length..], |next| next != '<' && next != '{');
            if !rest[length..].starts_with("{{") {
                break;
            }
            length += 2;
        }
        if length_while(rest, is_space) == length && rest[..length].contains(['\r', '\n']) {
            self.at += length;
            self.starts_line = true;
        } else {
            self.emit(Kind::XmlText, length);
        }
    }

    /// Closes the nearest open element of that name, with any left open in it; failing that, the innermost.
    fn close_tag(&mut self) {
        let rest = self.rest();
        let name = &rest[2..2 + name_length(&rest[2..])];
        let before_end = 2 + name.len() + length_while(&rest[2 + name.len()..], is_space);
        let length = if rest[before_end..].starts_with('>') { before_end + 1 } else { 2 + name.len() };
        let open = self.modes.iter().rev().map_while(|mode| match mode {
            Mode::Content(open) => Some(*open),
            _ => None,
        });
        let unclosed = open.take(super::super::parser::DEEPEST_NESTING).position(|open| open == name).unwrap_or(0);
        self.modes.truncate(self.modes.len() - 1 - unclosed);
        self.emit(Kind::TagClose, length);
    }
}
