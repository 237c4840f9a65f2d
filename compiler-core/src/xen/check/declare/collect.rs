//! Gives every class and top-level function a name in its namespace.

use std::cell::RefCell;

use super::{
    Class, Code, Constraints, Foreign, Function, Members, Method, Namespace, NativeCode, Parameter, Site, Slot, Supers,
    TypeName,
};
use crate::xen::check::prelude::*;
use crate::xen::types::{ClassTy, ParameterTy};

/// The library classes that hold the members of the built-in types.
pub(super) const HOLDERS: [(&str, Ty); 8] = [
    ("Object", Ty::Object),
    ("String", Ty::String),
    ("Boolean", Ty::Bool),
    ("Char", Ty::Char),
    ("Int32", Ty::Int),
    ("Int64", Ty::Long),
    ("Single", Ty::Float),
    ("Double", Ty::Double),
];

impl Checker<'_> {
    pub fn declare_file(&mut self, file: &ast::File, is_library: bool) {
        self.declarations.namespaces.extend(file.namespaces.iter().map(|name| name.text.clone()));
        self.declarations.static_usings.extend(file.static_usings.iter().cloned());
        for syntax in &file.types {
            self.declare_type(syntax, Site { is_library, ..Site::default() });
        }
        for syntax in &file.functions {
            let function = Function { syntax: Some(syntax.clone()), is_library, method: RefCell::new(None) };
            self.namespace_mut(is_library).functions.entry(syntax.name.text.clone()).or_default().push(function.into());
        }
    }

    fn namespace_mut(&mut self, is_library: bool) -> &mut Namespace {
        if is_library { &mut self.declarations.library } else { &mut self.declarations.user }
    }

    fn declare_type(&mut self, syntax: &Rc<ast::TypeDecl>, site: Site) {
        let kind = match syntax.kind {
            ast::TypeDeclKind::Class => ClassKind::Class,
            ast::TypeDeclKind::Struct => ClassKind::Struct,
            ast::TypeDeclKind::Interface => ClassKind::Interface,
            ast::TypeDeclKind::Enum(_) => ClassKind::Enum,
            ast::TypeDeclKind::Delegate { .. } => {
                return self.name_type(&syntax.name, TypeName::Delegate(syntax.clone(), site.clone()), &site);
            }
        };
        let mut parameters = site.class.map_or(Vec::new(), |outer| self.class(outer).parameters.clone());
        parameters.extend(self.new_type_parameters(&syntax.type_parameters));
        let id = self.push_class(&syntax.name, kind, parameters);
        let class = self.class_mut(id);
        (class.modifiers, class.outer, class.is_library) = (syntax.modifiers, site.class, site.is_library);
        class.syntax = Some(syntax.clone());
        if let Some((_, ty)) = HOLDERS.iter().find(|(name, _)| site.is_library && **name == *class.name) {
            class.ty = ty.clone();
        }
        self.name_type(&syntax.name, TypeName::Class(id), &site);
        for member in &syntax.members {
            match member {
                ast::Member::Type(nested) => self.declare_type(nested, self.site_of(id)),
                ast::Member::Method(method) if method.parameters.first().is_some_and(|first| first.is_this) => {
                    let owners =
                        self.namespace_mut(site.is_library).extensions.entry(method.name.text.clone()).or_default();
                    if !owners.contains(&id) {
                        owners.push(id);
                    }
                }
                _ => {}
            }
        }
    }

    fn push_class(&mut self, name: &ast::Name, kind: ClassKind, parameters: Vec<Ty>) -> ClassId {
        let id = ClassId(self.declarations.classes.len() as u32);
        self.declarations.classes.push(Class {
            name: name.text.clone(),
            span: name.span,
            modifiers: ast::Modifiers::default(),
            ty: Ty::Class(ClassTy { id, name: name.text.clone(), kind, arguments: parameters.clone() }.into()),
            parameters,
            outer: None,
            is_library: false,
            foreign: None,
            syntax: None,
            nested: FxHashMap::default(),
            supers: None,
            members: None,
        });
        id
    }

    fn name_type(&mut self, name: &ast::Name, meaning: TypeName, site: &Site) {
        let table = match site.class {
            Some(outer) => &mut self.class_mut(outer).nested,
            None => &mut self.namespace_mut(site.is_library).types,
        };
        let meanings = table.entry(name.text.clone()).or_default();
        let earlier = meanings.clone();
        meanings.push(meaning.clone());
        let Some(twin) = earlier.iter().find(|other| self.arity(other) == self.arity(&meaning)) else { return };
        let first = match twin {
            TypeName::Class(id) => self.class(*id).span,
            TypeName::Delegate(syntax, _) => syntax.name.span,
            TypeName::Alias(_) => Span::GENERATED,
        };
        if !name.text.is_empty() {
            let message = format!("the type `{}` is declared twice", name.text);
            self.report(Diagnostic::error("duplicate-name", name.span, message).related(first, "first declared here"));
        }
    }

    pub(super) fn arity(&self, meaning: &TypeName) -> usize {
        match meaning {
            TypeName::Class(id) => self.class(*id).syntax.as_ref().map_or(0, |syntax| syntax.type_parameters.len()),
            TypeName::Delegate(syntax, _) => syntax.type_parameters.len(),
            TypeName::Alias(_) => 0,
        }
    }

    /// Their bounds are resolved later, because a bound can mention the parameters.
    pub(super) fn new_type_parameters(&mut self, written: &[ast::TypeParameter]) -> Vec<Ty> {
        let constraints = &mut self.declarations.constraints;
        let declare = |parameter: &ast::TypeParameter| {
            let ast::TypeParameter { is_class, is_struct, has_constructor, .. } = *parameter;
            constraints.push(Constraints { is_class, is_struct, has_constructor, ..Constraints::default() });
            Ty::Parameter(ParameterTy { id: constraints.len() as u32 - 1, name: parameter.name.text.clone() }.into())
        };
        written.iter().map(declare).collect()
    }

    /// Adds a class with no Xen source and no slots yet. It is not in scope until it is given to `declare_alias`.
    pub fn declare_foreign_class(&mut self, name: &ast::Name, kind: ClassKind, base: Option<Ty>) -> Ty {
        let id = self.push_class(name, kind, Vec::new());
        let class = self.class_mut(id);
        class.modifiers.is_sealed = true;
        class.supers = Some(Rc::new(Supers { base, interfaces: Vec::new() }));
        class.members = Some(Rc::default());
        class.ty.clone()
    }

    /// `hidden` slots follow the content; their labels start with `__`.
    pub fn define_foreign_class(
        &mut self,
        ty: &Ty,
        content: Option<Ty>,
        hidden: Vec<Member>,
        foreign: Rc<dyn Foreign>,
    ) {
        let Some(id) = ty.class().map(|class| class.id) else { return };
        let span = self.class(id).span;
        let mut members = Members::default();
        if let Some(content) = content {
            members.add_content(content, span, &[]);
        }
        members.slots.extend(hidden.into_iter().map(|member| Slot::plain(member, false, span)));
        let class = self.class_mut(id);
        (class.members, class.foreign) = (Some(Rc::new(members)), Some(foreign));
    }

    pub fn declare_alias(&mut self, name: &ast::Name, ty: Ty) {
        self.name_type(name, TypeName::Alias(ty), &Site::default());
    }

    /// Adds a top-level function with no Xen source. One with no parameters can be used without `()`.
    pub fn declare_native_function(
        &mut self,
        name: &ast::Name,
        parameters: Vec<Parameter>,
        result: Ty,
        code: NativeCode,
    ) {
        let modifiers = ast::Modifiers { is_static: true, ..ast::Modifiers::default() };
        let method = self.new_method(name, modifiers, Site::default(), Code::Native(code));
        let method = RefCell::new(Some(Rc::new(Method { parameters, result, ..method })));
        let function = Function { syntax: None, is_library: false, method };
        self.declarations.user.functions.entry(name.text.clone()).or_default().push(function.into());
    }

    /// Adds a static method with no Xen source to a foreign class that has just been defined.
    pub fn declare_native_member(
        &mut self,
        owner: &Ty,
        name: &ast::Name,
        parameters: Vec<Parameter>,
        result: Ty,
        code: NativeCode,
    ) {
        let Some(id) = owner.class().map(|class| class.id) else { return };
        let modifiers = ast::Modifiers { is_static: true, ..ast::Modifiers::default() };
        let method = self.new_method(name, modifiers, self.site_of(id), Code::Native(code));
        if let Some(members) = self.class_mut(id).members.as_mut().and_then(Rc::get_mut) {
            members.add_method(Method { parameters, result, ..method });
        }
    }

    /// Whether the program has a top-level type of this name.
    pub fn declares_type(&self, name: &str) -> bool {
        self.declarations.user.types.contains_key(name)
    }

    /// The top-level functions of one name, either the library's or the user's.
    pub fn functions_named(&mut self, name: &str, is_library: bool) -> Vec<Rc<Method>> {
        let functions = self.namespace_mut(is_library).functions.get(name).cloned().unwrap_or_default();
        functions.iter().filter_map(|function| self.resolve_function(function)).collect()
    }

    fn resolve_function(&mut self, function: &Function) -> Option<Rc<Method>> {
        if let (None, Some(syntax)) = (function.method.clone().into_inner(), &function.syntax) {
            let mut method = self.resolve_method(syntax, &Site { is_library: function.is_library, ..Site::default() });
            method.modifiers.is_static = true;
            function.method.replace(Some(Rc::new(method)));
        }
        function.method.borrow().clone()
    }

    pub fn function_names(&self, is_library: bool) -> Vec<Rc<str>> {
        let namespace = if is_library { &self.declarations.library } else { &self.declarations.user };
        let mut names: Vec<_> = namespace.functions.keys().cloned().collect();
        names.sort();
        names
    }

    /// The user's extension methods hide the library's.
    pub fn extension_methods(&mut self, name: &str) -> Vec<(Rc<Method>, Ty)> {
        let user = self.declarations.user.extensions.get(name).filter(|_| !self.body.site.is_library);
        let owners = user.or(self.declarations.library.extensions.get(name)).cloned().unwrap_or_default();
        let mut found = Vec::new();
        for owner in owners {
            let (members, ty) = (self.members(owner), self.class(owner).ty.clone());
            found.extend(
                members.methods_named(name).filter(|method| method.is_extension()).map(|m| (m.clone(), ty.clone())),
            );
        }
        found
    }

    pub fn extension_names(&self) -> Vec<Rc<str>> {
        self.declarations.user.extensions.keys().chain(self.declarations.library.extensions.keys()).cloned().collect()
    }

    /// The classes named by `using static`.
    pub fn statically_used(&mut self) -> Vec<Ty> {
        let names = if self.body.site.is_library { Vec::new() } else { self.declarations.static_usings.clone() };
        names.iter().filter_map(|name| self.type_named(name, &[], &Site::default())).collect()
    }
}
