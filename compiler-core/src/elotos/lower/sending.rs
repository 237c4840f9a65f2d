//! Terms as data for the host, which draws them or writes them as XML or JSON.

use super::walk::Piece;
use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::{OperationId, TypeId};
use crate::ir::{Comparison, Expr, FuncId, Function, Op, Type};
use crate::shape::{Constructor, Member, Scalar, Shape, ShapeId, Term};

/// Where the scalars of a term go, if not straight into the request for the host.
#[derive(Clone)]
pub struct Writer {
    pub ty: Type,
    /// For each type of scalar, a function that takes the writer and one of them.
    pub functions: Vec<(Type, FuncId)>,
}

impl Lowering<'_> {
    /// Sends a term as its [`Lowering::shape`] describes. A program always gives the same kind of writer, or none.
    pub fn send(&mut self, writer: Option<(Writer, Expr)>, value: Expr, ty: TypeId) -> Expr {
        let (span, (kind, writer)) = (value.span, writer.unzip());
        self.state.writer = kind;
        Expr::call(
            self.request_traversal(Item::Send, ty),
            writer.into_iter().chain([self.boxed(value, ty)]).collect(),
            Type::unit(),
            span,
        )
    }

    pub(super) fn build_send(&mut self) -> Function {
        let mut function = Function::new("send", NOWHERE, Type::unit());
        let writer =
            self.state.writer.clone().map(|kind| (Local::parameter(&mut function, "writer", kind.ty), kind.functions));
        let term = Local::parameter(&mut function, "term", self.term_type());
        let send = |value: Expr| {
            let call = writer
                .as_ref()
                .and_then(|(writer, functions)| Some((writer, functions.iter().find(|(ty, _)| *ty == value.ty)?.1)));
            match call {
                Some((writer, function)) => Expr::call(function, vec![writer.get(), value], Type::unit(), NOWHERE),
                None => value.put(),
            }
        };
        let module = self.module;
        let mark_at = |id: OperationId, position| match position {
            0 => module[module[id].result].constructors.partition_point(|&other| other < id) as i64,
            _ => -1,
        };
        function.body = self.walk(&Item::Send, &mut function, &term, mark_at, |_, piece| match piece {
            Piece::Mark(index) => {
                let is_start = index.clone().compare(Comparison::GreaterOrEqual, Expr::long(0, NOWHERE));
                is_start.then(send(index.apply(Op::Convert, Type::Int)))
            }
            Piece::Scalar(value, TypeId::BOOL) => {
                send(value.branch(Expr::int(1, NOWHERE), Expr::int(0, NOWHERE), Type::Int))
            }
            Piece::Scalar(value, TypeId::CHAR) => send(value.apply(Op::Convert, Type::Int)),
            Piece::Scalar(value, _) => send(value),
        });
        function
    }

    pub fn shape(&mut self, ty: TypeId) -> ShapeId {
        let mut undefined = Vec::new();
        let shape = self.reserve_shape(ty, &mut undefined);
        while let Some((ty, shape)) = undefined.pop() {
            let module = self.module;
            let constructors = (module[ty].constructors.iter().map(|&id| &module[id]))
                .map(|constructor| Constructor {
                    name: if constructor.is_infix {
                        format!("_{}_", constructor.name)
                    } else {
                        constructor.name.to_string()
                    },
                    fields: (constructor.parameters.iter())
                        .map(|field| Member::labelled(&field.name, self.reserve_shape(field.ty, &mut undefined)))
                        .collect(),
                })
                .collect();
            self.program.shapes[shape] = Shape::Term(Term { name: module[ty].name.to_string(), constructors });
        }
        shape
    }

    fn reserve_shape(&mut self, ty: TypeId, undefined: &mut Vec<(TypeId, ShapeId)>) -> ShapeId {
        let shapes = &mut self.program.shapes;
        *self.state.shapes.entry(ty).or_insert_with(|| match ty {
            TypeId::BOOL => shapes.scalar(Scalar::Bool),
            TypeId::NAT | TypeId::INT => shapes.scalar(Scalar::Long),
            TypeId::REAL => shapes.scalar(Scalar::Double),
            TypeId::CHAR => shapes.scalar(Scalar::Char),
            TypeId::STRING => shapes.scalar(Scalar::String),
            _ => {
                let shape = shapes.reserve();
                undefined.push((ty, shape));
                shape
            }
        })
    }
}
