//! Member access and paths.

use super::{Meaning, Qualifier};
use crate::xen::check::call::Operand;
use crate::xen::check::declare::Named;
use crate::xen::check::lift::{Goal, Search};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn member(
        &mut self,
        target: &ast::Expr,
        name: &ast::Name,
        written: &[ast::Type],
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        match self.qualifier(target, name) {
            Some(Qualifier::Type(ty)) => self.static_member(&ty, name, expected),
            Some(Qualifier::Namespace) => self.name(name, written, expected),
            None => {
                let receiver = self.receiver(target);
                self.member_of(receiver, name, None, expected, span)
            }
        }
    }

    pub fn receiver(&mut self, target: &ast::Expr) -> Operand<'static> {
        Operand { is_base: matches!(target.kind, ast::ExprKind::Base), ..self.operand_value(target).into() }
    }

    pub fn static_member(&mut self, ty: &Ty, name: &ast::Name, expected: Option<&Ty>) -> Value {
        self.offer_statics(ty, name);
        let meaning = match self.named_member(ty, &name.text) {
            _ if ty.is_error() || name.text.is_empty() => return Value::error(name.span),
            Some((Named::Method(_), _)) => Meaning::Functions(self.method_candidates(ty, &name.text)),
            Some((named, owner)) => Meaning::Static(named, owner),
            None => {
                let diagnostic = Diagnostic::error(
                    "unknown-member",
                    name.span,
                    format!("{} has no static member `{}`", ty.brief(), name.text),
                );
                let names = self.declared_names(ty, true);
                return self.fail(diagnostic.suggest(name.span, &name.text, names));
            }
        };
        if let Meaning::Functions(candidates) = &meaning
            && let Some(first) =
                candidates.first().filter(|_| candidates.iter().all(|candidate| !candidate.method.modifiers.is_static))
        {
            return self.fail(super::names::needs_instance(&first.method.name, ty, name.span));
        }
        self.meaning_value(meaning, name, expected)
    }

    pub fn member_of(
        &mut self,
        receiver: Operand,
        name: &ast::Name,
        wanted: Option<&Ty>,
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        let ty = receiver.ty().cloned().unwrap_or(Ty::Error);
        self.offer_members(&ty, name);
        if ty.is_error() || name.text.is_empty() || wanted.is_some_and(Ty::is_error) {
            return Value::error(span);
        }
        let (mut search, operands) = (Search::new(Goal::Member(&name.text, wanted)), [receiver]);
        if let Some(plan) = self.plan(&mut search, &operands) {
            return self.follow_plan(&plan, operands.into(), name.span, span);
        }
        let [receiver] = operands;
        let mut methods = self.method_candidates(&ty, &name.text);
        methods.retain(|candidate| !candidate.method.modifiers.is_static && self.may_name(&name.text));
        let diagnostic = match (search.problem, wanted) {
            _ if !methods.is_empty() && !matches!(ty, Ty::Stream(..)) => {
                return self.method_group(methods, Some(receiver), name, &[], expected);
            }
            (Some(problem), _) => Diagnostic { span: name.span, ..problem },
            (None, Some(wanted)) if self.member_plan(&ty, &name.text).is_some() => Diagnostic::error(
                "unknown-member",
                name.span,
                format!("{} has no member `{}` of type {}", ty.brief(), name.text, wanted.brief()),
            ),
            (None, _) => self.missing_member(&ty, name, false),
        };
        self.fail(diagnostic)
    }

    pub(super) fn path(
        &mut self,
        target: &ast::Expr,
        deep: bool,
        written: Option<&ast::Type>,
        name: Option<&ast::Name>,
        span: Span,
    ) -> Value {
        let (value, wanted) = (self.operand_value(target), written.map(|ty| self.written_type(ty)));
        match name {
            _ if value.ty.is_error() || wanted.as_ref().is_some_and(Ty::is_error) => Value::error(span),
            _ if deep => self.descendants(value, wanted.as_ref(), name, span),
            Some(name) => self.member_of(value.into(), name, wanted.as_ref(), None, span),
            None => self.wildcard(value, wanted.as_ref(), span),
        }
    }

    /// `e?.m`. A result that cannot be null becomes a `maybe`.
    pub(super) fn null_conditional(&mut self, target: &ast::Expr, access: &ast::Expr, span: Span) -> Value {
        let (target, mut steps) = (self.operand_value(target), Vec::new());
        let target = self.spill(target, &mut steps);
        let is_null = self.null_test(&target).unwrap_or(Expr::bool(false, span));
        let receiver = if target.ty.is_maybe() { self.held(target) } else { target };
        self.body.receivers.push(receiver);
        let result = self.expr(access, None);
        self.body.receivers.pop();
        if result.ty == Ty::Void {
            return Value::void(is_null.negated().then(result.code).after(steps));
        }
        let ty = if self.subtype(&Ty::Null, &result.ty).is_some() {
            result.ty.clone()
        } else {
            Ty::maybe(result.ty.clone())
        };
        let (null, full) = (self.default_value(&ty, span).code, self.coerce(result, &ty).code);
        let code = is_null.branch(null, full, self.lower(&ty));
        Value::new(ty, code.after(steps))
    }
}
