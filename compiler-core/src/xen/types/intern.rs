//! Hash-consing for the parts of a type.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{ClassTy, DelegateTy, Member, ParameterTy, Ty};

/// Compares and hashes by address.
#[derive(Debug)]
pub struct Interned<T>(Rc<(T, Measure)>);

/// Kept with each node, so that limits can be checked without walking a type that may be exponentially large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Measure {
    pub size: u32,
    pub depth: u32,
    pub is_generic: bool,
}

impl Measure {
    fn around<'a>(children: impl IntoIterator<Item = &'a Ty>) -> Self {
        children.into_iter().map(Ty::measure).fold(Self { size: 1, depth: 1, is_generic: false }, |sum, child| Self {
            size: sum.size.saturating_add(child.size),
            depth: sum.depth.max(child.depth + 1),
            is_generic: sum.is_generic || child.is_generic,
        })
    }
}

impl Ty {
    pub fn measure(&self) -> Measure {
        match self {
            Self::Class(node) => node.0.1,
            Self::Parameter(node) => node.0.1,
            Self::Array(node) | Self::Stream(_, node) | Self::Cursor(node) => node.0.1,
            Self::Tuple(node) | Self::All(node) => node.0.1,
            Self::Either(node) => node.0.1,
            Self::Delegate(node) => node.0.1,
            _ => Measure::around([]),
        }
    }
}

macro_rules! tables {
    ($($table:ident: $node:ty = |$value:ident| $measure:expr;)*) => {
        $(
            thread_local!(static $table: RefCell<FxHashSet<Rc<($node, Measure)>>> = RefCell::default());

            impl From<$node> for Interned<$node> {
                fn from($value: $node) -> Self {
                    let measure = $measure;
                    let entry = ($value, measure);
                    Self($table.with_borrow_mut(|table| {
                        table.get(&entry).cloned().unwrap_or_else(|| {
                            let entry = Rc::new(entry);
                            table.insert(entry.clone());
                            entry
                        })
                    }))
                }
            }
        )*

        /// Forgets types that nothing refers to, so that an editor session does not grow without end.
        pub fn release_unused() {
            $($table.with_borrow_mut(|table| table.retain(|entry| Rc::strong_count(entry) > 1));)*
        }
    };
}

tables! {
    CLASSES: ClassTy = |class| Measure::around(&class.arguments);
    PARAMETERS: ParameterTy = |_parameter| Measure { is_generic: true, ..Measure::around([]) };
    TYPES: Ty = |ty| Measure::around([&ty]);
    MEMBERS: Vec<Member> = |members| Measure::around(members.iter().map(|member| &member.ty));
    ALTERNATIVES: Vec<Ty> = |alternatives| Measure::around(&alternatives);
    DELEGATES: DelegateTy = |delegate| Measure::around(delegate.parameters.iter().map(|(_, ty)| ty).chain([&delegate.result]));
}

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Interned<T> {}

impl<T> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl<T> Deref for Interned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}
