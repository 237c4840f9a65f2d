//! What each type is as data. Shapes, decoders, encoders and XML literals all follow this one view.

use super::SPAN;
use crate::shape::Scalar;
use crate::xen::check::import::Term;
use crate::xen::check::prelude::*;

/// A class such as `A<T> { A<List<T>> next; }` has no end, so its deeper instances are opaque.
const MAX_CLASS_DEPTH: u32 = 12;

pub enum Form {
    Scalar(Scalar),
    Enum,
    Definitely(Ty),
    Maybe(Ty),
    Stream(Ty),
    /// An array or a library collection, with its element type.
    Collection(Ty),
    /// A tuple or an `all` group.
    Group,
    Either,
    /// A `KeyValuePair`.
    Pair,
    /// A class, a struct or an interface of the program's, or a class inferred from XML.
    Class,
    /// A value of an E-LOTOS type, which is written but never read.
    Term(Term),
    /// An `object`, or anything else that can only be written as its text.
    Opaque,
}

/// The slots that one class in a lineage gives to the data.
pub struct Part {
    pub owner: Ty,
    /// Declared content has an order; ordinary fields have none.
    pub is_ordered: bool,
    /// With their positions among the owner's slots.
    pub slots: Vec<(usize, Member)>,
}

impl Checker<'_> {
    pub(super) fn form(&mut self, ty: &Ty) -> Form {
        let class = match ty {
            Ty::Bool => return Form::Scalar(Scalar::Bool),
            Ty::Char => return Form::Scalar(Scalar::Char),
            Ty::Int => return Form::Scalar(Scalar::Int),
            Ty::Long => return Form::Scalar(Scalar::Long),
            Ty::Float => return Form::Scalar(Scalar::Float),
            Ty::Double => return Form::Scalar(Scalar::Double),
            Ty::String => return Form::Scalar(Scalar::String),
            Ty::Stream(Wrapper::Definitely, element) => return Form::Definitely((**element).clone()),
            Ty::Stream(Wrapper::Maybe, element) => return Form::Maybe((**element).clone()),
            Ty::Stream(Wrapper::Sequence, element) => return Form::Stream((**element).clone()),
            Ty::Array(element) => return Form::Collection((**element).clone()),
            Ty::Tuple(_) | Ty::All(_) => return Form::Group,
            Ty::Either(_) => return Form::Either,
            Ty::Class(class) => class,
            _ => return Form::Opaque,
        };
        if let Some(term) = self.imported_term(ty) {
            return Form::Term(term);
        }
        match (self.class(class.id).is_library, &*class.name) {
            _ if class.kind == ClassKind::Enum => Form::Enum,
            (true, "DateTime") => Form::Scalar(Scalar::DateTime),
            (true, "KeyValuePair") => Form::Pair,
            (true, _) => self.element_type(ty).map_or(Form::Opaque, Form::Collection),
            (false, _) if ty.measure().depth <= MAX_CLASS_DEPTH => Form::Class,
            (false, _) => Form::Opaque,
        }
    }

    /// A class's data is its declared content, or else its public fields, in the order written and base classes first.
    pub(super) fn parts(&mut self, ty: &Ty) -> Vec<Part> {
        let mut parts = Vec::new();
        for owner in self.lineage(ty).into_iter().rev() {
            let Some(id) = owner.class().map(|class| class.id).filter(|&id| !self.class(id).is_library) else {
                continue;
            };
            let is_ordered = self.members(id).content.is_some();
            let slots = self.own_slots(&owner).into_iter().enumerate();
            let slots = slots.filter(|(_, slot)| {
                slot.is_content == is_ordered && slot.access == ast::Access::Public && !slot.is_hidden()
            });
            parts.push(Part { is_ordered, slots: slots.map(|(index, slot)| (index, slot.member)).collect(), owner });
        }
        parts.retain(|part| !part.slots.is_empty());
        parts
    }

    /// The slot in which a class inferred from XML keeps its layout.
    pub(super) fn layout_slot(&mut self, ty: &Ty) -> Option<usize> {
        self.foreign(ty)?;
        self.own_slots(ty).iter().position(|slot| slot.member.label.as_deref() == Some(super::element::LAYOUT))
    }

    /// A new object or struct from the values of its parts' slots, and of its layout if it has one. They run in
    /// order. `other` gives each remaining slot its value, if that is not to be the default.
    pub(super) fn assemble(
        &mut self,
        ty: &Ty,
        values: Vec<Expr>,
        other: &mut dyn FnMut(&mut Self, &Ty, usize) -> Option<Expr>,
    ) -> Value {
        let mut given: Vec<_> = self
            .parts(ty)
            .iter()
            .flat_map(|part| part.slots.iter().map(|(index, _)| (part.owner.clone(), *index)))
            .collect();
        given.extend(self.layout_slot(ty).map(|index| (ty.clone(), index)));
        let mut values = given.into_iter().zip(values).peekable();
        let mut slots = Vec::new();
        for (owner, index, slot) in self.all_slots(ty) {
            let value = values.next_if(|((given, at), _)| *given == owner && *at == index).map(|(_, value)| value);
            slots.push(
                value
                    .or_else(|| other(self, &owner, index))
                    .unwrap_or_else(|| self.default_value(&slot.member.ty, SPAN).code),
            );
        }
        self.instantiate(ty, slots, SPAN)
    }

    /// The types that a value of this type directly holds as data.
    pub(super) fn held_types(&mut self, ty: &Ty) -> Vec<Ty> {
        match self.form(ty) {
            Form::Collection(element) => vec![element],
            Form::Class => {
                let own = self.parts(ty).into_iter().flat_map(|part| part.slots).map(|(_, member)| member.ty);
                own.chain(self.direct_subclasses(ty)).collect()
            }
            Form::Opaque => Vec::new(),
            _ => ty.children().into_iter().cloned().collect(),
        }
    }

    /// The type, and every type that its values hold at any depth.
    pub(super) fn reachable_types(&mut self, root: &Ty) -> Vec<Ty> {
        let (mut found, mut seen) = (vec![root.clone()], rustc_hash::FxHashSet::from_iter([root.clone()]));
        let mut next = 0;
        while let Some(ty) = found.get(next).cloned() {
            found.extend(self.held_types(&ty).into_iter().filter(|held| seen.insert(held.clone())));
            next += 1;
        }
        found
    }
}
