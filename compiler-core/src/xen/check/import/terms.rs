//! What a value of an imported type can do: its fields lift as over an `either` of its constructors.

use super::Import;
use crate::elotos::lower::Writer;
use crate::elotos::typed::{OperationId, TypeId};
use crate::shape::ShapeId;
use crate::xen::check::declare::Foreign;
use crate::xen::check::emit::Derived;
use crate::xen::check::prelude::*;

#[derive(Clone)]
pub struct Term {
    import: Rc<Import>,
    ty: TypeId,
}

impl Term {
    pub(super) fn new(import: Rc<Import>, ty: TypeId) -> Self {
        Self { import, ty }
    }

    pub(super) fn into_parts(self) -> (Rc<Import>, TypeId) {
        (self.import, self.ty)
    }

    pub fn shape(&self, checker: &mut Checker) -> ShapeId {
        checker.lowering(&self.import, |lowering| lowering.shape(self.ty))
    }

    /// Writes a value to the library's `__Writer`.
    pub fn encode(&self, checker: &mut Checker, writer: &Value, value: Value) -> Expr {
        let scalars = [
            ("__WriteInt", Ty::Int),
            ("__WriteLong", Ty::Long),
            ("__WriteDouble", Ty::Double),
            ("__WriteString", Ty::String),
        ];
        let function = |(name, ty): (&str, Ty)| {
            let method = checker.functions_named(name, true).pop()?;
            Some((checker.lower(&ty), checker.instance(&method, None, &[], Span::GENERATED)))
        };
        let kind =
            Writer { functions: scalars.into_iter().filter_map(function).collect(), ty: checker.lower(&writer.ty) };
        let value = checker.dereference(value).code;
        checker.lowering(&self.import, |lowering| lowering.send(Some((kind, writer.code.clone())), value, self.ty))
    }

    fn member_type(&self, key: &str) -> Ty {
        let module = &self.import.module;
        let ty = module.field(self.ty, key).map_or(Ty::Error, |field| self.import.ty(field.ty));
        if module.holders(self.ty, key).count() == module[self.ty].constructors.len() { ty } else { Ty::maybe(ty) }
    }

    fn field(&self, checker: &mut Checker, value: &Value, id: OperationId, position: usize) -> Value {
        let code = checker.lowering(&self.import, |lowering| lowering.field(value.code.clone(), id, position));
        Value::fresh(self.import.ty(self.import.module[id].parameters[position].ty), code)
    }

    fn fields_of(&self, id: OperationId) -> Ty {
        let fields = &self.import.module[id].parameters;
        Ty::tuple(fields.iter().map(|field| Member::labelled(&field.name, self.import.ty(field.ty))))
    }

    /// A value of type `ty`: what `arms` gives for the constructor, or else the default.
    fn dispatch(
        self,
        checker: &mut Checker,
        name: &str,
        value: Value,
        ty: Ty,
        arms: impl FnOnce(&Self, &mut Checker, &Value) -> Vec<(OperationId, Expr)> + 'static,
    ) -> Value {
        let (name, span, result) = (format!("{}.{name}", value.ty), value.span(), ty.clone());
        checker.call_generated(&name, &[], vec![value], &ty, span, move |checker, values| {
            let mut arms = arms(&self, checker, &values[0]);
            let is_complete = arms.len() == self.import.module[self.ty].constructors.len();
            let otherwise = arms
                .pop_if(|_| is_complete)
                .map_or_else(|| checker.default_value(&result, span).code, |(_, last)| last);
            if arms.is_empty() {
                return otherwise;
            }
            let lowered = checker.lower(&result);
            checker.lowering(&self.import, |lowering| {
                lowering.by_constructor(values[0].code.clone(), arms, otherwise, lowered)
            })
        })
    }
}

impl Foreign for Term {
    fn representation(&self) -> Option<ir::Type> {
        Some(self.import.lowered.borrow().ty(self.ty))
    }

    fn members(&self, _checker: &mut Checker) -> Vec<(Rc<str>, Ty)> {
        let fields = self.import.module.fields(self.ty);
        fields.into_iter().map(|field| (field.name.clone(), self.member_type(&field.key))).collect()
    }

    fn member(&self, checker: &mut Checker, value: Value, name: &str) -> Value {
        let key = name.to_lowercase();
        let ty = self.member_type(&key);
        let is_optional = ty.is_maybe();
        self.clone().dispatch(checker, name, value, ty, move |term, checker, value| {
            let read = |(id, position)| {
                let field = term.field(checker, value, id, position);
                (id, if is_optional { checker.some(field).code } else { field.code })
            };
            term.import.module.holders(term.ty, &key).map(read).collect()
        })
    }

    fn children(&self, checker: &mut Checker, value: Value) -> Option<Value> {
        let constructors = self.import.module[self.ty].constructors.clone();
        let either = Ty::either(constructors.iter().map(|&id| self.fields_of(id)));
        (!constructors.is_empty()).then(|| {
            self.clone().dispatch(checker, "*", value, either.clone(), move |term, checker, value| {
                let unpack = |id: OperationId| {
                    let ty = term.fields_of(id);
                    let fields =
                        (0..ty.members().len()).map(|position| term.field(checker, value, id, position).code).collect();
                    let tuple = checker.group(&ty, fields, value.span());
                    (id, checker.inject(tuple, &either).code)
                };
                constructors.into_iter().map(unpack).collect()
            })
        })
    }

    fn derive(&self, checker: &mut Checker, what: Derived, values: &[Value]) -> Option<Expr> {
        (what != Derived::Compare).then(|| {
            checker.unless_null(what, values.to_vec(), |checker, mut values| {
                let first = values.remove(0).code;
                checker.lowering(&self.import, |lowering| match values.pop() {
                    Some(second) => lowering.equal(first, second.code, self.ty),
                    None if what == Derived::Hash => lowering.hash(first, self.ty),
                    None => lowering.text(first, self.ty),
                })
            })
        })
    }
}
