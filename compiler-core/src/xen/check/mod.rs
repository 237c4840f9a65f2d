//! Checks Xen and translates it to the core IR, in one walk over the tree.
//!
//! The walk runs twice. The *survey* visits every body that the user wrote, reports errors, records facts for
//! the editor and throws its code away. If that went well, *emission* starts at the entry point and walks what it
//! reaches again, once for each set of type arguments. Type parameters stay opaque in both, so a generic body
//! means the same in every instance; the real arguments matter only to the code that is emitted.

mod body;
mod call;
mod coerce;
mod data;
mod declare;
mod emit;
mod entry;
mod expr;
mod import;
mod lift;
mod probe;
mod query;

use rustc_hash::FxHashSet;

use self::prelude::*;
use super::{library, syntax};
use crate::facts::Facts;
use crate::front_end::{Input, Output};

/// What nearly every file of the checker needs.
mod prelude {
    pub use std::rc::Rc;

    pub use rustc_hash::FxHashMap;

    pub(super) use super::{Checker, Value};
    pub use crate::diagnostic::Diagnostic;
    pub use crate::ir::{self, Expr, Op};
    pub use crate::source::Span;
    pub use crate::xen::syntax::ast;
    pub use crate::xen::types::{ClassId, ClassKind, Member, Passing, Substitution, Ty, Wrapper};
}

const REPAIRED: [&str; 2] = ["missing-semicolon", "lookalike-character"];
const MAX_TYPE_SIZE: u32 = 50_000;
const MAX_TYPE_DEPTH: u32 = 100;

/// Checks a program and translates it to the core IR. With a probe it stops after the survey, and gives no program.
pub fn check(input: Input) -> Output {
    let mut checker = Checker::new(input);
    if let Some(source) = input.sources.get(input.main) {
        let parse = syntax::parse(input.main, &source.text);
        checker.diagnostics = parse.diagnostics;
        let eval = input.eval.and_then(|id| Some(syntax::parse_expression(id, &input.sources.get(id)?.text)));
        let eval = eval.map(|(expression, diagnostics)| {
            checker.diagnostics.extend(diagnostics);
            expression
        });
        // Unless the parser could repair it, what did not parse is missing, and the checker's errors only echo that.
        let is_damage = |diagnostic: &Diagnostic| diagnostic.is_error() && !REPAIRED.contains(&diagnostic.code);
        let syntax_errors = checker.diagnostics.iter().any(is_damage).then(|| checker.diagnostics.clone());
        checker.program_from(&parse.file, eval.as_ref());
        checker.diagnostics = syntax_errors.unwrap_or(std::mem::take(&mut checker.diagnostics));
    }
    let output = checker.into_output();
    super::types::release_unused();
    output
}

/// Checks every body in the library, which a compilation only does for those that it uses.
pub fn check_library(input: Input) -> Vec<Diagnostic> {
    let mut checker = Checker::new(input);
    checker.is_survey = true;
    checker.survey_declarations(true);
    checker.diagnostics
}

/// An expression that has been checked: its Xen type, and the code that computes it.
#[derive(Clone, Debug)]
struct Value {
    ty: Ty,
    code: Expr,
    /// Comes from a `new` or a literal, so it is not null.
    is_fresh: bool,
}

impl Value {
    fn new(ty: Ty, code: Expr) -> Self {
        Self { ty, code, is_fresh: false }
    }

    fn fresh(ty: Ty, code: Expr) -> Self {
        Self { ty, code, is_fresh: true }
    }

    fn error(span: Span) -> Self {
        Self::new(Ty::Error, Expr::unreachable(span))
    }

    fn void(code: Expr) -> Self {
        Self::new(Ty::Void, code.discard())
    }

    fn bool(code: Expr) -> Self {
        Self::new(Ty::Bool, code)
    }

    fn string(text: &str, span: Span) -> Self {
        Self::fresh(Ty::String, Expr::str(text, span))
    }

    fn span(&self) -> Span {
        self.code.span
    }

    fn at(self, span: Span) -> Self {
        Self { code: self.code.at(span), ..self }
    }

    /// Runs `steps` first.
    fn after(self, steps: Vec<Expr>) -> Self {
        Self { code: self.code.after(steps), ..self }
    }

    fn noted(self, note: &str) -> Self {
        Self { code: self.code.noted(note), ..self }
    }

    fn constant(&self) -> Option<&ir::Const> {
        match &self.code.kind {
            ir::ExprKind::Const(constant) => Some(constant),
            _ => None,
        }
    }
}

struct Checker<'a> {
    input: Input<'a>,
    diagnostics: Vec<Diagnostic>,
    facts: Facts,
    declarations: declare::Declarations,
    top_level: entry::TopLevel,
    /// The function being checked.
    body: body::Body,
    /// Code is thrown away, so nothing may be added to `program`, and the ids in it mean nothing.
    is_survey: bool,
    program: ir::Program,
    emitted: emit::Emitted,
    /// Answers of the subtype judgement, which nested `either`s ask for again and again.
    witnesses: FxHashMap<(Ty, Ty), Option<coerce::Witness>>,
    data: data::State,
    imports: import::State,
    loaded: query::Loaded,
}

impl<'a> Checker<'a> {
    fn new(input: Input<'a>) -> Self {
        let mut checker = Self {
            input,
            diagnostics: Vec::new(),
            facts: Facts::default(),
            declarations: declare::Declarations::default(),
            top_level: entry::TopLevel::default(),
            body: body::Body::new(declare::Site::default(), Span::GENERATED),
            is_survey: false,
            program: ir::Program::default(),
            emitted: emit::Emitted::default(),
            witnesses: FxHashMap::default(),
            data: data::State::default(),
            imports: import::State::default(),
            loaded: query::Loaded::default(),
        };
        for file in library::files().iter() {
            checker.declare_file(file, true);
        }
        checker
    }

    fn into_output(mut self) -> Output {
        let mut seen = FxHashSet::default();
        self.diagnostics
            .retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.code, diagnostic.message.clone())));
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        let is_complete = !self.has_errors() && self.program.main.is_some();
        Output { diagnostics: self.diagnostics, program: is_complete.then_some(self.program), facts: self.facts }
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    fn report(&mut self, mut diagnostic: Diagnostic) {
        if !diagnostic.span.is_user() && self.body.origin.is_user() {
            diagnostic = Diagnostic { span: self.body.origin, fix: None, ..diagnostic }
                .note(format!("this arose in the library's `{}`", self.body.function.name));
        }
        self.diagnostics.push(diagnostic);
    }

    /// Reports, and gives a value that raises no further errors.
    fn fail(&mut self, diagnostic: Diagnostic) -> Value {
        let span = diagnostic.span;
        self.report(diagnostic);
        Value::error(span)
    }

    /// The type, unless it is too large for the compiler to work with.
    fn within_limits(&mut self, ty: Ty, span: Span) -> Ty {
        let measure = ty.measure();
        if measure.size <= MAX_TYPE_SIZE && measure.depth <= MAX_TYPE_DEPTH {
            return ty;
        }
        let limit = format!("a type can have {MAX_TYPE_SIZE} parts, nested {MAX_TYPE_DEPTH} deep");
        self.report(Diagnostic::error("type-too-large", span, "this type is too large").note(limit));
        Ty::Error
    }
}
