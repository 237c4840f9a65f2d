//! Validating an XML literal against a content type, and turning it into the code that builds that type.
//!
//! As in a file, each choice is made by the next child alone. A hole counts as whatever its type holds.

use super::form::Form;
use super::items::{Item, Node, Outcome, Rest};
use super::starts::{can_be_empty, expectation, plain_element};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn validated_element(&mut self, element: &ast::XmlElement, ty: &Ty) -> Value {
        let mut rest = self.items_of(element);
        let mut items = rest.children.iter().chain(rest.attributes.iter().map(|(_, item)| item));
        if ty.is_error() || items.any(|item| matches!(&item.node, Node::Hole(value) if value.ty.is_error())) {
            return Value::error(element.span);
        }
        let content = if self.is_textual(ty) || ty.is_sequence() { ty } else { ty.element() };
        match self.whole_content(&mut rest, content) {
            Ok(value) => self.coerce(value, ty).after(rest.steps.concat()),
            Err(diagnostic) => match self.content_type(content) {
                Some(declared) => {
                    self.fail(diagnostic.note(format!("the content of {} is {}", content.brief(), declared.brief())))
                }
                None => self.fail(*diagnostic),
            },
        }
    }

    fn whole_content(&mut self, rest: &mut Rest, ty: &Ty) -> Outcome<Value> {
        let is_class = matches!(self.form(ty), Form::Class) && !self.is_abstract(ty);
        let parts = if is_class { self.parts(ty) } else { Vec::new() };
        let mut own: Vec<_> = parts.iter().flat_map(|part| &part.slots).map(|(_, member)| member.clone()).collect();
        own.extend((!is_class).then(|| Member::unlabelled(ty.clone())));
        if !self.takes_string(&Ty::tuple(own)) {
            rest.children.retain(|item| !matches!(item.node, Node::Text(text) if text.trim().is_empty()));
        }
        let value = if is_class {
            let mut values = Vec::new();
            for part in parts {
                let members: Vec<_> = part.slots.into_iter().map(|(_, member)| member).collect();
                values.extend(self.fill_members(rest, &members, part.is_ordered)?);
            }
            self.assemble(ty, values, &mut |checker, owner, index| {
                let slot = checker.declared_slot(owner, index)?;
                checker.initial_value(owner, &slot)
            })
        } else {
            self.fill(rest, &Member::unlabelled(ty.clone()))?
        };
        rest.expect_end()?;
        match rest.attributes.first() {
            Some((name, _)) => Err(Diagnostic::error(
                "invalid-xml",
                name.span,
                format!("<{}> has no attribute `{}`", rest.element.name.text, name.text),
            )
            .into()),
            None => Ok(value),
        }
    }

    fn takes_string(&self, ty: &Ty) -> bool {
        ty.element().alternatives().iter().any(|choice| match choice.element() {
            Ty::String => true,
            group => group.members().iter().any(|member| member.label.is_none() && self.takes_string(&member.ty)),
        })
    }

    fn fill_members(&mut self, rest: &mut Rest, members: &[Member], is_ordered: bool) -> Outcome<Vec<Expr>> {
        // In an `all` group, the run of children that belong to it is dealt out to its members first.
        let mut hands = vec![Vec::new(); members.len()];
        while !is_ordered
            && let Some(child) = rest.next()
            && let Some(owner) = members.iter().position(|member| self.item_starts(child, member))
        {
            hands[owner].extend(rest.children.pop());
        }
        hands.iter_mut().for_each(|hand| hand.reverse());
        let fill = |(member, hand): (&Member, Vec<_>)| match hand.is_empty() {
            true => self.fill(rest, member),
            false => self.fill_from(rest, hand, member),
        };
        members.iter().zip(hands).map(fill).map(|value| Ok(value?.code)).collect()
    }

    /// Fills the member from these children alone, all of which it must take.
    fn fill_from<'s>(&mut self, rest: &mut Rest<'s>, children: Vec<Item<'s>>, member: &Member) -> Outcome<Value> {
        let after = std::mem::replace(&mut rest.children, children);
        let value = self.fill(rest, member)?;
        rest.expect_end()?;
        rest.children = after;
        Ok(value)
    }

    fn fill(&mut self, rest: &mut Rest, member: &Member) -> Outcome<Value> {
        let (ty, span) = (&member.ty, rest.element.span);
        if member.is_attribute
            && let Some(label) = &member.label
        {
            return self.fill_attribute(rest, label, ty);
        }
        if let Some(Item { node: Node::Hole(value), .. }) = rest.next().cloned()
            && member.label.is_none()
            && matches!(ty, Ty::Tuple(_) | Ty::All(_) | Ty::Either(_) | Ty::Stream(Wrapper::Maybe, _))
            && !self.is_textual(ty)
            && self.conversion(&value, ty).is_some()
        {
            rest.children.pop();
            return Ok(self.coerce(value, ty));
        }
        match (self.form(ty), &member.label) {
            (Form::Stream(element), _) => self.fill_repeated(rest, &member.with_type(element)),
            (Form::Collection(element), _) if self.is_readable(ty) && !matches!(element, Ty::Stream(..)) => {
                let stream = self.fill_repeated(rest, &member.with_type(element.clone()))?;
                let items = self.call_support("ToArray", &[element], vec![stream], span);
                Ok(self.collection_of(ty, items))
            }
            (_, None) if self.is_textual(ty) && (!ty.is_maybe() || self.starts(rest, member)) => {
                let is_text =
                    |checker: &mut Self, item: &Item| checker.item_starts(item, &Member::unlabelled(Ty::String));
                let run: Vec<_> = std::iter::from_fn(|| rest.children.pop_if(|item| is_text(self, item))).collect();
                if run.is_empty() && rest.next().is_some() && !self.takes_string(ty) {
                    return Err(rest.unexpected(&ty.brief()));
                }
                self.text_value(&run, ty, &format!("in <{}>", rest.element.name.text), span)
            }
            (Form::Maybe(_), _) => self.fill_optional(rest, member),
            (Form::Definitely(inner), _) => {
                let value = self.fill(rest, &member.with_type(inner))?;
                Ok(self.cast(value, ty, span))
            }
            (Form::Group, None) => {
                let members = self.fill_members(rest, ty.members(), matches!(ty, Ty::Tuple(_)))?;
                Ok(self.group(ty, members, span))
            }
            (Form::Either, None) => {
                let choices: Vec<_> = ty.alternatives().iter().cloned().map(Member::unlabelled).collect();
                let chosen = choices
                    .iter()
                    .find(|choice| self.starts(rest, choice))
                    .or_else(|| choices.iter().find(|choice| can_be_empty(choice)));
                let value = self.fill(rest, chosen.ok_or_else(|| rest.unexpected(&expectation(member)))?)?;
                Ok(self.inject(value, ty))
            }
            _ => self.fill_element(rest, member),
        }
    }

    fn fill_attribute(&mut self, rest: &mut Rest, label: &str, ty: &Ty) -> Outcome<Value> {
        let tag = &rest.element.name;
        match rest.attributes.iter().position(|(name, _)| *name.text == *label).map(|at| rest.attributes.remove(at).1) {
            Some(item) => {
                self.text_value(std::slice::from_ref(&item), ty, &format!("in attribute `{label}`"), item.span)
            }
            None if ty.can_be_empty() => Ok(self.default_value(ty, tag.span)),
            None => Err(Diagnostic::error(
                "invalid-xml",
                tag.span,
                format!("<{}> lacks the attribute `{label}`, of type {}", tag.text, ty.brief()),
            )
            .into()),
        }
    }

    /// Exactly one element: a tag, or a hole that holds an object or a literal.
    fn fill_element(&mut self, rest: &mut Rest, member: &Member) -> Outcome<Value> {
        let is_single = |item: &Item| !matches!(&item.node, Node::Hole(value) if value.ty.can_be_empty());
        let Some(item) = rest.children.pop_if(|item| is_single(item) && self.item_starts(item, member)) else {
            return Err(rest.unexpected(&expectation(member)));
        };
        let value = match item.node {
            Node::Element(child) if member.label.is_some() => self.validated_element(child, &member.ty),
            Node::Element(child) => self.xml_literal(child, None),
            Node::Hole(value) if member.label.is_some() && plain_element(value.ty.element()).is_some() => {
                let mut content = self.part(value, 0);
                if matches!(content.ty.members(), [only] if only.label.is_none())
                    && self.conversion(&content, &member.ty).is_none()
                {
                    content = self.part(content, 0);
                }
                return Ok(self.coerce(content, &member.ty));
            }
            Node::Hole(value) => return Ok(self.coerce(value, &member.ty)),
            Node::Text(text) => Value::string(text, item.span),
        };
        let value = self.coerce(value, &member.ty);
        Ok(self.spill(value, &mut rest.steps[item.position]))
    }

    fn fill_optional(&mut self, rest: &mut Rest, member: &Member) -> Outcome<Value> {
        let (ty, inner) = (&member.ty, member.with_type(member.ty.element().clone()));
        let empty = self.default_value(ty, rest.element.span);
        match rest.next().cloned() {
            _ if !self.starts(rest, &inner) => Ok(empty),
            // `<n>{m}</n>` is there only if `m` is.
            Some(Item { node: Node::Element(_), .. }) if member.label.is_some() => self.fill_element(rest, member),
            Some(ref item @ Item { node: Node::Hole(ref maybe), .. }) if maybe.ty.is_maybe() => {
                rest.children.pop();
                let mut failure = None;
                let code = self.if_present(maybe.clone(), ty, empty.code, |checker, held| {
                    let value = checker.fill_held(rest, item, held, &inner, &mut failure);
                    checker.some(value).code
                });
                failure.map_or(Ok(Value::new(ty.clone(), code)), Err)
            }
            _ => {
                let value = self.fill(rest, &inner)?;
                Ok(self.some(value))
            }
        }
    }

    /// Fills the member from one value that a hole holds.
    fn fill_held<'s>(
        &mut self,
        rest: &mut Rest<'s>,
        hole: &Item<'s>,
        held: Value,
        member: &Member,
        failure: &mut Option<Box<Diagnostic>>,
    ) -> Value {
        let mut steps = Vec::new();
        let item = Item { node: Node::Hole(self.spill(held, &mut steps)), ..hole.clone() };
        let value = self.fill_from(rest, vec![item], member).unwrap_or_else(|diagnostic| {
            *failure = Some(diagnostic);
            Value::error(hole.span)
        });
        value.after(steps)
    }

    /// A stream of as many as fit. The elements are built at once, so that they keep their identity.
    fn fill_repeated(&mut self, rest: &mut Rest, member: &Member) -> Outcome<Value> {
        let (span, mut yields, mut failure, mut before) = (rest.element.span, Vec::new(), None, usize::MAX);
        while std::mem::replace(&mut before, rest.children.len()) > rest.children.len() && self.starts(rest, member) {
            let Some(item) = rest.next().cloned() else { break };
            yields.push(match &item.node {
                Node::Hole(stream) if stream.ty.can_be_empty() || matches!(stream.ty, Ty::Either(_)) => {
                    rest.children.pop();
                    self.each_item(stream.clone(), &mut |checker, held| {
                        let value = checker.fill_held(rest, &item, held, member, &mut failure);
                        checker.yield_into(value, &member.ty)
                    })
                }
                _ => {
                    let value = self.fill(rest, member)?;
                    let last = rest.next().map_or(rest.steps.len(), |next| next.position.max(item.position + 1)) - 1;
                    let value = self.spill(value, &mut rest.steps[last]);
                    self.yield_into(value, &member.ty)
                }
            });
        }
        match failure {
            Some(diagnostic) => Err(diagnostic),
            None if yields.is_empty() => Ok(self.default_value(&Ty::sequence(member.ty.clone()), span)),
            None => Ok(self.stage("children", &member.ty, Expr::block(yields, span), span)),
        }
    }
}
