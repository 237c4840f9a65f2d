//! XML literals. One whose tag names a class is validated against it; any other is a tuple labelled by its tag.

use super::form::Form;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn xml_literal(&mut self, element: &ast::XmlElement, expected: Option<&Ty>) -> Value {
        if let Some(class) = self.class_of_tag(element) {
            return self.validated_element(element, &class);
        }
        // Where a tuple with this one label is expected, it says what the element holds.
        let is_labelled = |ty: &&Ty| matches!(ty, Ty::Tuple(members) if members.len() == 1 && members[0].label.as_ref() == Some(&element.name.text));
        let (ty, content) = match expected.and_then(|ty| ty.element().alternatives().iter().find(is_labelled)) {
            Some(ty) => (ty.clone(), self.validated_element(element, &ty.members()[0].ty)),
            None => {
                let content = self.plain_content(element);
                (Ty::tuple([Member::labelled(&element.name.text, content.ty.clone())]), content)
            }
        };
        let ty = self.within_limits(ty, element.span);
        if ty.is_error() { Value::error(element.span) } else { self.group(&ty, vec![content.code], element.span) }
    }

    /// The class of the program's own that the tag names.
    pub(super) fn class_of_tag(&mut self, element: &ast::XmlElement) -> Option<Ty> {
        let is_declared = self.class_ids().map(|id| self.class(id)).any(|class| {
            class.name == element.name.text
                && !class.is_library
                && class.foreign.is_none()
                && class.parameters.is_empty()
                && !class.modifiers.is_static
        });
        let ty = is_declared.then(|| self.type_named(&element.name, &[], &self.body.site.clone()))??;
        (matches!(self.form(&ty), Form::Class) && !self.is_abstract(&ty)).then_some(ty)
    }

    /// A lone scalar is itself, as it would be in a document. Anything else is a tuple.
    fn plain_content(&mut self, element: &ast::XmlElement) -> Value {
        let mut members = Vec::new();
        for (index, (name, node)) in element.attributes.iter().enumerate() {
            self.check_attribute_is_new(element, index);
            let value = self.plain_node(node);
            members.push((Member { is_attribute: true, ..Member::labelled(&name.text, value.ty) }, value.code));
        }
        for node in &element.children {
            members.push(match node {
                ast::XmlNode::Element(child) if self.class_of_tag(child).is_none() => {
                    let content = self.plain_content(child);
                    (Member::labelled(&child.name.text, content.ty), content.code)
                }
                _ => {
                    let value = self.plain_node(node);
                    (Member::unlabelled(value.ty), value.code)
                }
            });
        }
        if let [(Member { label: None, ty, .. }, code)] = &mut members[..]
            && matches!(self.form(ty), Form::Scalar(_) | Form::Enum)
        {
            // An element whose text is null is empty, not missing.
            let can_be_null = *ty == Ty::String && !matches!(code.kind, ir::ExprKind::Const(_));
            let code = if can_be_null {
                code.take().with(Op::Concat, Expr::str("", element.span), ir::Type::Str)
            } else {
                code.take()
            };
            return Value::new(ty.clone(), code);
        }
        let (members, codes): (Vec<_>, _) = members.into_iter().unzip();
        self.group(&Ty::tuple(members), codes, element.span)
    }

    fn plain_node(&mut self, node: &ast::XmlNode) -> Value {
        match node {
            ast::XmlNode::Text(text, span) => Value::string(text, *span),
            ast::XmlNode::Element(element) => self.xml_literal(element, None),
            ast::XmlNode::Hole(syntax) => match self.operand_value(syntax) {
                value if matches!(value.ty, Ty::Null | Ty::Never) => self.coerce(value, &Ty::String),
                value => value,
            },
        }
    }

    pub(super) fn check_attribute_is_new(&mut self, element: &ast::XmlElement, index: usize) {
        let name = &element.attributes[index].0;
        if let Some((first, _)) = element.attributes[..index].iter().find(|(other, _)| other.text == name.text) {
            let diagnostic =
                Diagnostic::error("duplicate-name", name.span, format!("the attribute `{}` is given twice", name.text));
            self.report(diagnostic.related(first.span, "first here"));
        }
    }
}
