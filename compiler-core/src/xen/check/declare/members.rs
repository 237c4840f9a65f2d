//! Resolves the members of a class.

use std::cell::RefCell;

use super::{
    CONSTRUCTOR, Code, Constant, ConstantSource, Initial, Members, Method, Named, Parameter, Property,
    STATIC_CONSTRUCTOR, Site, Slot, StaticField, Writable,
};
use crate::xen::check::prelude::*;

impl Members {
    fn name(&mut self, name: &Rc<str>, named: Named) {
        self.by_name.entry(name.clone()).or_default().push(named);
    }

    pub(super) fn add_method(&mut self, method: Method) {
        let method = Rc::new(method);
        self.name(&method.name, Named::Method(method.clone()));
        self.methods.push(method);
    }

    pub(super) fn add_content(&mut self, content: Ty, span: Span, written: &[ast::GroupMember]) {
        let members = if let Ty::Tuple(members) = &content {
            members.to_vec()
        } else {
            vec![Member::unlabelled(content.clone())]
        };
        for (index, member) in members.into_iter().enumerate() {
            let label = written.get(index).and_then(|member| member.label.as_ref());
            self.slots.push(Slot::plain(member, true, label.map_or(span, |label| label.span)));
        }
        self.content = Some(content);
    }

    fn add_static(&mut self, name: &Rc<str>, slot: Slot) {
        let field = Rc::new(StaticField { name: name.clone(), slot });
        self.name(name, Named::Static(field.clone()));
        self.statics.push(field);
    }
}

