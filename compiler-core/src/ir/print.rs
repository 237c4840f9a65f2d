//! The core IR as readable text.

mod operations;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Expr, ExprKind, Function, LocalId, Op, Program, RecordId, Type};
use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub text: String,
    /// In order of `start`. They nest, and an outer link comes before those inside it.
    pub links: Vec<Link>,
}

/// Ties a range of UTF-8 bytes in a listing to the user's source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub start: u32,
    pub end: u32,
    pub source: Span,
}

/// Lists the functions that hold the user's code, after the records that they make.
pub fn print(program: &Program) -> Listing {
    let (mut functions, mut records) = (Vec::new(), BTreeSet::new());
    for function in &program.functions {
        let (mut is_user, mut made) = (function.span.is_user(), Vec::new());
        function.body.walk(&mut |expr| {
            let is_user_expr = program.inlinings.origin(expr.span).is_user();
            is_user |= is_user_expr;
            if let (ExprKind::Op(Op::New(record), _), true) = (&expr.kind, is_user_expr) {
                made.push(*record);
            }
        });
        if is_user {
            functions.push(function);
            records.extend(made);
        }
    }
    let mut printer = Printer { program, listing: Listing::default(), indent: 0, locals: Vec::new() };
    records.into_iter().for_each(|record| printer.record(record));
    functions.into_iter().for_each(|function| printer.function(function));
    printer.listing
}

pub(crate) fn type_name(ty: &Type, record: &dyn Fn(RecordId) -> String) -> String {
    let name = |ty: &Type| type_name(ty, record);
    let list = |types: &[Type], separator| types.iter().map(name).collect::<Vec<_>>().join(separator);
    match ty {
        Type::Never => "never".into(),
        Type::Bool => "bool".into(),
        Type::Char => "char".into(),
        Type::Int => "int".into(),
        Type::Long => "long".into(),
        Type::Float => "float".into(),
        Type::Double => "double".into(),
        Type::Str => "string".into(),
        Type::Any => "any".into(),
        Type::Record(id) => record(*id),
        Type::Array(element) => format!("{}[]", name(element)),
        Type::Tuple(members) => format!("({})", list(members, ", ")),
        Type::Variant(alternatives) => match &alternatives[..] {
            [nothing, value] if nothing.is_unit() => format!("{}?", name(value)),
            _ => format!("either<{}>", list(alternatives, " | ")),
        },
        Type::Func(signature) => format!("fn({}): {}", list(&signature.parameters, ", "), name(&signature.result)),
        Type::Stream(element) => format!("stream<{}>", name(element)),
        Type::Cursor(element) => format!("cursor<{}>", name(element)),
    }
}

struct Printer<'a> {
    program: &'a Program,
    listing: Listing,
    indent: usize,
    locals: Vec<Local<'a>>,
}

struct Local<'a> {
    name: String,
    /// Present until the local has been declared.
    ty: Option<&'a Type>,
}

impl<'a> Printer<'a> {
    fn write(&mut self, text: &str) {
        self.listing.text.push_str(text);
    }

    fn new_line(&mut self) {
        self.listing.text.push('\n');
        self.listing.text.extend(std::iter::repeat_n("  ", self.indent));
    }

    fn linked(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        let source = self.program.inlinings.origin(span);
        if !source.is_user() {
            return write(self);
        }
        let (index, start) = (self.listing.links.len(), self.listing.text.len() as u32);
        self.listing.links.push(Link { start, end: start, source });
        write(self);
        self.listing.links[index].end = self.listing.text.len() as u32;
    }

    fn type_name(&self, ty: &Type) -> String {
        type_name(ty, &|id| self.program.record(id).name.to_string())
    }

    fn record(&mut self, id: RecordId) {
        let record = self.program.record(id);
        let fields = self.program.all_fields(id).into_iter().enumerate();
        let fields = fields.map(|(at, field)| format!("{}: {}", name_or(&field.name, at), self.type_name(&field.ty)));
        let fields = fields.collect::<Vec<_>>().join(", ");
        let parent = record.parent.map_or(String::new(), |id| format!(" extends {}", self.program.record(id).name));
        self.write(&format!("record {}({fields}){parent}\n", record.name));
    }

    fn function(&mut self, function: &'a Function) {
        let mut uses = FxHashMap::default();
        let locals = function.locals.iter().map(|local| {
            let count: &mut usize = uses.entry(&local.name).or_default();
            *count += 1;
            let name = match (&*local.name, *count) {
                ("", count) => format!("%{count}"),
                (name, 1) => name.to_owned(),
                (name, count) => format!("{name}%{count}"),
            };
            Local { name, ty: Some(&local.ty) }
        });
        self.locals = locals.collect();
        if !self.listing.text.is_empty() {
            self.new_line();
        }
        self.linked(function.span, |this| {
            this.write(&format!("{} {}(", if function.is_generator { "generator" } else { "fn" }, function.name));
            for index in 0..function.parameters {
                this.write(if index > 0 { ", " } else { "" });
                this.binding(LocalId(index as u32));
            }
            this.write(")");
            if !function.result.is_unit() {
                this.write(&format!(": {}", this.type_name(&function.result)));
            }
            this.write(" ");
            this.braced(&function.body);
        });
        self.new_line();
    }

