//! Code that makes objects, structs and boxes, and uses their slots.

use crate::xen::check::declare::Slot;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// The slot that `owner` declares at `index`, of a struct or of an object that is not null.
    pub fn slot(&mut self, object: Value, owner: &Ty, index: usize) -> Value {
        let ty = self.slot_type(owner, index);
        let lowered = self.lower(&ty);
        let code = if !owner.is_kind(ClassKind::Struct) {
            let (object, record) = self.as_record(object, owner);
            object.apply(Op::Field(record, index as u32), lowered)
        } else if self.is_knot(&self.concrete(owner), &self.concrete(&ty)) {
            let cell = object.code.member(index);
            let (local, span) = (self.body.function.add_local("", cell.ty.clone()), cell.span);
            let held = self.body.function.get(local, span);
            let value = held.clone().apply(Op::Field(self.cell_record(&ty), 0), lowered.clone());
            held.is_null()
                .branch(Expr::default_of(lowered.clone(), span), value, lowered)
                .after(vec![cell.store(local)])
        } else {
            object.code.member(index)
        };
        Value::new(ty, code)
    }

    pub fn slot_type(&mut self, owner: &Ty, index: usize) -> Ty {
        self.declared_slot(owner, index).map_or(Ty::Error, |slot| slot.member.ty)
    }

    pub fn set_slot(&mut self, object: Value, owner: &Ty, index: usize, value: Expr) -> Expr {
        self.loaded.note_write(owner);
        let (object, record) = self.as_record(object, owner);
        object.with(Op::SetField(record, index as u32), value, ir::Type::unit())
    }

    fn as_record(&mut self, object: Value, owner: &Ty) -> (Expr, ir::RecordId) {
        let record = self.object_record(owner);
        let is_erased = object.code.ty == ir::Type::Any;
        (if is_erased { object.code.apply(Op::Downcast, ir::Type::Record(record)) } else { object.code }, record)
    }

    /// A struct, or a new object, from the values of all its slots: those of its base classes first.
    /// Slots left out at the end take their default values. No constructor runs.
    pub fn instantiate(&mut self, ty: &Ty, mut slots: Vec<Expr>, span: Span) -> Value {
        let types: Vec<_> = self.all_slots(ty).into_iter().map(|(_, _, slot)| slot.member.ty).collect();
        slots.extend(types.iter().skip(slots.len()).map(|ty| self.default_value(ty, span).code).collect::<Vec<_>>());
        if !ty.is_kind(ClassKind::Struct) {
            return Value::fresh(ty.clone(), self.new_object(ty, slots, span));
        }
        let store = |(code, field): (Expr, Ty)| {
            if self.is_knot(&self.concrete(ty), &self.concrete(&field)) {
                self.new_cell(Value::new(field, code))
            } else {
                code
            }
        };
        let slots = slots.into_iter().zip(types).map(store).collect();
        Value::fresh(ty.clone(), Expr::tuple(slots, self.lower(ty), span))
    }

    /// Each slot with the class that declares it and its position there, base classes first.
    pub fn all_slots(&mut self, ty: &Ty) -> Vec<(Ty, usize, Slot)> {
        let mut slots = Vec::new();
        for owner in self.lineage(ty).into_iter().rev().filter(|owner| *owner != Ty::Object) {
            slots.extend(
                self.own_slots(&owner).into_iter().enumerate().map(|(index, slot)| (owner.clone(), index, slot)),
            );
        }
        slots
    }

    /// `object` has one slot of its own, for its hash code.
    fn new_object(&mut self, ty: &Ty, mut fields: Vec<Expr>, span: Span) -> Expr {
        self.mark_live(ty);
        let record = self.object_record(ty);
        fields.insert(0, Expr::int(0, span));
        Expr::op(Op::New(record), fields, ir::Type::Record(record), span)
    }

    /// The value as an `object`: itself, null or a box. A `maybe` or an `either` gives what it holds.
    pub fn boxed(&mut self, value: Value) -> Expr {
        let (value, span) = (Value { ty: self.concrete(&value.ty), ..value.clone() }, value.span());
        let null = Expr::default_of(ir::Type::Any, span);
        match &value.ty {
            ty if ty.is_object() || matches!(ty, Ty::Null | Ty::Error | Ty::Never) => value.code,
            Ty::Stream(Wrapper::Definitely, _) => {
                let held = self.held(value);
                self.boxed(held)
            }
            Ty::Stream(Wrapper::Maybe, _) => self.if_present(value, &Ty::Object, null, Self::boxed),
            Ty::Either(_) => self.cases(value, &Ty::Object, &mut Self::boxed),
            ty if !self.lower(ty).is_reference() => self.new_object(&value.ty, vec![value.code], span),
            _ => self.using_value(value, |checker, value| {
                let full = checker.new_object(&value.ty, vec![value.code.clone()], span);
                value.code.is_null().branch(null, full, ir::Type::Any)
            }),
        }
    }

    /// The value in an object that is known to hold a `ty`, and is not null if that needs a box.
    pub fn unbox(&mut self, object: Value, ty: &Ty) -> Value {
        let (lowered, record) = (self.lower(ty), self.concrete(ty));
        let code = match record.is_object() {
            true if self.is_survey || self.program.is_subtype(&object.code.ty, &lowered) => object.code,
            true => object.code.apply(Op::Downcast, lowered),
            false => {
                let record = self.object_record(ty);
                object.code.apply(Op::Downcast, ir::Type::Record(record)).apply(Op::Field(record, 0), lowered)
            }
        };
        Value::new(ty.clone(), code)
    }
}
