//! Lays out source text, using the roles that the parser gave its tokens.
//!
//! Spacing and indentation are fixed. Line breaks are mostly the author's: a block on one line stays there while the
//! line fits, and any other block gets a line for each statement.

use super::token::{Kind, Lead, Token};
use super::{lexer, parse};
use crate::diagnostic::Diagnostic;
use crate::editor::Style;
use crate::source::{FileId, Span};

const INDENT: usize = 2;
const WIDTH: usize = 120;
/// Each pass opens one more level of blocks on lines that are too long.
const MOST_PASSES: usize = super::parser::DEEPEST_NESTING;

/// The text laid out in the standard way, or the syntax errors that prevent it.
pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let errors = parse(file, text).diagnostics;
    if !errors.is_empty() {
        return Err(errors);
    }
    let original = body.replace("\r\n", "\n").replace('\r', "\n");
    // Laying out until nothing changes makes formatting idempotent.
    let mut current = original.clone();
    let mut opened = Vec::new();
    for _ in 0..MOST_PASSES {
        let parse = parse(file, &current);
        let (next, too_long) = Printer::print(&current, &parse.tokens, &parse.comments, &opened);
        let is_settled = next == current && too_long.is_empty();
        (current, opened) = (next, too_long);
        if is_settled {
            break;
        }
    }
    if !same_tokens(&original, &current) {
        let message = "formatting would change this program's meaning, which is a bug in Liftlab";
        return Err(vec![Diagnostic::error("format-failed", Span::new(file, 0, 0), message)]);
    }
    let uses_crlf = text.find('\n').is_some_and(|first| text[..first].ends_with('\r'));
    let current = if uses_crlf { current.replace('\n', "\r\n") } else { current };
    Ok(format!("{}{current}", &text[..text.len() - body.len()]))
}

fn same_tokens(before: &str, after: &str) -> bool {
    let tokens = |text| lexer::lex(FileId::default(), text).tokens.into_iter().map(move |it| (it.kind, it.text(text)));
    tokens(before).eq(tokens(after))
}

/// An open bracket, or the file itself.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// `None` for the file.
    opener: Option<Kind>,
    /// Where the closing bracket goes when it starts a line.
    outer: usize,
    /// Where a line goes that starts an item.
    inner: usize,
    /// Whether each item gets its own line.
    is_broken: bool,
    /// The indentation of the line on which the current statement began.
    statement: Option<usize>,
    /// The column of the `select` that the current statement has reached.
    select: Option<usize>,
}

struct Printer<'a> {
    source: &'a str,
    tokens: &'a [Token],
    comments: &'a [Span],
    out: String,
    /// How far the source has been printed.
    printed: usize,
    frames: Vec<Frame>,
    line: Line,
    /// For each token printed, the indentation of its line.
    indents: Vec<usize>,
    /// The blocks to open in the next pass.
    too_long: Vec<usize>,
}

#[derive(Default)]
struct Line {
    indent: usize,
    width: usize,
    /// The first block on it that is not broken.
    block: Option<usize>,
}

impl<'a> Printer<'a> {
    /// Breaks the blocks that start at the tokens `opened`, and gives those that should be broken next.
    fn print(source: &'a str, tokens: &'a [Token], comments: &'a [Span], opened: &[usize]) -> (String, Vec<usize>) {
        let mut printer = Self {
            source,
            tokens,
            comments,
            out: String::with_capacity(source.len()),
            printed: 0,
            frames: vec![Frame { is_broken: true, ..Frame::default() }],
            line: Line::default(),
            indents: Vec::with_capacity(tokens.len()),
            too_long: Vec::new(),
        };
        for index in 0..tokens.len() {
            printer.token(index, opened.binary_search(&index).is_ok());
        }
        (printer.out, printer.too_long)
    }

    fn token(&mut self, index: usize, force_open: bool) {
        let token = self.tokens[index];
        let frame = self.frames[self.frames.len() - 1];
        let closes = token.kind.opener().is_some();
        let indent = self.indent(token, frame);
        let after_comment = self.comments_before(token, if closes { frame.inner } else { indent }, frame);
        let gap = &self.source[self.printed..token.start as usize];
        let previous = index.checked_sub(1).map(|previous| self.tokens[previous]);
        let after_brace = previous.is_some_and(|previous| previous.kind == Kind::LeftBrace) && !after_comment;
        let written_breaks = gap.matches('\n').count().min(if closes || after_brace { 1 } else { 2 });
        let breaks = match token.lead {
            _ if token.kind == Kind::End => 1,
            Lead::Item(_) if frame.is_broken => written_breaks.max(1),
            _ if closes && frame.is_broken => 1,
            _ if after_comment => written_breaks,
            Lead::Brace => 0,
            Lead::Sequel(_) if self.out.ends_with('}') && self.line.width == self.line.indent + 1 => 0,
            _ => written_breaks,
        };
        if breaks > 0 {
            self.new_line(breaks, if token.kind == Kind::End { 0 } else { indent });
        } else if matches!(frame.opener, Some(Kind::TagOpen | Kind::InterpolationStart)) {
            self.write(if gap.is_empty() { "" } else { " " });
        } else if (after_comment && !token.hugs_left)
            || previous.is_some_and(|previous| self.needs_space(previous, token))
        {
            self.write(" ");
        }
        self.enter(index, force_open);
        self.write(token.text(self.source));
        self.printed = token.end as usize;
    }

