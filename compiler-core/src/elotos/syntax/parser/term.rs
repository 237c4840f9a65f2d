//! Operators and operands, by precedence climbing.

use super::{MAX_NESTING, Parser};
use crate::elotos::syntax::ast::{Application, Argument, Connective, Name, Term, TermKind};
use crate::elotos::syntax::literal;
use crate::elotos::syntax::token::Kind;
use crate::source::Span;

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Whole,
    When,
    Or,
    And,
    Matches,
    Comparison,
    Declared,
    Sum,
    Product,
}

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Term {
        self.term_above(Level::Whole)
    }

    /// A term whose outermost operators all bind tighter than `level`.
    pub(super) fn term_above(&mut self, level: Level) -> Term {
        if self.depth > MAX_NESTING {
            return self.too_deep(self.gap());
        }
        self.depth += 1;
        let operand = self.operand();
        let term = self.operators(operand, level);
        self.depth -= 1;
        term
    }

    fn operators(&mut self, mut left: Term, above: Level) -> Term {
        left = self.suffixes(left);
        while let Some((level, connective)) = self.infix().filter(|(level, _)| *level > above) {
            let (text, operator) = (self.peek_text(), self.bump());
            let right = self.term_above(level);
            let span = self.since(left.span);
            let kind = match connective {
                Some(connective) => TermKind::Binary(connective, Box::new(left), Box::new(right)),
                None => operation(Name::infix(text, operator), vec![left, right]),
            };
            left = self.finish(kind, span);
        }
        left
    }

    fn infix(&self) -> Option<(Level, Option<Connective>)> {
        let text = match self.peek().kind {
            Kind::When => return Some((Level::When, Some(Connective::When))),
            Kind::Or => return Some((Level::Or, Some(Connective::Or))),
            Kind::OrElse => return Some((Level::Or, Some(Connective::OrElse))),
            Kind::And => return Some((Level::And, Some(Connective::And))),
            Kind::AndThen => return Some((Level::And, Some(Connective::AndThen))),
            Kind::Matches => return Some((Level::Matches, Some(Connective::Matches))),
            // A name before `->` starts a handler or an arm, and one before `:` a pattern.
            Kind::Name if matches!(self.kind_after(1), Kind::Arrow | Kind::Colon) => return None,
            Kind::Name | Kind::Operator => self.peek_text().to_lowercase(),
            _ => return None,
        };
        Some(match &*text {
            "match" => (Level::Matches, Some(Connective::Matches)),
            "=" => (Level::Comparison, Some(Connective::Equal)),
            "<>" => (Level::Comparison, Some(Connective::NotEqual)),
            "<" | "<=" | ">" | ">=" => (Level::Comparison, None),
            "+" | "-" => (Level::Sum, None),
            "*" | "/" | "div" | "mod" => (Level::Product, None),
            _ if self.infixes.contains(&text) => (Level::Declared, None),
            // Undeclared: the checker explains these, unless they are a mistyped arrow.
            "=>" | "→" => return None,
            "==" | "!=" => (Level::Comparison, None),
            "&&" | "||" => (Level::And, None),
            _ if self.at(Kind::Operator) => (Level::Declared, None),
            _ => return None,
        })
    }

    fn operand(&mut self) -> Term {
        let start = self.peek().span;
        let kind = match self.peek().kind {
            Kind::Name | Kind::InfixName => self.named(),
            Kind::OpenParen => {
                self.bump();
                let inner = self.term();
                self.close(Kind::CloseParen, start);
                return Term { span: self.since(start), ..inner };
            }
            Kind::Number | Kind::Char | Kind::String => self.literal(None),
            Kind::Operator if self.peek_text() == "-" => self.negation(),
            Kind::Any => self.wildcard(),
            Kind::Case => self.case(),
            Kind::If => self.conditional(),
            Kind::Let => self.local_binding(),
            Kind::Eval => self.evaluation(),
            Kind::Trap => self.trap(),
            Kind::Return => self.return_instruction(),
            Kind::Raise => self.raise(),
            _ => return self.missing_term(),
        };
        self.finish(kind, self.since(start))
    }

    #[cold]
    fn missing_term(&mut self) -> Term {
        self.expected("an expression");
        let gap = self.gap();
        self.eat(Kind::Unknown);
        self.finish(TermKind::Error, gap)
    }

    fn suffixes(&mut self, mut term: Term) -> Term {
        loop {
            let start = term.span;
            let kind = if self.eat(Kind::Of) {
                TermKind::Of(Box::new(term), self.name("a type"))
            } else if !self.eat(Kind::Dot) {
                return term;
            } else if self.at(Kind::OpenBrace) {
                let open = self.bump();
                let fields = self.assignments("a field");
                self.close(Kind::CloseBrace, open);
                TermKind::Update(Box::new(term), fields)
            } else {
                TermKind::Select(Box::new(term), self.name("a field"))
            };
            term = self.finish(kind, self.since(start));
        }
    }

    /// `V := E, …`
    pub(super) fn assignments(&mut self, what: &str) -> Vec<(Name, Term)> {
        self.separated(|parser| {
            let name = parser.name(what);
            parser.expect(Kind::Assign);
            (name, parser.term())
        })
    }

    fn negation(&mut self) -> TermKind {
        let sign = self.bump();
        if self.at(Kind::Number) {
            return self.literal(Some(sign));
        }
        operation(Name::new("-", sign), vec![self.term_above(Level::Product)])
    }

    fn literal(&mut self, sign: Option<Span>) -> TermKind {
        let (kind, text, span) = (self.peek().kind, self.peek_text(), self.bump());
        let decoded = match kind {
            Kind::Number => literal::number(text, sign.is_some(), span),
            Kind::Char => literal::character(text, span),
            _ => literal::string(text, span),
        };
        decoded.map(TermKind::Literal).unwrap_or_else(|error| {
            self.diagnostics.push(*error);
            TermKind::Error
        })
    }

    fn wildcard(&mut self) -> TermKind {
        self.bump();
        TermKind::Any(self.at(Kind::Name).then(|| self.name("a type")))
    }

    fn named(&mut self) -> TermKind {
        let name = self.operation_name("a name");
        if self.eat(Kind::Colon) {
            return TermKind::Binder(Box::new(name), Box::new(self.name("a type")));
        }
        let mut application = Box::new(Application { name, arguments: Vec::new(), rest: None, parentheses: None });
        if self.at(Kind::OpenParen) {
            self.arguments(&mut application);
        } else if &*application.name.key == "not"
            && self.at(Kind::Name)
            && self.infix().is_none()
            && self.kind_after(1) != Kind::Arrow
        {
            self.bare_negation();
        }
        TermKind::Apply(application)
    }

    #[cold]
    fn bare_negation(&mut self) {
        self.report(self.expectation("`(`").hint("`not` is a function, so write `not(…)`"));
    }

    fn arguments(&mut self, application: &mut Application) {
        let open = self.bump();
        let mut has_more = !self.at(Kind::CloseParen);
        while has_more {
            if self.at(Kind::Ellipsis) {
                application.rest = Some(self.bump());
                break;
            }
            let is_labelled = self.kind_after(1) == Kind::Assign && (self.at(Kind::Name) || self.at_misused_keyword());
            let label = is_labelled.then(|| self.name("a label"));
            self.position += usize::from(is_labelled);
            application.arguments.push(Argument { label, value: self.term() });
            has_more = self.eat(Kind::Comma);
        }
        // An unclosed list reaches to the next token, so that it holds the cursor while it is typed.
        let end = if self.at(Kind::CloseParen) { self.peek().span.end } else { self.peek().span.start + 1 };
        self.close(Kind::CloseParen, open);
        application.parentheses = Some(Span { end: end.max(self.previous_end()), ..open });
    }
}

fn operation(name: Name, operands: Vec<Term>) -> TermKind {
    let arguments = operands.into_iter().map(|value| Argument { label: None, value }).collect();
    TermKind::Apply(Box::new(Application { name, arguments, rest: None, parentheses: None }))
}
