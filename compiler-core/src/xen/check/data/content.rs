//! Validating an XML literal against a content type, and turning it into the code that builds that type.
//!
//! As in a file, each choice is made by the next child alone. A hole counts as whatever its type holds.

use super::form::Form;
use crate::xen::check::prelude::*;

pub(super) type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub(super) enum Node<'s> {
    Text(&'s str),
    /// Stable.
    Hole(Value),
    /// Checked once it is known what type it must have.
    Element(&'s ast::XmlElement),
}

#[derive(Clone)]
pub(super) struct Item<'s> {
    pub node: Node<'s>,
    pub span: Span,
    /// Its position in the source, among attributes and children.
    position: usize,
}

/// What is left of one element's attributes and children.
struct Rest<'s> {
    element: &'s ast::XmlElement,
    attributes: Vec<(&'s ast::Name, Item<'s>)>,
    /// Last first.
    children: Vec<Item<'s>>,
    /// For each item, the code that evaluates it. They run in the order of the source, whatever that of the type.
    steps: Vec<Vec<Expr>>,
}

impl<'s> Rest<'s> {
    fn next(&self) -> Option<&Item<'s>> {
        self.children.last()
    }

    fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let (span, found) = match self.next() {
            None => (self.element.name.span, "its end".to_owned()),
            Some(Item { node: Node::Text(text), span, .. }) => (*span, format!("the text {:?}", text.trim())),
            Some(Item { node: Node::Hole(value), span, .. }) => (*span, value.ty.brief()),
            Some(Item { node: Node::Element(child), .. }) => (child.name.span, format!("<{}>", child.name.text)),
        };
        Diagnostic::error(
            "invalid-xml",
            span,
            format!("expected {expected} in <{}>, but found {found}", self.element.name.text),
        )
        .into()
    }

    fn expect_end(&self) -> Outcome<()> {
        if self.children.is_empty() { Ok(()) } else { Err(self.unexpected("nothing more")) }
    }
}

/// The label and the content of what a literal with no class gives.
fn plain_element(ty: &Ty) -> Option<(&str, &Ty)> {
    match ty {
        Ty::Tuple(members) if members.len() == 1 => Some((members[0].label.as_deref()?, &members[0].ty)),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn validated_element(&mut self, element: &ast::XmlElement, ty: &Ty) -> Value {
        let mut rest = Rest { element, attributes: Vec::new(), children: Vec::new(), steps: Vec::new() };
        for (index, (name, node)) in element.attributes.iter().enumerate() {
            self.check_attribute_is_new(element, index);
            let item = self.item(node, &mut rest.steps);
            rest.attributes.push((name, item));
        }
        rest.children = element.children.iter().map(|node| self.item(node, &mut rest.steps)).collect();
        rest.children.reverse();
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

    fn item<'s>(&mut self, node: &'s ast::XmlNode, steps: &mut Vec<Vec<Expr>>) -> Item<'s> {
        let mut own = Vec::new();
        let (node, span) = match node {
            ast::XmlNode::Text(text, span) => (Node::Text(text), *span),
            ast::XmlNode::Element(element) => (Node::Element(element), element.span),
            ast::XmlNode::Hole(syntax) => {
                let value = self.operand_value(syntax);
                let value = if let Form::Collection(_) = self.form(&value.ty) { self.as_stream(value) } else { value };
                let value = self.spill(value, &mut own);
                (Node::Hole(Value { code: value.code.at(syntax.span), ..value }), syntax.span)
            }
        };
        steps.push(own);
        Item { node, span, position: steps.len() - 1 }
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
            && let Some(owner) = members.iter().position(|member| !member.is_attribute && self.starts(rest, member))
        {
            let Some(child) = rest.children.pop() else { break };
            hands[owner].push(child);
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

    /// Whether the member can take the next child, or one of the attributes.
    fn starts(&mut self, rest: &Rest, member: &Member) -> bool {
        rest.attributes.iter().any(|(name, _)| has_attribute(member, &name.text))
            || rest.next().is_some_and(|item| self.item_starts(item, member))
    }

    fn item_starts(&mut self, item: &Item, member: &Member) -> bool {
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

fn can_be_empty(member: &Member) -> bool {
    match &member.ty {
        ty if ty.can_be_empty() => true,
        _ if member.label.is_some() => false,
        Ty::Tuple(members) | Ty::All(members) => members.iter().all(can_be_empty),
        Ty::Either(choices) => choices.iter().any(|choice| can_be_empty(&Member::unlabelled(choice.clone()))),
        ty => *ty == Ty::String,
    }
}

/// What could have come first, for a message.
fn expectation(member: &Member) -> String {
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
