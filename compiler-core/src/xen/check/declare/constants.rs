//! The values of `const` fields, enumerators and optional parameters.

use super::{Constant, ConstantSource, Method, Named, Site};
use crate::xen::check::prelude::*;

#[derive(Clone, Default)]
pub(super) enum State {
    #[default]
    Unknown,
    InProgress,
    Known(Value),
}

/// Bounds the recursion through constants that are defined by later ones.
const MAX_CHAIN: usize = 40;

impl Checker<'_> {
    pub fn constant_value(&mut self, constant: &Constant, span: Span) -> Value {
        let value = match constant.state.replace(State::InProgress) {
            State::Known(value) => value,
            State::Unknown if self.body.depth < MAX_CHAIN => {
                self.in_new_body(self.site_of(constant.owner), |checker| checker.define_constant(constant))
            }
            _ => {
                let message =
                    format!("the constant `{}` depends on itself, or on too long a chain", constant.name.text);
                self.fail(Diagnostic::error("constant-cycle", constant.name.span, message))
            }
        };
        constant.state.replace(State::Known(value.clone()));
        // Within its own enum an enumerator is a plain number, so that `B = A + 1` works.
        let is_inside =
            constant.ty.is_kind(ClassKind::Enum) && self.body.site.class == constant.ty.class().map(|class| class.id);
        let ty = if is_inside || value.ty.is_error() { value.ty.clone() } else { constant.ty.clone() };
        let code = if value.constant().is_some() { value.code.at(span) } else { self.default_value(&ty, span).code };
        Value { ty, code, ..value }
    }

    fn define_constant(&mut self, constant: &Constant) -> Value {
        let span = constant.name.span;
        let index = match &constant.source {
            ConstantSource::Enumerator(index) => *index,
            ConstantSource::Field(field) => return self.constant_expression(field.value.as_ref(), &constant.ty, span),
        };
        let Some(syntax) = self.class(constant.owner).syntax.clone() else { return Value::error(span) };
        let ast::TypeDeclKind::Enum(enumerators) = &syntax.kind else { return Value::error(span) };
        let Some(anchor) = enumerators[..=index].iter().rposition(|(_, value)| value.is_some()) else {
            return Value::new(Ty::Int, Expr::int(index as i32, span));
        };
        match self.constant_expression(enumerators[anchor].1.as_ref(), &Ty::Int, span).constant() {
            Some(ir::Const::Int(start)) => {
                Value::new(Ty::Int, Expr::int(start.wrapping_add((index - anchor) as i32), span))
            }
            _ => Value::error(span),
        }
    }

    pub fn constant_expression(&mut self, syntax: Option<&ast::Expr>, ty: &Ty, name: Span) -> Value {
        let Some(syntax) = syntax else {
            return self.fail(Diagnostic::error("not-constant", name, "a constant needs a value"));
        };
        let value = self.expr_to(syntax, ty);
        self.require_constant(value)
    }

    fn require_constant(&mut self, value: Value) -> Value {
        if value.ty.is_error() || matches!(value.code.kind, ir::ExprKind::Const(_) | ir::ExprKind::Default) {
            return value;
        }
        self.fail(Diagnostic::error("not-constant", value.span(), "this value must be known at compile time"))
    }

    /// The value of an omitted argument, not yet converted to the parameter's type.
    pub fn default_argument(&mut self, method: &Method, index: usize, ty: &Ty, span: Span) -> Value {
        let syntax = method.written_parameters().get(index).and_then(|parameter| parameter.default.as_ref());
        let Some(syntax) = syntax.filter(|syntax| !matches!(syntax.kind, ast::ExprKind::Default(_))) else {
            return self.default_value(ty, span);
        };
        if self.body.depth >= MAX_CHAIN {
            return Value::error(span);
        }
        let value = self.in_new_body(Site::clone(&method.site), |checker| {
            let value = checker.expr(syntax, None);
            checker.require_constant(value)
        });
        value.at(span)
    }

    /// The names and numbers of an enum, in the order of the source.
    pub fn enumerators(&mut self, ty: &Ty) -> Vec<(Rc<str>, i32)> {
        let Some(class) = ty.class() else { return Vec::new() };
        let members = self.members(class.id);
        let mut constants: Vec<_> = members.by_name.values().flatten().filter_map(as_constant).collect();
        constants.sort_by_key(|constant| constant.name.span);
        let number = |constant: &Rc<Constant>| match self.constant_value(constant, Span::GENERATED).constant() {
            Some(ir::Const::Int(number)) => Some((constant.name.text.clone(), *number)),
            _ => None,
        };
        constants.into_iter().filter_map(number).collect()
    }
}

fn as_constant(named: &Named) -> Option<&Rc<Constant>> {
    match named {
        Named::Constant(constant) => Some(constant),
        _ => None,
    }
}
