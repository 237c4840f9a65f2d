//! The left side of an assignment, lifted to a structure of places.

use super::storage::Inner;
use super::{Access, Goal, How, Part, Place, Plan, Search};
use crate::xen::check::call::Operand;
use crate::xen::check::expr::{Meaning, Qualifier};
use crate::xen::check::prelude::*;

pub enum Places {
    One(Place),
    /// After some steps, which evaluate the objects and indices that the places need.
    After(Vec<Expr>, Box<Places>),
    /// Duplicate labels, which take a tuple by position.
    Several(Vec<Places>),
    /// Those of the first condition that holds, and otherwise none.
    When(Vec<(Expr, Places)>),
    /// For each element of a stream, which is put in the local.
    Each(Expr, ir::LocalId, Box<Places>),
}

impl Places {
    fn error(span: Span) -> Self {
        Self::One(Place::temporary(Value::error(span), ""))
    }

    pub fn after(self, steps: Vec<Expr>) -> Self {
        if steps.is_empty() { self } else { Self::After(steps, self.into()) }
    }

    /// The place and the steps before it, if nothing was lifted.
    pub fn into_single(self) -> Result<(Vec<Expr>, Place), Box<Self>> {
        match self {
            Self::One(place) => Ok((Vec::new(), place)),
            Self::After(mut steps, inner) => match inner.into_single() {
                Ok((more, place)) => {
                    steps.extend(more);
                    Ok((steps, place))
                }
                Err(inner) => Err(inner.after(steps).into()),
            },
            lifted => Err(lifted.into()),
        }
    }

    /// Replaces each place with the places that `extend` finds in it, and drops those with none.
    fn flat_map(self, extend: &mut dyn FnMut(Place) -> Option<Places>) -> Option<Places> {
        Some(match self {
            Self::One(place) => extend(place)?,
            Self::After(steps, inner) => inner.flat_map(extend)?.after(steps),
            Self::Several(all) => several(all.into_iter().filter_map(|inner| inner.flat_map(extend)).collect())?,
            Self::When(branches) => {
                let kept: Vec<_> =
                    branches.into_iter().filter_map(|(test, inner)| Some((test, inner.flat_map(extend)?))).collect();
                (!kept.is_empty()).then_some(Self::When(kept))?
            }
            Self::Each(stream, item, inner) => Self::Each(stream, item, inner.flat_map(extend)?.into()),
        })
    }

    /// The type of the value that one assignment takes.
    pub fn ty(&self) -> Ty {
        match self {
            Self::One(place) => place.ty.clone(),
            Self::After(_, inner) | Self::Each(_, _, inner) => inner.ty(),
            Self::Several(all) => Ty::tuple(all.iter().map(|inner| Member::unlabelled(inner.ty()))),
            Self::When(branches) => Ty::either(branches.iter().map(|(_, inner)| inner.ty())),
        }
    }

    pub fn is_over_stream(&self) -> bool {
        match self {
            Self::One(_) => false,
            Self::Each(..) => true,
            Self::After(_, inner) => inner.is_over_stream(),
            Self::Several(all) => all.iter().any(Self::is_over_stream),
            Self::When(branches) => branches.iter().any(|(_, inner)| inner.is_over_stream()),
        }
    }
}

fn several(mut all: Vec<Places>) -> Option<Places> {
    if all.len() > 1 { Some(Places::Several(all)) } else { all.pop() }
}

