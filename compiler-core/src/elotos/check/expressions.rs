//! The downward pass over expressions.

use super::infer::literal_readings;
use super::names::Meaning;
use super::predefined::CONVERSIONS;
use super::readings::{Readings, TAINT};
use super::{Checker, Role, Want};
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Application, Connective, Literal, Name, Term, TermKind};
use crate::elotos::typed::{Constant, Expr, ExprKind, OperationId, Parameter, Primitive, Step, TypeId, VariableId};
use crate::ir::Comparison;
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn expression(&mut self, term: &Term, ty: TypeId) -> Expr {
        self.term(term, Want { ty, is_tail: false })
    }

    /// An expression whose context does not give it a type.
    pub(super) fn unconstrained(&mut self, term: &Term) -> Expr {
        let readings = self.readings(term, Role::Expression);
        let ty = self.choose(&readings, term.span);
        self.expression(term, ty)
    }

    pub(super) fn term(&mut self, term: &Term, want: Want) -> Expr {
        let span = term.span;
        let checked = match &term.kind {
            TermKind::Case(case) => self.case(case, span, want),
            TermKind::If(branches, otherwise) => self.conditional(branches, otherwise.as_deref(), span, want),
            TermKind::Let(bindings, body) => self.local_binding(bindings, body, span, want),
            TermKind::Eval(calls, body) => self.evaluation(calls, body, span, want),
            TermKind::Trap(body, handlers) => self.trap(body, handlers, span, want),
            TermKind::Raise(name) => self.raise(name, span, want),
            TermKind::Return(value, outs) => self.return_instruction(value.as_deref(), outs, span, want),
            TermKind::Apply(application) if self.variable_named(application).is_none() => {
                self.application(application, span, want)
            }
            _ => self.simple(term, want),
        };
        self.note_typed(span, checked.ty);
        checked
    }

    /// The forms that are never instructions.
    fn simple(&mut self, term: &Term, want: Want) -> Expr {
        let span = term.span;
        if self.gives_outputs(want) && !matches!(term.kind, TermKind::Error) {
            self.expression(term, TypeId::ERROR);
            return self.unbound_outputs(span);
        }
        let found = match &term.kind {
            TermKind::Literal(literal) => {
                let (constant, ty) = self.literal(literal, span, want.ty);
                Expr::new(ExprKind::Constant(constant), ty, span)
            }
            TermKind::Apply(application) => self.variable_use(application),
            TermKind::Of(inner, ty) => {
                let ty = self.type_named(ty);
                Expr { ty, ..self.expression(inner, ty) }
            }
            TermKind::Binary(connective, left, right) => self.binary(term, *connective, left, right),
            TermKind::Select(subject, field) => self.selection(subject, field, span, want.ty),
            TermKind::Update(subject, fields) => self.update(term, subject, fields, want.ty),
            _ => self.not_an_expression(term),
        };
        self.expect_type(found.ty, want.ty, span);
        found
    }

    #[cold]
    fn not_an_expression(&mut self, term: &Term) -> Expr {
        if let TermKind::Error = term.kind {
            self.offer_operations(term.span, Role::Expression);
            self.errors += 1;
        } else {
            let error = Diagnostic::error("misplaced-pattern", term.span, "expected an expression, found a pattern")
                .hint("patterns stand in arms, after `::`, before `:=` in `let` and `eval`, and for `out` parameters");
            self.report(error);
        }
        Expr::error(term.span)
    }

    pub(super) fn expect_type(&mut self, found: TypeId, expected: TypeId, span: Span) {
        if found.agrees_with(expected) {
            return;
        }
        let describe =
            |ty: TypeId| if ty == TypeId::VOID { "no result".into() } else { format!("`{}`", self.module[ty].name) };
        let message = format!("expected {}, found {}", describe(expected), describe(found));
        let mut error =
            Diagnostic::error("type-mismatch", span, message).label(format!("this has type {}", describe(found)));
        if CONVERSIONS.contains(&(found, expected)) {
            let name = &self.module[expected].name;
            let converted = format!("{name}({})", self.text(span));
            error = error.hint(format!("an expression converts with `{name}(…)`")).fix(
                format!("Convert to {name}"),
                span,
                converted,
            );
        }
        self.report(error);
    }

    pub(super) fn literal(&mut self, literal: &Literal, span: Span, expected: TypeId) -> (Constant, TypeId) {
        let readings = literal_readings(literal);
        let is_possible = expected != TypeId::ERROR && readings.cost(expected).is_some();
        let ty = if is_possible { expected } else { readings.best()[0] };
        let constant = match literal {
            Literal::Numeral(value) if ty == TypeId::REAL => Constant::Real((*value as f64).to_bits()),
            Literal::Numeral(value) => Constant::Integer(i64::try_from(*value).unwrap_or_else(|_| {
                let message = format!("this number is outside the range of `{}`", self.module[ty].name);
                let note = format!("`nat` and `int` end at {}", i64::MAX);
                self.report(Diagnostic::error("bad-literal", span, message).note(note));
                0
            })),
            Literal::Real(value) => Constant::Real(value.to_bits()),
            Literal::Char(unit) => Constant::Char(*unit),
            Literal::String(units) => Constant::String(units.clone()),
        };
        (constant, ty)
    }

    fn variable_use(&mut self, application: &Application) -> Expr {
        let Name { text, span, .. } = &application.name;
        self.offer_operations(*span, Role::Expression);
        match self.variable_named(application).cloned() {
            Some(Meaning::Variable(id)) => {
                self.note_variable(*span, id);
                return self.read(id, *span);
            }
            Some(Meaning::Output(declared)) => self.report(
                Diagnostic::error("out-read", *span, format!("the `out` parameter `{text}` cannot be read"))
                    .related(declared, "declared here")
                    .hint(format!("it is only ever set, by `return … with {text} := …`")),
            ),
            _ => {}
        }
        Expr::error(*span)
    }

    pub(super) fn read(&self, id: VariableId, span: Span) -> Expr {
        Expr::new(ExprKind::Variable(id), self.variable(id).ty, span)
    }

    fn binary(&mut self, term: &Term, connective: Connective, left: &Term, right: &Term) -> Expr {
        let span = term.span;
        let comparison = match connective {
            Connective::Equal => Comparison::Equal,
            Connective::NotEqual => Comparison::NotEqual,
            Connective::AndThen | Connective::OrElse => {
                let (left, right) = (self.expression(left, TypeId::BOOL), self.expression(right, TypeId::BOOL));
                return short_circuit(connective == Connective::AndThen, left, right, span);
            }
            _ => return self.match_expression(term),
        };
        let readings = self.readings(left, Role::Expression).meet(&self.readings(right, Role::Expression));
        let ty = self.choose(&readings, left.span);
        let operands = vec![self.expression(left, ty), self.expression(right, ty)];
        Expr::new(ExprKind::Primitive(Primitive::Compare(comparison), operands), TypeId::BOOL, span)
    }

    fn selection(&mut self, subject: &Term, field: &Name, span: Span, expected: TypeId) -> Expr {
        let readings = self.readings(subject, Role::Expression);
        let has_field = |wanted: TypeId| {
            let fits = |ty| self.module.field(ty, &field.key).is_some_and(|field| field.ty.agrees_with(wanted));
            Some(readings.iter().filter(|&(ty, _)| fits(ty)).collect::<Vec<_>>()).filter(|types| !types.is_empty())
        };
        let ty = match has_field(expected).or_else(|| has_field(TypeId::ERROR)) {
            Some(types) => self.choose(&Readings::of(types), subject.span),
            None => self.choose(&readings, subject.span),
        };
        let subject = self.expression(subject, ty);
        match self.field_named(ty, field) {
            Some(field) => Expr::new(ExprKind::Select(Box::new(subject), field.key), field.ty, span),
            None => Expr::error(span),
        }
    }

    /// Selects the old values first, which raises `Field` before any new value is evaluated.
    fn update(&mut self, term: &Term, subject: &Term, fields: &[(Name, Term)], expected: TypeId) -> Expr {
        let span = term.span;
        let is_possible = self.readings(subject, Role::Expression).cost(expected).is_some_and(|cost| cost < TAINT);
        let ty = if is_possible { expected } else { self.likely_type(subject, Role::Expression) };
        let value = self.expression(subject, ty);
        let old = self.new_variable("", subject.span, ty);
        let mut steps = vec![Step { variables: vec![old], value }];
        self.check_distinct(fields.iter().map(|(name, _)| name), "updated");
        let outer = self.frame.scope.len();
        let mut types = Vec::new();
        for (name, _) in fields {
            let field = self.field_named(ty, name).unwrap_or_else(|| {
                let Name { text: name, key, span } = name.clone();
                Parameter { name, key, span, ty: TypeId::ERROR, is_out: false }
            });
            let value =
                Expr::new(ExprKind::Select(Box::new(self.read(old, span)), field.key.clone()), field.ty, name.span);
            steps.push(Step { variables: self.bind_parameter(&field).into_iter().collect(), value });
            types.push(field.ty);
        }
        let has_all =
            |&id: &OperationId| fields.iter().all(|(name, _)| self.module[id].position_of(&name.key).is_some());
        if !types.contains(&TypeId::ERROR) && !self.module[ty].constructors.iter().any(has_all) {
            let warning = Diagnostic::warning("impossible-update", span, "this update always raises `Field`");
            self.report(warning.label("no one constructor has all these fields"));
        }
        let values = fields
            .iter()
            .zip(types)
            .map(|((name, value), ty)| (name.key.clone(), self.expression(value, ty)))
            .collect();
        self.frame.scope.truncate(outer);
        Expr::new(ExprKind::Sequence(steps, Box::new(Expr::new(ExprKind::Replace(old, values), ty, span))), ty, span)
    }
}

/// `left andthen right`, or else `left orelse right`.
pub fn short_circuit(is_conjunction: bool, left: Expr, right: Expr, span: Span) -> Expr {
    let decided = Expr::truth(!is_conjunction, span);
    let parts = if is_conjunction { [left, right, decided] } else { [left, decided, right] };
    Expr::new(ExprKind::If(Box::new(parts)), TypeId::BOOL, span)
}
