//! Data files and XML literals: `Load`, `Show`, `ToXml`, `ToJson` and `ToCsv`.
//!
//! The loops that talk to the host are in the library's `loading.xen` and `showing.xen`. This folder writes the
//! decoder and the encoder that they call for each type, and the shapes that tell the host what to expect.

mod content;
mod decode;
mod element;
mod encode;
mod form;
mod inferred;
mod items;
mod literal;
mod load;
mod prune;
mod shapes;
mod starts;
mod text;

use super::prelude::*;
use crate::shape::{LoadOptions, Notation, ShapeId};

const SPAN: Span = Span::GENERATED;

/// Whether a decoder reads everything, or leaves out the members that the program never looks at. Only inference,
/// which has already checked the whole file, allows the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Complete,
    Pruned,
}

#[derive(Default)]
pub struct State {
    /// Both passes of the checker must see the same classes for a file.
    inferred: FxHashMap<(String, LoadOptions), Ty>,
    shapes: FxHashMap<(Mode, Ty), ShapeId>,
    /// Classes that have a place among the shapes, but no content yet.
    undescribed: Vec<(Mode, Ty, ShapeId)>,
    pruning: prune::Pruning,
}

impl Checker<'_> {
    /// A call to a name that the program does not declare: `Load`, `Show`, `ToXml`, `ToJson` or `ToCsv`.
    pub fn data_call(
        &mut self,
        name: &ast::Name,
        types: &[ast::Type],
        arguments: &[ast::Argument],
        expected: Option<&Ty>,
        span: Span,
    ) -> Option<Value> {
        let notation = match &*name.text {
            "Load" => return Some(self.load(types, arguments, expected, span)),
            "Show" => None,
            "ToXml" => Some(Notation::Xml),
            "ToJson" => Some(Notation::Json),
            "ToCsv" => Some(Notation::Csv),
            _ => return None,
        };
        let is_raw = |option: &ast::Argument| option.name.as_ref().is_some_and(|name| &*name.text == "raw");
        let (syntax, raw) = match (arguments, types) {
            ([only], [] | [_]) if only.name.is_none() => (&only.value, None),
            ([first, option], [] | [_]) if notation == Some(Notation::Csv) && is_raw(option) => {
                (&first.value, Some(&option.value))
            }
            _ => {
                let diagnostic = Diagnostic::error("wrong-arguments", span, format!("`{}` takes one value", name.text));
                return Some(self.fail(diagnostic.hint("`new(a, b)` makes one value of several")));
            }
        };
        let value = match types.first().map(|ty| self.written_type(ty)) {
            Some(ty) => self.expr_to(syntax, &ty),
            None => self.operand_value(syntax),
        };
        let value = if matches!(value.ty, Ty::Null | Ty::Never) { self.coerce(value, &Ty::String) } else { value };
        let Some(notation) = notation else { return Some(Value::void(self.show(value, span))) };
        let (mut steps, mut notation) = (Vec::new(), Expr::int(notation as i32, span));
        let value = if raw.is_some() { self.spill(value, &mut steps) } else { value };
        if let Some(raw) = raw {
            notation = self.expr_to(raw, &Ty::Bool).code.branch(
                Expr::int(Notation::RawCsv as i32, span),
                notation,
                ir::Type::Int,
            );
        }
        Some(self.render(notation, value).after(steps))
    }

    fn render(&mut self, notation: Expr, value: Value) -> Value {
        let (ty, span) = (value.ty.clone(), value.span());
        Value {
            is_fresh: true,
            ..self.call_support("__Render", &[ty], vec![Value::new(Ty::Int, notation), value], span)
        }
    }

    /// A stream, an array or a collection is sent row by row.
    pub fn show(&mut self, value: Value, span: Span) -> Expr {
        let value = Value { ty: self.concrete(&value.ty), ..value };
        let has_rows = match self.form(&value.ty) {
            form::Form::Collection(element) => !matches!(element, Ty::Stream(..)),
            form => matches!(form, form::Form::Stream(_)),
        };
        if !has_rows {
            let ty = value.ty.clone();
            return self.call_support("__ShowValue", &[ty], vec![value], span).code;
        }
        if let (false, Some(more)) = (self.is_survey, self.functions_named("__More", true).pop()) {
            self.program.more = Some(self.instance(&more, None, &[], SPAN));
        }
        let rows = self.as_stream(value);
        self.call_support("__ShowRows", &[rows.ty.element().clone()], vec![rows], span).code
    }

    /// Inferred types may be larger than those that a program's own generic code is allowed.
    fn call_support(&mut self, name: &str, types: &[Ty], arguments: Vec<Value>, span: Span) -> Value {
        let value = self.call_library(name, types, arguments, SPAN);
        Value { code: value.code.at(span), ..value }
    }

    /// `__Decode<T, M>(strings)`, `__Encode(writer, value)` and `__ShapeOf<T>()`, for the library.
    pub fn data_intrinsic(&mut self, name: &str, types: &[ast::Type], arguments: &[ast::Argument]) -> Option<Value> {
        let types = self.type_arguments(types);
        let values: Vec<_> = arguments.iter().map(|argument| self.operand_value(&argument.value)).collect();
        Some(match (name, &types[..], &values[..]) {
            ("__Decode", [ty, mode], [strings]) => {
                let mode = if self.concrete(mode) == Ty::Object { Mode::Complete } else { Mode::Pruned };
                Value::new(ty.clone(), self.call_decoder(ty, mode, strings))
            }
            ("__Encode", [], [writer, value]) => Value::void(self.call_encoder(writer, value.clone())),
            ("__ShapeOf", [_], []) if self.is_survey => int(0),
            ("__ShapeOf", [ty], []) => int(self.shape_of(&self.concrete(ty), Mode::Complete).0 as i32),
            _ => return None,
        })
    }
}

fn int(value: i32) -> Value {
    Value::new(Ty::Int, Expr::int(value, SPAN))
}