impl Checker<'_> {
    pub fn single_place(&mut self, syntax: &ast::Expr) -> Option<(Vec<Expr>, Place)> {
        self.places(syntax).into_single().ok()
    }

    pub fn places(&mut self, syntax: &ast::Expr) -> Places {
        let span = syntax.span;
        let places = match &syntax.kind {
            ast::ExprKind::Parenthesised(inner) => self.places(inner),
            ast::ExprKind::This if self.body.this.is_some() => {
                self.meaning_places(self.body.this.map(Meaning::Variable), None, syntax)
            }
            ast::ExprKind::Name(name, arguments) if arguments.is_empty() => {
                self.offer_names(name);
                let meaning = self.meaning(name, &[]);
                self.meaning_places(meaning, Some(name), syntax)
            }
            ast::ExprKind::Member { target, name, .. } => match self.qualifier(target, name) {
                Some(Qualifier::Type(ty)) => {
                    let meaning =
                        self.named_member(&ty, &name.text).map(|(named, owner)| Meaning::Static(named, owner));
                    self.meaning_places(meaning, Some(name), syntax)
                }
                Some(Qualifier::Namespace) => self.value_places(syntax),
                None => {
                    let whole = self.places(target);
                    self.member_places(whole, name, None, matches!(target.kind, ast::ExprKind::Base), span)
                }
            },
            ast::ExprKind::Path { target, deep: false, ty: Some(ty), name: Some(name) } => {
                let (whole, ty) = (self.places(target), self.written_type(ty));
                self.member_places(whole, name, Some(&ty), false, span)
            }
            ast::ExprKind::Index { target, arguments } => match self.single_place(target) {
                Some((steps, whole)) => {
                    self.index_places(whole, matches!(target.kind, ast::ExprKind::Base), arguments, span).after(steps)
                }
                None => self.value_places(syntax),
            },
            ast::ExprKind::Declare(ty, name) => {
                let ty = self.written_type(ty);
                let variable = self.declare_hoisted(name, &ty);
                Places::One(self.variable_place(variable, span))
            }
            _ => self.value_places(syntax),
        };
        self.note_type(span, &places.ty());
        places
    }

    fn value_places(&mut self, syntax: &ast::Expr) -> Places {
        let value = self.operand_value(syntax);
        self.temporary_places(value)
    }

    pub fn temporary_places(&mut self, value: Value) -> Places {
        let mut steps = Vec::new();
        Places::One(Place::temporary(self.spill(value, &mut steps), "a computed value, not a variable")).after(steps)
    }

    fn meaning_places(&mut self, meaning: Option<Meaning>, name: Option<&ast::Name>, syntax: &ast::Expr) -> Places {
        match (meaning, name) {
            (Some(Meaning::Variable(id)), _) => Places::One(self.variable_place(id, syntax.span)),
            (Some(Meaning::MemberOf(id)), Some(name)) => {
                let whole = Places::One(self.variable_place(id, syntax.span));
                self.member_places(whole, name, None, false, syntax.span)
            }
            (Some(Meaning::Static(named, owner)), Some(name)) => match self.static_places(&named, &owner, name) {
                Some((steps, place)) => Places::One(place.at(syntax.span)).after(steps),
                None => self.value_places(syntax),
            },
            _ => self.value_places(syntax),
        }
    }

    pub fn member_places(
        &mut self,
        whole: Places,
        name: &ast::Name,
        wanted: Option<&Ty>,
        is_base: bool,
        span: Span,
    ) -> Places {
        let (ty, mut search) = (whole.ty(), Search::new(Goal::Member(&name.text, wanted)));
        self.offer_members(&ty, name);
        if ty.is_error() || name.text.is_empty() {
            return Places::error(span);
        }
        let found = whole.flat_map(&mut |place| {
            let receiver = [Operand::from(Value::new(place.ty.clone(), Expr::unreachable(span)))];
            let plan = self.plan(&mut search, &receiver)?;
            self.note_plan(&plan, &receiver, name.span, span);
            self.planned_places(&plan, place.at(span), is_base)
        });
        found.unwrap_or_else(|| {
            self.report_no_member(search, &ty, name, false);
            Places::error(span)
        })
    }

    fn planned_places(&mut self, plan: &Plan, place: Place, is_base: bool) -> Option<Places> {
        let (ty, span, mut steps) = (place.ty.clone(), place.span, Vec::new());
        let places = match &plan.how {
            How::Itself => Places::One(place),
            How::Each(_, rest) => {
                let (stream, (local, item)) = (self.read(&place), self.temporary(ty.element(), span));
                let item = Place::temporary(
                    item,
                    "part of an element of a stream, and tuples and structs in a stream are copies",
                );
                Places::Each(stream.code, local, self.planned_places(rest, item, false)?.into())
            }
            How::Held(_, rest) => {
                let whole = self.read(&place);
                let inner = self.planned_places(rest, place.within(ty.element().clone(), Inner::Held), false)?;
                if ty.is_maybe() { Places::When(vec![(self.is_present(&whole), inner)]) } else { inner }
            }
            How::Cases(_, plans) => {
                let branch = |(choice, rest): (&Ty, &Option<Plan>)| {
                    let (whole, inner) = (self.read(&place), place.clone().within(choice.clone(), Inner::Alternative));
                    Some((self.has_alternative(whole, choice), self.planned_places(rest.as_ref()?, inner, false)?))
                };
                Places::When(ty.alternatives().iter().zip(plans).filter_map(branch).collect())
            }
            How::Parts(hits) => {
                let place = self.settled(place, &mut steps);
                let part = |(part, rest): &(Part, Plan)| {
                    let inner = match part {
                        Part::Member(index) => self.position_place(place.clone(), *index),
                        Part::Slot(owner, index) => self.slot_place(place.clone(), owner, *index),
                    };
                    self.planned_places(rest, inner, false)
                };
                several(hits.iter().filter_map(part).collect())?
            }
            How::Read(Access::Property(property)) => {
                let receiver = self.settled(place, &mut steps);
                Places::One(self.property_place(&ty, &property.name, plan.ty.clone(), Some(receiver), is_base, span))
            }
            How::Read(Access::Content) => Places::One(self.settled(place, &mut steps).content(plan.ty.clone())),
            _ => {
                let whole = self.read(&place);
                let value = self.translate(plan, vec![whole.into()], span);
                self.temporary_places(value)
            }
        };
        Some(places.after(steps))
    }

    pub fn position_place(&mut self, tuple: Place, index: usize) -> Place {
        let ty = tuple.ty.members()[index].ty.clone();
        tuple.within(ty, Inner::Part(Part::Member(index)))
    }

    /// An object is fetched once, before the right side runs. A value type stays where it is stored.
    pub fn settled(&mut self, place: Place, steps: &mut Vec<Expr>) -> Place {
        if !self.is_reference(&self.concrete(&place.ty)) {
            return place;
        }
        let object = self.read(&place);
        Place::temporary(self.spill(object, steps), "a computed value").at(place.span)
    }
}
