//! Describing a type to the host.

use super::form::{Form, Part};
use super::{Mode, encode};
use crate::shape::{self, Shape, ShapeId};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// The type has no type parameters left.
    pub(super) fn shape_of(&mut self, ty: &Ty, mode: Mode) -> ShapeId {
        let id = self.shape_within(ty, mode);
        // Classes wait in a list, so that a long chain of them needs no deep recursion.
        while let Some((mode, class, id)) = self.data.undescribed.pop() {
            self.program.shapes[id] = Shape::Class(self.class_shape(&class, mode));
        }
        id
    }

    fn shape_within(&mut self, ty: &Ty, mode: Mode) -> ShapeId {
        if let Some(&id) = self.data.shapes.get(&(mode, ty.clone())) {
            return id;
        }
        let form = self.form(ty);
        let shape = match &form {
            Form::Definitely(inner) => return self.shape_within(inner, mode),
            Form::Term(term) => return term.shape(self),
            Form::Scalar(scalar) => Shape::Scalar(*scalar),
            Form::Enum => {
                let members = self.enumerators(ty).into_iter().map(|(name, value)| (name.to_string(), value)).collect();
                Shape::Enum(shape::Enum { name: ty.to_string(), members })
            }
            Form::Maybe(inner) => Shape::Maybe(self.shape_within(inner, mode)),
            Form::Stream(element) | Form::Collection(element) => Shape::Sequence(self.shape_within(element, mode)),
            Form::Group => {
                let is_used = self.used_members(ty, mode);
                let members = ty
                    .members()
                    .iter()
                    .enumerate()
                    .map(|(index, member)| self.member_shape(member, is_used(index), mode))
                    .collect();
                if matches!(ty, Ty::All(_)) { Shape::All(members) } else { Shape::Tuple(members) }
            }
            Form::Either => {
                Shape::Either(ty.alternatives().iter().map(|choice| self.shape_within(choice, mode)).collect())
            }
            Form::Pair => {
                let [key, value] =
                    [0, 1].map(|index| self.slot_type(ty, index)).map(|part| self.shape_within(&part, mode));
                Shape::pair(key, value)
            }
            Form::Class => Shape::Tuple(Vec::new()),
            Form::Opaque => Shape::Either(
                encode::BOXED.iter().chain([&Ty::String]).map(|held| self.shape_within(held, mode)).collect(),
            ),
        };
        let id = self.program.shapes.add(shape);
        self.data.shapes.insert((mode, ty.clone()), id);
        if let Form::Class = form {
            self.data.undescribed.push((mode, ty.clone(), id));
        }
        id
    }

    fn member_shape(&mut self, member: &Member, is_used: bool, mode: Mode) -> shape::Member {
        let shape = if is_used { self.shape_within(&member.ty, mode) } else { self.program.shapes.add(Shape::Unused) };
        shape::Member { label: member.label.as_deref().map(str::to_owned), is_attribute: member.is_attribute, shape }
    }

    fn class_shape(&mut self, ty: &Ty, mode: Mode) -> shape::Class {
        let keeps_layout = self.layout_slot(ty).is_some();
        let mut parts: Vec<_> = self.parts(ty).iter().map(|part| self.part_shape(part, keeps_layout, mode)).collect();
        let content = match parts.len() {
            1 => parts.remove(0),
            _ => self.program.shapes.add(Shape::Tuple(parts.into_iter().map(shape::Member::unlabelled).collect())),
        };
        let subclasses = self.direct_subclasses(ty).iter().map(|subclass| self.shape_within(subclass, mode)).collect();
        let name = ty.class().map(|class| class.name.to_string()).unwrap_or_default();
        shape::Class {
            keeps_layout,
            subclasses,
            is_abstract: self.is_abstract(ty),
            ..shape::Class::new(&name, content)
        }
    }

    fn part_shape(&mut self, part: &Part, keeps_layout: bool, mode: Mode) -> ShapeId {
        let is_used = self.used_members(&part.owner, mode);
        let members: Vec<_> =
            part.slots.iter().map(|(index, member)| self.member_shape(member, is_used(*index), mode)).collect();
        match &members[..] {
            [only] if only.label.is_none() && !keeps_layout => only.shape,
            _ => self.program.shapes.add(if part.is_ordered { Shape::Tuple(members) } else { Shape::All(members) }),
        }
    }

    pub(super) fn is_abstract(&self, ty: &Ty) -> bool {
        ty.class().is_some_and(|class| class.kind == ClassKind::Interface || self.class(class.id).modifiers.is_abstract)
    }
}
