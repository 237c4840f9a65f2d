//! One place that a value can be stored in: how to read it, write it and refer to it.

use super::Part;
use crate::xen::check::body::VariableId;
use crate::xen::check::call::{Candidate, Receiver};
use crate::xen::check::declare::{Initial, Slot, Writable};
use crate::xen::check::prelude::*;

/// Everything in it is stable, so it can be read and written more than once.
#[derive(Clone)]
pub struct Place {
    pub ty: Ty,
    pub span: Span,
    kind: Kind,
    /// Why it cannot be assigned.
    fixed: Option<Rc<str>>,
    /// The slot of an automatic property, whose getter gives a copy.
    is_property: bool,
}

#[derive(Clone)]
enum Kind {
    Variable(VariableId),
    Global(ir::GlobalId),
    /// A slot of an object, or the value in a box.
    Field(Value, Ty, usize),
    Element(Value, Expr),
    Accessors(Rc<Accessors>),
    /// Inside a value type, so writing it writes the whole.
    Within(Rc<Place>, Inner),
    /// Of the object or struct in this place.
    Content(Rc<Place>),
    Temporary(Value),
}

#[derive(Clone)]
pub(super) enum Inner {
    Part(Part),
    Alternative,
    Held,
}

pub struct Accessors {
    pub getter: Option<Candidate>,
    pub setter: Option<Candidate>,
    pub receiver: Option<Place>,
    pub is_exact: bool,
    pub indices: Vec<Value>,
}

impl Place {
    fn new(ty: Ty, span: Span, kind: Kind) -> Self {
        Self { ty, span, kind, fixed: None, is_property: false }
    }

    /// A stable value that is stored nowhere. `what` says what it is.
    pub fn temporary(value: Value, what: &str) -> Self {
        Self { fixed: Some(what.into()), ..Self::new(value.ty.clone(), value.span(), Kind::Temporary(value)) }
    }

    pub fn element(array: Value, index: Expr, span: Span) -> Self {
        let (ty, fixed) = match &array.ty {
            Ty::Array(element) => ((**element).clone(), None),
            _ => (Ty::Char, Some("a character of a string".into())),
        };
        Self { fixed, ..Self::new(ty, span, Kind::Element(array, index)) }
    }

    pub fn accessors(ty: Ty, accessors: Accessors, span: Span) -> Self {
        let fixed = match (&accessors.setter, &accessors.receiver) {
            (None, _) => Some("a property with no accessible setter".into()),
            (_, Some(receiver)) if receiver.ty.is_kind(ClassKind::Struct) => receiver.fixed.clone(),
            _ => None,
        };
        Self { fixed, ..Self::new(ty, span, Kind::Accessors(accessors.into())) }
    }

    pub(super) fn within(self, ty: Ty, inner: Inner) -> Self {
        Self { fixed: self.fixed.clone(), ..Self::new(ty, self.span, Kind::Within(self.into(), inner)) }
    }

    pub(super) fn content(self, ty: Ty) -> Self {
        let fixed = self.fixed.clone().filter(|_| self.ty.is_kind(ClassKind::Struct));
        Self { fixed, ..Self::new(ty, self.span, Kind::Content(self.into())) }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }
}

