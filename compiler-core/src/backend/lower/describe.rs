//! Code that spells out a value for a trace event, without running any of the program's own.

use wasm_encoder::Instruction as I;

use super::Context;
use super::numbers::convert;
use super::streams::GENERATOR;
use crate::backend::low::{Builder, Value, test};
use crate::backend::trace::Piece;
use crate::ir::{Op, RecordId, Type};

/// How many objects deep to look, and how many elements, members and code units to show.
const MAX_DEPTH: u32 = 2;
const MAX_PARTS: usize = 8;
const MAX_TEXT: i32 = 80;

/// A member or a field: the text before it, its type and its value.
type Part = (String, Type, Vec<Value>);

impl Context<'_> {
    pub fn piece(&mut self, b: &mut Builder, piece: Piece, operand: Option<(&Type, Value)>) {
        // A `Bool` is one byte.
        self.put(b, &Type::Bool, (piece as i32).into());
        operand.into_iter().for_each(|(ty, value)| self.put(b, ty, value));
    }

    fn say(&mut self, b: &mut Builder, text: &str) {
        let say = self.helper("put_words", &[], |cx, b| {
            let text = cx.string_parameter(b, "text");
            cx.piece(b, Piece::Text, Some((&Type::Str, text.get())));
            b.ret(Vec::new());
        });
        let text = self.literal(text);
        b.call(&self.unit, say, vec![text]);
    }

    pub fn describe(&mut self, b: &mut Builder, ty: &Type, values: Vec<Value>, depth: u32) {
        let key = (ty.clone(), depth);
        if !self.describers.contains_key(&key) {
            let mut b = Builder::helper("describe", &[]);
            let values = b.parameters(&self.slots(ty));
            if ty.is_reference() {
                b.when(values[0].clone().null(), |b| {
                    self.say(b, if matches!(ty, Type::Stream(_)) { "[]" } else { "null" });
                    b.ret(Vec::new());
                });
            }
            self.spell_out(&mut b, ty, &values, depth);
            b.ret(Vec::new());
            self.describers.insert(key.clone(), self.unit.add_function(b.function));
        }
        b.call(&self.unit, self.describers[&key], values);
    }

    fn spell_out(&mut self, b: &mut Builder, ty: &Type, values: &[Value], depth: u32) {
        let only = || values[0].clone();
        match ty {
            Type::Never => {}
            Type::Bool => self.piece(b, Piece::Bool, Some((ty, only()))),
            Type::Char => self.piece(b, Piece::Char, Some((ty, only()))),
            Type::Int | Type::Long => self.piece(b, Piece::Long, Some((&Type::Long, convert(only(), ty, &Type::Long)))),
            Type::Float => self.piece(b, Piece::Float, Some((ty, only()))),
            Type::Double => self.piece(b, Piece::Double, Some((ty, only()))),
            Type::Str => self.spell_text(b, only()),
            Type::Any => {
                let string = self.string();
                b.when(only().is(string), |b| self.describe(b, &Type::Str, vec![only().cast(string)], 0));
                self.spell_object(b, None, &only(), depth);
            }
            Type::Record(record) => self.spell_object(b, Some(*record), &only(), depth),
            Type::Array(_) if depth >= MAX_DEPTH => self.say(b, "[…]"),
            Type::Array(element) => self.spell_array(b, ty, element, &only(), depth),
            Type::Tuple(members) => {
                let aggregate = self.aggregate(ty);
                let project = |(member, positions): (&Type, &Vec<_>)| {
                    (String::new(), member.clone(), self.project(b, &aggregate, values, positions))
                };
                let members = members.iter().zip(&aggregate.parts).take(MAX_PARTS + 1).map(project).collect();
                self.spell_list(b, members, depth);
            }
            Type::Variant(alternatives) => {
                let aggregate = self.aggregate(ty);
                let tag = self.project(b, &aggregate, values, &[0]).remove(0);
                for (number, (alternative, positions)) in (0..).zip(alternatives.iter().zip(&aggregate.parts)) {
                    b.when(test(&I::I32Eq, tag.clone(), number), |b| {
                        match self.project(b, &aggregate, values, positions) {
                            _ if alternative.is_unit() => self.say(b, "empty"),
                            payload => self.describe(b, alternative, payload, depth),
                        }
                    });
                }
            }
            Type::Func(_) => self.say(b, "function"),
            Type::Stream(element) => {
                let family = self.family(element);
                for (number, &generator) in (1..).zip(&family.facts.generators) {
                    let name = format!("stream of {}", self.program.function(generator).name);
                    let is_this = test(&I::I32Eq, self.unit.field(only(), family.stream, GENERATOR), number);
                    b.when(is_this, |b| self.say(b, &name));
                }
            }
            Type::Cursor(element) => {
                self.say(b, "cursor #");
                let base = self.family(element).cursor;
                self.describe(b, &Type::Int, vec![self.serial(&only(), base)], 0);
            }
        }
    }

    fn spell_text(&mut self, b: &mut Builder, text: Value) {
        b.when(test(&I::I32GtU, text.clone().length(), MAX_TEXT), |b| {
            let substring = self.string_helper(&Op::Substring);
            let start = b.call(&self.unit, substring, vec![text.clone(), 0.into(), MAX_TEXT.into()]).remove(0);
            self.piece(b, Piece::Str, Some((&Type::Str, start)));
            self.say(b, "…");
            b.ret(Vec::new());
        });
        self.piece(b, Piece::Str, Some((&Type::Str, text)));
    }

    /// Tries each record that is ever made and fits the static type, descendants first.
    fn spell_object(&mut self, b: &mut Builder, within: Option<RecordId>, object: &Value, depth: u32) {
        let program = self.program;
        let fits = |&record: &RecordId| within.is_none_or(|within| program.lineage(record).any(|id| id == within));
        let mut records: Vec<_> = self.survey.instantiated.iter().copied().filter(fits).collect();
        records.sort_by_cached_key(|&record| (std::cmp::Reverse(program.lineage(record).count()), record));
        for record in records {
            b.when(object.clone().is(self.record_type(record)), |b| {
                self.say(b, &program.record(record).name);
                match self.visible_fields(record, object) {
                    fields if fields.is_empty() => {}
                    fields if depth < MAX_DEPTH => self.spell_list(b, fields, depth + 1),
                    _ => self.say(b, "(…)"),
                }
                b.ret(Vec::new());
            });
        }
    }

    fn visible_fields(&mut self, record: RecordId, object: &Value) -> Vec<Part> {
        let (object, mut parts) = (object.clone().cast(self.record_type(record)), Vec::new());
        for owner in self.program.lineage(record).collect::<Vec<_>>().into_iter().rev() {
            let (ty, offsets) = self.record(owner);
            let fields = self.program.record(owner).fields.iter().zip(offsets.windows(2));
            for (field, bounds) in fields.filter(|(field, _)| !field.name.starts_with("__")) {
                let label = if field.name.is_empty() { String::new() } else { format!("{} = ", field.name) };
                let values = (bounds[0]..bounds[1]).map(|at| self.unit.field(object.clone(), ty, at)).collect();
                parts.push((label, field.ty.clone(), values));
            }
        }
        parts
    }

    fn spell_list(&mut self, b: &mut Builder, parts: Vec<Part>, depth: u32) {
        let close = if parts.len() > MAX_PARTS { ", …)" } else { ")" };
        self.say(b, "(");
        for (position, (label, ty, values)) in parts.into_iter().take(MAX_PARTS).enumerate() {
            self.say(b, &format!("{}{label}", if position > 0 { ", " } else { "" }));
            self.describe(b, &ty, values, depth);
        }
        self.say(b, close);
    }

    fn spell_array(&mut self, b: &mut Builder, ty: &Type, element: &Type, array: &Value, depth: u32) {
        self.say(b, "[");
        b.count_to(self.length(ty, array.clone()), |b, index| {
            b.when(index.get(), |b| self.say(b, ", "));
            b.when(test(&I::I32Eq, index, MAX_PARTS as i32), |b| {
                self.say(b, "…]");
                b.ret(Vec::new());
            });
            let values = self.read_element(ty, array, &index.get());
            self.describe(b, element, values, depth + 1);
        });
        self.say(b, "]");
    }
}