    /// Where the token goes if it starts a line.
    fn indent(&self, token: Token, frame: Frame) -> usize {
        match token.lead {
            _ if token.kind.opener().is_some() => frame.outer,
            Lead::Item(extra) => frame.inner + usize::from(extra) * INDENT,
            Lead::Sequel(first) => self.indents[first as usize],
            Lead::Brace => frame.statement.unwrap_or(frame.inner),
            Lead::Clause if frame.select.is_some() => frame.select.unwrap_or_default(),
            Lead::Body => frame.statement.unwrap_or(frame.inner) + INDENT,
            _ => frame.select.or(frame.statement).map_or(frame.inner, |start| start + INDENT),
        }
    }

    /// Notes what the token about to be written begins or ends.
    fn enter(&mut self, index: usize, force_open: bool) {
        let token = self.tokens[index];
        self.indents.push(self.line.indent);
        if token.kind.opener().is_some() {
            self.frames.pop();
            return;
        }
        let last = self.frames.len() - 1;
        let frame = &mut self.frames[last];
        if matches!(token.lead, Lead::Item(_) | Lead::Body | Lead::Sequel(_)) {
            (frame.statement, frame.select) = (Some(self.line.indent), None);
        }
        if token.style == Style::Keyword && token.text(self.source) == "select" {
            frame.select = Some(self.line.width);
        }
        let Some(closer) = token.closer else { return };
        // A block lines up with its statement, even when its head takes several lines.
        let follows_head = token.lead == Lead::Brace && self.out.ends_with(") ");
        let outer = match frame.statement {
            Some(statement) if follows_head => statement,
            // An element that a query selects stays to the right of the query's clauses.
            _ if token.kind == Kind::TagOpen && frame.select.is_some() => self.line.width,
            _ => self.line.indent,
        };
        let has_items = token.kind == Kind::LeftBrace && matches!(self.tokens[index + 1].lead, Lead::Item(_));
        let spans_lines =
            || self.source[token.end as usize..self.tokens[closer as usize].start as usize].contains('\n');
        let is_broken = has_items && (force_open || spans_lines());
        // Only statements are worth opening a long line for, and not those in a string.
        let is_in_string = self.frames.iter().any(|frame| frame.opener == Some(Kind::InterpolationStart));
        if has_items && !is_broken && !is_in_string && !token.hugs_right {
            self.line.block.get_or_insert(index);
        }
        self.frames.push(Frame {
            opener: Some(token.kind),
            outer,
            inner: outer + INDENT,
            is_broken,
            ..Frame::default()
        });
    }

    fn needs_space(&self, previous: Token, token: Token) -> bool {
        use Kind::*;
        match (previous.kind, token.kind) {
            (Plus, Plus | PlusPlus) | (Minus, Minus | MinusMinus) => true,
            // `for (int i = 0; ; i++)`, but `for (;;)`.
            (Semicolon, Semicolon | RightParen) => !self.out.ends_with("(;") && !self.out.ends_with("(;;"),
            _ => !previous.hugs_right && !token.hugs_left,
        }
    }

    /// Prints the comments before a token, and tells whether there were any.
    fn comments_before(&mut self, token: Token, indent: usize, frame: Frame) -> bool {
        let count = self.comments.iter().take_while(|comment| comment.start < token.start).count();
        let (comments, later) = self.comments.split_at(count);
        self.comments = later;
        for comment in comments {
            let gap = &self.source[self.printed..comment.start as usize];
            let breaks = gap.matches('\n').count().min(if self.out.ends_with('{') { 1 } else { 2 });
            if breaks > 0 {
                self.new_line(breaks, indent);
            } else if !self.out.is_empty() && (frame.opener != Some(Kind::TagOpen) && !self.out.ends_with(['(', '['])) {
                // The author may have lined it up with others.
                self.write(&" ".repeat(if self.source[comment.range()].starts_with("//") {
                    gap.len().max(1)
                } else {
                    1
                }));
            }
            // A comment at the end of a line does not make the line too long.
            let width = self.line.width;
            let text = self.source[comment.range()].trim_end();
            self.write(text);
            if text.starts_with("//") {
                self.line.width = width;
            }
            self.printed = comment.end as usize;
        }
        count > 0
    }

    fn new_line(&mut self, breaks: usize, indent: usize) {
        let line = std::mem::replace(&mut self.line, Line { indent, width: indent, block: None });
        self.too_long.extend(line.block.filter(|_| line.width > WIDTH));
        if !self.out.is_empty() {
            self.out.extend(std::iter::repeat_n('\n', breaks).chain(std::iter::repeat_n(' ', indent)));
        }
    }

    fn write(&mut self, text: &str) {
        self.out.push_str(text);
        match text.rsplit_once('\n') {
            Some((_, last)) => self.line.width = last.chars().count(),
            None => self.line.width += text.chars().count(),
        }
    }
}
