//! The statements that branch, loop and guard.

use super::depth::Level;
use super::{Kind, Lead, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::ast::{Block, Catch, Stmt, StmtKind, SwitchLabel, SwitchSection, Type, TypeKind};

impl Parser<'_> {
    pub(super) fn if_statement(&mut self) -> StmtKind {
        let first = self.at;
        let mut arms = Vec::new();
        let mut otherwise = None;
        self.chain(|p| {
            loop {
                let start = p.at;
                p.bump();
                arms.push((start, p.condition(), p.embedded()));
                if !p.at(Kind::Else) {
                    break;
                }
                p.bump().lead = Lead::Sequel(first as u32);
                p.link(Level::Link);
                if !p.at(Kind::If) {
                    otherwise = Some(p.embedded());
                    break;
                }
            }
        });
        for (start, condition, then) in arms.into_iter().rev() {
            otherwise =
                Some(Box::new(Stmt { kind: StmtKind::If { condition, then, otherwise }, span: self.since(start) }));
        }
        otherwise.map_or(StmtKind::Empty, |statement| statement.kind)
    }

    pub(super) fn for_statement(&mut self) -> StmtKind {
        self.bump();
        let (start, condition, step) = self.parenthesised(|p| {
            let start = if p.at(Kind::Semicolon) { Vec::new() } else { p.separated(Self::variables_or_expression) };
            p.expect(Kind::Semicolon);
            let condition = p.optional_expression();
            p.expect(Kind::Semicolon);
            (start, condition, if p.at(Kind::RightParen) { Vec::new() } else { p.separated(Self::expression) })
        });
        StmtKind::For { start, condition, step, body: self.embedded() }
    }

    pub(super) fn foreach_statement(&mut self) -> StmtKind {
        self.bump();
        let (ty, name, source) = self.parenthesised(|p| {
            let ty = if p.peek(1) == Kind::In {
                let before = Span { end: p.span().start, ..p.span() };
                let error = Diagnostic::error("missing-type", p.span(), "the variable of a `foreach` needs a type");
                p.report(error.fix("Add var", before, "var "));
                Type { kind: TypeKind::Var, span: before }
            } else {
                p.ty()
            };
            if p.at(Kind::LeftParen) {
                p.unsupported(p.span(), "deconstructing declarations", "name the element, and read its members");
                p.skip();
            }
            let name = p.name(Style::Variable);
            p.expect(Kind::In);
            (ty, name, p.expression())
        });
        StmtKind::ForEach { ty, name, source, body: self.embedded() }
    }

    pub(super) fn at_switch_label(&self) -> bool {
        self.at(Kind::Case) || (self.at(Kind::Default) && self.peek(1) == Kind::Colon)
    }

    pub(super) fn switch_statement(&mut self) -> StmtKind {
        self.bump();
        let subject = self.condition();
        let mut sections = Vec::new();
        self.braced(|p| {
            let start = p.at;
            let mut labels = Vec::new();
            while p.at_switch_label() {
                if p.at > start && p.token(p.at).starts_line {
                    p.lead(Lead::Item(0));
                }
                labels.push(p.switch_label());
            }
            if labels.is_empty() {
                p.expected("`case` or `default`");
            }
            let first = p.at;
            let statements = p.statements(1);
            p.lay_out_section(first);
            sections.push(SwitchSection { span: p.since(start), labels, statements });
        });
        StmtKind::Switch { subject, sections }
    }

    /// Statements that all share a line with their label stay there, and so does an opening brace.
    fn lay_out_section(&mut self, first: usize) {
        let section = &mut self.tokens[first..self.at];
        let depth = section.first().map(|token| token.depth);
        if section.iter().all(|token| !token.starts_line) {
            let statements =
                section.iter_mut().filter(|token| token.lead == Lead::Item(1) && Some(token.depth) == depth);
            statements.for_each(|token| token.lead = Lead::Body);
        } else if section[0].kind == Kind::LeftBrace {
            section[0].lead = Lead::Brace;
        }
    }

    fn switch_label(&mut self) -> SwitchLabel {
        let start = self.at;
        let pattern = (self.bump().kind == Kind::Case).then(|| self.case_pattern());
        let guard = self.eat_word("when").then(|| self.binary_expression());
        self.hug();
        self.expect(Kind::Colon);
        SwitchLabel { span: self.since(start), pattern, guard }
    }

    pub(super) fn try_statement(&mut self) -> StmtKind {
        let first = self.at as u32;
        self.bump();
        let body = self.block();
        let mut catches = Vec::new();
        while self.at(Kind::Catch) {
            let start = self.at;
            self.bump().lead = Lead::Sequel(first);
            let caught = |p: &mut Self| (Some(p.ty()), p.at(Kind::Name).then(|| p.name(Style::Variable)));
            let (ty, name) = if self.at(Kind::LeftParen) { self.parenthesised(caught) } else { (None, None) };
            let filter = self.eat_word("when").then(|| self.condition());
            let body = self.block();
            catches.push(Catch { span: self.since(start), ty, name, filter, body });
        }
        let finally = self.at(Kind::Finally).then(|| {
            self.bump().lead = Lead::Sequel(first);
            self.block()
        });
        if catches.is_empty() && finally.is_none() {
            self.expected("`catch` or `finally`");
        }
        StmtKind::Try { body, catches, finally }
    }

    pub(super) fn using_statement(&mut self, top_level: bool) -> StmtKind {
        let (start, lead) = (self.at, self.token(self.at).lead);
        self.bump();
        if self.at(Kind::LeftParen) {
            let resource = Box::new(self.parenthesised(Self::variables_or_expression));
            return StmtKind::Using { resource, body: self.embedded() };
        }
        let resource = Box::new(self.variables_or_expression());
        self.semicolon();
        let rest = self.at;
        let statements = match lead {
            Lead::Item(_) if top_level => self.rest_of_file(),
            Lead::Item(indent) => self.statements(indent),
            _ => {
                let message = "a `using` declaration must stand directly in a block";
                self.report(Diagnostic::error("misplaced-keyword", self.since(start), message));
                Vec::new()
            }
        };
        let span = self.since(rest);
        StmtKind::Using { resource, body: Box::new(Stmt { kind: StmtKind::Block(Block { span, statements }), span }) }
    }
}
