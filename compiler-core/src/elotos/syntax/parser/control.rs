//! The forms that start with a keyword. Each serves both as an expression and as an instruction.

use super::Parser;
use super::term::Level;
use crate::elotos::syntax::ast::{Arm, Case, Term, TermKind};
use crate::elotos::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn case(&mut self) -> TermKind {
        let start = self.bump();
        let mut case = Box::new(Case { subject: None, arms: Vec::new() });
        if !self.at(Kind::Bar) && !self.at(Kind::Otherwise) {
            let first = self.term();
            if self.at(Kind::Arrow) {
                let span = first.span;
                self.bump();
                case.arms.push(Arm { heads: vec![first], guard: None, span, body: self.term() });
            } else {
                if !self.eat(Kind::In) {
                    self.expected("`in` or `->`");
                }
                case.subject = Some(first);
            }
        }
        while self.next_arm(case.arms.is_empty()) {
            let arm = self.arm(case.subject.is_some());
            let is_last = arm.heads.is_empty();
            case.arms.push(arm);
            if is_last {
                break;
            }
        }
        self.close(Kind::EndCase, start);
        TermKind::Case(case)
    }

    /// Whether an arm or a handler follows. After an error, only a `|` is trusted to start one.
    fn next_arm(&mut self, is_first: bool) -> bool {
        if self.is_recovering && !is_first {
            self.skip_until(|kind| kind == Kind::Bar || kind.is_closer());
        }
        if self.eat(Kind::Bar) {
            self.is_recovering = false;
            return true;
        }
        is_first || self.at(Kind::Otherwise) || self.peek().kind.starts_term()
    }

    fn arm(&mut self, has_subject: bool) -> Arm {
        let start = self.peek().span;
        if self.eat(Kind::Otherwise) {
            self.eat(Kind::Arrow);
            return Arm { heads: Vec::new(), guard: None, span: start, body: self.term() };
        }
        let heads =
            if has_subject { self.separated(|parser| parser.term_above(Level::When)) } else { vec![self.term()] };
        let guard = self.eat(Kind::When).then(|| self.term());
        let span = self.since(start);
        self.expect(Kind::Arrow);
        Arm { heads, guard, span, body: self.term() }
    }

    pub(super) fn conditional(&mut self) -> TermKind {
        let start = self.bump();
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat(Kind::Elsif) {
            let condition = self.term();
            self.expect(Kind::Then);
            branches.push((condition, self.term()));
        }
        let else_if =
            (self.kind_after(1) == Kind::If).then(|| self.peek().span.to(self.tokens[self.position + 1].span));
        let otherwise = self.eat(Kind::Else).then(|| Box::new(self.term()));
        if let Some(words) = else_if.filter(|_| otherwise.is_some() && !self.at(Kind::EndIf)) {
            let error = self.expectation("`endif`").related(words, "this opens a second `if`");
            self.report(error.hint("go on with the same `if` by `elsif`").fix("Change to elsif", words, "elsif"));
        }
        self.close(Kind::EndIf, start);
        TermKind::If(branches, otherwise)
    }

    pub(super) fn local_binding(&mut self) -> TermKind {
        self.bump();
        let bindings = self.separated(|parser| {
            let pattern = parser.term_above(Level::Comparison);
            parser.expect(Kind::Assign);
            (pattern, parser.term())
        });
        TermKind::Let(bindings, self.body())
    }

    pub(super) fn evaluation(&mut self) -> TermKind {
        self.bump();
        let mut calls = Vec::new();
        while calls.is_empty() || self.eat(Kind::Comma) || (self.peek().kind.starts_term() && !self.is_recovering) {
            let first = self.term();
            calls.push(if self.eat(Kind::Assign) { (Some(first), self.term()) } else { (None, first) });
        }
        TermKind::Eval(calls, self.body())
    }

    fn body(&mut self) -> Box<Term> {
        self.expect(Kind::In);
        Box::new(self.term())
    }

    pub(super) fn trap(&mut self) -> TermKind {
        let start = self.bump();
        let body = Box::new(self.term());
        self.expect(Kind::Handle);
        let mut handlers = Vec::new();
        while self.next_arm(handlers.is_empty()) {
            let exception = self.name("an exception");
            self.expect(Kind::Arrow);
            handlers.push((exception, self.term()));
        }
        self.close(Kind::EndTrap, start);
        TermKind::Trap(body, handlers)
    }

    pub(super) fn raise(&mut self) -> TermKind {
        self.bump();
        TermKind::Raise(self.name("an exception"))
    }

    pub(super) fn return_instruction(&mut self) -> TermKind {
        self.bump();
        let value = self.peek().kind.starts_term().then(|| Box::new(self.term()));
        let outs = if self.eat(Kind::With) { self.assignments("an `out` parameter") } else { Vec::new() };
        TermKind::Return(value, outs)
    }
}
