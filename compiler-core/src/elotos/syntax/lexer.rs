//! Splits text into tokens. How a run of symbols splits depends on the infix operations that the file declares.

use rustc_hash::FxHashSet;

use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

const PREDEFINED_INFIXES: [&str; 12] = ["+", "-", "*", "/", "=", "<>", "<", "<=", ">", ">=", "div", "mod"];

/// The infix operations of a file, in lower case and without their underscores.
#[derive(Clone, Debug, Default)]
pub struct Infixes(FxHashSet<String>);

impl Infixes {
    pub fn declared_in(text: &str) -> Self {
        let tokens = lex(FileId::default(), text, &Self::default()).tokens;
        let names = tokens.iter().filter(|token| token.kind == Kind::InfixName).map(|token| &text[token.span.range()]);
        Self(names.map(|name| name[1..name.len() - 1].to_lowercase()).collect())
    }

    pub fn contains(&self, lower_case: &str) -> bool {
        PREDEFINED_INFIXES.contains(&lower_case) || self.0.contains(lower_case)
    }
}

pub struct Lexed {
    /// Comments included. The last is `End`.
    pub tokens: Vec<Token>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn lex(file: FileId, text: &str, infixes: &Infixes) -> Lexed {
    let start = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let mut lexer = Lexer { file, text, infixes, start, at: start, diagnostics: Vec::new() };
    let mut tokens = Vec::new();
    while let Some(first) = lexer.rest().chars().next() {
        lexer.start = lexer.at;
        if let Some(kind) = lexer.token(first) {
            tokens.push(Token { kind, span: lexer.span() });
        }
    }
    tokens.push(Token { kind: Kind::End, span: Span::new(file, text.len(), text.len()) });
    Lexed { tokens, diagnostics: lexer.diagnostics }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_symbol(c: char) -> bool {
    let is_mathematical = ('\u{2190}'..='\u{22ff}').contains(&c) && c != '\u{2212}';
    "+-*/<>=!#$%&?@\\^~|:".contains(c) || is_mathematical
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// The length of the start of `text` whose characters all pass.
fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    infixes: &'a Infixes,
    start: usize,
    at: usize,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.start, self.at)
    }

    fn take(&mut self, length: usize, kind: Kind) -> Kind {
        self.at += length;
        kind
    }

    /// `None` for white space.
    fn token(&mut self, first: char) -> Option<Kind> {
        let rest = self.rest();
        Some(match first {
            _ if first.is_ascii_whitespace() => {
                self.at += run(rest, |c| c.is_ascii_whitespace());
                return None;
            }
            '-' if rest.starts_with("--") => self.take(run(rest, |c| !is_line_end(c)), Kind::Comment),
            '(' if rest.starts_with("(*") => self.block_comment(),
            '(' => self.take(1, Kind::OpenParen),
            ')' => self.take(1, Kind::CloseParen),
            '{' => self.take(1, Kind::OpenBrace),
            '}' => self.take(1, Kind::CloseBrace),
            ',' => self.take(1, Kind::Comma),
            '.' if rest.starts_with("...") => self.take(3, Kind::Ellipsis),
            '.' => self.take(1, Kind::Dot),
            '"' => self.quoted('"', Kind::String),
            '\'' => self.quoted('\'', Kind::Char),
            '0'..='9' => self.number(),
            '_' => self.underscored(),
            _ if first.is_alphabetic() => {
                let length = run(rest, is_word);
                self.take(length, Kind::of_word(&rest[..length]))
            }
            _ if is_symbol(first) => self.symbols(),
            _ => return self.stray(first),
        })
    }

    fn block_comment(&mut self) -> Kind {
        if let Some(length) = self.rest()[2..].find("*)") {
            return self.take(length + 4, Kind::Comment);
        }
        let opener = Span::new(self.file, self.at, self.at + 2);
        self.diagnostics
            .push(Diagnostic::error("unclosed-comment", opener, "this comment never ends").hint("close it with `*)`"));
        self.take(self.rest().len(), Kind::Comment)
    }

    fn quoted(&mut self, quote: char, kind: Kind) -> Kind {
        self.at += 1;
        let mut escaped = false;
        for c in self.rest().chars().take_while(|&c| !is_line_end(c)) {
            self.at += c.len_utf8();
            if c == quote && !escaped {
                return kind;
            }
            escaped = c == '\\' && !escaped;
        }
        let error = Diagnostic::error("unclosed-literal", self.span(), format!("the closing {quote} is missing"));
        self.diagnostics.push(error.hint("a literal ends on the line where it starts; write a line break as `\\n`"));
        Kind::Unknown
    }

