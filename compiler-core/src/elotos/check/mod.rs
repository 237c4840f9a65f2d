//! Binding and typing (sections 4 to 6 and Annex A of the paper).
//!
//! Overloading takes two passes over a term. [`infer`] sends sets of types up, and says nothing. The rest of the
//! checker sends one type down, builds the typed tree and reports what does not fit.

mod calls;
mod control;
mod declarations;
mod expressions;
mod infer;
mod instructions;
mod matches;
mod names;
mod overloads;
mod patterns;
mod predefined;
mod probe;
mod readings;
mod unresolved;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matching::Examples;
use super::syntax::ast::{FunctionDeclaration, Term};
use super::syntax::{parse_expression, parse_file};
use super::typed::{Body, ExceptionId, Module, Operation, OperationId, OperationKind, TypeId, Variable};
use crate::diagnostic::Diagnostic;
use crate::facts::{Facts, Probe};
use crate::source::{FileId, SourceMap, Span};
use names::Binding;
use probe::Recorder;
use readings::Readings;

pub struct Checked {
    pub module: Module,
    /// The function whose value a run prints.
    pub entry: Option<OperationId>,
    pub diagnostics: Vec<Diagnostic>,
    pub facts: Facts,
}

pub fn check_file(sources: &SourceMap, file: FileId, eval: Option<FileId>, probe: Option<Probe>) -> Checked {
    let text = |file| sources.get(file).map_or("", |source| &*source.text);
    let (tree, diagnostics) = parse_file(file, text(file));
    let mut checker = Checker::new(sources, diagnostics, probe);
    for (id, declaration) in checker.declare(&tree) {
        checker.function(id, declaration);
    }
    let entry = match eval {
        Some(eval) => {
            let (term, errors) = parse_expression(eval, text(eval), &tree.infixes);
            let has_errors = !errors.is_empty();
            checker.diagnostics.extend(errors);
            Some(checker.evaluated(&term, has_errors))
        }
        None => checker.main(),
    };
    checker.offer_defaults();
    checker.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
    let facts = checker.recorder.map(|recorder| recorder.facts).unwrap_or_default();
    Checked { module: checker.module, entry, diagnostics: checker.diagnostics, facts }
}

struct Checker<'a> {
    sources: &'a SourceMap,
    module: Module,
    types: FxHashMap<Rc<str>, Variable>,
    operations: FxHashMap<Rc<str>, Vec<OperationId>>,
    exceptions: FxHashMap<Rc<str>, ExceptionId>,
    examples: Examples,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    recorder: Option<Recorder>,
    frame: Frame,
}

/// The state of checking one body.
#[derive(Default)]
struct Frame {
    /// Absent for an evaluated expression, from which any exception may escape.
    function: Option<OperationId>,
    /// Where another exception would be added to the header.
    header: Span,
    variables: Vec<Variable>,
    scope: Vec<Binding>,
    /// Listed after `raises`, or handled by an enclosing `trap`.
    allowed: Vec<ExceptionId>,
    readings: FxHashMap<(u32, Role), Readings>,
    /// The body has syntax errors, so anything else said about it would be a guess.
    is_quiet: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    Expression,
    Pattern,
    /// A call in an `eval`.
    Call,
    /// An expression or an instruction that gives the results of the function.
    Tail,
}

/// What the context needs of a term.
#[derive(Clone, Copy)]
struct Want {
    ty: TypeId,
    is_tail: bool,
}

impl<'a> Checker<'a> {
    fn new(sources: &'a SourceMap, diagnostics: Vec<Diagnostic>, probe: Option<Probe>) -> Self {
        let mut checker = Self {
            sources,
            module: Module::default(),
            types: FxHashMap::default(),
            operations: FxHashMap::default(),
            exceptions: FxHashMap::default(),
            examples: Examples::default(),
            diagnostics,
            errors: 0,
            recorder: probe.map(Recorder::new),
            frame: Frame::default(),
        };
        checker.predefine();
        checker
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        if !self.frame.is_quiet {
            self.diagnostics.push(diagnostic);
        }
    }

    fn text(&self, span: Span) -> &'a str {
        self.sources.text(span).unwrap_or_default()
    }

    fn function(&mut self, id: OperationId, declaration: &FunctionDeclaration) {
        let operation = &self.module[id];
        let (result, parameters, allowed) = (operation.result, operation.parameters.clone(), operation.raises.clone());
        let (header, is_quiet) = (declaration.header, declaration.has_errors);
        self.frame = Frame { function: Some(id), header, allowed, is_quiet, ..Frame::default() };
        for parameter in &parameters {
            self.bind_parameter(parameter);
        }
        let errors = self.errors;
        let value = self.term(&declaration.body, Want { ty: result, is_tail: true });
        let variables = std::mem::take(&mut self.frame).variables;
        if self.errors == errors && !is_quiet {
            self.module.operations[id.0 as usize].body = Some(Body { variables, value });
        }
    }

    /// Wraps an expression in a function of its own.
    fn evaluated(&mut self, term: &Term, is_quiet: bool) -> OperationId {
        self.frame = Frame { is_quiet, ..Frame::default() };
        let value = self.unconstrained(term);
        let variables = std::mem::take(&mut self.frame).variables;
        self.module.operations.push(Operation {
            name: "the expression".into(),
            span: term.span,
            is_infix: false,
            parameters: Vec::new(),
            result: value.ty,
            raises: Vec::new(),
            kind: OperationKind::Function,
            body: Some(Body { variables, value }),
        });
        OperationId(self.module.operations.len() as u32 - 1)
    }

    fn main(&mut self) -> Option<OperationId> {
        let is_entry = |id: &OperationId| {
            self.module[*id].kind == OperationKind::Function && self.module[*id].parameters.is_empty()
        };
        let mains: Vec<_> = self.operations.get("main")?.iter().copied().filter(is_entry).collect();
        if let [first, second, ..] = mains[..] {
            let error = Diagnostic::error("ambiguous", self.module[second].span, "`main` is ambiguous")
                .label("a run evaluates the one `main` that has no parameters")
                .related(self.module[first].span, "here is another");
            self.report(error);
        }
        mains.first().copied()
    }
}

/// Such as "`a`, `b` or `c`", with at most six names.
fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > 6 {
        let more = names.split_off(5).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => names.concat(),
    }
}
