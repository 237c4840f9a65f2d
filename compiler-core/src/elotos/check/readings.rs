//! The set of types that a term could have.

use std::rc::Rc;

use crate::elotos::typed::TypeId;

/// Counts the numerals that a reading takes as `int` (1 each) or `real` (2 each). The cheapest reading wins, so a
/// numeral is `nat` where nothing decides.
pub type Cost = u64;

/// The cost of passing through an error. Ties at or above it are not worth a message.
pub const TAINT: Cost = 1 << 32;

#[derive(Clone, Debug, Default)]
pub struct Readings {
    /// Sorted, with each type once.
    types: Rc<[(TypeId, Cost)]>,
    /// The cost of any type that is not listed, if those are possible too.
    otherwise: Option<Cost>,
}

impl Readings {
    /// Of `raise`.
    pub fn anything() -> Self {
        Self { otherwise: Some(0), ..Self::default() }
    }

    /// Of a term that has an error of its own.
    pub fn broken() -> Self {
        Self { otherwise: Some(TAINT), ..Self::default() }
    }

    pub fn exactly(ty: TypeId) -> Self {
        Self::of(vec![(ty, 0)])
    }

    /// Keeps the least cost of each type. With none, the term is broken.
    pub fn of(mut types: Vec<(TypeId, Cost)>) -> Self {
        types.sort_unstable();
        types.dedup_by_key(|(ty, _)| *ty);
        let is_broken = types.is_empty() || types.iter().any(|(ty, _)| *ty == TypeId::ERROR);
        if is_broken { Self::broken() } else { Self { types: types.into(), otherwise: None } }
    }

    pub fn cost(&self, ty: TypeId) -> Option<Cost> {
        match self.types.binary_search_by_key(&ty, |(ty, _)| *ty) {
            Ok(index) => Some(self.types[index].1),
            Err(_) if ty == TypeId::ERROR => Some(TAINT),
            Err(_) => self.otherwise,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (TypeId, Cost)> {
        self.types.iter().copied()
    }

    pub fn is_tainted(&self) -> bool {
        self.iter().map(|(_, cost)| cost).chain(self.otherwise).all(|cost| cost >= TAINT)
    }

    /// The listed types of least cost.
    pub fn best(&self) -> Vec<TypeId> {
        let least = self.iter().map(|(_, cost)| cost).min();
        self.iter().filter(|(_, cost)| Some(*cost) == least).map(|(ty, _)| ty).collect()
    }

    /// The types that both have. If there are none this one stands, so that the error is found in the other.
    pub fn meet(&self, other: &Self) -> Self {
        let (listed, rest) = if self.otherwise.is_some() { (other, self) } else { (self, other) };
        let common = |(ty, cost): (TypeId, Cost)| Some((ty, cost.saturating_add(rest.cost(ty)?)));
        let types: Rc<[_]> = listed.iter().filter_map(common).collect();
        let otherwise = self.otherwise.zip(other.otherwise).map(|(one, other)| one.saturating_add(other));
        if types.is_empty() && otherwise.is_none() { self.tainted() } else { Self { types, otherwise } }
    }

    fn tainted(&self) -> Self {
        Self { types: self.iter().map(|(ty, cost)| (ty, cost.saturating_add(TAINT))).collect(), otherwise: None }
    }
}
