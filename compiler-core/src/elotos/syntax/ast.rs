//! The syntax tree. Expressions, patterns, matches and instructions are all [`Term`]s, because only the
//! declaration of a function tells which of its arguments are patterns.

use std::rc::Rc;

use super::lexer::Infixes;
use crate::source::Span;

#[derive(Debug)]
pub struct File {
    pub declarations: Vec<Declaration>,
    pub infixes: Infixes,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// As written, without an infix name's underscores. Empty where the parser found no name.
    pub text: Rc<str>,
    /// What names are compared by: in lower case, and between underscores for an infix operation.
    pub key: Rc<str>,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let text: Rc<str> = text.into();
        let key = if text.chars().any(char::is_uppercase) { text.to_lowercase().into() } else { text.clone() };
        Self { text, key, span }
    }

    pub fn infix(text: &str, span: Span) -> Self {
        Self { text: text.into(), key: format!("_{}_", text.to_lowercase()).into(), span }
    }

    pub fn is_infix(&self) -> bool {
        self.key.starts_with('_') && !self.text.starts_with('_')
    }

    pub fn is_missing(&self) -> bool {
        self.text.is_empty()
    }
}

#[derive(Debug)]
pub enum Declaration {
    Type(TypeDeclaration),
    Function(Box<FunctionDeclaration>),
    Exception(Name),
}

#[derive(Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub constructors: Vec<Head>,
    pub end_name: Option<Name>,
    pub span: Span,
}

/// The name and the parameters of a constructor or a function.
#[derive(Debug)]
pub struct Head {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub parentheses: Option<Span>,
    pub has_errors: bool,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: Name,
    pub is_out: bool,
}

#[derive(Debug)]
pub struct FunctionDeclaration {
    pub head: Head,
    pub result: Option<Name>,
    pub raises: Vec<Name>,
    /// From `function` up to, but not including, `is`.
    pub header: Span,
    pub body: Term,
    pub end_name: Option<Name>,
    pub span: Span,
    pub has_errors: bool,
}

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// Unique in its file.
    pub id: u32,
    /// How deeply it nests.
    pub height: u32,
}

#[derive(Debug)]
pub enum TermKind {
    Literal(Literal),
    /// A variable, or an operation with its arguments.
    Apply(Box<Application>),
    /// `V : T`
    Binder(Box<Name>, Box<Name>),
    Any(Option<Name>),
    Of(Box<Term>, Name),
    Binary(Connective, Box<Term>, Box<Term>),
    Case(Box<Case>),
    If(Vec<(Term, Term)>, Option<Box<Term>>),
    /// Pairs of a pattern and a value, then the body.
    Let(Vec<(Term, Term)>, Box<Term>),
    /// Pairs of a pattern for the result and a call, then the body.
    Eval(Vec<(Option<Term>, Term)>, Box<Term>),
    Select(Box<Term>, Name),
    Update(Box<Term>, Vec<(Name, Term)>),
    Raise(Name),
    Trap(Box<Term>, Vec<(Name, Term)>),
    Return(Option<Box<Term>>, Vec<(Name, Term)>),
    Error,
}

#[derive(Clone, Debug)]
pub enum Literal {
    Numeral(i128),
    Real(f64),
    Char(u16),
    String(Rc<[u16]>),
}

/// The binary forms that are built in, and so cannot be overloaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    When,
    Or,
    OrElse,
    And,
    AndThen,
    Matches,
    Equal,
    NotEqual,
}

#[derive(Debug)]
pub struct Application {
    pub name: Name,
    pub arguments: Vec<Argument>,
    /// A closing `...`.
    pub rest: Option<Span>,
    pub parentheses: Option<Span>,
}

impl Application {
    pub fn is_bare_name(&self) -> bool {
        self.parentheses.is_none() && self.arguments.is_empty()
    }
}

#[derive(Debug)]
pub struct Argument {
    pub label: Option<Name>,
    pub value: Term,
}

#[derive(Debug)]
pub struct Case {
    /// Present in the usual form, `case E in`.
    pub subject: Option<Term>,
    pub arms: Vec<Arm>,
}

#[derive(Debug)]
pub struct Arm {
    /// The patterns of a usual case, the one match of a general case, or nothing for `otherwise`.
    pub heads: Vec<Term>,
    pub guard: Option<Term>,
    /// Of everything before `->`.
    pub span: Span,
    pub body: Term,
}

impl TermKind {
    /// The direct children, in source order.
    pub fn children(&self) -> Vec<&Term> {
        fn values(pairs: &[(Name, Term)]) -> impl Iterator<Item = &Term> {
            pairs.iter().map(|(_, value)| value)
        }
        fn both(pairs: &[(Term, Term)]) -> impl Iterator<Item = &Term> {
            pairs.iter().flat_map(|(first, second)| [first, second])
        }
        match self {
            Self::Literal(_) | Self::Binder(..) | Self::Any(_) | Self::Raise(_) | Self::Error => Vec::new(),
            Self::Apply(application) => application.arguments.iter().map(|argument| &argument.value).collect(),
            Self::Of(only, _) | Self::Select(only, _) => vec![only],
            Self::Binary(_, left, right) => vec![left, right],
            Self::Case(case) => {
                let arms = case.arms.iter().flat_map(|arm| arm.heads.iter().chain(&arm.guard).chain([&arm.body]));
                case.subject.iter().chain(arms).collect()
            }
            Self::If(branches, otherwise) => both(branches).chain(otherwise.as_deref()).collect(),
            Self::Let(bindings, body) => both(bindings).chain([&**body]).collect(),
            Self::Eval(calls, body) => {
                calls.iter().flat_map(|(pattern, call)| pattern.iter().chain([call])).chain([&**body]).collect()
            }
            Self::Update(first, pairs) | Self::Trap(first, pairs) => {
                [&**first].into_iter().chain(values(pairs)).collect()
            }
            Self::Return(value, outs) => value.as_deref().into_iter().chain(values(outs)).collect(),
        }
    }
}
