//! Casts, `is`, `as`, `was`, and the patterns of `is` and `case`.

use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn cast_expression(&mut self, written: &ast::Type, operand: &ast::Expr, span: Span) -> Value {
        let (ty, operand) = (self.written_type(written), self.operand(operand));
        let value = match (operand.value, operand.syntax) {
            (Some(value), _) if self.can_cast(&value.ty, &ty) => value,
            (_, Some(syntax)) => self.expr(syntax, Some(&ty)),
            (value, None) => value.unwrap_or(Value::error(span)),
        };
        if value.ty.is_error() { self.default_value(&ty, span) } else { self.cast(value, &ty, span) }
    }

    pub(super) fn is(&mut self, operand: &ast::Expr, pattern: &ast::Pattern, span: Span) -> Value {
        let subject = self.operand_value(operand);
        Value::bool(self.using_value(subject, |checker, subject| checker.match_pattern(subject, pattern, span).0))
    }

    pub(super) fn as_expression(&mut self, operand: &ast::Expr, written: &ast::Type, span: Span) -> Value {
        let (value, ty) = (self.operand_value(operand), self.written_type(written));
        if self.subtype(&Ty::Null, &ty).is_none() {
            let diagnostic = Diagnostic::error(
                "bad-cast",
                written.span,
                format!("`as` gives null when it fails, and {} cannot be null", ty.brief()),
            );
            return self.fail(diagnostic.fix("Allow an empty result", written.span, format!("{ty}?")));
        }
        if self.subtype(&value.ty, &ty).is_some() {
            return self.coerce(value, &ty);
        }
        let code = self.using_value(value, |checker, value| {
            let (test, found) = (checker.holds(value.clone(), &ty), checker.known_to_hold(value, &ty));
            test.branch(found.code, checker.default_value(&ty, span).code, checker.lower(&ty))
        });
        Value::new(ty, code)
    }

    pub(super) fn was(&mut self, operand: &ast::Expr, written: &ast::Type) -> Value {
        let (value, ty) = (self.operand_value(operand), self.written_type(written));
        let (span, inner) = (value.span(), value.ty.element().clone());
        let is_member = |member: &Member| member.ty == ty;
        // A labelled alternative is a tuple of one member, which its own type names too.
        let mut tags: Vec<_> = inner.alternatives().iter().filter(|choice| **choice == ty).cloned().collect();
        if tags.is_empty() && matches!(inner, Ty::Either(_)) {
            tags.extend(
                inner
                    .alternatives()
                    .iter()
                    .filter(|choice| matches!(choice.members(), [only] if only.label.is_some() && is_member(only)))
                    .cloned(),
            );
        }
        let is_grouped = matches!(&inner, Ty::All(members) if members.iter().any(is_member));
        if inner.is_error() || ty.is_error() {
            return Value::error(span);
        } else if tags.is_empty() && !is_grouped {
            let diagnostic = Diagnostic::error(
                "bad-was",
                written.span,
                format!("{} is not an alternative of {}", ty.brief(), inner.brief()),
            );
            return self.fail(diagnostic.hint("`was` tests the tag of an `either`; `is` tests the run-time value"));
        }
        let test = |checker: &mut Self, value: Value| match value.ty {
            Ty::Either(_) => checker.using_value(value, |checker, value| {
                tags.iter()
                    .map(|tag| checker.has_alternative(value.clone(), tag))
                    .reduce(Expr::or)
                    .unwrap_or(Expr::bool(false, span))
            }),
            _ => Expr::bool(true, span).after(vec![value.code]),
        };
        match &value.ty {
            Ty::Stream(Wrapper::Sequence, _) => {
                let mut steps = Vec::new();
                let stream = self.spill(value, &mut steps);
                let body = self.each_element(stream, &mut |checker, item| test(checker, item).yielded());
                self.stage("was", &Ty::Bool, body, span).after(steps)
            }
            Ty::Stream(Wrapper::Maybe, _) => {
                Value::bool(self.if_present(value, &Ty::Bool, Expr::bool(false, span), test))
            }
            _ => Value::bool(test(self, Value { ty: inner, ..value })),
        }
    }

    /// Tests a stable subject. Also gives the constant that the pattern stands for, if it does.
    pub fn match_pattern(&mut self, subject: Value, pattern: &ast::Pattern, span: Span) -> (Expr, Option<ir::Const>) {
        let (ty, name) = match pattern {
            ast::Pattern::Type(ast::Type { kind: ast::TypeKind::Var, .. }, Some(name)) => {
                return (self.bind_matched(name, subject), None);
            }
            ast::Pattern::Type(written, None) => match read_as_value(written).filter(|syntax| self.is_value(syntax)) {
                Some(constant) => return self.match_constant(subject, &constant, span),
                None => (self.written_type(written), None),
            },
            ast::Pattern::Type(written, name) => (self.written_type(written), name.as_ref()),
            ast::Pattern::Constant(syntax) => match self.qualifier(syntax, &ast::Name { text: "".into(), span }) {
                Some(super::Qualifier::Type(ty)) => (ty, None),
                _ => return self.match_constant(subject, syntax, span),
            },
        };
        let test = self.holds(subject.clone(), &ty);
        let Some(name) = name else { return (test, None) };
        let found = self.known_to_hold(subject, &ty);
        (test.and(self.bind_matched(name, found)), None)
    }

    fn is_value(&mut self, syntax: &ast::Expr) -> bool {
        let is_type = self.qualifier(syntax, &ast::Name { text: "".into(), span: syntax.span }).is_some();
        !is_type && self.rehearse(|checker| checker.expr(syntax, None).constant().is_some()) == Some(true)
    }

    fn bind_matched(&mut self, name: &ast::Name, value: Value) -> Expr {
        let variable = self.declare_hoisted(name, &value.ty);
        Expr::bool(true, name.span).after(vec![self.write_variable(variable, value.code, name.span)])
    }

    fn match_constant(&mut self, subject: Value, syntax: &ast::Expr, span: Span) -> (Expr, Option<ir::Const>) {
        let mut constant = self.operand_value(syntax);
        if constant.ty != Ty::Null && constant.constant().is_none() && !constant.ty.is_error() {
            return (
                self.fail(Diagnostic::error("not-constant", syntax.span, "a pattern must be a constant or a type"))
                    .code,
                None,
            );
        }
        let is_dynamic = matches!(subject.ty.element(), Ty::Object | Ty::Either(_) | Ty::Parameter(_))
            || subject.ty.is_kind(ClassKind::Interface);
        if is_dynamic && constant.ty != Ty::Null {
            let (test, found) = (self.holds(subject.clone(), &constant.ty), self.known_to_hold(subject, &constant.ty));
            return (test.and(self.binary_values(ast::BinaryOp::Equal, found, constant, span).code), None);
        }
        if constant.ty == Ty::Null {
            return (self.is_empty(subject), None);
        }
        constant = self.coerce(constant, subject.ty.element());
        let known = constant.constant().cloned();
        let equal = self.binary_values(ast::BinaryOp::Equal, subject, constant, span);
        (self.truth(equal), known)
    }
}

/// A dotted name after `is` can be a constant as well as a type.
fn read_as_value(written: &ast::Type) -> Option<ast::Expr> {
    let ast::TypeKind::Named { qualifier, name, arguments } = &written.kind else { return None };
    let kind = match qualifier {
        Some(qualifier) => ast::ExprKind::Member {
            target: read_as_value(qualifier)?.into(),
            name: name.clone(),
            type_arguments: arguments.clone(),
        },
        None => ast::ExprKind::Name(name.clone(), arguments.clone()),
    };
    Some(ast::Expr { kind, span: written.span })
}
