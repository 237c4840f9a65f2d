//! The arguments of a call, some of which have no type until a parameter gives them one.

use crate::xen::check::coerce::RETARGET_COST;
use crate::xen::check::prelude::*;

#[derive(Clone)]
pub struct Operand<'s> {
    /// Absent for an untyped lambda, a method group or an `out var`. For `ref` and `out` its code gives a cell.
    pub value: Option<Value>,
    /// Kept when checking it again with an expected type can give another result.
    pub syntax: Option<&'s ast::Expr>,
    pub name: Option<&'s ast::Name>,
    pub passing: Passing,
    pub span: Span,
    /// Taken from a stream by lifting, so it must not become a stream again.
    pub is_element: bool,
    /// The receiver `base`.
    pub is_base: bool,
}

impl From<Value> for Operand<'_> {
    fn from(value: Value) -> Self {
        let span = value.span();
        Self {
            value: Some(value),
            syntax: None,
            name: None,
            passing: Passing::Value,
            span,
            is_element: false,
            is_base: false,
        }
    }
}

impl Operand<'_> {
    pub fn ty(&self) -> Option<&Ty> {
        self.value.as_ref().map(|value| &value.ty)
    }

    pub fn into_value(self) -> Value {
        self.value.unwrap_or(Value::error(self.span))
    }

    /// The same argument, with a part of its value.
    pub fn narrowed(&self, value: Value) -> Self {
        let is_element = self.is_element || self.ty().is_some_and(Ty::is_sequence);
        Self { value: Some(value), syntax: None, is_element, is_base: false, ..*self }
    }

    /// Like `narrowed`, for planning, which needs no code.
    pub fn retyped(&self, ty: &Ty) -> Self {
        self.narrowed(Value::new(ty.clone(), Expr::unreachable(self.span)))
    }

    /// A copy without its code, which can be large.
    pub fn outline(&self) -> Self {
        let outline = |value: &Value| {
            let code = if value.constant().is_some() { value.code.clone() } else { Expr::unreachable(self.span) };
            Value { ty: value.ty.clone(), code, is_fresh: value.is_fresh }
        };
        Self { value: self.value.as_ref().map(outline), ..*self }
    }
}

fn is_retargetable(syntax: &ast::Expr) -> bool {
    use ast::ExprKind::*;
    match &syntax.kind {
        Parenthesised(inner) => is_retargetable(inner),
        kind => matches!(
            kind,
            Conditional { .. } | Lambda { .. } | Tuple { .. } | Default(None) | Block(_) | ApplyToAll { .. } | Xml(_)
        ),
    }
}

impl Checker<'_> {
    pub fn operands<'s>(&mut self, arguments: &'s [ast::Argument]) -> Vec<Operand<'s>> {
        let check = |argument: &'s ast::Argument| {
            let operand = if argument.passing == Passing::Value {
                self.operand(&argument.value)
            } else {
                self.reference_operand(&argument.value)
            };
            Operand { name: argument.name.as_ref(), passing: argument.passing, ..operand }
        };
        arguments.iter().map(check).collect()
    }

    pub fn operand<'s>(&mut self, syntax: &'s ast::Expr) -> Operand<'s> {
        let before = self.diagnostics.len();
        let value = self.operand_value(syntax);
        let is_own = |diagnostic: &Diagnostic| diagnostic.span.end == syntax.span.end || is_retargetable(syntax);
        let needs_type =
            self.diagnostics[before..].iter().any(|diagnostic| diagnostic.code == "needs-type" && is_own(diagnostic));
        let operand = Operand { span: syntax.span, ..value.into() };
        if needs_type {
            self.diagnostics.truncate(before);
            return Operand { value: None, syntax: Some(syntax), ..operand };
        }
        Operand { syntax: is_retargetable(syntax).then_some(syntax), ..operand }
    }

    fn reference_operand<'s>(&mut self, syntax: &'s ast::Expr) -> Operand<'s> {
        let is_untyped = match &syntax.kind {
            ast::ExprKind::Declare(ty, _) => matches!(ty.kind, ast::TypeKind::Var),
            ast::ExprKind::Name(name, _) => &*name.text == "_" && self.local_named("_").is_none(),
            _ => false,
        };
        if is_untyped {
            return Operand { value: None, syntax: Some(syntax), ..Value::error(syntax.span).into() };
        }
        let value = match self.single_place(syntax) {
            Some((steps, place)) if self.check_writable(&place) => {
                Value::new(place.ty.clone(), self.address(&place).after(steps))
            }
            Some(_) => Value::error(syntax.span),
            None => self.fail(Diagnostic::error(
                "not-assignable",
                syntax.span,
                "a lifted place cannot be passed by reference",
            )),
        };
        Operand { span: syntax.span, ..value.into() }
    }

    /// What passing the operand for a parameter costs. Unless `is_strict`, a lambda's body is taken on trust.
    pub(super) fn cost(&mut self, operand: &Operand, ty: &Ty, is_strict: bool) -> Option<u32> {
        if operand.is_element && ty.is_sequence() {
            return None;
        }
        if operand.passing != Passing::Value {
            return operand.ty().is_none_or(|own| own == ty || own.is_error() || ty.is_error()).then_some(0);
        }
        if let Some(witness) = operand.value.as_ref().and_then(|value| self.conversion(value, ty)) {
            return Some(witness.cost);
        }
        let syntax = operand.syntax?;
        if let ast::ExprKind::Lambda { parameters, .. } = &syntax.kind {
            let wanted = self.delegate_within(ty)?;
            parameters.as_ref().is_none_or(|own| own.len() + 1 == wanted.children().len()).then_some(())?;
            if !is_strict {
                return Some(RETARGET_COST);
            }
        }
        self.rehearse(|checker| checker.expr_to(syntax, ty)).map(|_| RETARGET_COST)
    }

    pub(super) fn pass(&mut self, operand: Operand, ty: &Ty) -> Value {
        match (operand.value, operand.syntax) {
            (Some(value), _) if operand.passing != Passing::Value => value,
            (Some(value), Some(_)) if self.conversion(&value, ty).is_some() => self.coerce(value, ty),
            (_, Some(syntax)) if operand.passing != Passing::Value => {
                let discard = ast::Name { text: "".into(), span: syntax.span };
                let name = if let ast::ExprKind::Declare(_, name) = &syntax.kind { name } else { &discard };
                let variable = self.declare_hoisted(name, ty);
                let place = self.variable_place(variable, syntax.span);
                Value::new(ty.clone(), self.address(&place))
            }
            (_, Some(syntax)) => self.expr_to(syntax, ty),
            (value, None) => self.coerce(value.unwrap_or(Value::error(operand.span)), ty),
        }
    }
}
