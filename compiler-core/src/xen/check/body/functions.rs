//! The bodies of functions, methods and accessors.

use super::{Binding, Outcome, Shape};
use crate::xen::check::declare::{Code, Method, Parameter, STATIC_CONSTRUCTOR};
use crate::xen::check::lift::Place;
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub fn survey_method(&mut self, method: &Rc<Method>) {
        if !matches!(method.code, Code::Native(_) | Code::DefaultConstructor) {
            self.note_method(method.span, method);
        }
        self.in_new_body(method.site.clone(), |checker| {
            for (index, parameter) in
                method.parameters.iter().enumerate().filter(|(_, parameter)| parameter.is_optional)
            {
                let value = checker.default_argument(method, index, &parameter.ty, method.span);
                checker.coerce(value, &parameter.ty);
            }
            checker.method_body(method, Passing::Ref);
        });
    }

    /// Checks a method in the current, empty body. `this_passing` matters only for a struct.
    pub fn method_body(&mut self, method: &Rc<Method>, this_passing: Passing) -> (Vec<ir::LocalId>, Expr) {
        let owner = method.site.class.map(|class| self.class(class).ty.clone());
        let (mut parameters, mut steps) = (Vec::new(), Vec::new());
        let makes_struct =
            method.is_constructor() && owner.as_ref().is_some_and(|owner| owner.is_kind(ClassKind::Struct));
        self.body.is_constructor = method.is_constructor() || &*method.name == STATIC_CONSTRUCTOR;
        self.body.function.name = self.method_name(method).into();
        self.body.function.span = method.span;
        self.body.scopes.push(FxHashMap::default());
        match &owner {
            Some(owner) if makes_struct => {
                let value = self.default_value(owner, method.span);
                let (this, declaration) = self.declare_variable(&this_name(), value);
                self.body.this = Some(this);
                steps.push(declaration);
            }
            Some(owner) if !method.modifiers.is_static => parameters.push(self.declare_this(owner, this_passing)),
            _ => {}
        }
        if let (Code::Written(syntax), true) = (&method.code, self.is_generic_local(method)) {
            self.bind(&syntax.name, Binding::Function(method.clone()));
        }
        self.body.scopes.push(FxHashMap::default());
        parameters.extend(self.declare_parameters(method));
        if let Some(owner) = owner.as_ref().filter(|_| method.modifiers.is_static || method.is_constructor()) {
            steps.extend(self.run_static_constructor(owner, method.span));
        }
        if let Some(owner) = owner.as_ref().filter(|_| method.is_constructor()) {
            steps.push(self.with_hoisting(|checker| checker.constructor_prologue(method, owner)));
        }
        let code = self.with_fuel(method.span, |checker| checker.code_of(method, makes_struct));
        let (code, result) = match self.body.this.filter(|_| makes_struct) {
            Some(this) => {
                (self.read_variable(this, method.span).code.after(vec![code]), self.variable(this).ty.clone())
            }
            None => (code, method.result.clone()),
        };
        self.body.function.result = self.lower(&result);
        (parameters, code.after(steps))
    }

    fn is_generic_local(&mut self, method: &Method) -> bool {
        let is_it = |other: &Rc<Method>| other.id == method.id;
        !method.type_parameters().is_empty()
            && !match method.site.class {
                Some(class) => self.members(class).methods.iter().any(is_it),
                None => self.functions_named(&method.name, method.site.is_library).iter().any(is_it),
            }
    }

    fn declare_this(&mut self, owner: &Ty, passing: Passing) -> ir::LocalId {
        let is_struct = owner.is_kind(ClassKind::Struct);
        let (this, local) =
            self.declare_parameter(&this_name(), owner, if is_struct { passing } else { Passing::Value });
        if !is_struct {
            self.fix_variable(this, "`this`");
        }
        self.body.this = Some(this);
        local
    }

    fn declare_parameters(&mut self, method: &Method) -> Vec<ir::LocalId> {
        let declare = |(index, parameter): (usize, &Parameter)| {
            let span = method.written_parameters().get(index).map_or(Span::GENERATED, |written| written.name.span);
            self.declare_parameter(&ast::Name { text: parameter.name.clone(), span }, &parameter.ty, parameter.passing)
                .1
        };
        method.parameters.iter().enumerate().map(declare).collect()
    }

    fn code_of(&mut self, method: &Method, makes_struct: bool) -> Expr {
        let body = match &method.code {
            Code::Written(syntax) | Code::Local(syntax, _) => syntax.body.as_ref(),
            Code::Getter(syntax) => syntax.getter.as_ref().and_then(|accessor| accessor.body.as_ref()),
            Code::Setter(syntax) => syntax.setter.as_ref().and_then(|accessor| accessor.body.as_ref()),
            Code::DefaultConstructor | Code::Native(_) | Code::Constructs(..) => return Expr::unit(method.span),
        };
        let name = self.method_name(method);
        match body {
            Some(_) if method.modifiers.is_abstract => {
                let message = format!("`{name}` is abstract or in an interface, so it cannot have a body");
                self.fail(Diagnostic::error("bad-body", method.span, message)).code
            }
            Some(ast::Body::Block(block)) if makes_struct => {
                let outcome = Outcome::returning(Some(Ty::Void)).ending_at(self.body.function.add_label());
                self.producing(outcome, method.span, |checker| checker.block(block)).code
            }
            Some(body) => {
                let (value, is_generator) = self.function_body(body, Some(&method.result), method.span);
                self.body.function.is_generator = is_generator;
                value.code
            }
            None if method.modifiers.is_abstract => Expr::unreachable(method.span),
            None => self.automatic_accessor(method).unwrap_or_else(|| {
                let diagnostic = Diagnostic::error("bad-body", method.span, format!("`{name}` needs a body"));
                self.fail(diagnostic.hint("give it one, or mark it `abstract`")).code
            }),
        }
    }

    /// Gives the code with the result type, and whether the code is a generator's.
    pub fn function_body(&mut self, body: &ast::Body, result: Option<&Ty>, span: Span) -> (Value, bool) {
        let run = |checker: &mut Self| match body {
            ast::Body::Block(block) => checker.block(block),
            ast::Body::Expr(syntax) => checker.expression_body(syntax),
        };
        if !matches!(body, ast::Body::Block(block) if Shape::of(block).yields) {
            return (self.producing(Outcome::returning(result.cloned()), span, run), false);
        }
        let element = result.map(|result| match result {
            Ty::Stream(Wrapper::Sequence, _) | Ty::Error => result.element().clone(),
            other => {
                let diagnostic =
                    Diagnostic::error("bad-yield", span, format!("this yields, but its result is {}", other.brief()));
                self.fail(diagnostic.hint("a generator returns a `sequence<T>`")).ty
            }
        });
        let value = self.producing(Outcome::yielding(element), span, run);
        (Value::new(Ty::sequence(value.ty), value.code), true)
    }

    pub(super) fn nested_function(&mut self, method: &Rc<Method>, syntax: &ast::Method, id: ir::FuncId) {
        self.note_method(method.span, method);
        let Some(body) = &syntax.body else {
            return self.report(Diagnostic::error("bad-body", method.span, format!("`{}` needs a body", method.name)));
        };
        self.in_scope(|checker| {
            let parameters = checker.declare_parameters(method);
            let (value, is_generator) = checker.function_body(body, Some(&method.result), method.span);
            checker.define_local_function(id, &method.name, parameters, value, method.span);
            if is_generator {
                checker.make_last_generator();
            }
        });
    }

    fn automatic_accessor(&mut self, method: &Method) -> Option<Expr> {
        let members = self.members(method.site.class?);
        let (Code::Getter(syntax) | Code::Setter(syntax)) = &method.code else { return None };
        let index = members.slots.iter().position(|slot| slot.span == syntax.name.span)?;
        let place = self.own_slot(index, method.span)?;
        Some(match self.local_named("value") {
            Some(Binding::Variable(value)) => {
                let value = self.read_variable(value, method.span);
                self.write(&place, value.code)
            }
            _ => self.read(&place).code,
        })
    }

    fn own_slot(&mut self, index: usize, span: Span) -> Option<Place> {
        let this = self.variable_place(self.body.this?, span);
        let owner = this.ty.clone();
        Some(self.slot_place(this, &owner, index))
    }

    /// Whether a method of a struct may change it, and so takes `this` by reference.
    pub fn changes_this(&mut self, method: &Rc<Method>) -> bool {
        let is_user_struct = method
            .site
            .class
            .is_some_and(|class| self.class(class).ty.is_kind(ClassKind::Struct) && !method.site.is_library);
        if !is_user_struct || method.modifiers.is_static || method.is_constructor() {
            return false;
        }
        if let Some(&known) = self.emitted.changes_this.get(&method.id) {
            return known;
        }
        // A recursive call, or a very deep one, is taken to change it.
        self.emitted.changes_this.insert(method.id, true);
        let look = |checker: &mut Self| {
            checker.in_new_body(method.site.clone(), |checker| {
                checker.method_body(method, Passing::Ref);
                checker.body.this.is_some_and(|this| checker.variable(this).is_assigned)
            })
        };
        let changes = self.body.depth > 8 || self.rehearse(look).unwrap_or(true);
        self.emitted.changes_this.insert(method.id, changes);
        changes
    }
}

fn this_name() -> ast::Name {
    ast::Name { text: "this".into(), span: Span::GENERATED }
}
