//! Values as text that reads back the same, and values sent to the host as shapes.

use super::walk::Piece;
use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::TypeId;
use crate::ir::{Arithmetic, Arm, Comparison, Const, Expr, Function, GlobalId, HostCall, Op, Type};
use crate::shape::{Constructor, Member, Scalar, Shape, ShapeId, Term};

fn int(value: i32) -> Expr {
    Expr::int(value, NOWHERE)
}

fn text(value: &str) -> Expr {
    Expr::str(value, NOWHERE)
}

fn characters() -> Type {
    Type::array(Type::Char)
}

fn formatted(call: HostCall, request: Vec<Expr>) -> Expr {
    let steps = request.into_iter().map(Expr::put).chain([Expr::host(call, NOWHERE)]).collect();
    Expr::take_reply(Type::Str, NOWHERE).after(steps)
}

fn substring(source: Expr, start: Expr, count: Expr) -> Expr {
    Expr::op(Op::Substring, vec![source, start, count], Type::Str, NOWHERE)
}

impl Lowering<'_> {
    /// `value` must not talk to the host.
    pub fn text(&mut self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        if ty.is_declared() {
            return Expr::call(self.request_traversal(Item::Text, ty), vec![value], Type::Str, span);
        }
        let append = self.append_scalar(value, ty);
        self.buffered(append)
    }

    fn buffer(&mut self) -> (GlobalId, GlobalId) {
        let program = &mut *self.program;
        *(self.state.layout.buffer).get_or_insert_with(|| {
            (program.add_global("text", characters()), program.add_global("text length", Type::Int))
        })
    }

    /// The text that `appends` adds to an empty buffer.
    fn buffered(&mut self, appends: Expr) -> Expr {
        let (buffer, length) = self.buffer();
        let steps = vec![
            int(64).apply(Op::NewArray, characters()).apply(Op::SetGlobal(buffer), Type::unit()),
            int(0).apply(Op::SetGlobal(length), Type::unit()),
            appends,
        ];
        let read = |global, ty| Expr::op(Op::Global(global), Vec::new(), ty, NOWHERE);
        substring(read(buffer, characters()), int(0), read(length, Type::Int)).after(steps)
    }

    fn append(&mut self, text: Expr) -> Expr {
        Expr::call(self.request(Item::Append), vec![text], Type::unit(), NOWHERE)
    }

    fn append_scalar(&mut self, value: Expr, ty: TypeId) -> Expr {
        let (inside, quote) = match ty {
            TypeId::BOOL => return self.append(value.branch(text("true"), text("false"), Type::Str)),
            TypeId::REAL => return self.append(formatted(HostCall::FormatDouble, vec![value, text("")])),
            TypeId::CHAR => (substring(value.apply(Op::ArrayOf, characters()), int(0), int(1)), "'"),
            TypeId::STRING => (value, "\""),
            _ => return self.append(formatted(HostCall::FormatInteger, vec![value, text(""), int(64)])),
        };
        Expr::call(self.request(Item::Quote), vec![inside, text(quote)], Type::unit(), NOWHERE)
    }

    pub(super) fn build_text(&mut self) -> Function {
        let mut function = Function::new("text", NOWHERE, Type::Str);
        let term = Local::parameter(&mut function, "term", self.term_type());
        let walk = self.walk(&Item::Text, &mut function, &term, |lowering, piece| {
            let words = match piece {
                Piece::Scalar(value, ty) => return Some(lowering.append_scalar(value, ty)),
                Piece::Start(id) => lowering.module[id].punctuation().0,
                Piece::Between(id) => lowering.module[id].punctuation().1,
                Piece::End(id) => lowering.module[id].punctuation().2.into(),
            };
            (!words.is_empty()).then(|| lowering.append(text(&words)))
        });
        function.body = self.buffered(walk);
        function
    }

    pub(super) fn build_append(&mut self) -> Function {
        let mut function = Function::new("append", NOWHERE, Type::unit());
        let more = Local::parameter(&mut function, "more", Type::Str);
        let (end, larger) =
            (Local::new(&mut function, "end", Type::Int), Local::new(&mut function, "larger", characters()));
        let (buffer_id, length_id) = self.buffer();
        let buffer = || Expr::op(Op::Global(buffer_id), Vec::new(), characters(), NOWHERE);
        let length = || Expr::op(Op::Global(length_id), Vec::new(), Type::Int, NOWHERE);
        let size = |value: Expr| value.apply(Op::Length, Type::Int);
        let copy =
            |from, to, at, count| Expr::op(Op::CopyElements, vec![from, int(0), to, at, count], Type::unit(), NOWHERE);
        let grow = vec![
            larger.set(end.get().arithmetic(Arithmetic::Multiply, int(2)).apply(Op::NewArray, characters())),
            copy(buffer(), larger.get(), int(0), length()),
            larger.get().apply(Op::SetGlobal(buffer_id), Type::unit()),
        ];
        let steps = vec![
            end.set(length().arithmetic(Arithmetic::Add, size(more.get()))),
            end.get().compare(Comparison::Greater, size(buffer())).then(Expr::block(grow, NOWHERE)),
            copy(more.get(), buffer(), length(), size(more.get())),
            end.get().apply(Op::SetGlobal(length_id), Type::unit()),
        ];
        function.body = Expr::block(steps, NOWHERE);
        function
    }

    pub(super) fn build_quote(&mut self) -> Function {
        let mut function = Function::new("quote", NOWHERE, Type::unit());
        let [inside, quote] = ["inside", "quote"].map(|name| Local::parameter(&mut function, name, Type::Str));
        let (index, unit) =
            (Local::new(&mut function, "index", Type::Int), Local::new(&mut function, "unit", Type::Char));
        let done = function.add_label();
        let concat = |one, other| Expr::op(Op::Concat, vec![one, other], Type::Str, NOWHERE);
        let itself = || substring(inside.get(), index.get(), int(1));
        let hexadecimal =
            formatted(HostCall::FormatInteger, vec![unit.get().apply(Op::Convert, Type::Long), text("X4"), int(64)]);
        let is_control = unit.get().compare(Comparison::Less, Expr::constant(Const::Char(b' '.into()), NOWHERE));
        let is_quote = unit.get().compare(Comparison::Equal, quote.get().with(Op::Element, int(0), Type::Char));
        let plain = is_quote.branch(concat(text("\\"), quote.get()), itself(), Type::Str);
        let escapes = [(b'\n', "\\n"), (b'\r', "\\r"), (b'\t', "\\t"), (b'\\', "\\\\")];
        let escapes = escapes.map(|(code, escape)| Arm { values: vec![code.into()], body: text(escape) }).into();
        let others = is_control.branch(concat(text("\\u"), hexadecimal), plain, Type::Str);
        let round = vec![
            index
                .get()
                .compare(Comparison::Equal, inside.get().apply(Op::Length, Type::Int))
                .then(Expr::unit(NOWHERE).exit(done)),
            unit.set(inside.get().with(Op::Element, index.get(), Type::Char)),
            self.append(unit.get().apply(Op::Convert, Type::Int).switch(escapes, others, Type::Str)),
            index.set(index.get().arithmetic(Arithmetic::Add, int(1))),
        ];
        let each = Expr::block(round, NOWHERE).repeat().labeled(done, Type::unit());
        function.body =
            Expr::block(vec![self.append(quote.get()), index.set(int(0)), each, self.append(quote.get())], NOWHERE);
        function
    }

    /// Adds a term to the request for the host, as its [`Lowering::shape`] describes.
    pub fn put(&mut self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        Expr::call(self.request_traversal(Item::Put, ty), vec![value], Type::unit(), span)
    }

    pub(super) fn build_put(&mut self) -> Function {
        let mut function = Function::new("send", NOWHERE, Type::unit());
        let term = Local::parameter(&mut function, "term", self.term_type());
        function.body = self.walk(&Item::Put, &mut function, &term, |lowering, piece| {
            let sent = match piece {
                Piece::Start(id) => int(lowering.module[lowering.module[id].result]
                    .constructors
                    .partition_point(|&other| other < id) as i32),
                Piece::Scalar(value, TypeId::BOOL) => value.branch(int(1), int(0), Type::Int),
                Piece::Scalar(value, TypeId::CHAR) => value.apply(Op::Convert, Type::Int),
                Piece::Scalar(value, _) => value,
                Piece::Between(_) | Piece::End(_) => return None,
            };
            Some(sent.put())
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
