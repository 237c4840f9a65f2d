//! Calls: what a callee means, which overload fits, and the code that invokes it.

mod callee;
mod failure;
mod inference;
mod intrinsics;
mod invoke;
mod operands;
mod overloads;

pub use callee::CallSite;
pub use failure::has_error;
pub use operands::Operand;
pub use overloads::{Choice, NoChoice};

use super::declare::Method;
use super::lift::Place;
use super::prelude::*;

/// A method, with the class that declares it as the caller sees that class.
#[derive(Clone)]
pub struct Candidate {
    pub method: Rc<Method>,
    pub owner: Option<Ty>,
}

pub struct Receiver {
    pub value: Value,
    /// Where a struct is stored, for a method that changes it.
    pub place: Option<Place>,
    /// Takes the static type for the run-time type, as `base` does.
    pub is_exact: bool,
}

impl Receiver {
    pub fn new(value: Value) -> Self {
        Self { value, place: None, is_exact: false }
    }

    pub fn exact(value: Value) -> Self {
        Self { is_exact: true, ..Self::new(value) }
    }
}

impl Checker<'_> {
    /// The methods of this name that `ty` itself declares.
    pub fn candidates_in(&mut self, ty: &Ty, name: &str) -> Vec<Candidate> {
        let Some((id, _)) = self.class_of(ty) else { return Vec::new() };
        let members = self.members(id);
        let visible = members.methods_named(name).filter(|method| method.interface.is_none());
        visible.map(|method| Candidate { method: method.clone(), owner: Some(ty.clone()) }).collect()
    }

    /// Where members are looked for, nearest first. A class shows an interface's members only by declaring them.
    pub fn member_owners(&mut self, ty: &Ty) -> Vec<Ty> {
        if ty.is_kind(ClassKind::Interface) || matches!(ty, Ty::Parameter(_)) {
            return self.ancestors(ty);
        }
        let mut owners = self.lineage(ty);
        owners.extend((*ty != Ty::Object).then_some(Ty::Object));
        owners
    }

    /// Declared or inherited, nearest first. An override stands for the method that it overrides.
    pub fn method_candidates(&mut self, ty: &Ty, name: &str) -> Vec<Candidate> {
        let all = self.member_owners(ty).into_iter().flat_map(|owner| self.candidates_in(&owner, name));
        all.filter(|candidate| !candidate.method.modifiers.is_override).collect()
    }
}