impl Checker<'_> {
    pub fn members(&mut self, id: ClassId) -> Rc<Members> {
        if let Some(members) = &self.class(id).members {
            return members.clone();
        }
        self.supers(id);
        let mut members = Members::default();
        if let Some(syntax) = self.class(id).syntax.clone() {
            self.resolve_members(id, &syntax, &mut members);
        }
        let members = Rc::new(members);
        self.class_mut(id).members = Some(members.clone());
        members
    }

    /// The slots that `ty` itself declares, with its type arguments filled in.
    pub fn own_slots(&mut self, ty: &Ty) -> Vec<Slot> {
        let Some((id, substitution)) = self.class_of(ty) else { return Vec::new() };
        self.members(id).slots.iter().map(|slot| filled(slot, &substitution)).collect()
    }

    /// One of `own_slots`, without making the others.
    pub fn declared_slot(&mut self, ty: &Ty, index: usize) -> Option<Slot> {
        let (id, substitution) = self.class_of(ty)?;
        self.members(id).slots.get(index).map(|slot| filled(slot, &substitution))
    }

    fn resolve_members(&mut self, id: ClassId, syntax: &ast::TypeDecl, members: &mut Members) {
        let (site, own) = (self.site_of(id), self.class(id).ty.clone());
        if let ast::TypeDeclKind::Enum(enumerators) = &syntax.kind {
            for (index, (name, _)) in enumerators.iter().enumerate() {
                let constant =
                    new_constant(name, id, ast::Access::Public, own.clone(), ConstantSource::Enumerator(index));
                members.name(&name.text, constant);
            }
        }
        for member in &syntax.members {
            match member {
                ast::Member::Content(written) => self.resolve_content(written, &site, members),
                ast::Member::Field(field) => self.resolve_field(field, id, members),
                ast::Member::Property(property) => self.resolve_property(property, id, members),
                ast::Member::Method(method) => {
                    let mut method = self.resolve_method(method, &site);
                    method.modifiers.is_abstract |= own.is_kind(ClassKind::Interface);
                    members.add_method(method);
                }
                ast::Member::Type(_) => {}
            }
        }
        let has_default = members.methods_named(CONSTRUCTOR).any(|constructor| constructor.parameters.is_empty());
        if (own.is_kind(ClassKind::Class) && members.named(CONSTRUCTOR).is_empty())
            || (own.is_kind(ClassKind::Struct) && !has_default)
        {
            let name = ast::Name { text: CONSTRUCTOR.into(), span: syntax.name.span };
            members.add_method(self.new_method(&name, ast::Modifiers::default(), site, Code::DefaultConstructor));
        }
    }

    fn resolve_content(&mut self, written: &ast::Type, site: &Site, members: &mut Members) {
        let content = self.value_type(written, site);
        if members.content.is_some() {
            let diagnostic = Diagnostic::error("duplicate-content", written.span, "a class has only one content type");
            return self.report(diagnostic.hint("put them together in a `struct{ …; …; };`"));
        }
        let labels =
            if let ast::TypeKind::Group(ast::Group::Struct, labels) = &written.kind { &labels[..] } else { &[] };
        members.add_content(content, written.span, labels);
    }

    fn resolve_field(&mut self, field: &Rc<ast::Field>, id: ClassId, members: &mut Members) {
        let (name, ast::Modifiers { access, .. }) = (&field.name, field.modifiers);
        let ty = self.value_type(&field.ty, &self.site_of(id));
        if field.modifiers.is_const {
            return members.name(&name.text, new_constant(name, id, access, ty, ConstantSource::Field(field.clone())));
        }
        let member = Member { label: Some(name.text.clone()), is_attribute: field.is_attribute, ty };
        let writable = if field.modifiers.is_readonly { Writable::InConstructor } else { Writable::By(access) };
        let slot =
            Slot { access, writable, initial: Initial::Field(field.clone()), ..Slot::plain(member, false, name.span) };
        if field.modifiers.is_static {
            members.add_static(&name.text, slot);
        } else {
            members.name(&name.text, Named::Slot(members.slots.len()));
            members.slots.push(slot);
        }
    }

    fn resolve_property(&mut self, syntax: &Rc<ast::Property>, id: ClassId, members: &mut Members) {
        let (site, name, mut modifiers) = (self.site_of(id), &syntax.name, syntax.modifiers);
        modifiers.is_abstract |= self.class(id).ty.is_kind(ClassKind::Interface);
        let ty = self.value_type(&syntax.ty, &site);
        let mut slot = None;
        if !modifiers.is_abstract
            && [&syntax.getter, &syntax.setter].into_iter().flatten().all(|accessor| accessor.body.is_none())
        {
            let by_setter = |setter: &ast::Accessor| Writable::By(setter.access.unwrap_or(modifiers.access));
            let backing = Slot {
                access: modifiers.access,
                writable: syntax.setter.as_ref().map_or(Writable::InConstructor, by_setter),
                initial: Initial::Property(syntax.clone()),
                ..Slot::plain(Member::labelled(&name.text, ty.clone()), false, name.span)
            };
            if modifiers.is_static {
                self.check_static_automatic(syntax);
                return members.add_static(&name.text, backing);
            }
            slot = Some(members.slots.len());
            members.slots.push(backing);
        } else if let Some(value) = &syntax.value {
            let diagnostic =
                Diagnostic::error("bad-signature", value.span, "only an automatic property can have an initial value");
            self.report(diagnostic.hint("give the value to a field, or set the property in a constructor"));
        }
        let interface = syntax.interface.as_ref().map(|interface| self.resolve_type(interface, &site));
        let indices = self.resolve_parameters(&syntax.parameters, &site);
        let mut accessor =
            |written: &ast::Accessor, prefix: &str, code: Code, parameters: Vec<Parameter>, result: Ty| {
                let name = ast::Name { text: format!("{prefix} {}", name.text).into(), span: name.span };
                let modifiers = ast::Modifiers { access: written.access.unwrap_or(modifiers.access), ..modifiers };
                let method = self.new_method(&name, modifiers, site.clone(), code);
                members.add_method(Method { parameters, result, interface: interface.clone(), ..method });
            };
        let with_value = indices.iter().cloned().chain([Parameter::plain("value", ty.clone())]).collect();
        if let Some(getter) = &syntax.getter {
            accessor(getter, "get", Code::Getter(syntax.clone()), indices, ty.clone());
        }
        if let Some(setter) = &syntax.setter {
            accessor(setter, "set", Code::Setter(syntax.clone()), with_value, Ty::Void);
        }
        if interface.is_none() {
            let property = Property {
                name: name.text.clone(),
                span: name.span,
                modifiers,
                ty,
                has_setter: syntax.setter.is_some(),
                slot,
            };
            members.name(&name.text, Named::Property(Rc::new(property)));
        }
    }

    pub fn resolve_method(&mut self, syntax: &Rc<ast::Method>, outer: &Site) -> Method {
        let site = Site { type_parameters: self.new_type_parameters(&syntax.type_parameters), ..outer.clone() };
        self.resolve_bounds(&site.type_parameters, &syntax.type_parameters, &site);
        let text = match syntax.kind {
            ast::MethodKind::Constructor(_) if syntax.modifiers.is_static => STATIC_CONSTRUCTOR.into(),
            ast::MethodKind::Constructor(_) => CONSTRUCTOR.into(),
            ast::MethodKind::Operator => format!("operator {}", syntax.name.text).into(),
            ast::MethodKind::Ordinary => syntax.name.text.clone(),
        };
        let name = ast::Name { text, span: syntax.name.span };
        Method {
            parameters: self.resolve_parameters(&syntax.parameters, &site),
            result: self.resolve_type(&syntax.result, &site),
            interface: syntax.interface.as_ref().map(|interface| self.resolve_type(interface, &site)),
            ..self.new_method(&name, syntax.modifiers, site, Code::Written(syntax.clone()))
        }
    }

    /// With no parameters and no result yet.
    pub fn new_method(&mut self, name: &ast::Name, modifiers: ast::Modifiers, site: Site, code: Code) -> Method {
        self.declarations.method_count += 1;
        let (id, span) = (self.declarations.method_count, name.span);
        Method {
            id,
            name: name.text.clone(),
            span,
            modifiers,
            site,
            parameters: Vec::new(),
            result: Ty::Void,
            interface: None,
            code,
        }
    }

    fn resolve_parameters(&mut self, written: &[ast::Parameter], site: &Site) -> Vec<Parameter> {
        let resolve = |(index, parameter): (usize, &ast::Parameter)| {
            let ty = self.value_type(&parameter.ty, site);
            let can_be_params = index + 1 == written.len() && matches!(ty, Ty::Array(_));
            if parameter.is_params && !can_be_params && !ty.is_error() {
                let message = "a `params` parameter must be an array, and must come last";
                self.report(Diagnostic::error("bad-parameter", parameter.name.span, message));
            }
            if parameter.passing != Passing::Value && (parameter.is_params || parameter.default.is_some()) {
                let message = "a `ref` or `out` parameter cannot be optional or `params`";
                self.report(Diagnostic::error("bad-parameter", parameter.name.span, message));
            }
            Parameter {
                passing: parameter.passing,
                is_params: parameter.is_params && can_be_params,
                is_optional: parameter.default.is_some(),
                ..Parameter::plain(&parameter.name.text, ty)
            }
        };
        written.iter().enumerate().map(resolve).collect()
    }
}

fn filled(slot: &Slot, substitution: &Substitution) -> Slot {
    Slot { member: slot.member.with_type(substitution.apply(&slot.member.ty)), ..slot.clone() }
}

fn new_constant(name: &ast::Name, owner: ClassId, access: ast::Access, ty: Ty, source: ConstantSource) -> Named {
    Named::Constant(Rc::new(Constant { name: name.clone(), owner, access, ty, source, state: RefCell::default() }))
}