impl Checker<'_> {
    pub fn variable_place(&mut self, id: VariableId, span: Span) -> Place {
        let variable = self.variable(id);
        Place { fixed: variable.fixed.map(Rc::from), ..Place::new(variable.ty.clone(), span, Kind::Variable(id)) }
    }

    pub fn static_place(&mut self, owner: &Ty, name: &str, slot: &Slot, span: Span) -> Place {
        let ty = self.class_of(owner).map_or(Ty::Error, |(_, substitution)| substitution.apply(&slot.member.ty));
        let global = self.global(name, owner, &ty);
        Place { fixed: self.why_fixed(slot, owner), ..Place::new(ty, span, Kind::Global(global)) }
    }

    /// `whole` holds a struct or an object.
    pub fn slot_place(&mut self, whole: Place, owner: &Ty, index: usize) -> Place {
        let Some(slot) = self.declared_slot(owner, index) else {
            return Place::temporary(Value::error(whole.span), "");
        };
        let (ty, fixed) = (slot.member.ty.clone(), self.why_fixed(&slot, owner));
        let place = match owner.is_kind(ClassKind::Struct) {
            true => whole.within(ty, Inner::Part(Part::Slot(owner.clone(), index))),
            false => Place::new(ty, whole.span, Kind::Field(self.read(&whole), owner.clone(), index)),
        };
        Place { fixed: fixed.or(place.fixed), is_property: matches!(slot.initial, Initial::Property(_)), ..place }
    }

    pub fn boxed_place(&mut self, object: Value, ty: &Ty) -> Place {
        let record = ir::Type::Record(self.object_record(ty));
        let object = Value::fresh(Ty::Object, object.code.apply(Op::Downcast, record));
        Place::new(ty.clone(), object.span(), Kind::Field(object, ty.clone(), 0))
    }

    fn why_fixed(&mut self, slot: &Slot, owner: &Ty) -> Option<Rc<str>> {
        let is_own_constructor =
            self.body.is_constructor && self.body.site.class == self.class_of(owner).map(|(id, _)| id);
        match slot.writable {
            Writable::By(access) => {
                (!self.can_access(access, owner)).then(|| "a property with no accessible setter".into())
            }
            Writable::InConstructor => (!is_own_constructor).then(|| "read-only outside its constructor".into()),
        }
    }

    pub fn check_writable(&mut self, place: &Place) -> bool {
        let Some(what) = place.fixed.as_ref().filter(|_| !place.ty.is_error()) else { return !place.ty.is_error() };
        self.report(Diagnostic::error("not-assignable", place.span, format!("this cannot be assigned: it is {what}")));
        false
    }

    /// Whether a method that changes a struct changes this place, and not a copy.
    pub fn is_in_place(&self, place: &Place) -> bool {
        place.fixed.is_none()
            && !place.is_property
            && match &place.kind {
                Kind::Within(whole, _) => self.is_in_place(whole),
                Kind::Accessors(accessors) => {
                    accessors.indices.len() > 1
                        && accessors.getter.as_ref().is_some_and(|getter| getter.method.site.is_library)
                }
                _ => true,
            }
    }

    pub fn read(&mut self, place: &Place) -> Value {
        let span = place.span;
        let code = match &place.kind {
            Kind::Variable(id) => return self.read_variable(*id, span),
            Kind::Temporary(value) => return value.clone(),
            Kind::Content(whole) => {
                let whole = self.read(whole);
                let whole = self.dereference(whole);
                self.using_value(whole, |checker, whole| checker.content_of(whole).code)
            }
            Kind::Global(global) => Expr::op(Op::Global(*global), Vec::new(), self.lower(&place.ty), span),
            Kind::Field(object, owner, _) if owner.is_kind(ClassKind::Struct) => self.unbox(object.clone(), owner).code,
            Kind::Field(object, owner, index) => {
                self.read_part(object.clone(), &Part::Slot(owner.clone(), *index), span).code
            }
            Kind::Element(array, index) => {
                let array = self.dereference(array.clone().at(span));
                self.element_at(array, index.clone()).code
            }
            Kind::Accessors(accessors) => match &accessors.getter {
                Some(getter) => self.call_accessor(getter, accessors, None, span),
                None => self.fail(Diagnostic::error("no-getter", span, "this has no accessible getter")).code,
            },
            Kind::Within(whole, inner) => {
                let whole = self.read(whole);
                match inner {
                    Inner::Part(part) => self.read_part(whole, part, span).code,
                    Inner::Alternative => self.payload(whole, &place.ty).code,
                    Inner::Held => self.held(whole).code,
                }
            }
        };
        Value::new(place.ty.clone(), code.at(span))
    }

    pub fn write(&mut self, place: &Place, value: Expr) -> Expr {
        let (span, unit) = (place.span, ir::Type::unit());
        let code = match &place.kind {
            Kind::Variable(id) => self.write_variable(*id, value, span),
            Kind::Temporary(_) => value.discard(),
            Kind::Content(whole) => self.using_value(Value::new(place.ty.clone(), value), |checker, content| {
                let slots = checker.spread_content(&whole.ty, content);
                let store = |(owner, index, value)| {
                    let slot = checker.slot_place(Place::clone(whole), &owner, index);
                    checker.write(&slot, value)
                };
                Expr::block(slots.into_iter().map(store).collect(), span)
            }),
            Kind::Global(global) => value.apply(Op::SetGlobal(*global), unit),
            Kind::Field(object, owner, index) => self
                .storing(object, value, span, |checker, object, value| checker.set_slot(object, owner, *index, value)),
            Kind::Element(array, index) => self
                .storing(array, value, span, |checker, array, value| checker.set_element(array, index.clone(), value)),
            Kind::Accessors(accessors) => accessors
                .setter
                .iter()
                .fold(value, |value, setter| self.call_accessor(setter, accessors, Some(value), span)),
            Kind::Within(whole, inner) => self.using_value(Value::new(place.ty.clone(), value), |checker, value| {
                let updated = checker.updated(whole, inner, value);
                checker.write(whole, updated)
            }),
        };
        code.at(span)
    }

    fn storing(
        &mut self,
        target: &Value,
        mut value: Expr,
        span: Span,
        store: impl FnOnce(&mut Self, Value, Expr) -> Expr,
    ) -> Expr {
        let mut steps = Vec::new();
        let target = self.dereference_after(target.clone().at(span), std::slice::from_mut(&mut value), &mut steps);
        store(self, target, value).at(span).after(steps)
    }

    fn updated(&mut self, whole: &Place, inner: &Inner, value: Value) -> Expr {
        let (part, changed) = match inner {
            Inner::Alternative => return self.inject(value, &whole.ty).code,
            Inner::Held => return if whole.ty.is_maybe() { self.some(value).code } else { value.code },
            Inner::Part(part @ (Part::Member(index) | Part::Slot(_, index))) => (part, *index),
        };
        let old = self.read(whole);
        self.using_value(old, |checker, old| match part {
            Part::Member(_) => {
                let member =
                    |index| if index == changed { value.code.clone() } else { checker.part(old.clone(), index).code };
                let members = (0..old.ty.members().len()).map(member).collect();
                checker.group(&old.ty, members, whole.span).code
            }
            Part::Slot(owner, _) => {
                let count = checker.own_slots(owner).len();
                let slots = (0..count)
                    .map(|index| {
                        if index == changed { value.code.clone() } else { checker.slot(old.clone(), owner, index).code }
                    })
                    .collect();
                checker.instantiate(owner, slots, whole.span).code
            }
        })
    }

    fn call_accessor(&mut self, accessor: &Candidate, accessors: &Accessors, value: Option<Expr>, span: Span) -> Expr {
        let receiver = accessors.receiver.as_ref().map(|place| Receiver {
            value: self.read(place),
            place: Some(place.clone()),
            is_exact: accessors.is_exact,
        });
        self.invoke(
            accessor,
            &[],
            receiver,
            accessors.indices.iter().map(|index| index.code.clone()).chain(value).collect(),
            span,
        )
    }

    /// A cell that stands for the place.
    pub fn address(&mut self, place: &Place) -> Expr {
        let own = if let Kind::Variable(id) = place.kind { self.variable_address(id, place.span) } else { None };
        own.unwrap_or_else(|| self.indirection(place))
    }

    /// The nearest accessible accessor, such as `get P`, that takes these indices.
    pub fn accessor_named(&mut self, ty: &Ty, name: &str, indices: &[Ty]) -> Option<Candidate> {
        self.method_candidates(ty, name).into_iter().find(|Candidate { method, owner }| {
            let substitution = self.substitution_for(method, owner.as_ref(), &[]);
            let own = method.parameters.iter().map(|parameter| substitution.apply(&parameter.ty));
            method.parameters.len() == indices.len() + usize::from(name.starts_with("set "))
                && own.zip(indices).all(|(own, index)| own == *index)
                && owner.as_ref().is_some_and(|owner| self.can_access(method.modifiers.access, owner))
        })
    }

    pub fn get_property(&mut self, owner: &Ty, name: &str, receiver: Option<Receiver>, span: Span) -> Expr {
        match self.accessor_named(owner, &format!("get {name}"), &[]) {
            Some(getter) => self.invoke(&getter, &[], receiver, Vec::new(), span),
            None => self.fail(Diagnostic::error("no-getter", span, format!("`{name}` has no accessible getter"))).code,
        }
    }

    pub fn property_place(
        &mut self,
        owner: &Ty,
        name: &str,
        ty: Ty,
        receiver: Option<Place>,
        is_exact: bool,
        span: Span,
    ) -> Place {
        let [getter, setter] =
            ["get", "set"].map(|prefix| self.accessor_named(owner, &format!("{prefix} {name}"), &[]));
        Place::accessors(ty, Accessors { getter, setter, receiver, is_exact, indices: Vec::new() }, span)
    }
}
