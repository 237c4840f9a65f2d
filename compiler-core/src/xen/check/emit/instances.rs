//! Asks for functions, each made once: instances of methods, and code that the compiler writes for a type.

use crate::xen::check::declare::{Method, STATIC_CONSTRUCTOR, Site};
use crate::xen::check::prelude::*;

const MAX_FUNCTIONS: usize = 100_000;
const MAX_ARGUMENT_DEPTH: u32 = 40;
const MAX_ARGUMENT_SIZE: u32 = 20_000;

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Method(u32, Vec<Ty>),
    Generated(Rc<str>, Vec<Ty>),
}

impl Checker<'_> {
    /// A function that does nothing until it is defined.
    pub fn reserve_function(&mut self) -> ir::FuncId {
        if self.is_survey {
            ir::FuncId(0)
        } else {
            self.program.add_function(ir::Function::new("", Span::GENERATED, ir::Type::unit()))
        }
    }

    /// Runs `job` in a body of its own, once the current one is done.
    pub(super) fn later(&mut self, job: impl FnOnce(&mut Checker) + 'static) {
        let origin = self.body.origin;
        self.emitted.jobs.push_back(Box::new(move |checker| {
            checker.in_new_body(Site { is_library: true, ..Site::default() }, |checker| {
                checker.body.origin = origin;
                job(checker);
            });
        }));
    }

    /// The function for `key`, and whether it is new and must be defined.
    pub(super) fn function_for(&mut self, key: Key, span: Span) -> (ir::FuncId, bool) {
        if self.is_survey {
            return (ir::FuncId(0), false);
        }
        if let Some(&id) = self.emitted.functions.get(&key) {
            return (id, false);
        }
        let (Key::Method(_, types) | Key::Generated(_, types)) = &key;
        let is_growing = |ty: &Ty| ty.measure().depth > MAX_ARGUMENT_DEPTH || ty.measure().size > MAX_ARGUMENT_SIZE;
        if self.program.functions.len() > MAX_FUNCTIONS
            || (matches!(key, Key::Method(..)) && span.is_user() && types.iter().any(is_growing))
        {
            let diagnostic = Diagnostic::error("generic-expansion", span, "this generic code needs too many instances")
                .note("each set of type arguments gets its own code, so a function cannot call itself at ever larger types");
            self.report(diagnostic);
            return (ir::FuncId(0), false);
        }
        let id = self.reserve_function();
        self.emitted.functions.insert(key, id);
        (id, true)
    }

    pub fn instance(
        &mut self,
        method: &Rc<Method>,
        owner: Option<&Ty>,
        type_arguments: &[Ty],
        span: Span,
    ) -> ir::FuncId {
        let (owner, type_arguments) =
            (owner.map(|owner| self.concrete(owner)), self.body.substitution.apply_all(type_arguments));
        let (id, is_new) =
            self.function_for(Key::Method(method.id, owner.iter().chain(&type_arguments).cloned().collect()), span);
        if is_new {
            // Following generic code depth first meets the limit on arguments long before that on functions.
            let is_urgent = !method.site.is_library && !self.body.substitution.pairs().is_empty();
            let method = method.clone();
            self.later(move |checker| {
                let passing = if checker.changes_this(&method) { Passing::Ref } else { Passing::Value };
                checker.body.substitution = checker.substitution_for(&method, owner.as_ref(), &type_arguments);
                checker.body.substitution.extend(&method.site.outer_arguments);
                checker.body.site = method.site.clone();
                if span.is_user() {
                    checker.body.origin = span;
                }
                let (parameters, code) = checker.method_body(&method, passing);
                checker.finish_function(id, parameters, code);
            });
            if is_urgent {
                self.emitted.jobs.rotate_right(1);
            }
        }
        id
    }

    /// Calls a function that `build` writes, once for each `name` and set of types (`key`, arguments and result).
    /// `build` gets stable parameters, whose types have no type parameters left. If its code yields, it is a generator.
    pub fn call_generated(
        &mut self,
        name: &str,
        key: &[Ty],
        arguments: Vec<Value>,
        result: &Ty,
        span: Span,
        build: impl FnOnce(&mut Checker, Vec<Value>) -> Expr + 'static,
    ) -> Value {
        let types: Vec<_> = arguments.iter().map(|argument| argument.ty.clone()).collect();
        let id = self.generated(name, key, &types, result, build);
        let arguments = arguments.into_iter().map(|argument| argument.code).collect();
        Value::new(result.clone(), Expr::call(id, arguments, self.lower(result), span))
    }

    pub fn generated(
        &mut self,
        name: &str,
        key: &[Ty],
        parameters: &[Ty],
        result: &Ty,
        build: impl FnOnce(&mut Checker, Vec<Value>) -> Expr + 'static,
    ) -> ir::FuncId {
        let (parameters, result) = (self.body.substitution.apply_all(parameters), self.concrete(result));
        let types = [self.body.substitution.apply_all(key), parameters.clone(), vec![result.clone()]].concat();
        let name: Rc<str> = name.into();
        let (id, is_new) = self.function_for(Key::Generated(name.clone(), types), Span::GENERATED);
        if is_new {
            self.later(move |checker| {
                checker.body.function = ir::Function::new(&name, Span::GENERATED, checker.lower(&result));
                let (locals, values) = parameters.iter().map(|ty| checker.temporary(ty, Span::GENERATED)).unzip();
                let code = build(checker, values);
                checker.body.function.is_generator = result.is_sequence() && code.ty.is_unit();
                checker.finish_function(id, locals, code);
            });
        }
        id
    }

    /// Calls the library's top-level function of this name. The arguments must already have the right types,
    /// which also choose among overloads.
    pub fn call_library(&mut self, name: &str, type_arguments: &[Ty], arguments: Vec<Value>, span: Span) -> Value {
        let overloads = self.functions_named(name, true);
        let fits = |method: &&Rc<Method>| {
            let substitution = Substitution::new(method.type_parameters(), type_arguments);
            overloads.len() == 1
                || method
                    .parameters
                    .iter()
                    .map(|parameter| substitution.apply(&parameter.ty))
                    .eq(arguments.iter().map(|value| value.ty.clone()))
        };
        let Some(method) = overloads.iter().find(fits) else {
            return self.fail(Diagnostic::error("internal", span, format!("the library has no fitting `{name}`")));
        };
        let result = Substitution::new(method.type_parameters(), type_arguments).apply(&method.result);
        let id = self.instance(method, None, type_arguments, span);
        let code =
            Expr::call(id, arguments.into_iter().map(|argument| argument.code).collect(), self.lower(&result), span);
        Value::new(result, code)
    }

    /// Calls a library function that always throws.
    pub fn throw_by(&mut self, name: &str, arguments: Vec<Value>, span: Span) -> Expr {
        Expr::unreachable(span).after(vec![self.call_library(name, &[], arguments, span).code])
    }

    /// A class with a static constructor runs it before its first static method or instance.
    pub fn run_static_constructor(&mut self, owner: &Ty, span: Span) -> Option<Expr> {
        let (id, _) = self.class_of(owner)?;
        (!self.members(id).named(STATIC_CONSTRUCTOR).is_empty()).then(|| self.prepare_statics(owner, span))?
    }

    /// Static fields get their values when one is first used.
    pub fn prepare_statics(&mut self, owner: &Ty, span: Span) -> Option<Expr> {
        let (owner, (id, _)) = (self.concrete(owner), self.class_of(owner)?);
        let members = self.members(id);
        if members.named(STATIC_CONSTRUCTOR).is_empty()
            && members.statics.iter().all(|field| field.slot.initial.expression().is_none())
        {
            return None;
        }
        let is_ready = self.global("is ready", &owner, &Ty::Bool);
        let key = [owner.clone()];
        let prepare =
            self.call_generated(&format!("{owner} statics"), &key, Vec::new(), &Ty::Void, span, move |checker, _| {
                let substitution = checker.class_of(&owner).map(|(_, substitution)| substitution).unwrap_or_default();
                let span = Span::GENERATED;
                let mut steps = vec![Expr::bool(true, span).apply(Op::SetGlobal(is_ready), ir::Type::unit())];
                for field in &members.statics {
                    let mut slot = field.slot.clone();
                    slot.member.ty = substitution.apply(&slot.member.ty);
                    let global = checker.global(&field.name, &owner, &slot.member.ty);
                    steps.extend(
                        checker
                            .initial_value(&owner, &slot)
                            .map(|value| value.apply(Op::SetGlobal(global), ir::Type::unit())),
                    );
                }
                for constructor in members.methods_named(STATIC_CONSTRUCTOR) {
                    steps.push(Expr::call(
                        checker.instance(constructor, Some(&owner), &[], span),
                        Vec::new(),
                        ir::Type::unit(),
                        span,
                    ));
                }
                Expr::block(steps, span)
            });
        Some(Expr::op(Op::Global(is_ready), Vec::new(), ir::Type::Bool, span).negated().then(prepare.code))
    }
}
