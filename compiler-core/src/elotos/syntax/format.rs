//! The formatter. It keeps the author's line breaks and comments, and settles indentation, spacing and the case of
//! keywords. Its output depends only on the tokens and on where lines break, so formatting twice changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Declaration, File, Term, TermKind};
use super::lexer::lex;
use super::parse_file;
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::FileId;

const STEP: usize = 2;

pub fn format(file: FileId, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (tree, errors) = parse_file(file, text);
    if !errors.is_empty() {
        return Err(errors);
    }
    let tokens = lex(file, text, &tree.infixes).tokens;
    let outline = Outline::new(&tree, &tokens);
    let code = (0..tokens.len()).filter(|&index| tokens[index].kind != Kind::Comment).collect();
    let mut printer =
        Printer { text, tokens: &tokens, code, outline, frames: Vec::new(), out: String::new(), column: 0, margin: 0 };
    (0..tokens.len() - 1).for_each(|index| printer.token(index));
    if !printer.out.is_empty() {
        printer.out.push('\n');
    }
    Ok(printer.out)
}

/// A construct whose later lines are indented from where it starts.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Its own keywords and its `|` line up with its start, and everything else is one step in.
    Block,
    /// All its later lines are one step in.
    Clause,
    /// `let` or `eval`, whose body starts at this offset and lines up with the keyword.
    Bindings(u32),
    Brackets,
}

/// What the tree says about tokens, by their offsets.
#[derive(Default)]
struct Outline {
    /// The constructs that start at a token, outermost first, with their ends.
    starts: FxHashMap<u32, Vec<(Shape, u32)>>,
    argument_lists: FxHashSet<u32>,
    signs: FxHashSet<u32>,
}

impl Outline {
    fn new(file: &File, tokens: &[Token]) -> Self {
        let mut outline = Self::default();
        let mut terms = Vec::new();
        for declaration in &file.declarations {
            let (span, heads) = match declaration {
                Declaration::Type(ty) => (ty.span, &ty.constructors[..]),
                Declaration::Function(function) => {
                    terms.push(&function.body);
                    (function.span, std::slice::from_ref(&function.head))
                }
                Declaration::Exception(_) => continue,
            };
            outline.add(span.start, Shape::Block, span.end);
            outline.argument_lists.extend(heads.iter().filter_map(|head| Some(head.parentheses?.start)));
        }
        while let Some(term) = terms.pop() {
            outline.add_term(term, tokens);
            terms.extend(term.kind.children());
        }
        outline
    }

    fn add(&mut self, start: u32, shape: Shape, end: u32) {
        self.starts.entry(start).or_default().push((shape, end));
    }

    fn add_term(&mut self, term: &Term, tokens: &[Token]) {
        let from_start = &tokens[tokens.partition_point(|token| token.span.start < term.span.start)..];
        let first = from_start.iter().find(|token| !matches!(token.kind, Kind::OpenParen | Kind::Comment));
        let (start, end) = (first.map_or(0, |token| token.span.start), term.span.end);
        match &term.kind {
            TermKind::Literal(_) if first.is_some_and(|token| token.kind == Kind::Operator) => {
                _ = self.signs.insert(start)
            }
            TermKind::Apply(application) if &*application.name.key == "-" => _ = self.signs.insert(start),
            TermKind::Apply(application) => self.argument_lists.extend(application.parentheses.map(|list| list.start)),
            TermKind::If(..) => self.add(start, Shape::Block, end),
            TermKind::Case(case) => {
                self.add(start, Shape::Block, end);
                case.arms.iter().for_each(|arm| self.add(arm.span.start, Shape::Clause, arm.body.span.end));
            }
            TermKind::Trap(_, handlers) => {
                self.add(start, Shape::Block, end);
                handlers.iter().for_each(|(name, body)| self.add(name.span.start, Shape::Clause, body.span.end));
            }
            TermKind::Let(_, body) | TermKind::Eval(_, body) => self.add(start, Shape::Bindings(body.span.start), end),
            TermKind::Return(..) => self.add(start, Shape::Clause, end),
            _ => {}
        }
    }
}

struct Frame {
    shape: Shape,
    end: u32,
    /// The column of its start, or of its line if a bracket ends that line.
    outer: usize,
    /// The column of its contents.
    inner: usize,
}

