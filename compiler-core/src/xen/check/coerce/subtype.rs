//! The judgement `S <: T`, from types to a witness.

use crate::xen::check::call::Candidate;
use crate::xen::check::prelude::*;

// Overloading and injection take the cheapest witness.
const UPCAST: u32 = 1;
const WIDEN: u32 = 2;
const ELEMENTS: u32 = 2;
const WRAP: u32 = 3;
const USER: u32 = 4;
/// For a literal or a lambda that takes its type from the parameter.
pub const RETARGET_COST: u32 = 5;
const TO_OBJECT: u32 = 6;
const SINGLETON: u32 = 8;

#[derive(Clone)]
pub struct Witness {
    pub to: Ty,
    pub cost: u32,
    /// In the language's sense: streams, tuples and arrays are covariant only through these.
    pub is_identity: bool,
    pub(super) step: Step,
}

#[derive(Clone)]
pub(super) enum Step {
    /// The same value, seen at another type.
    Same,
    Null,
    Number,
    Box,
    /// `T` to `maybe<T>`.
    Wrap,
    /// `T` or `maybe<T>` to `sequence<T>`.
    Singleton,
    /// An array, a string or a collection to a `sequence`.
    Elements,
    Inject,
    /// Converts what a `maybe` holds; the witness ends at the target.
    Held(Rc<Witness>),
    /// One witness for each alternative, each ending at the target.
    Alternatives(Rc<[Witness]>),
    /// Picks these members of a tuple or a group, and converts each.
    Members(Rc<[(usize, Witness)]>),
    Project(usize),
    /// Covariance of a `sequence`.
    Each(Rc<Witness>),
    Array,
    /// Witnesses from the target's parameters, and to its result.
    Delegate(Vec<Witness>, Rc<Witness>),
    User(Candidate),
    Then(Rc<Witness>, Rc<Witness>),
}

impl Witness {
    fn new(to: &Ty, cost: u32, step: Step) -> Self {
        Self { to: to.clone(), cost, is_identity: false, step }
    }

    fn identity(to: &Ty, cost: u32, step: Step) -> Self {
        Self { is_identity: true, ..Self::new(to, cost, step) }
    }

    /// Witnesses compose.
    pub(super) fn then(self, next: Witness) -> Self {
        let (to, cost, is_identity) = (next.to.clone(), self.cost + next.cost, self.is_identity && next.is_identity);
        Self { to, cost, is_identity, step: Step::Then(self.into(), next.into()) }
    }

    pub(super) fn changes_representation(&self) -> bool {
        !matches!(self.step, Step::Same | Step::Null)
    }
}

