//! The core type of each Xen type.

use crate::xen::check::prelude::*;

/// What a record is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// An instance of a class, or the box that makes any other value an `object`.
    Object,
    Cell,
    /// A cell that stands for a field, an element or a global.
    Indirection,
}

impl Checker<'_> {
    /// With the current instance's type arguments filled in.
    pub fn concrete(&self, ty: &Ty) -> Ty {
        self.body.substitution.apply(ty)
    }

    pub fn lower(&mut self, ty: &Ty) -> ir::Type {
        let ty = self.concrete(ty);
        match &ty {
            Ty::Never => ir::Type::Never,
            Ty::Void => ir::Type::unit(),
            Ty::Bool => ir::Type::Bool,
            Ty::Char => ir::Type::Char,
            Ty::Int => ir::Type::Int,
            Ty::Long => ir::Type::Long,
            Ty::Float => ir::Type::Float,
            Ty::Double => ir::Type::Double,
            Ty::String => ir::Type::Str,
            Ty::Class(class) if class.kind == ClassKind::Enum => ir::Type::Int,
            Ty::Error | Ty::Null | Ty::Object | Ty::Parameter(_) => ir::Type::Any,
            _ if self.is_survey => ir::Type::Any,
            _ => self.emitted.types.get(&ty).cloned().unwrap_or_else(|| {
                // A struct that contains itself through type arguments meets this entry, and ends there.
                self.emitted.types.insert(ty.clone(), ir::Type::Any);
                let lowered = match self.within_limits(ty.clone(), self.body.origin) {
                    Ty::Error => ir::Type::Any,
                    _ => self.lower_compound(&ty),
                };
                self.emitted.types.insert(ty, lowered.clone());
                lowered
            }),
        }
    }

    fn lower_compound(&mut self, ty: &Ty) -> ir::Type {
        match ty {
            Ty::Class(class) if class.kind == ClassKind::Class => ir::Type::Record(self.object_record(ty)),
            Ty::Class(class) if class.kind == ClassKind::Struct => self.lower_struct(ty),
            Ty::Array(_) if self.erased_element(ty).is_some() => ir::Type::array(ir::Type::Any),
            Ty::Array(element) => ir::Type::array(self.lower(element)),
            Ty::Cursor(element) => ir::Type::Cursor(self.lower(element).into()),
            Ty::Stream(Wrapper::Definitely, element) => self.lower(element),
            Ty::Stream(Wrapper::Sequence, element) => ir::Type::stream(self.lower(element)),
            Ty::Stream(Wrapper::Maybe, element) => match self.lower(element) {
                nullable if nullable.is_reference() => nullable,
                other => ir::Type::option(other),
            },
            Ty::Tuple(members) | Ty::All(members) => {
                ir::Type::Tuple(members.iter().map(|member| self.lower(&member.ty)).collect())
            }
            Ty::Either(alternatives) => {
                ir::Type::Variant(alternatives.iter().map(|choice| self.lower(choice)).collect())
            }
            Ty::Delegate(delegate) => {
                let parameters =
                    delegate.parameters.iter().map(|(passing, ty)| self.lower_parameter(ty, *passing)).collect();
                ir::Type::func(parameters, self.lower(&delegate.result))
            }
            _ => ir::Type::Any,
        }
    }

    fn lower_struct(&mut self, ty: &Ty) -> ir::Type {
        if let Some(representation) = self.foreign(ty).and_then(|foreign| foreign.representation()) {
            return representation;
        }
        let members: Vec<_> = self.own_slots(ty).into_iter().map(|slot| slot.member).collect();
        let lower = |member: Member| {
            if self.is_knot(ty, &member.ty) {
                ir::Type::Record(self.cell_record(&member.ty))
            } else {
                self.lower(&member.ty)
            }
        };
        ir::Type::Tuple(members.into_iter().map(lower).collect())
    }

    /// Core tuples have no names to recurse through, so a struct keeps a field such as `Node[] children` in a cell.
    pub(super) fn is_knot(&mut self, owner: &Ty, field: &Ty) -> bool {
        let is_indirect = |ty: &Ty| matches!(ty, Ty::Array(_) | Ty::Delegate(_) | Ty::Stream(Wrapper::Sequence, _));
        let is_struct =
            |ty: &Ty| ty.is_kind(ClassKind::Struct) && ty.class().is_some_and(|class| !self.class(class.id).is_library);
        is_struct(owner) && field.contains(&|part| is_indirect(part) && part.contains(&is_struct))
    }

    pub fn lower_parameter(&mut self, ty: &Ty, passing: Passing) -> ir::Type {
        if passing == Passing::Value { self.lower(ty) } else { ir::Type::Record(self.cell_record(ty)) }
    }

    /// The record of a class, or the box of any other type. All descend from the record of `object`.
    pub fn object_record(&mut self, ty: &Ty) -> ir::RecordId {
        let ty = self.concrete(ty);
        let is_class = ty == Ty::Object || ty.is_kind(ClassKind::Class);
        let parent = |checker: &mut Self, ty: &Ty| {
            let base = if is_class { checker.base_of(ty) } else { None };
            (*ty != Ty::Object).then(|| checker.object_record(&base.unwrap_or(Ty::Object)))
        };
        let name = if is_class { ty.to_string() } else { format!("box<{ty}>") };
        self.record(Purpose::Object, &ty, &name, parent, move |checker, ty| {
            if is_class {
                checker.own_slots(ty).into_iter().map(|slot| slot.member).collect()
            } else {
                vec![Member::labelled("value", ty.clone())]
            }
        })
    }

    /// Fields are filled in later, so that a long chain of classes needs no deep recursion.
    pub(super) fn record(
        &mut self,
        purpose: Purpose,
        ty: &Ty,
        name: &str,
        parent: impl FnOnce(&mut Self, &Ty) -> Option<ir::RecordId>,
        fields: impl FnOnce(&mut Checker, &Ty) -> Vec<Member> + 'static,
    ) -> ir::RecordId {
        if self.is_survey {
            return ir::RecordId(0);
        }
        if let Some(&id) = self.emitted.records.get(&(purpose, ty.clone())) {
            return id;
        }
        let parent = parent(self, ty);
        let id = self.program.add_record(ir::Record { name: name.into(), parent, fields: Vec::new() });
        self.emitted.records.insert((purpose, ty.clone()), id);
        let ty = ty.clone();
        self.later(move |checker| {
            let members = fields(checker, &ty);
            let lower =
                |member: Member| ir::Variable { name: member.label.unwrap_or_default(), ty: checker.lower(&member.ty) };
            checker.program.records[id.index()].fields = members.into_iter().map(lower).collect();
        });
        id
    }

    /// The global of this name that belongs to `owner`.
    pub fn global(&mut self, name: &str, owner: &Ty, ty: &Ty) -> ir::GlobalId {
        if self.is_survey {
            return ir::GlobalId(0);
        }
        let (key, ty) = ((Rc::from(name), self.concrete(owner)), self.lower(ty));
        let label = if *owner == Ty::Void { name.to_owned() } else { format!("{}.{name}", key.1) };
        *self.emitted.globals.entry(key).or_insert_with(|| self.program.add_global(&label, ty))
    }
}
