//! Values as text that reads back the same.

use rustc_hash::FxHashMap;

use super::walk::Piece;
use super::{Item, Local, Lowering, NOWHERE};
use crate::elotos::typed::{OperationId, TypeId};
use crate::ir::{Arithmetic, Arm, Comparison, Const, Expr, Function, GlobalId, HostCall, Op, Type};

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
            return Expr::call(self.request_traversal(Item::Text, ty), vec![self.boxed(value, ty)], Type::Str, span);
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

    /// All names and punctuation are in one string. A mark is a start in it, then a length, of 32 bits each.
    pub(super) fn build_text(&mut self) -> Function {
        let mut function = Function::new("text", NOWHERE, Type::Str);
        let term = Local::parameter(&mut function, "term", self.term_type());
        let module = self.module;
        let (mut all, mut marks) = (Vec::new(), FxHashMap::default());
        for id in self.covered_constructors(&Item::Text) {
            for position in 0..=module[id].parameters.len() {
                marks.entry(module[id].punctuation(position)).or_insert_with_key(|words| {
                    let start = all.len();
                    all.extend(words.encode_utf16());
                    (start as i64) << 32 | (all.len() - start) as i64
                });
            }
        }
        let all = Expr::constant(Const::Str(all.into()), NOWHERE);
        let mark_at = |id: OperationId, position| marks[&module[id].punctuation(position)];
        let walk = self.walk(&Item::Text, &mut function, &term, mark_at, |lowering, piece| match piece {
            Piece::Scalar(value, ty) => lowering.append_scalar(value, ty),
            Piece::Mark(mark) => {
                let start = mark.clone().arithmetic(Arithmetic::ShiftRight, Expr::long(32, NOWHERE));
                lowering.append(substring(
                    all.clone(),
                    start.apply(Op::Convert, Type::Int),
                    mark.apply(Op::Convert, Type::Int),
                ))
            }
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
}
