//! Functions that the compiler itself provides: a few for programs, and the primitives under the library.

use crate::ir::{Arithmetic, HostCall, MathFunction, Unary};
use crate::xen::check::emit::Derived;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn built_in_call(
        &mut self,
        name: &ast::Name,
        types: &[ast::Type],
        arguments: &[ast::Argument],
        expected: Option<&Ty>,
        span: Span,
    ) -> Option<Value> {
        match (&*name.text, arguments) {
            ("StaticType", [only]) => Some(self.static_type(&only.value, span)),
            ("nameof", [only]) => match &only.value.kind {
                ast::ExprKind::Name(name, _) | ast::ExprKind::Member { name, .. } => {
                    Some(Value::string(&name.text, span))
                }
                _ => None,
            },
            ("Values", _) => Some(self.values_call(types, arguments, span)),
            ("__Decode" | "__Encode" | "__ShapeOf", _) if self.body.site.is_library => {
                self.data_intrinsic(&name.text, types, arguments)
            }
            (text, _) if self.body.site.is_library && text.starts_with("__") => {
                self.intrinsic(text, types, arguments, span)
            }
            _ => self.data_call(name, types, arguments, expected, span),
        }
    }

    /// Its operand is checked, but never runs.
    fn static_type(&mut self, syntax: &ast::Expr, span: Span) -> Value {
        let ty = if self.is_survey {
            Some(self.expr(syntax, None).ty)
        } else {
            self.rehearse(|checker| checker.expr(syntax, None).ty)
        };
        Value::string(&self.concrete(&ty.unwrap_or(Ty::Error)).to_string(), span)
    }

    fn intrinsic(&mut self, name: &str, types: &[ast::Type], arguments: &[ast::Argument], span: Span) -> Option<Value> {
        if let ("__Next", [cursor, target]) = (name, arguments) {
            return self.next_into(&cursor.value, &target.value, span);
        }
        let mut values: Vec<_> = arguments.iter().map(|argument| self.operand_value(&argument.value)).collect();
        let first = values.first().map_or(Ty::Void, |value| value.ty.clone());
        let selector = match values.first().and_then(Value::constant) {
            Some(ir::Const::Str(text)) => String::from_utf16_lossy(text),
            _ => String::new(),
        };
        let derived = |checker: &mut Self, what, ty| Some(Value::new(ty, checker.derive(what, values.clone())));
        let (op, ty) = match (name, values.len()) {
            ("__Text", 1) => return derived(self, Derived::Text, Ty::String),
            ("__Equals", 2) => return derived(self, Derived::Equal, Ty::Bool),
            ("__Hash", 1) => return derived(self, Derived::Hash, Ty::Int),
            ("__Compare", 2) => return derived(self, Derived::Compare, Ty::Int),
            ("__IsNull", 1) => {
                let test = |checker: &mut Self, value| checker.null_test(&value).unwrap_or(Expr::bool(false, span));
                return Some(Value::bool(self.using_value(values.remove(0), test)));
            }
            ("__TypeName" | "__FullTypeName", 1) => {
                return Some(Value::new(Ty::String, self.runtime_type_name(values.remove(0), name != "__TypeName")));
            }
            ("__SameContent", 2) => {
                return Some(Value::bool(self.boxes_same_reference(values.remove(0), values.remove(0).code)));
            }
            ("__Same", 2) => (Op::Same, Ty::Bool),
            ("__Substring", 3) => (Op::Substring, Ty::String),
            ("__Copy", 5) => (Op::CopyElements, Ty::Void),
            ("__ShiftRightUnsigned", 2) => {
                values[1] = self.convert_number(values[1].clone(), &first);
                (Op::Arithmetic(Arithmetic::ShiftRightUnsigned), first)
            }
            ("__Unary", 2) => {
                let operator = unary_named(&selector)?;
                values.remove(0);
                (Op::Unary(operator), if operator == Unary::Bits { Ty::Long } else { values[0].ty.clone() })
            }
            ("__Math", 2 | 3) => {
                values = values.split_off(1).into_iter().map(|value| self.coerce(value, &Ty::Double)).collect();
                (Op::Math(MathFunction::from_name(&selector)?), Ty::Double)
            }
            ("__Put", 1) if first == Ty::Null => return Some(Value::void(Expr::default_of(ir::Type::Str, span).put())),
            ("__Put", 1) => (Op::Put, Ty::Void),
            ("__Host", 1) => return Some(Value::void(Expr::host(HostCall::from_name(&selector)?, span))),
            ("__Take", 0) => (Op::Take, self.written_type(types.first()?)),
            ("__Open", 1) => (Op::Open, Ty::Cursor(first.element().clone().into())),
            ("__Close", 1) => (Op::Close, Ty::Void),
            _ => return None,
        };
        let code = Expr::op(op, values.into_iter().map(|value| value.code).collect(), self.lower(&ty), span);
        Some(Value::new(ty, code))
    }

    /// `__Next(cursor, out target)`, with no cell for the target.
    fn next_into(&mut self, cursor: &ast::Expr, target: &ast::Expr, span: Span) -> Option<Value> {
        let cursor = self.operand_value(cursor);
        let Ty::Cursor(element) = &cursor.ty else { return None };
        let (mut steps, place) = match &target.kind {
            ast::ExprKind::Declare(_, name) => {
                let variable = self.declare_hoisted(name, element);
                (Vec::new(), self.variable_place(variable, span))
            }
            _ => self.single_place(target)?,
        };
        let option = ir::Type::option(self.lower(element));
        let local = self.body.function.add_local("", option.clone());
        let next = self.body.function.get(local, span);
        steps.push(cursor.code.apply(Op::Next, option).store(local));
        let found = Expr::bool(true, span).after(vec![self.write(&place, next.clone().payload(1))]);
        Some(Value::bool(next.has_tag(1).and(found).after(steps)))
    }
}

fn unary_named(name: &str) -> Option<Unary> {
    use Unary::*;
    [Abs, Sqrt, Floor, Ceiling, Truncate, Round, Bits].into_iter().find(|operator| format!("{operator:?}") == name)
}
