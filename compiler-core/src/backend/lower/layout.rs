//! How each type of the core IR is held in Wasm values. All zeros is always the default value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Context;
use crate::backend::low::{Builder, Field, GlobalId, Initial, Instr, Slot, TypeDef, TypeId, Value};
use crate::ir::{RecordId, Type};
use crate::source::Span;

/// A tuple or variant of more values than this is boxed, to bound the cost of copying it.
const MAX_UNBOXED: usize = 32;

/// A tuple is its members end to end. A variant is a tag, and then slots that its alternatives share.
pub struct Aggregate {
    pub contents: Vec<Slot>,
    /// For each member or alternative, its positions in `contents`.
    pub parts: Vec<Vec<usize>>,
    /// An immutable struct of the contents, and the global that stands in for null.
    pub boxed: Option<(TypeId, GlobalId)>,
}

/// An array of several values per element is a struct of columns, so that elements are never allocated.
pub struct Columns {
    pub arrays: Vec<TypeId>,
    pub table: Option<TypeId>,
}

#[derive(Default)]
pub struct Layouts {
    /// By address, which saves hashing a wide type at each use. The type is kept, so that the address stays taken.
    by_address: FxHashMap<(*const Type, bool), (Type, Rc<Aggregate>)>,
    aggregates: FxHashMap<Type, Rc<Aggregate>>,
    columns: FxHashMap<Vec<Slot>, Rc<Columns>>,
    arrays: FxHashMap<Slot, TypeId>,
    records: FxHashMap<RecordId, TypeId>,
    /// For each record with its fields in place, where each of its own starts, and where the last ends.
    offsets: FxHashMap<RecordId, Rc<[usize]>>,
    unfinished: Vec<RecordId>,
}

