//! How constants and strict operations are spelt.

use super::{Printer, is_option, name_or};
use crate::ir::{Arithmetic, Comparison, Const, Expr, ExprKind, Op, RecordId, Type, Unary};

pub fn literal(value: &Const) -> String {
    match value {
        Const::Bool(x) => x.to_string(),
        Const::Char(x) => char::from_u32((*x).into()).map_or_else(|| format!("'\\u{x:04x}'"), |x| format!("{x:?}")),
        Const::Int(x) => x.to_string(),
        Const::Long(x) => format!("{x}L"),
        Const::Float(x) => format!("{x:?}f"),
        Const::Double(x) => format!("{x:?}"),
        Const::Str(text) => format!("{:?}", String::from_utf16_lossy(text)),
    }
}

impl Printer<'_> {
    pub(super) fn operation(&mut self, op: &Op, operands: &[Expr], ty: &Type) {
        let program = self.program;
        match (op, operands) {
            (_, [first, rest @ ..]) if let Some(symbol) = infix(op) => {
                self.operand(first);
                for operand in rest {
                    self.write(&format!(" {symbol} "));
                    self.operand(operand);
                }
            }
            (Op::Unary(operator @ (Unary::Not | Unary::Negate)), [only]) => {
                self.write(if *operator == Unary::Not { "!" } else { "-" });
                self.operand(only);
            }
            (Op::Convert | Op::Downcast, [only]) => self.suffixed(only, &format!(" as {}", self.type_name(ty))),
            (Op::Is(tested), [only]) => self.suffixed(only, &format!(" is {}", self.type_name(tested))),
            (Op::IsNull, [only]) => self.suffixed(only, " is null"),
            (Op::NonNull, [only]) => self.suffixed(only, "!"),
            (Op::Member(index), [only]) => self.suffixed(only, &format!(".{index}")),
            (Op::Tag | Op::RecordTag, [only]) => self.suffixed(only, ".tag"),
            (Op::Payload(_), [only]) if is_option(&only.ty) => self.suffixed(only, ".value"),
            (Op::Payload(tag), [only]) => self.suffixed(only, &format!(".case{tag}")),
            (Op::Length, [only]) => self.suffixed(only, ".length"),
            (Op::Field(record, index) | Op::SetField(record, index), [object, value @ ..]) => {
                self.suffixed(object, &format!(".{}", self.field_name(*record, *index)));
                self.assigned(value);
            }
            (Op::Element | Op::SetElement, [array, index, value @ ..]) => {
                self.suffixed(array, "[");
                self.expr(index);
                self.write("]");
                self.assigned(value);
            }
            (Op::Global(global) | Op::SetGlobal(global), value) => {
                self.write(&format!("@{}", name_or(&program.globals[global.index()].name, global.index())));
                self.assigned(value);
            }
            (Op::Apply, [closure, arguments @ ..]) => {
                self.operand(closure);
                self.call("", arguments);
            }
            (Op::Throw, [only]) => self.prefixed("throw", only),
            (Op::Rethrow, [only]) => self.prefixed("rethrow", only),
            (Op::Inject(0), [only]) if is_option(ty) && super::is_empty(only) => self.write("none"),
            _ => self.call(&self.callee(op, ty), operands),
        }
    }

    fn callee(&self, op: &Op, ty: &Type) -> String {
        match op {
            Op::Call(function) => self.program.function(*function).name.to_string(),
            Op::TailCall(function) => format!("become {}", self.program.function(*function).name),
            Op::Closure(function) => format!("closure {}", self.program.function(*function).name),
            Op::New(_) | Op::NewArray => format!("new {}", self.type_name(ty)),
            Op::Tuple => String::new(),
            Op::Inject(1) if is_option(ty) => "some".into(),
            Op::Inject(tag) => format!("case{tag}"),
            Op::Host(call) => format!("host.{}", snake_case(call)),
            Op::Math(function) => snake_case(function),
            Op::Unary(operator) => snake_case(operator),
            Op::Take => format!("take<{}>", self.type_name(ty)),
            _ => snake_case(op),
        }
    }

    fn field_name(&self, record: RecordId, index: u32) -> String {
        name_or(&self.program.record(record).fields[index as usize].name, index as usize)
    }

    fn call(&mut self, callee: &str, arguments: &[Expr]) {
        self.write(callee);
        self.write("(");
        for (index, argument) in arguments.iter().enumerate() {
            self.write(if index > 0 { ", " } else { "" });
            self.expr(argument);
        }
        self.write(")");
    }

    fn assigned(&mut self, value: &[Expr]) {
        if let [value] = value {
            self.write(" = ");
            self.expr(value);
        }
    }

    fn suffixed(&mut self, operand: &Expr, suffix: &str) {
        self.operand(operand);
        self.write(suffix);
    }

    fn operand(&mut self, operand: &Expr) {
        let is_tight = match &operand.kind {
            ExprKind::Op(Op::Convert | Op::Downcast | Op::Is(_) | Op::IsNull, _) => false,
            ExprKind::Op(op, _) => infix(op).is_none(),
            kind => matches!(kind, ExprKind::Const(_) | ExprKind::Default | ExprKind::Local(_) | ExprKind::Block(_)),
        };
        self.write(if is_tight { "" } else { "(" });
        self.expr(operand);
        self.write(if is_tight { "" } else { ")" });
    }
}

fn infix(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::Arithmetic(Arithmetic::Add) => "+",
        Op::Arithmetic(Arithmetic::Subtract) => "-",
        Op::Arithmetic(Arithmetic::Multiply) => "*",
        Op::Arithmetic(Arithmetic::Divide) => "/",
        Op::Arithmetic(Arithmetic::Remainder) => "%",
        Op::Arithmetic(Arithmetic::And) => "&",
        Op::Arithmetic(Arithmetic::Or) => "|",
        Op::Arithmetic(Arithmetic::Xor) => "^",
        Op::Arithmetic(Arithmetic::ShiftLeft) => "<<",
        Op::Arithmetic(Arithmetic::ShiftRight) => ">>",
        Op::Arithmetic(Arithmetic::ShiftRightUnsigned) => ">>>",
        Op::Compare(Comparison::Equal) | Op::StrEqual => "==",
        Op::Compare(Comparison::NotEqual) => "!=",
        Op::Compare(Comparison::Less) => "<",
        Op::Compare(Comparison::LessOrEqual) => "<=",
        Op::Compare(Comparison::Greater) => ">",
        Op::Compare(Comparison::GreaterOrEqual) => ">=",
        Op::Same => "===",
        Op::Concat => "++",
        _ => return None,
    })
}

/// `CopyElements` is spelt `copy_elements`.
fn snake_case(variant: &dyn std::fmt::Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}
