//! `e...m`: members at any depth, in document order. Each class on the way gets a generator of its own, and only
//! classes that can lead to a match are entered.

use rustc_hash::FxHashSet;

use super::stage_name;
use crate::xen::check::prelude::*;

const MAX_CLASSES: usize = 5_000;

struct Descent {
    name: Option<Rc<str>>,
    wanted: Option<Ty>,
    element: Ty,
    /// The classes and structs that are worth entering.
    fruitful: FxHashSet<Ty>,
    substitution: Substitution,
}

/// What a walk over one value meets, up to the next class.
enum Met {
    Match(Value),
    Class(Value),
}

type Meet<'m, 'a> = &'m mut dyn FnMut(&mut Checker<'a>, Met) -> Expr;

impl<'a> Checker<'a> {
    pub fn descendants(&mut self, value: Value, wanted: Option<&Ty>, name: Option<&ast::Name>, span: Span) -> Value {
        let substitution = self.body.substitution.clone();
        let mut descent = Descent {
            name: name.map(|name| name.text.clone()),
            wanted: wanted.cloned(),
            element: Ty::Never,
            fruitful: FxHashSet::default(),
            substitution,
        };
        self.explore(&value.ty, &mut descent);
        if let Some(name) = name {
            self.offer_descendants(&value.ty, name);
        }
        if descent.element == Ty::Never {
            let what =
                [name.map(|name| format!(" `{}`", name.text)), wanted.map(|ty| format!(" of type {}", ty.brief()))];
            let message = format!(
                "{} has no member{} at any depth",
                value.ty.brief(),
                what.into_iter().flatten().collect::<String>()
            );
            let diagnostic = Diagnostic::error("unknown-member", name.map_or(span, |name| name.span), message);
            return match name {
                Some(name) if name.text.is_empty() => Value::error(span),
                Some(name) => {
                    let labels = self.labels_within(&value.ty);
                    self.fail(diagnostic.suggest(name.span, &name.text, labels))
                }
                None => self.fail(diagnostic),
            };
        }
        let (descent, mut steps) = (Rc::new(descent), Vec::new());
        let value = self.spill(value, &mut steps);
        let entered = self.call_library("__NewEntered", &[], Vec::new(), span);
        let body = self.using_value(entered, |checker, entered| {
            checker.descend(value, &descent, &mut |checker, met| checker.deliver_met(met, &descent, &entered))
        });
        self.stage(&stage_name(self.input.sources.text(span).unwrap_or("...")), &descent.element, body, span)
            .after(steps)
    }

    /// Finds the type of the matches, and the classes that lead to them.
    fn explore(&mut self, root: &Ty, descent: &mut Descent) {
        let (mut found, mut edges) = (Vec::new(), Vec::new());
        let mut fruitful = FxHashSet::default();
        self.walk_types(root, descent, &mut |from, met| match met {
            Met::Match(value) => {
                found.push(value.ty);
                fruitful.extend(from.cloned());
            }
            Met::Class(value) => edges.extend(from.map(|from| (from.clone(), value.ty))),
        });
        while let Some(position) = edges.iter().position(|(_, to)| fruitful.contains(to)) {
            fruitful.insert(edges.swap_remove(position).0);
        }
        if !found.is_empty() {
            descent.element = Ty::sequence(Ty::either(found)).element().clone();
        }
        descent.fruitful = fruitful;
    }

    /// Rehearses the walk over the root, and then over each class that it can reach.
    fn walk_types(&mut self, root: &Ty, descent: &Descent, see: &mut dyn FnMut(Option<&Ty>, Met)) {
        let (mut classes, mut next): (Vec<Ty>, Option<usize>) = (Vec::new(), None);
        while next.is_none_or(|next| next < classes.len().min(MAX_CLASSES)) {
            let from = next.map(|next| classes[next].clone());
            let value = Value::new(from.clone().unwrap_or(root.clone()), Expr::unreachable(Span::GENERATED));
            let meet: Meet = &mut |_, met| {
                if let Met::Class(Value { ty, .. }) = &met
                    && !classes.contains(ty)
                    && ty.measure().depth < 8
                {
                    classes.push(ty.clone());
                }
                see(from.as_ref(), met);
                Expr::unit(Span::GENERATED)
            };
            self.rehearse(|checker| {
                if from.is_some() { checker.enter(value, descent, meet) } else { checker.descend(value, descent, meet) }
            });
            next = Some(next.map_or(0, |next| next + 1));
        }
    }

    /// Every label at any depth.
    pub fn labels_within(&mut self, root: &Ty) -> Vec<Rc<str>> {
        let descent = Descent {
            name: None,
            wanted: None,
            element: Ty::Never,
            fruitful: FxHashSet::default(),
            substitution: Substitution::default(),
        };
        let mut types = vec![root.clone()];
        self.walk_types(root, &descent, &mut |_, (Met::Match(value) | Met::Class(value))| {
            types.extend((!types.contains(&value.ty)).then_some(value.ty))
        });
        let mut labels = Vec::new();
        for ty in types {
            self.rehearse(|checker| {
                checker.each_member(
                    Value::new(ty, Expr::unreachable(Span::GENERATED)),
                    false,
                    &mut |_, label, member| {
                        labels.extend(label.cloned());
                        member.code
                    },
                )
            });
        }
        labels
    }

