//! What a simple name means. In order: locals, the members of each filter's `it`, a query's columns, the enclosing
//! classes, the top level, the library.

use crate::xen::check::body::{Binding, VariableId};
use crate::xen::check::call::{Candidate, Receiver};
use crate::xen::check::declare::Named;
use crate::xen::check::lift::Place;
use crate::xen::check::prelude::*;

pub enum Meaning {
    Variable(VariableId),
    Value(Value),
    /// A member of this variable, which is `this` or a filter's `it`.
    MemberOf(VariableId),
    Static(Named, Ty),
    Functions(Vec<Candidate>),
    Type(Ty),
    Namespace,
}

/// What can stand before a dot and is not a value.
pub enum Qualifier {
    Type(Ty),
    Namespace,
}

impl Checker<'_> {
    pub fn meaning(&mut self, name: &ast::Name, arguments: &[Ty]) -> Option<Meaning> {
        let mut found = None;
        self.search_scopes(name, false, &mut |_, meaning| {
            let fits = arguments.is_empty() || matches!(meaning, Meaning::Functions(_));
            found = fits.then_some(meaning);
            fits
        });
        let is_library_function = matches!(&found, Some(Meaning::Functions(all)) if all.iter().all(|candidate| candidate.method.site.is_library && candidate.owner.is_none()));
        if found.is_some() && !is_library_function {
            return found;
        }
        let ty = self.type_named(name, arguments, &self.body.site.clone());
        ty.map(Meaning::Type).or(found).or(self.is_namespace(&name.text).then_some(Meaning::Namespace))
    }

    /// The meanings that can be called, nearest first, so that a variable `Count` does not hide the function.
    pub fn callable_meanings(&mut self, name: &ast::Name) -> Vec<Meaning> {
        let mut found = Vec::new();
        self.search_scopes(name, true, &mut |checker, meaning| {
            let is_callable = |ty: &Ty| {
                ty.is_error()
                    || ty.element().alternatives().iter().any(|choice| matches!(choice.element(), Ty::Delegate(_)))
            };
            let fits = match &meaning {
                Meaning::Variable(id) => is_callable(&checker.variable(*id).ty),
                Meaning::Value(value) => is_callable(&value.ty),
                Meaning::Static(Named::Static(field), _) => is_callable(&field.slot.member.ty),
                Meaning::Static(Named::Property(property), _) => is_callable(&property.ty),
                Meaning::MemberOf(id) => {
                    let ty = checker.variable(*id).ty.clone();
                    checker.member_plan(&ty, &name.text).is_none_or(|plan| is_callable(&plan.ty))
                }
                other => matches!(other, Meaning::Functions(_)),
            };
            let is_last = fits && !matches!(meaning, Meaning::Functions(_));
            found.extend(fits.then_some(meaning));
            is_last
        });
        found
    }

    /// Offers each meaning to `accept`, until it takes one.
    fn search_scopes(&mut self, name: &ast::Name, is_call: bool, accept: &mut dyn FnMut(&mut Self, Meaning) -> bool) {
        let text = &*name.text;
        let mut offer =
            |checker: &mut Self, meaning: Option<Meaning>| meaning.is_some_and(|meaning| accept(checker, meaning));
        let local = self
            .local_named(text)
            .or_else(|| self.top_level_named(text))
            .map(|binding| self.local_meaning(binding, name));
        if offer(self, local) {
            return;
        }
        for it in self.body.filters.clone().into_iter().rev() {
            let ty = self.variable(it).ty.clone();
            let has_method = is_call
                && self.functions_named(text, true).is_empty()
                && self.functions_named(text, false).is_empty()
                && self.member_names(&ty, false, &mut Vec::new()).contains(&name.text);
            let member =
                (has_method || self.member_plan(&ty, text).is_some()).then(|| Meaning::MemberOf(self.as_seen_here(it)));
            if offer(self, member) {
                return;
            }
        }
        let column = if is_call { None } else { self.query_column(name) };
        if offer(self, column.map(Meaning::Value)) {
            return;
        }
        let classes: Vec<_> =
            self.enclosing_classes(&self.body.site).map(|class| self.class(class).ty.clone()).collect();
        for (depth, class) in classes.into_iter().chain(self.statically_used()).enumerate() {
            let member = self.class_meaning(&class, text, self.body.this.filter(|_| depth == 0));
            if offer(self, member) {
                return;
            }
        }
        for is_library in [false, true]
            .into_iter()
            .skip(self.body.site.is_library.into())
            .filter(|_| self.may_name(text))
            .collect::<Vec<_>>()
        {
            let functions: Vec<_> = self
                .functions_named(text, is_library)
                .into_iter()
                .map(|method| Candidate { method, owner: None })
                .collect();
            if offer(self, (!functions.is_empty()).then_some(Meaning::Functions(functions))) {
                return;
            }
        }
    }

    fn local_meaning(&mut self, binding: Binding, name: &ast::Name) -> Meaning {
        if let Some(ty) = self.input.probe.and_then(|_| self.binding_type(&binding)) {
            self.note_reference(name.span, self.binding_span(&binding), || format!("{ty} {}", name.text));
        }
        match binding {
            Binding::Variable(id) => Meaning::Variable(self.as_seen_here(id)),
            Binding::Constant(value, _) if value.constant().is_some() => Meaning::Value(value),
            Binding::Constant(value, _) => Meaning::Value(self.default_value(&value.ty, name.span)),
            Binding::Function(method) => {
                let owner = method.site.class.map(|class| self.class(class).ty.clone());
                Meaning::Functions(vec![Candidate { method, owner }])
            }
        }
    }

    fn class_meaning(&mut self, class: &Ty, name: &str, this: Option<VariableId>) -> Option<Meaning> {
        let of_this = |checker: &mut Self| this.map(|this| Meaning::MemberOf(checker.as_seen_here(this)));
        match self.named_member(class, name) {
            Some((Named::Method(_), _)) => Some(Meaning::Functions(self.method_candidates(class, name))),
            Some((Named::Slot(_), _)) if this.is_some() => of_this(self),
            Some((Named::Property(property), _)) if this.is_some() && !property.modifiers.is_static => of_this(self),
            Some((named, owner)) => Some(Meaning::Static(named, owner)),
            None => this.and_then(|_| self.member_plan(class, name)).and_then(|_| of_this(self)),
        }
    }

    pub fn name(&mut self, name: &ast::Name, written: &[ast::Type], expected: Option<&Ty>) -> Value {
        self.offer_names(name);
        let arguments = self.type_arguments(written);
        match self.meaning(name, &arguments) {
            _ if name.text.is_empty() => Value::error(name.span),
            Some(Meaning::Functions(candidates)) => self.method_group(candidates, None, name, &arguments, expected),
            Some(meaning) => self.meaning_value(meaning, name, expected),
            None => {
                let diagnostic = self.unknown_name(name);
                self.fail(diagnostic)
            }
        }
    }

    pub fn meaning_value(&mut self, meaning: Meaning, name: &ast::Name, expected: Option<&Ty>) -> Value {
        let span = name.span;
        match meaning {
            Meaning::Variable(id) => self.read_variable(id, span),
            Meaning::Value(value) => value,
            Meaning::MemberOf(id) => {
                let whole = self.read_variable(id, span);
                self.member_of(whole.into(), name, None, expected, span)
            }
            Meaning::Static(Named::Constant(constant), owner) if self.can_access(constant.access, &owner) => {
                self.note_reference(span, constant.name.span, || format!("const {} {}", constant.ty, name.text));
                self.constant_value(&constant, span)
            }
            Meaning::Static(named, owner) => match self.static_places(&named, &owner, name) {
                Some((steps, place)) => self.read(&place).after(steps),
                None => self.fail(self.not_static(&named, &owner, name)),
            },
            Meaning::Functions(candidates) => self.method_group(candidates, None, name, &[], expected),
            Meaning::Type(Ty::Error) => Value::error(span),
            Meaning::Type(ty) => {
                let diagnostic =
                    Diagnostic::error("not-a-value", span, format!("{} is a type, not a value", ty.brief()));
                self.fail(if ty.class().is_some() {
                    diagnostic.hint(format!("to make one, write `new {ty}(…)`"))
                } else {
                    diagnostic
                })
            }
            Meaning::Namespace => self.fail(Diagnostic::error(
                "not-a-value",
                span,
                format!("`{}` is a namespace, not a value", name.text),
            )),
        }
    }

    fn not_static(&self, named: &Named, owner: &Ty, name: &ast::Name) -> Diagnostic {
        match named {
            Named::Static(_) | Named::Constant(_) => Diagnostic::error(
                "inaccessible",
                name.span,
                format!("`{}` is not accessible outside {}", name.text, owner.brief()),
            ),
            _ => needs_instance(&name.text, owner, name.span),
        }
    }

    /// An accessible static field or property.
    pub fn static_places(&mut self, named: &Named, owner: &Ty, name: &ast::Name) -> Option<(Vec<Expr>, Place)> {
        let (definition, steps, place) = match named {
            Named::Static(field) if self.can_access(field.slot.access, owner) => (
                field.slot.span,
                self.prepare_statics(owner, name.span),
                self.static_place(owner, &field.name, &field.slot, name.span),
            ),
            Named::Property(property) if property.modifiers.is_static => {
                let ty = self.class_of(owner)?.1.apply(&property.ty);
                (property.span, None, self.property_place(owner, &property.name, ty, None, false, name.span))
            }
            _ => return None,
        };
        self.note_reference(name.span, definition, || format!("static {} {}", place.ty, name.text));
        Some((steps.into_iter().collect(), place))
    }

    fn unknown_name(&mut self, name: &ast::Name) -> Diagnostic {
        let text = &*name.text;
        let diagnostic = Diagnostic::error("unknown-name", name.span, format!("there is nothing named `{text}` here"));
        if let Some((declared, _)) = self.top_level_variables().find(|(declared, _)| declared.text == name.text) {
            return diagnostic
                .related(declared.span, "this top-level variable is visible in top-level functions, not in classes");
        }
        if text == "it" {
            return diagnostic.hint("`it` is the current element inside `e.{ … }` and `e[…]`");
        }
        let names = self.names_in_scope().into_iter().map(|candidate| candidate.name);
        Self::unsupported_type(name).unwrap_or_else(|| diagnostic.suggest(name.span, text, names))
    }

    /// The type or namespace that `target` names, if it names one. `member` follows it after a dot.
    pub fn qualifier(&mut self, target: &ast::Expr, member: &ast::Name) -> Option<Qualifier> {
        let (name, written, outer) = match &target.kind {
            ast::ExprKind::Name(name, written) => (name, written, None),
            ast::ExprKind::Member { target, name, type_arguments } => {
                (name, type_arguments, Some(self.qualifier(target, name)?))
            }
            _ => return None,
        };
        let (arguments, site) = (self.type_arguments(written), self.body.site.clone());
        let ty = match outer {
            Some(Qualifier::Type(outer)) => self.nested_type(&outer, name, &arguments)?,
            Some(Qualifier::Namespace) => match self.type_named(name, &arguments, &site) {
                Some(ty) => ty,
                None => return self.is_namespace(&name.text).then_some(Qualifier::Namespace),
            },
            None if !self.may_be_qualifier(name, &arguments) => return None,
            None => match self.meaning(name, &arguments)? {
                Meaning::Namespace => return Some(Qualifier::Namespace),
                Meaning::Type(ty) => ty,
                // As in C#, `Colour.Red` means the type even where a member is called `Colour` too.
                _ => self
                    .quietly(|checker| checker.type_named(name, &arguments, &site))
                    .filter(|ty| self.declared_names(ty, true).contains(&member.text))?,
            },
        };
        self.offer_names(name);
        Some(Qualifier::Type(ty))
    }

    fn may_be_qualifier(&mut self, name: &ast::Name, arguments: &[Ty]) -> bool {
        self.is_namespace(&name.text)
            || self.quietly(|checker| checker.type_named(name, arguments, &checker.body.site.clone())).is_some()
    }

    pub(super) fn this(&mut self, span: Span) -> Value {
        match self.body.this {
            Some(this) => {
                let this = self.as_seen_here(this);
                self.read_variable(this, span)
            }
            None => self.fail(Diagnostic::error("needs-instance", span, "there is no `this` here")),
        }
    }

    pub(super) fn base(&mut self, span: Span) -> Value {
        match self.this(span) {
            this if this.ty.is_kind(ClassKind::Struct) => {
                self.fail(Diagnostic::error("unsupported-feature", span, "`base` is not supported in a struct"))
            }
            this if this.ty.is_error() => this,
            this => Value { ty: self.base_of(&this.ty).unwrap_or(Ty::Object), ..this },
        }
    }

    /// The receiver of an instance method that is called by its bare name.
    pub fn implicit_receiver(&mut self, Candidate { method, owner }: &Candidate, span: Span) -> Receiver {
        let owner = owner.clone().unwrap_or(Ty::Error);
        let this = self.body.this.filter(|&this| self.ancestors(&self.variable(this).ty.clone()).contains(&owner));
        let Some(this) = this.map(|this| self.as_seen_here(this)) else {
            return Receiver::new(self.fail(needs_instance(&method.name, &owner, span)));
        };
        Receiver { place: Some(self.variable_place(this, span)), ..Receiver::new(self.read_variable(this, span)) }
    }
}

pub(super) fn needs_instance(name: &str, owner: &Ty, span: Span) -> Diagnostic {
    Diagnostic::error(
        "needs-instance",
        span,
        format!("`{name}` belongs to an instance of {}, and there is none here", owner.brief()),
    )
    .hint("use it on an object, or make it `static`")
}