impl Checker<'_> {
    /// Like `subtype`, with the rules that depend on the expression, and the conversions that classes declare.
    pub fn conversion(&mut self, value: &Value, to: &Ty) -> Option<Witness> {
        if let Some(witness) = self.subtype(&value.ty, to) {
            return Some(witness);
        }
        let promised = to.alternatives().iter().find_map(|choice| match choice {
            Ty::Stream(Wrapper::Definitely, element) if value.is_fresh && !value.ty.can_be_empty() => {
                Some(self.subtype(&value.ty, element)?.then(Witness::new(choice, UPCAST, Step::Same)))
            }
            _ => None,
        });
        match promised {
            Some(witness) if witness.to != *to => Some(witness.then(Witness::new(to, WRAP, Step::Inject))),
            None if to.is_kind(ClassKind::Enum)
                && value.ty == Ty::Int
                && value.constant() == Some(&ir::Const::Int(0)) =>
            {
                Some(Witness::new(to, USER, Step::Same))
            }
            None => self.user_conversion(&value.ty, to, "operator implicit"),
            promised => promised,
        }
    }

    pub(super) fn user_conversion(&mut self, from: &Ty, to: &Ty, name: &str) -> Option<Witness> {
        let owners = [from, to.element()].into_iter().filter(|ty| ty.class().is_some());
        let candidates: Vec<_> = owners.flat_map(|owner| self.candidates_in(owner, name)).collect();
        let through = |candidate: Candidate| {
            let substitution = self.substitution_for(&candidate.method, candidate.owner.as_ref(), &[]);
            let (source, result) = (
                substitution.apply(&candidate.method.parameters.first()?.ty),
                substitution.apply(&candidate.method.result),
            );
            let (before, after) = (self.subtype(from, &source)?, self.subtype(&result, to)?);
            Some(before.then(Witness::new(&result, USER, Step::User(candidate))).then(after))
        };
        candidates.into_iter().filter_map(through).min_by_key(|witness| witness.cost)
    }

    pub fn subtype(&mut self, from: &Ty, to: &Ty) -> Option<Witness> {
        let key = (from.clone(), to.clone());
        if let Some(known) = self.witnesses.get(&key) {
            return known.clone();
        }
        let witness = self.find_witness(from, to);
        self.witnesses.insert(key, witness.clone());
        witness
    }

    fn find_witness(&mut self, from: &Ty, to: &Ty) -> Option<Witness> {
        match (from, to) {
            _ if from == to => Some(Witness::identity(to, 0, Step::Same)),
            (Ty::Error | Ty::Never, _) | (_, Ty::Error) => Some(Witness::identity(to, 0, Step::Same)),
            (Ty::Void, _) | (_, Ty::Void) => None,
            (_, Ty::Either(alternatives)) if alternatives.contains(from) => Some(Witness::new(to, WRAP, Step::Inject)),
            (Ty::Null, Ty::Either(_)) => self.injection(from, to),
            (Ty::Null, _) => {
                (self.is_reference(to) || to.can_be_empty()).then(|| Witness::identity(to, UPCAST, Step::Null))
            }
            (Ty::Stream(Wrapper::Definitely, from), Ty::Stream(Wrapper::Definitely, element)) => {
                let inner = self.identity_witness(from, element)?;
                Some(Witness::identity(from, 0, Step::Same).then(inner).then(Witness::identity(to, 0, Step::Same)))
            }
            (Ty::Stream(Wrapper::Definitely, element), _) => {
                Some(Witness::new(element, UPCAST, Step::Same).then(self.subtype(element, to)?))
            }
            (_, Ty::Stream(Wrapper::Definitely, element)) => {
                let is_never_null = !self.is_reference(from)
                    && !from.can_be_empty()
                    && !matches!(from, Ty::Parameter(_) | Ty::Either(_));
                Some(
                    self.subtype(from, element)
                        .filter(|_| is_never_null || (from == &**element && self.is_plain_either(from)))?
                        .then(Witness::new(to, UPCAST, Step::Same)),
                )
            }
            (_, Ty::Stream(Wrapper::Maybe, element)) => self.maybe_witness(from, element, to),
            (_, Ty::Stream(Wrapper::Sequence, element)) => self.sequence_witness(from, element, to),
            (Ty::Either(alternatives), Ty::Either(_) | Ty::Object) => {
                let each = alternatives.iter().map(|choice| self.subtype(choice, to)).collect::<Option<Vec<_>>>()?;
                Some(Witness::new(to, each.iter().map(|witness| witness.cost).max()?, Step::Alternatives(each.into())))
            }
            (_, Ty::Either(_)) => self.injection(from, to),
            (_, Ty::Object) => Some(Witness {
                is_identity: self.is_reference(from) || from.is_sequence(),
                ..Witness::new(to, TO_OBJECT, boxing(from))
            }),
            (Ty::All(members), _) => self.group_witness(members, to),
            (Ty::Tuple(members), Ty::Tuple(wanted)) if members.len() == wanted.len() => {
                let pairs = members.iter().zip(wanted.iter()).enumerate();
                let each = pairs.map(|(index, (own, wanted))| {
                    Some((index, self.identity_witness(&own.ty, &wanted.ty).filter(|_| own.label == wanted.label)?))
                });
                Some(Witness::identity(to, UPCAST, Step::Members(each.collect::<Option<_>>()?)))
            }
            (Ty::Array(own), Ty::Array(wanted)) => {
                let are_objects = [own, wanted]
                    .iter()
                    .all(|ty| ty.is_object() || (matches!(***ty, Ty::Parameter(_)) && self.is_reference(ty)));
                self.identity_witness(own, wanted)
                    .filter(|_| are_objects)
                    .map(|_| Witness::identity(to, UPCAST, Step::Array))
            }
            (Ty::Delegate(own), Ty::Delegate(wanted)) if own.parameters.len() == wanted.parameters.len() => {
                let parameter = |((passing, own), (other, wanted)): (&(Passing, Ty), &(Passing, Ty))| {
                    self.identity_witness(wanted, own)
                        .filter(|_| passing == other && (own == wanted || *passing == Passing::Value))
                };
                let parameters = own.parameters.iter().zip(&wanted.parameters).map(parameter).collect::<Option<_>>()?;
                Some(Witness::identity(
                    to,
                    UPCAST,
                    Step::Delegate(parameters, self.identity_witness(&own.result, &wanted.result)?.into()),
                ))
            }
            _ if from.is_number() && to.is_number() => {
                (*to != Ty::Char && rank(from) < rank(to)).then(|| Witness::new(to, WIDEN, Step::Number))
            }
            (_, Ty::Class(_) | Ty::Parameter(_)) if self.ancestors(from).contains(to) => {
                Some(Witness { is_identity: self.is_reference(from), ..Witness::new(to, UPCAST, boxing(from)) })
            }
            _ => None,
        }
    }

    fn is_plain_either(&self, ty: &Ty) -> bool {
        matches!(ty, Ty::Either(alternatives) if alternatives.iter().all(|choice| !self.is_reference(choice) && !choice.can_be_empty()))
    }

    fn identity_witness(&mut self, from: &Ty, to: &Ty) -> Option<Witness> {
        self.subtype(from, to).filter(|witness| witness.is_identity)
    }

    /// `maybe` is covariant through any witness.
    fn maybe_witness(&mut self, from: &Ty, element: &Ty, to: &Ty) -> Option<Witness> {
        let wrap = Witness::new(to, WRAP, Step::Wrap);
        match from {
            Ty::Stream(Wrapper::Sequence, _) => None,
            Ty::Stream(_, own) => {
                let inner = self.subtype(own, element)?;
                Some(Witness {
                    is_identity: inner.is_identity,
                    ..Witness::new(to, inner.cost, Step::Held(inner.then(wrap).into()))
                })
            }
            _ => Some(self.subtype(from, element)?.then(wrap)),
        }
    }

    fn sequence_witness(&mut self, from: &Ty, element: &Ty, to: &Ty) -> Option<Witness> {
        let singleton = Witness::new(to, SINGLETON, Step::Singleton);
        let items = self.element_type(from).filter(|_| *from != Ty::String || *element == Ty::Char);
        match (from, items) {
            (Ty::Stream(Wrapper::Sequence, own), _) => {
                let inner = self.identity_witness(own, element)?;
                Some(Witness::identity(to, UPCAST, Step::Each(inner.into())))
            }
            (Ty::Stream(..), _) => Some(self.subtype(from, &Ty::maybe(element.clone()))?.then(singleton)),
            (Ty::Either(_), _) if from.has_stream_alternative() => {
                let flat = Ty::sequence(from.clone());
                Some(Witness::new(&flat, SINGLETON, Step::Singleton).then(self.subtype(&flat, to)?))
            }
            // A collection is never taken for one element of a stream of `object`, which would silently lose its own.
            (_, Some(item)) if *element == Ty::Object || self.subtype(from, element).is_none() => {
                let own = Ty::sequence(item);
                Some(Witness::new(&own, ELEMENTS, Step::Elements).then(self.subtype(&own, to)?))
            }
            _ => Some(self.subtype(from, element)?.then(singleton)),
        }
    }

    fn injection(&mut self, from: &Ty, either: &Ty) -> Option<Witness> {
        let [best] = &self.tied_alternatives(from, either)[..] else { return None };
        Some(self.subtype(from, best)?.then(Witness::new(either, WRAP, Step::Inject)))
    }

    /// The alternatives that take `from` best: the cheapest, and of those the most specific.
    pub(super) fn tied_alternatives(&mut self, from: &Ty, either: &Ty) -> Vec<Ty> {
        let Ty::Either(alternatives) = either else { return Vec::new() };
        // Nothing follows a stream's conversion to `object`.
        let open = alternatives.iter().filter(|choice| !(from.is_sequence() && **choice == Ty::Object));
        let costs = open.filter_map(|choice| Some((self.subtype(from, choice)?.cost, choice.clone()))).collect();
        self.best_of(costs)
    }

    fn best_of(&mut self, mut costs: Vec<(u32, Ty)>) -> Vec<Ty> {
        let least = costs.iter().map(|(cost, _)| *cost).min();
        costs.retain(|(cost, _)| Some(*cost) == least);
        let is_best = |(_, ty): &&(u32, Ty)| !costs.iter().any(|(_, other)| self.is_more_specific(other, ty));
        costs.iter().filter(is_best).map(|(_, ty)| ty.clone()).collect()
    }

    pub fn is_more_specific(&mut self, ty: &Ty, than: &Ty) -> bool {
        ty != than && self.subtype(ty, than).is_some() && self.subtype(than, ty).is_none()
    }

    /// An `all` group converts to a smaller group, and to any of its members.
    fn group_witness(&mut self, members: &[Member], to: &Ty) -> Option<Witness> {
        if let Ty::All(wanted) = to {
            let pick = |wanted: &Member| {
                Some((members.iter().position(|own| own == wanted)?, Witness::identity(&wanted.ty, 0, Step::Same)))
            };
            return Some(Witness::new(to, WRAP, Step::Members(wanted.iter().map(pick).collect::<Option<_>>()?)));
        }
        let mut routes: Vec<_> = members
            .iter()
            .enumerate()
            .filter_map(|(index, member)| Some((index, self.subtype(&member.ty, to)?)))
            .collect();
        let least = routes.iter().map(|(_, witness)| witness.cost).min();
        routes.retain(|(_, witness)| Some(witness.cost) == least);
        let (index, rest) = routes.pop().filter(|_| routes.is_empty())?;
        Some(Witness::new(&members[index].ty, WRAP, Step::Project(index)).then(rest))
    }
}

fn boxing(from: &Ty) -> Step {
    if from.is_object() { Step::Same } else { Step::Box }
}

fn rank(number: &Ty) -> Option<usize> {
    [Ty::Char, Ty::Int, Ty::Long, Ty::Float, Ty::Double].iter().position(|ty| ty == number)
}