    /// A local that is being given a value, with its type the first time.
    fn binding(&mut self, local: LocalId) {
        let local = &mut self.locals[local.index()];
        self.listing.text.push_str(&local.name);
        if let Some(ty) = local.ty.take() {
            self.write(&format!(": {}", self.type_name(ty)));
        }
    }

    fn braced(&mut self, body: &Expr) {
        self.write("{");
        if !is_empty(body) {
            self.indent += 1;
            self.lines(body);
            self.indent -= 1;
            self.new_line();
        }
        self.write("}");
    }

    fn lines(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Block(steps) => steps.iter().for_each(|step| self.lines(step)),
            ExprKind::Note(note, body) => {
                self.new_line();
                self.linked(expr.span, |this| {
                    this.write(&format!("// {note}"));
                    this.lines(body);
                });
            }
            _ => {
                self.new_line();
                self.expr(expr);
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        self.linked(expr.span, |this| this.unlinked(expr));
    }

    fn prefixed(&mut self, prefix: &str, expr: &Expr) {
        self.write(prefix);
        if !is_empty(expr) {
            self.write(" ");
            self.expr(expr);
        }
    }

    fn clause(&mut self, prefix: &str, body: &Expr) {
        self.write(prefix);
        self.braced(body);
    }

    fn unlinked(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Const(value) => self.write(&operations::literal(value)),
            ExprKind::Default if expr.ty.is_reference() => self.write("null"),
            ExprKind::Default if is_option(&expr.ty) => self.write("none"),
            ExprKind::Default => self.write(&format!("default<{}>", self.type_name(&expr.ty))),
            ExprKind::Local(local) => self.listing.text.push_str(&self.locals[local.index()].name),
            ExprKind::SetLocal(local, value) => {
                self.write(if self.locals[local.index()].ty.is_some() { "var " } else { "" });
                self.binding(*local);
                self.write(" = ");
                self.expr(value);
            }
            ExprKind::Op(op, operands) => self.operation(op, operands, &expr.ty),
            ExprKind::Block(_) if is_empty(expr) => self.write("()"),
            ExprKind::Block(_) => self.braced(expr),
            ExprKind::If(condition, then, otherwise) => {
                self.prefixed("if", condition);
                self.clause(" ", then);
                match otherwise.kind {
                    ExprKind::If(..) => self.prefixed(" else", otherwise),
                    _ if is_empty(otherwise) => {}
                    _ => self.clause(" else ", otherwise),
                }
            }
            ExprKind::Switch { on, arms, otherwise } => {
                self.prefixed("switch", on);
                self.write(" {");
                self.indent += 1;
                for arm in arms {
                    self.new_line();
                    let values: Vec<_> = arm.values.iter().map(i32::to_string).collect();
                    self.clause(&format!("case {} ", values.join(", ")), &arm.body);
                }
                self.new_line();
                self.clause("else ", otherwise);
                self.indent -= 1;
                self.new_line();
                self.write("}");
            }
            ExprKind::Labeled(label, body) => match body.kind {
                ExprKind::Loop(_) | ExprKind::ForEach { .. } => self.prefixed(&format!("L{}:", label.0), body),
                _ => self.clause(&format!("L{}: ", label.0), body),
            },
            ExprKind::Exit(label, value) => self.prefixed(&format!("exit L{}", label.0), value),
            ExprKind::Loop(body) => self.clause("loop ", body),
            ExprKind::Return(value) => self.prefixed("return", value),
            ExprKind::Catch { body, exception, handler } => {
                self.clause("try ", body);
                self.write(" catch ");
                self.binding(*exception);
                self.clause(" ", handler);
            }
            ExprKind::Finally { body, cleanup } => {
                self.clause("try ", body);
                self.clause(" finally ", cleanup);
            }
            ExprKind::ForEach { item, stream, body } => {
                self.write("foreach ");
                self.binding(*item);
                self.prefixed(" in", stream);
                self.clause(" ", body);
            }
            ExprKind::Yield(value) => self.prefixed("yield", value),
            ExprKind::YieldAll(stream) => self.prefixed("yield all", stream),
            ExprKind::Note(note, body) => self.prefixed(&format!("/* {note} */"), body),
        }
    }
}

fn is_empty(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Block(steps) if steps.iter().all(is_empty))
}

fn is_option(ty: &Type) -> bool {
    matches!(ty, Type::Variant(parts) if parts.len() == 2 && parts[0].is_unit())
}

fn name_or(name: &str, position: usize) -> String {
    if name.is_empty() { position.to_string() } else { name.to_owned() }
}
