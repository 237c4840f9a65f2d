//! The types, operations and exceptions that every file has.

use std::rc::Rc;

use super::Checker;
use crate::elotos::syntax::ast::Name;
use crate::elotos::typed::{
    DataType, Exception, ExceptionId, Operation, OperationKind, Parameter, Primitive, TypeId, Variable,
};
use crate::ir::Comparison;
use crate::source::Span;

const NUMBERS: [TypeId; 3] = [TypeId::NAT, TypeId::INT, TypeId::REAL];

const COMPARISONS: [(&str, Comparison); 4] = [
    ("<", Comparison::Less),
    ("<=", Comparison::LessOrEqual),
    (">", Comparison::Greater),
    (">=", Comparison::GreaterOrEqual),
];

/// Each is named after its second type.
pub const CONVERSIONS: [(TypeId, TypeId); 7] = [
    (TypeId::NAT, TypeId::INT),
    (TypeId::INT, TypeId::NAT),
    (TypeId::INT, TypeId::REAL),
    (TypeId::NAT, TypeId::REAL),
    (TypeId::REAL, TypeId::INT),
    (TypeId::CHAR, TypeId::NAT),
    (TypeId::NAT, TypeId::CHAR),
];

impl Checker<'_> {
    pub(super) fn predefine(&mut self) {
        let span = Span::GENERATED;
        for (ty, name) in (0..).map(TypeId).zip(TypeId::PREDEFINED) {
            self.module.types.push(DataType { name: name.into(), span, constructors: Vec::new() });
            if ty <= TypeId::STRING {
                self.types.insert(name.into(), Variable { name: name.into(), span, ty });
            }
        }
        for (id, (name, _)) in (0..).map(ExceptionId).zip(ExceptionId::PREDEFINED) {
            self.module.exceptions.push(Exception { name: name.into(), span });
            self.exceptions.insert(name.to_lowercase().into(), id);
        }
        for value in [false, true] {
            self.predefine_operation(&value.to_string(), &[], TypeId::BOOL, OperationKind::Truth(value));
        }
        let mut primitive = |name: &str, parameters: &[TypeId], result, primitive| {
            self.predefine_operation(name, parameters, result, OperationKind::Primitive(primitive));
        };
        for ty in NUMBERS {
            primitive("+", &[ty, ty], ty, Primitive::Add);
            primitive("-", &[ty, ty], ty, Primitive::Subtract);
            primitive("*", &[ty, ty], ty, Primitive::Multiply);
            primitive("/", &[ty, ty], ty, Primitive::Divide);
            if ty != TypeId::REAL {
                primitive("div", &[ty, ty], ty, Primitive::Divide);
                primitive("mod", &[ty, ty], ty, Primitive::Modulo);
            }
            if ty != TypeId::NAT {
                primitive("-", &[ty], ty, Primitive::Negate);
            }
        }
        for ty in NUMBERS.into_iter().chain([TypeId::CHAR, TypeId::STRING]) {
            for (name, comparison) in COMPARISONS {
                primitive(name, &[ty, ty], TypeId::BOOL, Primitive::Compare(comparison));
            }
        }
        for (from, to) in CONVERSIONS {
            primitive(TypeId::PREDEFINED[to.0 as usize], &[from], to, Primitive::Convert);
        }
        primitive("+", &[TypeId::STRING, TypeId::STRING], TypeId::STRING, Primitive::Add);
        primitive("length", &[TypeId::STRING], TypeId::NAT, Primitive::Length);
        primitive("not", &[TypeId::BOOL], TypeId::BOOL, Primitive::Not);
    }

    fn predefine_operation(&mut self, name: &str, types: &[TypeId], result: TypeId, kind: OperationKind) {
        let span = Span::GENERATED;
        let is_infix = types.len() == 2;
        let name = if is_infix { Name::infix(name, span) } else { Name::new(name, span) };
        let parameter = |(name, &ty): (&str, &TypeId)| {
            let name: Rc<str> = name.into();
            Parameter { key: name.clone(), name, span, ty, is_out: false }
        };
        let parameters = ["x", "y"].into_iter().zip(types).map(parameter).collect();
        let raises = Vec::new();
        self.add_operation(
            name.key,
            Operation { name: name.text, span, is_infix, parameters, result, raises, kind, body: None },
        );
    }
}