struct Printer<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The positions of the tokens that are not comments.
    code: Vec<usize>,
    outline: Outline,
    frames: Vec<Frame>,
    out: String,
    column: usize,
    /// The column at which this line's code starts, after any `|`.
    margin: usize,
}

impl Printer<'_> {
    fn gap_before(&self, index: usize) -> &str {
        &self.text[self.tokens[index - 1].span.end as usize..self.tokens[index].span.start as usize]
    }

    fn breaks_before(&self, index: usize) -> usize {
        let gap = self.gap_before(index);
        gap.matches('\n').count().max(gap.matches('\r').count())
    }

    /// A comment is placed by the code that follows it.
    fn code_from(&self, index: usize) -> usize {
        self.code.get(self.code.partition_point(|&code| code < index)).copied().unwrap_or(index)
    }

    fn token(&mut self, index: usize) {
        let Token { kind, span } = self.tokens[index];
        let closes_bracket = matches!(kind, Kind::CloseParen | Kind::CloseBrace);
        let is_over = |frame: &mut Frame| frame.shape != Shape::Brackets && (frame.end <= span.start || closes_bracket);
        while self.frames.pop_if(is_over).is_some() {}
        if index > 0 {
            self.separate(index);
        }
        let column = self.column;
        let written = &self.text[span.range()];
        match kind {
            Kind::Comment => return self.write(&written.trim_end().replace("\r\n", "\n").replace('\r', "\n")),
            _ if kind.is_keyword() => self.write(&written.to_lowercase()),
            _ => self.write(written),
        }
        let ends_line = (index + 1..=self.code_from(index + 1)).any(|next| self.breaks_before(next) > 0);
        for (shape, end) in self.outline.starts.remove(&span.start).unwrap_or_default() {
            let inner = if matches!(shape, Shape::Bindings(_)) && !ends_line { self.column + 1 } else { column + STEP };
            self.frames.push(Frame { shape, end, outer: column, inner });
        }
        if matches!(kind, Kind::OpenParen | Kind::OpenBrace) {
            let (outer, inner) = if ends_line { (self.margin, self.margin + STEP) } else { (column, column + 1) };
            self.frames.push(Frame { shape: Shape::Brackets, end: u32::MAX, outer, inner });
        } else if closes_bracket {
            self.frames.pop();
        }
    }

    fn write(&mut self, text: &str) {
        self.out.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.chars().count(),
            None => self.column + text.chars().count(),
        };
    }

    fn separate(&mut self, index: usize) {
        let (previous, token) = (self.tokens[index - 1], self.tokens[index]);
        let breaks = self.breaks_before(index).min(2).max(usize::from(token.kind.starts_declaration()));
        if breaks > 0 {
            let indent = self.indent(index);
            self.write(&("\n".repeat(breaks) + &" ".repeat(indent)));
            self.margin = indent + if token.kind == Kind::Bar { STEP } else { 0 };
            return;
        }
        let is_tight = matches!(previous.kind, Kind::OpenParen | Kind::OpenBrace | Kind::Dot)
            || matches!(token.kind, Kind::CloseParen | Kind::CloseBrace | Kind::Comma | Kind::Dot | Kind::Colon)
            || self.outline.argument_lists.contains(&token.span.start)
            // Two signs in a row would start a comment.
            || (self.outline.signs.contains(&previous.span.start) && token.kind != Kind::Operator);
        // The spaces before a comment often line it up with its neighbours.
        let spaces =
            if token.kind == Kind::Comment { self.gap_before(index).len().max(1) } else { usize::from(!is_tight) };
        self.write(&" ".repeat(spaces));
    }

    fn indent(&self, index: usize) -> usize {
        use Kind::*;
        let Some(frame) = self.frames.last() else { return 0 };
        let kind = self.tokens[index].kind;
        let is_outer = match frame.shape {
            Shape::Block => kind.is_closer() || matches!(kind, Bar | Is | In | Then | Elsif | Else | Handle),
            Shape::Clause => false,
            Shape::Bindings(body) => kind == In || self.tokens[self.code_from(index)].span.start >= body,
            Shape::Brackets => kind.is_closer(),
        };
        let is_continued = self.tokens[index - 1].kind == Assign;
        if is_outer { frame.outer } else { frame.inner + if is_continued { STEP } else { 0 } }
    }
}
