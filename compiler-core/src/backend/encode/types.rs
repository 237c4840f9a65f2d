//! The type section, with only the types that the code uses.

use rustc_hash::{FxHashMap, FxHashSet};
use wasm_encoder::{AbstractHeapType, ArrayType, CompositeInnerType, CompositeType, FieldType, HeapType, RefType};
use wasm_encoder::{StorageType, StructType, SubType, TypeSection, ValType};

use crate::backend::TooLarge;
use crate::backend::low::{Slot, TypeDef, TypeId};

const MAX_FIELDS: usize = 10_000;
const MAX_ANCESTORS: usize = 63;

pub type Signature = (Vec<ValType>, Vec<ValType>);

pub struct Types<'a> {
    pub defs: &'a [TypeDef],
    /// In the order of their indices.
    pub used: Vec<TypeId>,
    indices: Vec<Option<u32>>,
    /// Other fields are immutable, which lets engines reuse what they have read.
    written: FxHashSet<(TypeId, usize)>,
}

impl<'a> Types<'a> {
    pub fn new(defs: &'a [TypeDef]) -> Self {
        Self { defs, used: Vec::new(), indices: vec![None; defs.len()], written: FxHashSet::default() }
    }

    fn lineage(&self, ty: TypeId) -> impl Iterator<Item = TypeId> + use<'a> {
        let defs = self.defs;
        std::iter::successors(Some(ty), move |&ty| defs[ty].parent)
    }

    pub fn index(&mut self, ty: TypeId) -> u32 {
        if let Some(index) = self.indices[ty] {
            return index;
        }
        let new: Vec<_> = self.lineage(ty).take_while(|&ty| self.indices[ty].is_none()).collect();
        for ty in new.into_iter().rev() {
            self.indices[ty] = Some(self.used.len() as u32);
            self.used.push(ty);
        }
        self.used.len() as u32 - 1
    }

    pub fn heap(&mut self, slot: Slot) -> HeapType {
        match slot {
            Slot::Ref(ty) => HeapType::Concrete(self.index(ty as TypeId)),
            _ => HeapType::Abstract { shared: false, ty: AbstractHeapType::Eq },
        }
    }

    pub fn value(&mut self, slot: Slot) -> ValType {
        match slot {
            Slot::I8 | Slot::I16 | Slot::I32 => ValType::I32,
            Slot::I64 => ValType::I64,
            Slot::F32 => ValType::F32,
            Slot::F64 => ValType::F64,
            Slot::Any | Slot::Ref(_) => ValType::Ref(RefType { nullable: true, heap_type: self.heap(slot) }),
        }
    }

    pub fn is_packed(&self, ty: TypeId, field: usize) -> bool {
        matches!(self.defs[ty].fields[field].1, Slot::I8 | Slot::I16)
    }

    pub fn note_write(&mut self, ty: TypeId, field: usize) {
        self.written.insert((self.declarer(ty, field), field));
    }

    fn declarer(&self, ty: TypeId, field: usize) -> TypeId {
        self.lineage(ty).take_while(|&ty| field < self.defs[ty].fields.len()).last().unwrap_or(ty)
    }

    /// All structs and arrays share one recursion group, which keeps types of the same shape distinct.
    /// Gives the index of each signature too.
    pub fn section(&mut self, signatures: &[Signature]) -> Result<(TypeSection, Vec<u32>), TooLarge> {
        let mut group = Vec::new();
        while let Some(&ty) = self.used.get(group.len()) {
            group.push(self.subtype(ty)?);
        }
        for parent in self.used.iter().filter_map(|&ty| self.indices[self.defs[ty].parent?]) {
            group[parent as usize].is_final = false;
        }
        let mut section = TypeSection::new();
        if !group.is_empty() {
            section.ty().rec(group);
        }
        let mut known = FxHashMap::default();
        let indices = signatures.iter().map(|signature| {
            let next = (self.used.len() + known.len()) as u32;
            *known.entry(signature).or_insert_with(|| {
                section.ty().function(signature.0.iter().copied(), signature.1.iter().copied());
                next
            })
        });
        let indices = indices.collect();
        Ok((section, indices))
    }

    fn subtype(&mut self, ty: TypeId) -> Result<SubType, TooLarge> {
        let def = &self.defs[ty];
        let refuse = |problem: String| Err(TooLarge { span: def.span, message: format!("`{}` {problem}", def.name) });
        if def.fields.len() > MAX_FIELDS {
            return refuse(format!("holds {} values, and the limit is {MAX_FIELDS}", def.fields.len()));
        }
        if self.lineage(ty).nth(MAX_ANCESTORS + 1).is_some() {
            return refuse(format!("has more than {MAX_ANCESTORS} base classes, which is the limit"));
        }
        let mut fields = def.fields.iter().enumerate().map(|(position, &(_, slot))| FieldType {
            element_type: match slot {
                Slot::I8 => StorageType::I8,
                Slot::I16 => StorageType::I16,
                _ => StorageType::Val(self.value(slot)),
            },
            mutable: def.is_array || self.written.contains(&(self.declarer(ty, position), position)),
        });
        let inner = match def.is_array {
            true => CompositeInnerType::Array(ArrayType(fields.next().expect("an array has an element type"))),
            false => CompositeInnerType::Struct(StructType { fields: fields.collect() }),
        };
        Ok(SubType {
            is_final: true,
            supertype_idxs: def.parent.map(|parent| self.index(parent)).into_iter().collect(),
            composite_type: CompositeType { inner, shared: false, descriptor: None, describes: None },
        })
    }
}