    /// Takes letters too, so that `12ab` is one bad number and not a number and a name.
    fn number(&mut self) -> Kind {
        let is_followed_by_digit = |text: &str, signs: &[char]| {
            text.strip_prefix(signs).is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        };
        self.at += run(self.rest(), is_word);
        if is_followed_by_digit(self.rest(), &['.']) {
            self.at += 1 + run(&self.rest()[1..], is_word);
        }
        let so_far = &self.text[self.start..self.at];
        if so_far.ends_with(['e', 'E'])
            && !so_far.contains(['x', 'X'])
            && is_followed_by_digit(self.rest(), &['+', '-'])
        {
            self.at += 1 + run(&self.rest()[1..], is_word);
        }
        Kind::Number
    }

    fn underscored(&mut self) -> Kind {
        let rest = self.rest();
        let symbols = run(&rest[1..], is_symbol);
        if symbols > 0 && rest[1 + symbols..].starts_with('_') {
            return self.take(symbols + 2, Kind::InfixName);
        }
        let word = &rest[..run(rest, is_word)];
        let is_infix = word.ends_with('_') && word[1..].starts_with(char::is_alphabetic);
        self.take(word.len(), if is_infix { Kind::InfixName } else { Kind::Name })
    }

    /// A run that means nothing as a whole splits after punctuation or before a sign, as in `x:=-1` and `a*-1`.
    fn symbols(&mut self) -> Kind {
        let mut symbols = &self.rest()[..run(self.rest(), is_symbol)];
        let is_known = |symbols: &str| Kind::of_symbols(symbols) != Kind::Operator || self.infixes.contains(symbols);
        if !is_known(symbols) {
            symbols = symbols.split("--").next().unwrap_or(symbols);
        }
        if !is_known(symbols) {
            symbols = symbols.strip_suffix('-').filter(|before| is_known(before)).unwrap_or(symbols);
        }
        self.take(symbols.len(), Kind::of_symbols(symbols))
    }

    /// Characters that word processors put in place of the plain ones.
    fn stray(&mut self, first: char) -> Option<Kind> {
        self.at += first.len_utf8();
        let code = format!("U+{:04X}", first as u32);
        let (what, plain, kind) = match first {
            '“' | '”' | '„' => ("a curly quote", self.requote(&['“', '”', '"'], '"'), Some(Kind::Unknown)),
            '‘' | '’' => ("a curly quote", self.requote(&['‘', '’', '\''], '\''), Some(Kind::Unknown)),
            '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", self.respace(first), None),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => ("an invisible mark", String::new(), None),
            _ if first.is_whitespace() => ("a typographic space", self.respace(first), None),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "-".into(), Some(Kind::Unknown)),
            '…' => ("a typographic ellipsis", "...".into(), Some(Kind::Ellipsis)),
            _ => {
                self.at += run(self.rest(), |c| c == first);
                let shown = if first.is_control() { code } else { format!("`{first}`") };
                let error =
                    Diagnostic::error("unexpected-character", self.span(), format!("{shown} has no meaning here"));
                self.diagnostics.push(match first {
                    ';' => error.hint("nothing ends a declaration or an arm").fix("Remove it", self.span(), ""),
                    _ => error,
                });
                return Some(Kind::Unknown);
            }
        };
        let error = Diagnostic::error("typographic-character", self.span(), format!("this is {what} ({code})"))
            .hint("it usually comes from pasting out of a document or a web page")
            .fix("Use plain characters", self.span(), plain);
        self.diagnostics.push(error);
        kind
    }

    fn requote(&mut self, closers: &[char], plain: char) -> String {
        let line = &self.rest()[..run(self.rest(), |c| !is_line_end(c))];
        let Some((inside, after)) = line.split_once(closers) else { return plain.into() };
        self.at += line.len() - after.len();
        format!("{plain}{inside}{plain}")
    }

    fn respace(&mut self, space: char) -> String {
        let more = run(self.rest(), |c| c == space);
        self.at += more;
        " ".repeat(1 + more / space.len_utf8())
    }
}
