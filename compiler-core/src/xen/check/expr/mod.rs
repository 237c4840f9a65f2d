//! Expressions. An expected type is only a hint: the caller still converts the result.

mod arrays;
mod blocks;
mod construct;
mod content;
mod fold;
mod index;
mod initialisers;
mod lambdas;
mod logic;
mod members;
mod names;
mod operators;
mod overflow;
mod patterns;
mod primitives;
mod strings;
mod tuples;

pub use names::{Meaning, Qualifier};
pub use operators::Operator;

use super::prelude::*;

impl Checker<'_> {
    pub fn expr(&mut self, syntax: &ast::Expr, expected: Option<&Ty>) -> Value {
        if !self.burn_fuel() {
            return Value::error(syntax.span);
        }
        self.body.expression_depth += 1;
        let mut value = self.query_expression(syntax).unwrap_or_else(|| self.expr_kind(syntax, expected));
        self.body.expression_depth -= 1;
        value.code.span = syntax.span;
        self.note_restriction(&value.ty, syntax.span);
        self.note_type(syntax.span, &value.ty);
        value
    }

    pub fn expr_to(&mut self, syntax: &ast::Expr, ty: &Ty) -> Value {
        let value = self.expr(syntax, Some(ty));
        self.coerce(value, ty)
    }

    /// An expression that must give a value.
    pub fn operand_value(&mut self, syntax: &ast::Expr) -> Value {
        let value = self.expr(syntax, None);
        if value.ty == Ty::Void {
            self.fail(Diagnostic::error("void-value", syntax.span, "this gives no value"))
        } else {
            value
        }
    }

    /// An expression that must give a value with a type of its own.
    pub fn typed_value(&mut self, syntax: &ast::Expr) -> Value {
        let value = self.operand_value(syntax);
        if matches!(value.ty, Ty::Null | Ty::Never) { self.needs_type("this", syntax.span) } else { value }
    }

    /// An argument with this error waits for its parameter's type.
    fn needs_type(&mut self, what: &str, span: Span) -> Value {
        self.fail(
            Diagnostic::error("needs-type", span, format!("{what} has no type of its own"))
                .hint("write out the type that it should have"),
        )
    }

    fn expr_kind(&mut self, syntax: &ast::Expr, expected: Option<&Ty>) -> Value {
        use ast::ExprKind::*;
        let span = syntax.span;
        let is_used = expected != Some(&Ty::Void);
        match &syntax.kind {
            Error => Value::error(span),
            Literal(literal) => self.literal(literal, span),
            Interpolated(parts) => self.interpolated(parts, span),
            Name(name, arguments) => self.name(name, arguments, expected),
            This => self.this(span),
            Base => self.base(span),
            Parenthesised(inner) => self.expr(inner, expected),
            Member { target, name, type_arguments } => self.member(target, name, type_arguments, expected, span),
            NullConditional { target, access } => self.null_conditional(target, access, span),
            Receiver => self.body.receivers.last().cloned().unwrap_or(Value::error(span)),
            Path { target, deep, ty, name } => self.path(target, *deep, ty.as_ref(), name.as_ref(), span),
            ApplyToAll { target, body } => self.apply_to_all(target, body, expected, span),
            Index { target, arguments } => self.index(target, arguments, span),
            Call { callee, arguments } => self.call(callee, arguments, expected, span),
            Unary(operator, operand) => self.unary(*operator, operand, span),
            Step { target, increment, prefix } => self.step(target, *increment, is_used && !prefix, span),
            Binary(..) => self.binary_chain(syntax),
            Assign { operator, target, value } => self.assign(*operator, target, value, is_used, span),
            Conditional { condition, then, otherwise } => self.conditional(condition, then, otherwise, expected, span),
            Cast(ty, operand) => self.cast_expression(ty, operand, span),
            Is(operand, pattern) => self.is(operand, pattern, span),
            As(operand, ty) => self.as_expression(operand, ty, span),
            Was(operand, ty) => self.was(operand, ty),
            Default(ty) => self.default_expression(ty.as_ref(), expected, span),
            TypeOf(ty) => self.type_of(ty, span),
            Checked { on, value } => self.with_checked(*on, |checker| checker.expr(value, expected)),
            Throw(exception) => Value::new(Ty::Never, self.throw(Some(exception), span)),
            New { ty, arguments, initializer } => self.new_expression(ty, arguments, initializer.as_deref(), span),
            NewArray { ty, lengths, items } => self.new_array(ty.as_ref(), lengths, items.as_deref(), span),
            ArrayItems(_) => self.array_items(syntax, expected),
            Tuple { members, braces } => self.tuple(members, *braces, expected, span),
            Lambda { .. } => self.function_as(syntax, expected),
            Block(block) => self.block_expression(block, expected, span),
            Declare(..) => self.fail(Diagnostic::error(
                "bad-declaration",
                span,
                "a variable can be declared here only after `out`",
            )),
            Select(select) => self.select(select, expected, span),
            Xml(element) => self.xml_literal(element, expected),
        }
    }

    pub fn literal(&mut self, literal: &ast::Literal, span: Span) -> Value {
        use ast::Literal::*;
        let (ty, constant) = match literal {
            Null => return self.default_value(&Ty::Null, span),
            Bool(value) => (Ty::Bool, ir::Const::Bool(*value)),
            Char(value) => (Ty::Char, ir::Const::Char(*value)),
            Int(value) => (Ty::Int, ir::Const::Int(*value)),
            Long(value) => (Ty::Long, ir::Const::Long(*value)),
            Float(value) => (Ty::Float, ir::Const::Float(*value)),
            Double(value) => (Ty::Double, ir::Const::Double(*value)),
            Str(value) => (Ty::String, ir::Const::Str(value.clone())),
        };
        Value::fresh(ty, Expr::constant(constant, span))
    }

    fn default_expression(&mut self, written: Option<&ast::Type>, expected: Option<&Ty>, span: Span) -> Value {
        match written.map(|ty| self.written_type(ty)).or(expected.cloned()) {
            Some(ty) => {
                self.require_default(&ty, "this", span);
                self.default_value(&ty, span)
            }
            None => self.needs_type("`default`", span),
        }
    }

    fn type_of(&mut self, written: &ast::Type, span: Span) -> Value {
        let ty = self.written_type(written);
        let names = [false, true].map(|is_full| Value::string(&self.type_name(&self.concrete(&ty), is_full), span));
        self.call_library("__NewType", &[], names.into(), span)
    }
}
