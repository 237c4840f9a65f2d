//! Arrays. Core arrays are invariant, so a program that converts one array type to another stores all its arrays of
//! objects as arrays of `Any`. Each then ends in one extra element, the test that a value must pass to be stored.

use crate::ir::Arithmetic;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// The element type, if the array is stored in that way.
    pub(super) fn erased_element(&self, array: &Ty) -> Option<Ty> {
        let Ty::Array(element) = array else { return None };
        (self.emitted.has_array_covariance && self.concrete(element).is_object()).then(|| (**element).clone())
    }

    pub fn array_of(&mut self, element: &Ty, mut items: Vec<Expr>, span: Span) -> Value {
        let ty = Ty::array(element.clone());
        items.extend(self.erased_element(&ty).map(|element| self.element_test(element, span)));
        Value::fresh(ty.clone(), Expr::op(Op::ArrayOf, items, self.lower(&ty), span))
    }

    /// The length is not negative.
    pub fn array_of_length(&mut self, ty: &Ty, length: Expr) -> Value {
        let (lowered, span) = (self.lower(ty), length.span);
        let Some(element) = self.erased_element(ty) else {
            return Value::fresh(ty.clone(), length.apply(Op::NewArray, lowered));
        };
        let array = length.arithmetic(Arithmetic::Add, Expr::int(1, span)).apply(Op::NewArray, lowered);
        let code = self.using_value(Value::new(ty.clone(), array), |checker, array| {
            let operands = vec![array.code.clone(), checker.length(array.clone()), checker.element_test(element, span)];
            array.code.after(vec![Expr::op(Op::SetElement, operands, ir::Type::unit(), span)])
        });
        Value::fresh(ty.clone(), code)
    }

    fn element_test(&mut self, element: Ty, span: Span) -> Expr {
        self.call_library("__ElementTest", &[element], Vec::new(), span).code
    }

    /// Of an array or a string that is not null.
    pub fn length(&mut self, array: Value) -> Expr {
        let (span, length) = (array.span(), array.code.apply(Op::Length, ir::Type::Int));
        if self.erased_element(&array.ty).is_some() {
            length.arithmetic(Arithmetic::Subtract, Expr::int(1, span))
        } else {
            length
        }
    }

    /// An element of an array or a string that is not null.
    pub fn element_at(&mut self, array: Value, index: Expr) -> Value {
        let Some(element) = self.erased_element(&array.ty) else {
            let element = self.element_type(&array.ty).unwrap_or(Ty::Error);
            return Value::new(element.clone(), array.code.with(Op::Element, index, self.lower(&element)));
        };
        let span = array.span();
        let stored = self.using_value(array, |checker, array| {
            let index = checker.index_within(&array, index);
            array.code.with(Op::Element, index, ir::Type::Any)
        });
        // `Array.Copy` and casts between array types test nothing, so the load does.
        self.call_library("__CheckedElement", &[element], vec![Value::new(Ty::Object, stored)], span)
    }

    /// The array is stable and not null.
    pub fn set_element(&mut self, array: Value, mut index: Expr, mut value: Expr) -> Expr {
        let span = array.span();
        if self.erased_element(&array.ty).is_some() {
            index = self.index_within(&array, index);
            let test = array.code.clone().with(Op::Element, self.length(array.clone()), ir::Type::Any);
            value = self
                .call_library("__Tested", &[], [test, value].map(|code| Value::new(Ty::Object, code)).into(), span)
                .code;
        }
        Expr::op(Op::SetElement, vec![array.code, index, value], ir::Type::unit(), span)
    }

    fn index_within(&mut self, array: &Value, index: Expr) -> Expr {
        let bounds = [index, self.length(array.clone())].map(|code| Value::new(Ty::Int, code));
        self.call_library("__Within", &[], bounds.into(), array.span()).code
    }
}
