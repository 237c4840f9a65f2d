//! The congruences. Every constructor takes normal types and gives a normal type.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::{DelegateTy, Member, Passing, Ty, Wrapper};

impl Ty {
    /// Streams flatten, and the weaker wrapper wins.
    pub fn stream(wrapper: Wrapper, element: Ty) -> Ty {
        match &element {
            Ty::Error => Ty::Error,
            Ty::Stream(inner, element) => Ty::stream(wrapper.max(*inner), (**element).clone()),
            Ty::Either(_) if wrapper == Wrapper::Sequence && element.has_stream_alternative() => {
                Ty::sequence(Ty::either(element.alternatives().iter().map(|choice| choice.element().clone())))
            }
            _ => Ty::Stream(wrapper, element.into()),
        }
    }

    pub fn sequence(element: Ty) -> Ty {
        Ty::stream(Wrapper::Sequence, element)
    }

    pub fn maybe(element: Ty) -> Ty {
        Ty::stream(Wrapper::Maybe, element)
    }

    pub fn has_stream_alternative(&self) -> bool {
        self.alternatives().iter().any(|choice| matches!(choice, Ty::Stream(..)))
    }

    /// Idempotent, commutative and associative. An `either` of nothing has no values.
    pub fn either(alternatives: impl IntoIterator<Item = Ty>) -> Ty {
        let flat = alternatives.into_iter().flat_map(|choice| choice.alternatives().to_vec());
        let mut flat = as_set(flat, |choice| choice);
        match flat.len() {
            _ if flat.contains(&Ty::Error) => Ty::Error,
            0 => Ty::Never,
            1 => flat.remove(0),
            _ => Ty::Either(flat.into()),
        }
    }

    /// A labelled alternative is a tuple of one member.
    pub fn either_of_members(members: impl IntoIterator<Item = Member>) -> Ty {
        Ty::either(
            members.into_iter().map(|member| if member.label.is_some() { Ty::tuple([member]) } else { member.ty }),
        )
    }

    /// Idempotent, commutative and associative.
    pub fn all(members: impl IntoIterator<Item = Member>) -> Ty {
        let flat = members.into_iter().flat_map(|member| match &member.ty {
            Ty::All(inner) if member.label.is_none() => inner.to_vec(),
            _ => vec![member],
        });
        group(as_set(flat, |member| &member.ty), |members| Ty::All(members.into()))
    }

    pub fn tuple(members: impl IntoIterator<Item = Member>) -> Ty {
        group(members.into_iter().collect(), |members| Ty::Tuple(members.into()))
    }

    pub fn array(element: Ty) -> Ty {
        if element.is_error() { Ty::Error } else { Ty::Array(element.into()) }
    }

    pub fn delegate(parameters: Vec<(Passing, Ty)>, result: Ty) -> Ty {
        if result.is_error() || parameters.iter().any(|(_, ty)| ty.is_error()) {
            return Ty::Error;
        }
        Ty::Delegate(DelegateTy { parameters, result }.into())
    }

    /// A delegate whose parameters are all passed by value.
    pub fn function(parameters: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        Ty::delegate(parameters.into_iter().map(|ty| (Passing::Value, ty)).collect(), result)
    }

    /// Classes from different files can share a name, so their ids settle the order.
    fn collect_ids(&self, ids: &mut Vec<u32>) {
        match self {
            Ty::Class(class) => ids.push(class.id.0),
            Ty::Parameter(parameter) => ids.push(parameter.id),
            _ => {}
        }
        self.children().into_iter().for_each(|child| child.collect_ids(ids));
    }
}

fn group(members: Vec<Member>, make: impl FnOnce(Vec<Member>) -> Ty) -> Ty {
    if members.iter().any(|member| member.ty.is_error()) { Ty::Error } else { make(members) }
}

/// Without repeats, and sorted by text.
fn as_set<T: Clone + Display + Eq + std::hash::Hash>(items: impl Iterator<Item = T>, ty: impl Fn(&T) -> &Ty) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let mut items: Vec<T> = items.filter(|item| seen.insert(item.clone())).collect();
    items.sort_by_cached_key(|item| {
        let mut ids = Vec::new();
        ty(item).collect_ids(&mut ids);
        (item.to_string(), ids)
    });
    items
}
