//! Small values, written as source text, to illustrate warnings.

use rustc_hash::FxHashMap;

use super::{Key, Place, PlaceId, Places};
use crate::elotos::typed::{Constant, Module, OperationId, TypeId};

const MAX_LENGTH: usize = 200;

/// The smallest value of each type, counting constructors and constants.
#[derive(Default)]
pub struct Examples {
    /// The size and the outermost constructor. Absent for a type that has no values.
    smallest: Vec<Option<(u32, Option<OperationId>)>>,
}

impl Examples {
    pub fn new(module: &Module) -> Self {
        let predefined = (0..module.types.len() as u32).map(|ty| (!TypeId(ty).is_declared()).then_some((1, None)));
        let mut examples = Self { smallest: predefined.collect() };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for ty in module.declared_types() {
                let sized = module[ty]
                    .constructors
                    .iter()
                    .filter_map(|&id| Some((examples.least_size_with(module, id)?, Some(id))));
                let least = sized.min();
                has_changed |= least.map(|(size, _)| size) != examples.least_size(ty);
                examples.smallest[ty.0 as usize] = least;
            }
        }
        examples
    }

    pub fn least_size(&self, ty: TypeId) -> Option<u32> {
        self.smallest[ty.0 as usize].map(|(size, _)| size)
    }

    /// Of the values made with this constructor.
    pub fn least_size_with(&self, module: &Module, constructor: OperationId) -> Option<u32> {
        module[constructor]
            .parameters
            .iter()
            .try_fold(1u32, |sum, field| Some(sum.saturating_add(self.least_size(field.ty)?)))
    }

    /// The key of the smallest value of `ty` that has none of the `taken` keys.
    pub fn key_outside(&self, module: &Module, ty: TypeId, taken: &[&Key]) -> Option<Key> {
        let taken: rustc_hash::FxHashSet<_> = taken.iter().copied().collect();
        if ty.is_declared() {
            let free = module[ty].constructors.iter().copied().filter(|&id| !taken.contains(&Key::Constructor(id)));
            return free.min_by_key(|&id| self.least_size_with(module, id).unwrap_or(u32::MAX)).map(Key::Constructor);
        }
        let nth = |n: usize| match ty {
            TypeId::BOOL => Constant::Bool(n > 0),
            TypeId::REAL => Constant::Real((n as f64).to_bits()),
            TypeId::CHAR => Constant::Char((n as u16).wrapping_add(b'a'.into())),
            TypeId::STRING => Constant::String(vec![b'a'.into(); n].into()),
            _ => Constant::Integer(n as i64),
        };
        (0..=taken.len()).map(|n| Key::Constant(nth(n))).find(|key| !taken.contains(key))
    }
}

/// Values for the subjects of a match: the smallest that have the chosen keys.
pub struct Sample<'a> {
    pub module: &'a Module,
    pub examples: &'a Examples,
    pub places: &'a Places,
    pub chosen: FxHashMap<PlaceId, Key>,
}

impl Sample<'_> {
    pub fn key(&self, place: Option<PlaceId>, ty: TypeId) -> Option<Key> {
        let chosen = place.and_then(|place| self.chosen.get(&place).cloned());
        let has_value =
            self.examples.least_size(ty).is_some() || (place.is_some() && self.module[ty].constructors.len() == 1);
        chosen.or_else(|| self.examples.key_outside(self.module, ty, &[]).filter(|_| has_value))
    }

    pub fn text(&self, place: PlaceId) -> String {
        let mut text = String::new();
        self.write(Some(place), self.places.ty(place), &mut text);
        text
    }

    fn write(&self, place: Option<PlaceId>, ty: TypeId, text: &mut String) {
        if text.len() > MAX_LENGTH {
            return text.push('…');
        }
        let id = match self.key(place, ty) {
            Some(Key::Constructor(id)) => id,
            Some(Key::Constant(constant)) => return text.push_str(&constant.to_string()),
            None => return text.push_str(&format!("any {}", self.module[ty].name)),
        };
        let constructor = &self.module[id];
        for (position, field) in constructor.parameters.iter().enumerate() {
            text.push_str(&constructor.punctuation(position));
            self.write(place.and_then(|place| self.places.find(Place::Field(place, id, position))), field.ty, text);
            if text.ends_with('…') {
                break;
            }
        }
        text.push_str(&constructor.punctuation(constructor.parameters.len()));
    }
}
