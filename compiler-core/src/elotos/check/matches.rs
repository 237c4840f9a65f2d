//! Rules M1 to M4, and the two forms of `case` that use them.

use rustc_hash::FxHashMap;

use super::expressions::short_circuit;
use super::patterns::Binders;
use super::{Checker, Role, Want};
use crate::elotos::matching::{self, Construct, Scene};
use crate::elotos::syntax::ast::{self, Connective, Term, TermKind};
use crate::elotos::typed::{Arm, Case, Constant, Expr, ExprKind, Match, Pattern, Step, TypeId};
use crate::source::Span;

/// The expressions that one `case` tests.
#[derive(Default)]
pub struct Subjects<'a> {
    pub values: Vec<Expr>,
    /// Expressions have no effects but failure, so two that read alike in one scope have one value.
    by_text: FxHashMap<(&'a str, TypeId), usize>,
}

impl Subjects<'_> {
    pub fn add(&mut self, value: Expr) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    pub fn condition(&mut self, value: Expr) -> Match {
        match value.kind {
            ExprKind::Constant(Constant::Bool(true)) => Match::All(Vec::new()),
            _ => Match::Holds(self.add(value)),
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn case(&mut self, case: &ast::Case, span: Span, want: Want) -> Expr {
        let mut subjects = Subjects::default();
        let mut steps = Vec::new();
        let errors = self.errors;
        let subject = case.subject.as_ref().map(|subject| {
            let value = self.subject(subject, case.arms.iter().flat_map(|arm| &arm.heads));
            let ty = value.ty;
            subjects.add(self.evaluate_once(value, &mut steps));
            ty
        });
        let mut arms = Vec::new();
        let mut is_sound = self.errors == errors;
        for arm in &case.arms {
            let (mut binders, errors) = (Binders::default(), self.errors);
            let test = self.arm_test(arm, subject, &mut subjects, &mut binders);
            is_sound &= self.errors == errors;
            let body = self.with_bindings(binders.bindings(), |checker| checker.term(&arm.body, want));
            arms.push(Arm { test, span: arm.span, body });
        }
        let construct = is_sound.then_some(Construct::Case);
        let case = self.decide(subjects.values, arms, construct, self.outcome(want), span);
        self.sequence(steps, case, span)
    }

    fn subject<'t>(&mut self, subject: &Term, patterns: impl IntoIterator<Item = &'t Term>) -> Expr {
        let mut readings = self.readings(subject, Role::Expression);
        for pattern in patterns {
            readings = readings.meet(&self.readings(pattern, Role::Pattern));
        }
        let ty = self.choose(&readings, subject.span);
        Expr { ty, ..self.expression(subject, ty) }
    }

    fn evaluate_once(&mut self, value: Expr, steps: &mut Vec<Step>) -> Expr {
        if let ExprKind::Variable(_) = value.kind {
            return value;
        }
        let span = value.span;
        let variable = self.new_variable("", span, value.ty);
        steps.push(Step { variables: vec![variable], value });
        self.read(variable, span)
    }

    fn arm_test(
        &mut self,
        arm: &ast::Arm,
        subject: Option<TypeId>,
        subjects: &mut Subjects<'a>,
        binders: &mut Binders,
    ) -> Match {
        let test = match (subject, &arm.heads[..]) {
            (_, []) => Match::All(Vec::new()),
            (None, [only, ..]) => self.match_term(only, subjects, binders),
            (Some(ty), heads) => {
                let heads: Vec<_> = heads.iter().collect();
                let test = |checker: &mut Self, head: &Term, binders: &mut Binders| {
                    Match::Test(0, checker.pattern(head, ty, binders))
                };
                Match::First(self.alternatives(&heads, binders, test))
            }
        };
        match &arm.guard {
            Some(guard) => self.guarded(test, guard, subjects, binders, 0),
            None => test,
        }
    }

    /// The guard sees the variables from `start` on, which are those of `test`.
    fn guarded(
        &mut self,
        test: Match,
        guard: &Term,
        subjects: &mut Subjects,
        binders: &Binders,
        start: usize,
    ) -> Match {
        let guard = self.with_bindings(binders.bindings_from(start), |checker| checker.expression(guard, TypeId::BOOL));
        Match::All(vec![test, subjects.condition(guard)])
    }

    fn match_term(&mut self, term: &Term, subjects: &mut Subjects<'a>, binders: &mut Binders) -> Match {
        match &term.kind {
            TermKind::Binary(Connective::Matches, subject, pattern) => {
                let value = self.subject(subject, [&**pattern]);
                let ty = value.ty;
                let next = subjects.values.len();
                let index = *subjects.by_text.entry((self.text(subject.span), ty)).or_insert(next);
                if index == next {
                    subjects.add(value);
                }
                Match::Test(index, self.pattern(pattern, ty, binders))
            }
            TermKind::Binary(Connective::When, test, guard) => {
                let start = binders.visible().len();
                let test = self.match_term(test, subjects, binders);
                self.guarded(test, guard, subjects, binders, start)
            }
            TermKind::Binary(Connective::And, ..) => {
                let parts = operands(term, Connective::And);
                Match::All(parts.into_iter().map(|part| self.match_term(part, subjects, binders)).collect())
            }
            TermKind::Binary(Connective::Or, ..) => {
                let test = |checker: &mut Self, part: &Term, binders: &mut Binders| {
                    checker.match_term(part, subjects, binders)
                };
                Match::First(self.alternatives(&operands(term, Connective::Or), binders, test))
            }
            _ => subjects.condition(self.expression(term, TypeId::BOOL)),
        }
    }

    /// E8. Where it only joins Boolean operands it is `andthen` and `orelse`, whose last operand is a tail call.
    pub(super) fn match_expression(&mut self, term: &Term) -> Expr {
        let span = term.span;
        if let TermKind::Binary(connective @ (Connective::And | Connective::Or), left, right) = &term.kind
            && !has_pattern(right)
        {
            let is_conjunction = *connective == Connective::And;
            if is_conjunction || !has_pattern(left) {
                let (left, right) = (self.expression(left, TypeId::BOOL), self.expression(right, TypeId::BOOL));
                return short_circuit(is_conjunction, left, right, span);
            }
        }
        let mut subjects = Subjects::default();
        let errors = self.errors;
        let test = self.match_term(term, &mut subjects, &mut Binders::default());
        let arms = vec![
            Arm { test, span, body: Expr::truth(true, span) },
            Arm { test: Match::All(Vec::new()), span, body: Expr::truth(false, span) },
        ];
        let construct = (self.errors == errors).then_some(Construct::Test);
        self.decide(subjects.values, arms, construct, TypeId::BOOL, span)
    }

    /// Matches the results of `value` against patterns, one after another.
    pub(super) fn destructure(&mut self, value: Expr, patterns: Vec<(Pattern, TypeId, Span)>, steps: &mut Vec<Step>) {
        let (mut variables, mut tests) = (Vec::new(), Vec::new());
        let is_single = patterns.len() == 1;
        for (pattern, ty, span) in patterns {
            let variable = match pattern {
                Pattern::Bind(variable) => variable,
                _ => self.new_variable("", span, ty),
            };
            variables.push(variable);
            if !matches!(pattern, Pattern::Bind(_) | Pattern::Any) {
                let subject = self.read(variable, if is_single { value.span } else { span });
                let arm = Arm { test: Match::Test(0, pattern), span, body: Expr::truth(true, span) };
                let construct = (self.errors == 0).then_some(Construct::Binding);
                let value = self.decide(vec![subject], vec![arm], construct, TypeId::BOOL, span);
                tests.push(Step { variables: Vec::new(), value });
            }
        }
        steps.push(Step { variables, value });
        steps.append(&mut tests);
    }

    /// Builds the decision tree and warns of what it shows, unless the tests have errors and `construct` is absent.
    pub(super) fn decide(
        &mut self,
        subjects: Vec<Expr>,
        arms: Vec<Arm>,
        construct: Option<Construct>,
        ty: TypeId,
        span: Span,
    ) -> Expr {
        let mut case = Box::new(Case { subjects, arms, tree: None });
        let is_typed = case.subjects.iter().all(|subject| subject.ty != TypeId::ERROR);
        if let Some(construct) = construct.filter(|_| is_typed && !self.frame.is_quiet) {
            case.tree = matching::compile(&self.module, &case, construct);
            let scene = Scene { module: &self.module, sources: self.sources, case: &case, span };
            self.diagnostics.extend(scene.warnings(&self.examples));
        }
        Expr::new(ExprKind::Case(case), ty, span)
    }
}

/// The operands of a chain of one connective, which associates to the left.
fn operands(mut term: &Term, wanted: Connective) -> Vec<&Term> {
    let mut operands = Vec::new();
    while let TermKind::Binary(connective, left, right) = &term.kind
        && *connective == wanted
    {
        operands.push(&**right);
        term = left;
    }
    operands.push(term);
    operands.reverse();
    operands
}

fn has_pattern(term: &Term) -> bool {
    match &term.kind {
        TermKind::Binary(Connective::Matches, ..) => true,
        TermKind::Binary(Connective::And | Connective::Or, left, right) => has_pattern(right) || has_pattern(left),
        TermKind::Binary(Connective::When, left, _) => has_pattern(left),
        _ => false,
    }
}
