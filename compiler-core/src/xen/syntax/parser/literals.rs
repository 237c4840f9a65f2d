//! The values of numbers, characters and strings.

use super::{Kind, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::ast::{ExprKind, Interpolation, Literal};
use crate::xen::syntax::unsupported;

#[derive(Clone, Copy)]
struct Quoting {
    verbatim: bool,
    interpolated: bool,
}

const PLAIN: Quoting = Quoting { verbatim: false, interpolated: false };

/// Reads the escape after a backslash, and gives its code point and its length.
fn escape(text: &str) -> Option<(u32, usize)> {
    let hex = |fewest: usize, most: usize| {
        let digits = text[1..].bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        let code = u32::from_str_radix(&text[1..=digits], 16).ok()?;
        (digits >= fewest && code <= char::MAX as u32).then_some((code, digits + 1))
    };
    let code = match text.bytes().next()? {
        b'x' => return hex(1, 4),
        b'u' => return hex(4, 4),
        b'U' => return hex(8, 8),
        same @ (b'\'' | b'"' | b'\\') => same,
        b'0' => 0,
        b'a' => 7,
        b'b' => 8,
        b't' => 9,
        b'n' => 10,
        b'v' => 11,
        b'f' => 12,
        b'r' => 13,
        b'e' => 27,
        _ => return None,
    };
    Some((code.into(), 1))
}

impl Parser<'_> {
    pub(super) fn number(&mut self, negative: bool) -> ExprKind {
        let (written, span) = (self.current(), self.span());
        self.bump();
        match self.number_value(written, span, negative) {
            Ok(literal) => ExprKind::Literal(literal),
            Err(error) => {
                self.report(*error);
                ExprKind::Error
            }
        }
    }

    fn number_value(&self, written: &str, span: Span, negative: bool) -> Result<Literal, Box<Diagnostic>> {
        let text = written.replace('_', "").to_ascii_lowercase();
        let (radix, body) = match text.as_bytes() {
            [b'0', b'x', ..] => (16, &text[2..]),
            [b'0', b'b', ..] => (2, &text[2..]),
            _ => (10, &text[..]),
        };
        let digits = body.trim_end_matches(|last: char| last.is_alphabetic() && !last.is_digit(radix));
        let suffix = &body[digits.len()..];
        let without_suffix = &written[..written.len() - suffix.len()];
        let is_real = radix == 10 && digits.contains(['.', 'e']);
        let invalid = || Diagnostic::error("invalid-number", span, format!("`{written}` is not a number"));
        let too_large =
            |ty| Diagnostic::error("number-too-large", span, format!("this number is too large for a `{ty}`"));
        let sign = if negative { -1 } else { 1 };
        match suffix {
            "m" => Err(unsupported(span, "`decimal` literals", "use a `double`").fix(
                "Remove the suffix",
                span,
                without_suffix,
            )),
            "u" | "ul" | "lu" => Err(unsupported(span, "unsigned literals", "use an `int` or a `long`").fix(
                "Remove the suffix",
                span,
                without_suffix,
            )),
            "f" if radix == 10 => match digits.parse::<f32>() {
                Ok(value) if value.is_finite() => Ok(Literal::Float(value * sign as f32)),
                parsed => Err(if parsed.is_ok() { too_large("float") } else { invalid() }),
            },
            "" | "d" if is_real || (suffix == "d" && radix == 10) => match digits.parse::<f64>() {
                Ok(value) if value.is_finite() => Ok(Literal::Double(value * f64::from(sign))),
                parsed => Err(if parsed.is_ok() { too_large("double") } else { invalid() }),
            },
            "" | "l" if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) => {
                let value = i128::from_str_radix(digits, radix).unwrap_or(i128::MAX) * i128::from(sign);
                match (i32::try_from(value), i64::try_from(value)) {
                    (Ok(value), _) if suffix.is_empty() => Ok(Literal::Int(value)),
                    (_, Ok(value)) => Ok(Literal::Long(value)),
                    _ => Err(too_large("long").hint("add `.0` to make it a `double`")),
                }
            }
            _ => Err(invalid().hint("a name that starts with a digit goes between backticks")),
        }
        .map_err(Box::new)
    }

    pub(super) fn character(&mut self) -> ExprKind {
        let (text, span) = (self.current(), self.span());
        let units = self.decode(1, 1, PLAIN);
        if let [unit] = units[..] {
            return ExprKind::Literal(Literal::Char(unit));
        }
        let inner = text[1..text.len() - 1].replace("\\\"", "\"").replace('"', "\\\"");
        self.report(
            Diagnostic::error("invalid-character", span, "single quotes hold exactly one UTF-16 character")
                .hint("a string goes between double quotes")
                .fix("Use double quotes", span, format!("\"{inner}\"")),
        );
        ExprKind::Error
    }

    pub(super) fn string(&mut self) -> Vec<u16> {
        let verbatim = self.current().starts_with('@');
        self.decode(1 + usize::from(verbatim), 1, Quoting { verbatim, ..PLAIN })
    }

    pub(super) fn interpolated(&mut self) -> ExprKind {
        let quoting = Quoting { verbatim: self.current().contains('@'), interpolated: true };
        self.bump();
        let mut parts = Vec::new();
        loop {
            match self.kind() {
                Kind::InterpolationText => parts.push(Interpolation::Text(self.decode(0, 0, quoting).into())),
                Kind::HoleOpen => parts.push(self.interpolation_hole()),
                Kind::InterpolationEnd | Kind::Invalid => {
                    self.bump();
                    break;
                }
                _ => {
                    self.expected("the end of the string");
                    break;
                }
            }
        }
        ExprKind::Interpolated(parts)
    }

    fn interpolation_hole(&mut self) -> Interpolation {
        let open = self.at;
        self.bump();
        let value = self.expression();
        let width = self.at(Kind::Comma).then(|| {
            self.bump().hugs_right = true;
            Box::new(self.expression())
        });
        let format = self.at(Kind::InterpolationFormat).then(|| {
            let format = self.current()[1..].replace("\\\\", "\\");
            self.bump().hugs_left = true;
            format
        });
        self.close(open, Kind::HoleClose, false);
        Interpolation::Hole { value, width, format }
    }

    /// Takes the current token, and decodes what lies between its opening and closing quotes.
    fn decode(&mut self, open: usize, close: usize, quoting: Quoting) -> Vec<u16> {
        let (mut at, end) = (self.span().start as usize + open, self.span().end as usize - close);
        let mut units = Vec::with_capacity(end - at);
        while let Some(character) = self.text[at..end].chars().next() {
            let rest = &self.text[at + character.len_utf8()..end];
            let (code, extra) = match character {
                '\\' if !quoting.verbatim => escape(rest).unwrap_or_else(|| {
                    self.unknown_escape(at, rest);
                    (character.into(), rest.chars().next().map_or(0, char::len_utf8))
                }),
                // A string means the same whatever line ends its file was saved with.
                '\r' => ('\n'.into(), usize::from(rest.starts_with('\n'))),
                '"' if quoting.verbatim => (character.into(), 1),
                '{' | '}' if quoting.interpolated && rest.starts_with(character) => (character.into(), 1),
                '}' if quoting.interpolated => {
                    let span = Span::new(self.file, at, at + 1);
                    let error = Diagnostic::error("unmatched-brace", span, "this `}` closes no hole");
                    self.report(error.hint("write `}}` for a brace in the text").fix("Change to }}", span, "}}"));
                    (character.into(), 0)
                }
                _ => (character.into(), 0),
            };
            match char::from_u32(code) {
                Some(whole) => units.extend_from_slice(whole.encode_utf16(&mut [0; 2])),
                None => units.push(code as u16),
            }
            at += character.len_utf8() + extra;
        }
        self.bump();
        units
    }

    fn unknown_escape(&mut self, at: usize, rest: &str) {
        let span = Span::new(self.file, at, at + 1 + rest.chars().next().map_or(0, char::len_utf8));
        let escape = &self.text[span.range()];
        self.report(
            Diagnostic::error("invalid-escape", span, format!("`{escape}` is not a complete escape sequence"))
                .hint("write `\\\\` for a backslash, or start the string with `@`")
                .fix("Double the backslash", span, format!("\\{escape}")),
        );
    }
}