    /// Looks for matches below a value.
    fn descend(&mut self, value: Value, descent: &Descent, meet: Meet<'_, 'a>) -> Expr {
        self.each_item(value, &mut |checker, item| match &item.ty {
            Ty::Tuple(_) | Ty::All(_) => checker.enter(item, descent, meet),
            Ty::Class(class) if class.kind != ClassKind::Enum && !checker.class(class.id).is_library => {
                meet(checker, Met::Class(item))
            }
            _ => checker.descend_elements(item, descent, meet),
        })
    }

    fn descend_elements(&mut self, value: Value, descent: &Descent, meet: Meet<'_, 'a>) -> Expr {
        if value.ty == Ty::String || self.element_type(&value.ty).is_none() {
            return Expr::unit(value.span());
        }
        self.each_element(value, &mut |checker, element| checker.descend(element, descent, meet))
    }

    /// Goes through the members of a tuple or an object, and those that its subclass adds.
    fn enter(&mut self, whole: Value, descent: &Descent, meet: Meet<'_, 'a>) -> Expr {
        let subclasses = self.direct_subclasses(&whole.ty);
        let own = self.each_member(whole.clone(), false, &mut |checker, label, member| {
            let (is_named, declared) = (descent.name.is_none() || descent.name.as_ref() == label, member.ty.clone());
            checker.each_item(member, &mut |checker, item| {
                let is_match = is_named
                    && descent
                        .wanted
                        .as_ref()
                        .is_none_or(|wanted| *wanted == item.ty || *wanted == declared || wanted == declared.element());
                let matched = is_match.then(|| meet(checker, Met::Match(item.clone())));
                checker.descend(item, descent, meet).after(matched.into_iter().collect())
            })
        });
        let own = self.descend_elements(whole.clone(), descent, meet).after(vec![own]);
        subclasses.into_iter().fold(own, |otherwise, subclass| {
            let (test, object) = (self.holds(whole.clone(), &subclass), self.unbox(whole.clone(), &subclass));
            let inside = self.using_value(object, |checker, object| checker.enter(object, descent, meet));
            test.branch(inside.discard(), otherwise.discard(), ir::Type::unit())
        })
    }

    pub fn direct_subclasses(&mut self, ty: &Ty) -> Vec<Ty> {
        let can_derive = ty.class().is_some_and(|class| {
            matches!(class.kind, ClassKind::Class | ClassKind::Interface) && !self.class(class.id).modifiers.is_sealed
        });
        let declared = self
            .class_ids()
            .map(|id| self.class(id))
            .filter(|class| can_derive && !class.is_library && class.parameters.is_empty());
        let types: Vec<_> =
            declared.map(|class| class.ty.clone()).filter(|other| other.is_kind(ClassKind::Class)).collect();
        let is_direct = |other: &Ty| match self.base_of(other) {
            Some(base) if base == *ty => true,
            base => {
                ty.is_kind(ClassKind::Interface)
                    && self.ancestors(other).contains(ty)
                    && base.is_none_or(|base| !self.ancestors(&base).contains(ty))
            }
        };
        types.into_iter().filter(is_direct).collect::<Vec<_>>()
    }

    fn deliver_met(&mut self, met: Met, descent: &Rc<Descent>, entered: &Value) -> Expr {
        let object = match met {
            Met::Match(value) => return self.yield_into(value, &descent.element),
            Met::Class(object) if descent.fruitful.contains(&object.ty) => object,
            Met::Class(object) => return Expr::unit(object.span()),
        };
        let (ty, span, shared) = (object.ty.clone(), object.span(), descent.clone());
        let filter = descent.wanted.as_ref().map_or(String::new(), |wanted| format!("{wanted}::"));
        let name = format!("{ty}...{filter}{}", descent.name.as_deref().unwrap_or("*"));
        let is_new = ty.is_object().then(|| {
            self.call_library("__Enter", &[], vec![entered.clone(), Value::new(Ty::Object, object.code.clone())], span)
                .code
        });
        let arguments = vec![object, entered.clone()];
        let below = self.call_generated(
            &name,
            &[],
            arguments,
            &Ty::sequence(descent.element.clone()),
            span,
            move |checker, values| {
                // The walk sees the types as the user's code did, with its type parameters still opaque.
                checker.body.substitution = shared.substitution.clone();
                let object = Value::fresh(ty, values[0].code.clone());
                checker
                    .enter(object, &shared, &mut |checker, met| checker.deliver_met(met, &shared, &values[1]))
                    .discard()
            },
        );
        is_new.into_iter().fold(below.code.spliced(), |code, is_new| is_new.then(code))
    }
}
