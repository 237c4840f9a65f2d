//! The content of a class, seen as one value. It is stored spread over the class's slots.

use crate::xen::check::declare::Slot;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn has_declared_content(&mut self, ty: &Ty) -> bool {
        ty.class().is_some()
            && self.lineage(ty).iter().filter_map(Ty::class).any(|class| self.members(class.id).content.is_some())
    }

    /// An ordinary class's content is the `all` group of its fields, and a derived class's is its base's and its own.
    pub fn content_type(&mut self, ty: &Ty) -> Option<Ty> {
        let class = ty.class().filter(|class| {
            matches!(class.kind, ClassKind::Class | ClassKind::Struct) && !self.class(class.id).is_library
        })?;
        let own = match &self.members(class.id).content {
            Some(content) => self.class_of(ty)?.1.apply(content),
            None if self.class(class.id).foreign.is_some() => return None,
            None => Ty::all(self.content_slots(ty).into_iter().map(|(_, member)| member)),
        };
        let base = self.base_of(ty).and_then(|base| self.content_type(&base));
        Some(base.map_or(own.clone(), |base| Ty::tuple([base, own].map(Member::unlabelled))))
    }

    /// The class's own slots that make up its content, in the order of that type's members.
    fn content_slots(&mut self, ty: &Ty) -> Vec<(usize, Member)> {
        let is_declared = ty.class().is_some_and(|class| self.members(class.id).content.is_some());
        let slots = self
            .own_slots(ty)
            .into_iter()
            .enumerate()
            .filter(|(_, slot)| slot.is_content == is_declared && !slot.is_hidden());
        let mut slots: Vec<_> = slots.map(|(index, slot)| (index, slot.member)).collect();
        if !is_declared {
            let group = Ty::all(slots.iter().map(|(_, member)| member.clone()));
            slots.sort_by_key(|(_, member)| group.members().iter().position(|other| other == member));
        }
        slots
    }

    /// The class's own part of the content type, and whether that is spread over several slots.
    fn own_content(&mut self, ty: &Ty, whole: &Ty) -> (Option<Ty>, Ty, bool) {
        let base = self.base_of(ty).filter(|base| self.content_type(base).is_some());
        let own =
            if base.is_some() { whole.members().get(1).map_or(Ty::Error, |own| own.ty.clone()) } else { whole.clone() };
        let is_spread = ty.class().is_some_and(|class| {
            self.members(class.id).content.as_ref().is_none_or(|content| matches!(content, Ty::Tuple(_)))
        });
        (base, own, is_spread)
    }

    /// `e.content`, of a stable object that is not null.
    pub fn content_of(&mut self, object: Value) -> Value {
        let (ty, span) = (object.ty.clone(), object.span());
        let Some(whole) = self.content_type(&ty) else { return Value::error(span) };
        let (base, own, is_spread) = self.own_content(&ty, &whole);
        let mut slots: Vec<_> =
            self.content_slots(&ty).into_iter().map(|(index, _)| self.slot(object.clone(), &ty, index).code).collect();
        let own = if is_spread {
            self.group(&own, slots, span)
        } else {
            Value::new(own, slots.pop().unwrap_or(Expr::unreachable(span)))
        };
        let Some(base) = base else { return own };
        let inherited = self.content_of(Value { ty: base, ..object });
        self.group(&whole, vec![inherited.code, own.code], span)
    }

    /// `new C(content)`. Fields outside the content take their initial values.
    pub fn with_content(&mut self, ty: &Ty, content: Value, span: Span) -> Value {
        let mut steps = Vec::new();
        let content = self.spill(content, &mut steps);
        let given = self.spread_content(ty, content);
        let slots = self.all_slots(ty);
        let fill = |(owner, index, slot): (Ty, usize, Slot)| {
            let given = given.iter().find(|(declarer, position, _)| *declarer == owner && *position == index);
            let value = given.map(|(.., value)| value.clone()).or_else(|| self.initial_value(&owner, &slot));
            value.unwrap_or_else(|| self.default_value(&slot.member.ty, span).code)
        };
        let slots = slots.into_iter().map(fill).collect();
        self.instantiate(ty, slots, span).after(steps)
    }

    /// The slots that stable content fills: the class that declares each, its position there, and its value.
    pub fn spread_content(&mut self, ty: &Ty, content: Value) -> Vec<(Ty, usize, Expr)> {
        let (base, _, is_spread) = self.own_content(ty, &content.ty);
        let (mut slots, own) = match base {
            Some(base) => {
                let inherited = self.part(content.clone(), 0);
                (self.spread_content(&base, inherited), self.part(content, 1))
            }
            None => (Vec::new(), content),
        };
        for (position, (index, _)) in self.content_slots(ty).into_iter().enumerate() {
            let value = if is_spread { self.part(own.clone(), position) } else { own.clone() };
            slots.push((ty.clone(), index, value.code));
        }
        slots
    }
}
