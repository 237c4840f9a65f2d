//! What a member of a content type can start with, which decides each choice in validating an XML literal.

use super::form::Form;
use super::items::{Item, Node, Rest};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    /// Whether the member can take the next child, or one of the attributes.
    pub(super) fn starts(&mut self, rest: &Rest, member: &Member) -> bool {
        rest.attributes.iter().any(|(name, _)| has_attribute(member, &name.text))
            || rest.next().is_some_and(|item| self.item_starts(item, member))
    }

    pub(super) fn item_starts(&mut self, item: &Item, member: &Member) -> bool {
        if let Node::Hole(Value { ty, code, .. }) = &item.node
            && (matches!(ty, Ty::Stream(..) | Ty::Either(_)))
        {
            let held = |choice: &Ty| Item {
                node: Node::Hole(Value::new(choice.element().clone(), code.clone())),
                ..item.clone()
            };
            return ty.element().alternatives().iter().any(|choice| self.item_starts(&held(choice), member));
        }
        let ty = &member.ty;
        match (self.form(ty), &member.label, &item.node) {
            _ if member.is_attribute => false,
            (Form::Definitely(inner) | Form::Maybe(inner) | Form::Stream(inner) | Form::Collection(inner), ..) => {
                self.item_starts(item, &member.with_type(inner))
            }
            (_, Some(label), Node::Element(child)) => child.name.text == *label,
            (_, Some(label), Node::Hole(value)) if let Some((tag, _)) = plain_element(&value.ty) => *tag == **label,
            (Form::Class, _, Node::Hole(value)) => value.ty.class().is_some() && self.subtype(&value.ty, ty).is_some(),
            (_, Some(_), _) => false,
            (Form::Class, None, Node::Element(child)) => {
                self.class_of_tag(child).is_some_and(|class| self.subtype(&class, ty).is_some())
            }
            (Form::Either, ..) => {
                ty.alternatives().iter().any(|choice| self.item_starts(item, &Member::unlabelled(choice.clone())))
            }
            (Form::Group, _, Node::Hole(value)) if value.ty == *ty => true,
            (Form::Group, ..) => {
                let is_required =
                    |member: &Member| matches!(ty, Ty::Tuple(_)) && !member.is_attribute && !can_be_empty(member);
                let reach = ty.members().iter().position(is_required).map_or(ty.members().len(), |first| first + 1);
                ty.members()[..reach].iter().any(|member| self.item_starts(item, member))
            }
            (Form::Scalar(_) | Form::Enum, _, Node::Text(_)) => true,
            (Form::Scalar(_) | Form::Enum, _, Node::Hole(value)) => value.ty == Ty::Null || self.is_textual(&value.ty),
            (Form::Opaque | Form::Term(_), _, Node::Hole(value)) => self.conversion(value, ty).is_some(),
            _ => false,
        }
    }
}

fn has_attribute(member: &Member, name: &str) -> bool {
    match &member.label {
        Some(label) => member.is_attribute && **label == *name,
        None => member
            .ty
            .element()
            .alternatives()
            .iter()
            .flat_map(|choice| choice.element().members())
            .any(|member| has_attribute(member, name)),
    }
}

pub(super) fn can_be_empty(member: &Member) -> bool {
    match &member.ty {
        ty if ty.can_be_empty() => true,
        _ if member.label.is_some() => false,
        Ty::Tuple(members) | Ty::All(members) => members.iter().all(can_be_empty),
        Ty::Either(choices) => choices.iter().any(|choice| can_be_empty(&Member::unlabelled(choice.clone()))),
        ty => *ty == Ty::String,
    }
}

/// What could have come first, for a message.
pub(super) fn expectation(member: &Member) -> String {
    match (&member.label, member.ty.element()) {
        (Some(label), _) => format!("<{label}>"),
        (_, Ty::Class(class)) => format!("<{}>", class.name),
        (_, Ty::Either(choices)) => choices
            .iter()
            .map(|choice| expectation(&Member::unlabelled(choice.clone())))
            .collect::<Vec<_>>()
            .join(" or "),
        (_, ty) => ty.members().first().map_or_else(|| ty.brief(), expectation),
    }
}

/// The label and the content of what a literal with no class gives.
pub(super) fn plain_element(ty: &Ty) -> Option<(&str, &Ty)> {
    match ty {
        Ty::Tuple(members) if members.len() == 1 => Some((members[0].label.as_deref()?, &members[0].ty)),
        _ => None,
    }
}