impl Context<'_> {
    pub fn slots(&mut self, ty: &Type) -> Vec<Slot> {
        vec![match ty {
            Type::Never => return Vec::new(),
            Type::Tuple(members) if members.is_empty() => return Vec::new(),
            Type::Tuple(_) | Type::Variant(_) => match &*self.aggregate(ty) {
                Aggregate { boxed: Some((boxed, _)), .. } => Slot::of(*boxed),
                aggregate => return aggregate.contents.clone(),
            },
            Type::Bool => Slot::I8,
            Type::Char => Slot::I16,
            Type::Int => Slot::I32,
            Type::Long => Slot::I64,
            Type::Float => Slot::F32,
            Type::Double => Slot::F64,
            Type::Any => Slot::Any,
            Type::Str => Slot::of(self.string()),
            Type::Record(record) => Slot::of(self.record_type(*record)),
            Type::Array(element) => {
                let columns = self.columns(element);
                Slot::of(columns.table.unwrap_or(columns.arrays[0]))
            }
            Type::Func(signature) => Slot::of(self.closures(signature).base),
            Type::Stream(element) => Slot::of(self.family(element).stream),
            Type::Cursor(element) => Slot::of(self.family(element).cursor),
        }]
    }

    /// The slots of a variable, each with a name.
    pub fn fields(&mut self, name: &Rc<str>, ty: &Type) -> Vec<Field> {
        let slots = self.slots(ty);
        let keeps_name = slots.len() == 1 || name.is_empty();
        let name = |position| if keeps_name { name.clone() } else { format!("{name}.{position}").into() };
        slots.into_iter().enumerate().map(|(position, slot)| (name(position), slot)).collect()
    }

    pub fn aggregate(&mut self, ty: &Type) -> Rc<Aggregate> {
        let address = (ty.parts().as_ptr(), matches!(ty, Type::Variant(_)));
        if let Some((_, known)) = self.layouts.by_address.get(&address) {
            return known.clone();
        }
        let aggregate = self.layouts.aggregates.get(ty).cloned().unwrap_or_else(|| Rc::new(self.lay_out(ty)));
        self.layouts.aggregates.insert(ty.clone(), aggregate.clone());
        self.layouts.by_address.insert(address, (ty.clone(), aggregate.clone()));
        aggregate
    }

    fn lay_out(&mut self, ty: &Type) -> Aggregate {
        let is_variant = matches!(ty, Type::Variant(_));
        let tag = if ty.parts().len() <= 256 { Slot::I8 } else { Slot::I32 };
        let mut contents = if is_variant { vec![tag] } else { Vec::new() };
        let mut parts = Vec::new();
        for part in ty.parts() {
            let mut positions = Vec::new();
            for slot in self.slots(part) {
                let shareable = if is_variant { 1..contents.len() } else { 0..0 };
                let shared = shareable.into_iter().find(|&at| contents[at] == slot && !positions.contains(&at));
                positions.push(shared.unwrap_or_else(|| {
                    contents.push(slot);
                    contents.len() - 1
                }));
            }
            parts.push(positions);
        }
        let boxed = (contents.len() > MAX_UNBOXED).then(|| {
            let name = if is_variant { "variant" } else { "tuple" };
            let boxed = self.unit.add_struct(name, None, contents.iter().map(|&slot| ("".into(), slot)).collect());
            (boxed, self.unit.add_global(&format!("default_{name}"), Slot::of(boxed), Initial::Blank(boxed)))
        });
        Aggregate { contents, parts, boxed }
    }

    /// Some of the contents of a tuple or variant.
    pub fn project(&self, b: &mut Builder, aggregate: &Aggregate, values: &[Value], positions: &[usize]) -> Vec<Value> {
        let Some((ty, default)) = aggregate.boxed else {
            return positions.iter().map(|&position| values[position].clone()).collect();
        };
        let object = b.atom(values[0].clone());
        let object = b.bind("", object.clone().null().select(self.unit.global(default), object));
        positions.iter().map(|&position| self.unit.field(object, ty, position)).collect()
    }

    pub fn string(&mut self) -> TypeId {
        self.array_type(Slot::I16)
    }

    pub fn array_type(&mut self, element: Slot) -> TypeId {
        *self.layouts.arrays.entry(element).or_insert_with(|| {
            let name = match element {
                Slot::I16 => "string".into(),
                Slot::Ref(ty) => format!("array<{}>", self.unit.types[ty as TypeId].name).into(),
                _ => format!("array<{element:?}>").to_lowercase().into(),
            };
            let fields = vec![("".into(), element)];
            self.unit.types.push(TypeDef { name, span: Span::GENERATED, parent: None, fields, is_array: true });
            self.unit.types.len() - 1
        })
    }

    /// Elements without slots get one column all the same, which keeps their count.
    pub fn columns(&mut self, element: &Type) -> Rc<Columns> {
        let mut slots = self.slots(element);
        if slots.is_empty() {
            slots.push(Slot::I8);
        }
        if let Some(known) = self.layouts.columns.get(&slots) {
            return known.clone();
        }
        let arrays: Vec<_> = slots.iter().map(|&slot| self.array_type(slot)).collect();
        let fields = arrays.iter().map(|&array| ("".into(), Slot::of(array)));
        let table = (arrays.len() > 1).then(|| self.unit.add_struct("columns", None, fields.collect()));
        self.layouts.columns.entry(slots).or_insert(Rc::new(Columns { arrays, table })).clone()
    }

    /// The struct may have no fields yet, since they can refer back to it.
    pub fn record_type(&mut self, record: RecordId) -> TypeId {
        let new: Vec<_> =
            self.program.lineage(record).take_while(|id| !self.layouts.records.contains_key(id)).collect();
        for id in new.into_iter().rev() {
            let declared = self.program.record(id);
            let parent = declared.parent.map(|parent| self.layouts.records[&parent]);
            self.layouts.records.insert(id, self.unit.add_struct(&declared.name, parent, Vec::new()));
            self.layouts.unfinished.push(id);
        }
        self.layouts.records[&record]
    }

    /// The struct with all its fields, and the bounds of each of the record's own.
    pub fn record(&mut self, record: RecordId) -> (TypeId, Rc<[usize]>) {
        let new: Vec<_> =
            self.program.lineage(record).take_while(|id| !self.layouts.offsets.contains_key(id)).collect();
        for id in new.into_iter().rev() {
            let ty = self.record_type(id);
            let mut fields = match self.unit.types[ty].parent {
                Some(parent) => self.unit.types[parent].fields.clone(),
                None if self.survey.tagged.contains(&id) => vec![("tag".into(), Slot::I32)],
                None => Vec::new(),
            };
            let mut offsets = vec![fields.len()];
            for field in &self.program.record(id).fields {
                fields.extend(self.fields(&field.name, &field.ty));
                offsets.push(fields.len());
            }
            self.unit.types[ty].fields = fields;
            self.layouts.offsets.insert(id, offsets.into());
        }
        (self.layouts.records[&record], self.layouts.offsets[&record].clone())
    }

    pub fn finish_records(&mut self) {
        while let Some(record) = self.layouts.unfinished.pop() {
            self.record(record);
        }
    }
}

impl Aggregate {
    pub fn pack(&self, contents: Vec<Value>) -> Vec<Value> {
        match self.boxed {
            Some((ty, _)) => vec![Value::make(Instr::New, ty, contents)],
            None => contents,
        }
    }

    pub fn inject(&self, tag: Value, alternative: usize, payload: Vec<Value>) -> Vec<Value> {
        let mut contents = Value::zeros(&self.contents);
        contents[0] = tag;
        self.parts[alternative].iter().zip(payload).for_each(|(&position, value)| contents[position] = value);
        self.pack(contents)
    }
}
