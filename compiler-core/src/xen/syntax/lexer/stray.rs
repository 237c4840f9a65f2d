//! Characters that are no part of Xen, most often put in by a word processor or a web page.

use super::{Kind, Lexer, length_while};
use crate::diagnostic::Diagnostic;

/// A character's name, and the text that it stands in for.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", " "),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => ("a zero-width space", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => ("a text direction mark", ""),
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("a Unicode line separator", "\n"),
        _ if character.is_whitespace() => ("a typographic space", " "),
        '“' | '”' | '„' => ("a curly quote", "\""),
        '‘' | '’' => ("a curly quote", "'"),
        '–' | '—' | '‑' | '‐' => ("a dash", "-"),
        '−' => ("a typographic minus sign", "-"),
        '…' => ("an ellipsis character", "..."),
        '×' => ("a multiplication sign", "*"),
        '÷' => ("a division sign", "/"),
        '≤' => ("a less-or-equal sign", "<="),
        '≥' => ("a greater-or-equal sign", ">="),
        '≠' => ("a not-equal sign", "!="),
        '；' => ("a full-width semicolon", ";"),
        '\u{37e}' => ("a Greek question mark", ";"),
        '，' => ("a full-width comma", ","),
        '（' => ("a full-width parenthesis", "("),
        '）' => ("a full-width parenthesis", ")"),
        _ => return None,
    })
}

impl Lexer<'_> {
    pub(super) fn stray(&mut self) {
        let rest = self.rest();
        let Some(character) = rest.chars().next() else { return };
        if character == '\u{feff}' && self.at == 0 {
            self.at += character.len_utf8();
            return;
        }
        let length = length_while(rest, |next| next == character);
        let code = format!("U+{:04X}", character as u32);
        let Some((name, plain)) = lookalike(character) else {
            let shown = if character.is_control() { code } else { format!("`{character}`") };
            let error = Diagnostic::error("stray-character", self.span(length), format!("{shown} means nothing here"));
            self.report(error.hint("text goes between double quotes, and an unusual name between backticks"));
            return self.emit(Kind::Invalid, length);
        };
        if matches!(plain, "\"" | "'") && self.curly_quoted(character, plain) {
            return;
        }
        let span = self.span(length);
        let (hint, title) = match plain {
            "" => ("it is invisible; remove it".to_owned(), "Remove it".to_owned()),
            " " | "\n" => ("it only looks like ordinary white space".to_owned(), "Use plain white space".to_owned()),
            _ => (format!("type `{plain}` instead"), format!("Change to {plain}")),
        };
        let error = Diagnostic::error("lookalike-character", span, format!("this is {name} ({code})"));
        self.report(error.hint(hint).fix(title, span, plain.repeat(length / character.len_utf8())));
        if plain.trim().is_empty() {
            self.at += length;
        } else {
            self.emit(Kind::of_symbol(plain).unwrap_or(Kind::Invalid), length);
        }
    }

    /// Reports a whole quotation once, if it ends on this line.
    fn curly_quoted(&mut self, open: char, plain: &str) -> bool {
        let inner = &self.rest()[open.len_utf8()..];
        let closers: &[char] = if plain == "'" { &['‘', '’', '\''] } else { &['“', '”', '"'] };
        let mut line = inner.char_indices().take_while(|(_, next)| !matches!(next, '\r' | '\n'));
        let Some((length, close)) = line.find(|(_, next)| closers.contains(next)) else { return false };
        let whole = open.len_utf8() + length + close.len_utf8();
        let span = self.span(whole);
        self.report(
            Diagnostic::error("lookalike-character", span, "these are curly quotes, as a word processor writes them")
                .hint(format!("use straight quotes: {plain}"))
                .fix("Use straight quotes", span, format!("{plain}{}{plain}", &inner[..length])),
        );
        self.emit(Kind::Invalid, whole);
        true
    }
}
