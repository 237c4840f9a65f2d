//! Where lifting ends: the members that a type has of its own.

use super::plan::{Context, retyped};
use super::{Access, Goal, How, Part, Plan, Search};
use crate::xen::check::call::{Candidate, NoChoice, Operand};
use crate::xen::check::declare::{Named, is_hidden};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Whether the goal applies to the operands just as they are.
    pub(super) fn leaf(&mut self, search: &mut Search, operands: &[Operand]) -> Result<Plan, NoChoice> {
        let operator = match search.goal {
            Goal::Function(candidates, explicit) => {
                return self
                    .choose(candidates, explicit, operands)
                    .map(|choice| Plan { ty: choice.result.clone(), how: How::Function(choice) });
            }
            Goal::Unary(operator) => self.unary_operator(operator, &operands[0]),
            Goal::Binary(operator) => self.binary_operator(operator, operands),
            Goal::Member(..) | Goal::Method(..) | Goal::Apply => None,
        };
        operator.ok_or(NoChoice::NoneFits)
    }

    pub(super) fn at_nominal(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let ty = operands[0].ty()?;
        let is_delegate_call = match search.goal {
            _ if matches!(ty, Ty::Null | Ty::Void | Ty::Never | Ty::Error) => return None,
            Goal::Member(name, _) => return self.own_member(search, operands, name, context),
            Goal::Method(name, _) => name == "Invoke" && matches!(ty, Ty::Delegate(_)),
            _ => true,
        };
        if is_delegate_call {
            let candidate = self.delegate_candidate(ty)?;
            return self.call_with(search, vec![candidate], &[], operands, false, context);
        }
        let Goal::Method(name, _) = search.goal else { return None };
        let has_methods = !self.method_candidates(ty, name).is_empty();
        let delegate = if has_methods { None } else { self.own_member(search, operands, name, context) };
        delegate.or_else(|| self.own_method(search, operands, context))
    }

    /// What a structural type has of its own, where lifting has found nothing.
    pub(super) fn at_structure(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let ty = operands[0].ty().filter(|_| !context.in_content)?;
        let (ty, access) = match (search.goal, ty) {
            (Goal::Member("value", None), Ty::Either(_)) => (Ty::Object, Access::Untagged),
            (Goal::Member("HasValue", None), Ty::Stream(Wrapper::Maybe, _)) => (Ty::Bool, Access::HasValue),
            (Goal::Member("Value", None), Ty::Stream(Wrapper::Maybe, element)) => ((**element).clone(), Access::Value),
            (Goal::Method(..), Ty::Tuple(_) | Ty::All(_)) => return self.own_method(search, operands, context),
            (Goal::Method(..), _) => return self.extension_method(search, operands, context),
            _ => return None,
        };
        Some(Plan { ty, how: How::Read(access) })
    }

    fn own_method(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let Goal::Method(name, explicit) = search.goal else { return None };
        let (statics, methods): (Vec<_>, _) = self
            .method_candidates(operands[0].ty()?, name)
            .into_iter()
            .partition(|candidate| candidate.method.modifiers.is_static);
        if let Some(Candidate { owner: Some(owner), .. }) = statics.first() {
            search.problem = Some(through_type(owner, name));
        }
        self.may_name(name).then_some(())?;
        self.call_with(search, methods, explicit, operands, true, context)
            .or_else(|| self.extension_method(search, operands, context))
    }

    fn extension_method(&mut self, search: &mut Search, operands: &[Operand], context: Context) -> Option<Plan> {
        let Goal::Method(name, explicit) = search.goal else { return None };
        let (receiver, mut candidates) = (operands[0].ty()?, Vec::new());
        for (method, owner) in self.extension_methods(name) {
            let wanted = &method.parameters[0].ty;
            // One value is a stream of one, but a method of streams is not a method of everything.
            let is_stream = receiver.is_sequence() || self.element_type(receiver).is_some();
            let is_alike = matches!(wanted, Ty::Parameter(_) | Ty::Class(_))
                || std::mem::discriminant(wanted) == std::mem::discriminant(receiver);
            let fits = if wanted.is_generic() {
                is_alike || wanted.is_sequence()
            } else {
                self.subtype(receiver, wanted).is_some()
            };
            if fits
                && (receiver.is_kind(ClassKind::Enum) || !self.constraints(wanted).is_enum)
                && (is_stream || !wanted.is_sequence())
            {
                candidates.push(Candidate { method, owner: Some(owner) });
            }
        }
        self.call_with(search, candidates, explicit, operands, false, context)
    }

    /// Lifts the arguments of a call whose receiver is settled.
    fn call_with(
        &mut self,
        search: &mut Search,
        candidates: Vec<Candidate>,
        explicit: &[Ty],
        operands: &[Operand],
        is_method: bool,
        context: Context,
    ) -> Option<Plan> {
        (!candidates.is_empty()).then_some(())?;
        let first = usize::from(is_method);
        let mut inner = Search::new(Goal::Function(&candidates, explicit));
        let mut plan = self.over_arguments(&mut inner, &operands[first..], 1 - first, context);
        if let Some(plan) = plan.as_mut().filter(|_| is_method) {
            plan.add_receiver();
        }
        search.nearest.get_or_insert((candidates, first, operands[0].ty()?.clone()));
        plan
    }

    pub fn may_name(&self, name: &str) -> bool {
        self.body.site.is_library || !is_hidden(name)
    }

    /// The nearest declaration of a name in a class or its bases, preferring one that is accessible.
    pub fn named_member(&mut self, ty: &Ty, name: &str) -> Option<(Named, Ty)> {
        let mut inaccessible = None;
        for owner in self.member_owners(ty).into_iter().filter(|_| self.may_name(name)).collect::<Vec<_>>() {
            let Some((id, _)) = self.class_of(&owner) else { continue };
            let members = self.members(id);
            let Some(named) = members.named(name).first().cloned() else { continue };
            if self.can_access(members.access_of(&named), &owner) {
                return Some((named, owner));
            }
            inaccessible.get_or_insert((named, owner));
        }
        inaccessible
    }

    /// A field or a property, or else what the content has.
    fn own_member(&mut self, search: &mut Search, operands: &[Operand], name: &str, context: Context) -> Option<Plan> {
        let ty = operands[0].ty()?;
        let (result, access) = match self.named_member(ty, name) {
            _ if name == "Length" && matches!(ty, Ty::Array(_) | Ty::String) => (Ty::Int, Access::Length),
            None | Some((Named::Method(_), _)) => return self.in_content(search, operands, name, context),
            Some((named, owner)) => {
                let (id, substitution) = self.class_of(&owner)?;
                let members = self.members(id);
                if !self.can_access(members.access_of(&named), &owner) {
                    let message = format!("`{name}` is not accessible outside {}", owner.brief());
                    search.problem = Some(
                        Diagnostic::error("inaccessible", Span::GENERATED, message)
                            .related(members.span_of(&named), "declared here"),
                    );
                    return None;
                }
                let is_plain = |modifiers: ast::Modifiers| !(modifiers.is_virtual || modifiers.is_override);
                match named {
                    Named::Slot(index) => return self.in_slot(search, operands, owner, index, context),
                    Named::Property(property) if !property.modifiers.is_static => match property
                        .slot
                        .filter(|_| is_plain(property.modifiers) || (self.body.is_constructor && !property.has_setter))
                    {
                        Some(index) => return self.in_slot(search, operands, owner, index, context),
                        None => (substitution.apply(&property.ty), Access::Property(property)),
                    },
                    _ => {
                        search.problem = Some(through_type(&owner, name));
                        return None;
                    }
                }
            }
        };
        self.through(search, operands, Plan { ty: result, how: How::Read(access) }, context)
    }

    fn in_slot(
        &mut self,
        search: &mut Search,
        operands: &[Operand],
        owner: Ty,
        index: usize,
        context: Context,
    ) -> Option<Plan> {
        let member = self.declared_slot(&owner, index)?.member;
        self.over_parts(search, operands, vec![(Part::Slot(owner, index), member)], context)
    }

    fn in_content(&mut self, search: &mut Search, operands: &[Operand], name: &str, context: Context) -> Option<Plan> {
        let ty = operands[0].ty()?;
        let class = self.member_owners(ty).into_iter().find(|owner| owner.class().is_some())?;
        let content = self.all_slots(&class).into_iter().filter(|(_, _, slot)| slot.is_content);
        let parts = content.map(|(owner, index, slot)| (Part::Slot(owner, index), slot.member)).collect();
        if let plan @ Some(_) = self.over_parts(search, operands, parts, context) {
            return plan;
        }
        let foreign = self.foreign(&class).map_or(Vec::new(), |foreign| foreign.members(self));
        let (ty, access) = match foreign.into_iter().find(|(own, _)| **own == *name) {
            Some((name, ty)) => (ty, Access::Foreign(name)),
            None if name == "content" => (self.content_type(&class)?, Access::Content),
            None => return None,
        };
        self.through(search, operands, Plan { ty, how: How::Read(access) }, context)
    }

    fn through(&mut self, search: &mut Search, operands: &[Operand], read: Plan, context: Context) -> Option<Plan> {
        let ty = read.ty.clone();
        let rest = self.at_label(search, &retyped(operands, &[0], |_| &ty), context)?;
        Some(if matches!(rest.how, How::Itself) {
            read
        } else {
            Plan { ty: rest.ty.clone(), how: How::Via(read.into(), rest.into()) }
        })
    }
}

impl Plan {
    /// Turns the plan of a function into that of a method, whose receiver comes before its arguments.
    fn add_receiver(&mut self) {
        match &mut self.how {
            How::Function(choice) => self.how = How::Method(choice.clone()),
            How::Each(indices, inner) => {
                indices.iter_mut().for_each(|index| *index += 1);
                inner.add_receiver();
            }
            How::Held(index, inner) => {
                *index += 1;
                inner.add_receiver();
            }
            How::Cases(index, plans) => {
                *index += 1;
                plans.iter_mut().flatten().for_each(Plan::add_receiver);
            }
            _ => {}
        }
    }
}

fn through_type(owner: &Ty, name: &str) -> Diagnostic {
    Diagnostic::error("static-member", Span::GENERATED, format!("`{name}` is static"))
        .hint(format!("write `{owner}.{name}`"))
}
