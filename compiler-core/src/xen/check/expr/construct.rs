//! `new` for classes and structs.

use crate::xen::check::call::{CallSite, Candidate, Choice, Operand, Receiver};
use crate::xen::check::declare::{CONSTRUCTOR, Code, Method, Parameter};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn new_expression(
        &mut self,
        written: &ast::Type,
        arguments: &[ast::Argument],
        initializer: Option<&[ast::Initializer]>,
        span: Span,
    ) -> Value {
        let ty = self.written_type(written);
        let made = match (&ty, arguments) {
            (Ty::Delegate(_), [only]) => self.expr_to(&only.value, &ty),
            _ => self.construct(&ty, written.span, CallSite { arguments, span }),
        };
        if arguments.is_empty() {
            self.check_definite_slots(&ty, initializer.unwrap_or_default(), written.span);
        }
        match initializer {
            Some(items) if !made.ty.is_error() => self.initialised(made, items, span),
            _ => made,
        }
    }

    fn construct(&mut self, ty: &Ty, name_span: Span, site: CallSite) -> Value {
        let operands = self.operands(site.arguments);
        let constraints = self.constraints(ty);
        let problem = match ty {
            Ty::Error => return self.abandon(&operands, site.span),
            Ty::Object if operands.is_empty() => return self.instantiate(ty, Vec::new(), site.span),
            Ty::Parameter(_) if (constraints.has_constructor || constraints.is_struct) && operands.is_empty() => {
                return self.construct_parameter(ty, site.span);
            }
            Ty::Parameter(_) => "it needs the constraint `new()`, and takes no arguments",
            Ty::Class(class) if class.kind == ClassKind::Interface => "it is an interface",
            Ty::Class(class) if self.class(class.id).modifiers.is_abstract => "it is abstract",
            Ty::Class(class) if self.class(class.id).modifiers.is_static => "it is static",
            _ if operands.is_empty() && !ty.is_reference() && !ty.is_kind(ClassKind::Struct) => {
                return self.default_value(ty, site.span);
            }
            _ => "",
        };
        let candidates = self.constructors(ty, &operands);
        if !problem.is_empty() || candidates.is_empty() {
            let reason = if problem.is_empty() { "it has no constructor" } else { problem };
            self.report(Diagnostic::error(
                "cannot-construct",
                name_span,
                format!("{} cannot be made with `new`: {reason}", ty.brief()),
            ));
            return self.abandon(&operands, site.span);
        }
        let name = ast::Name { text: CONSTRUCTOR.into(), span: name_span };
        let made = self.call_functions(&candidates, &name, &[], operands, site);
        Value { is_fresh: made.ty == *ty, ..made }
    }

    /// Each constructor as a function that gives the new value, so that its arguments lift like any others.
    fn constructors(&mut self, ty: &Ty, operands: &[Operand]) -> Vec<Candidate> {
        if *ty == Ty::String {
            return self.candidates_in(ty, "__New");
        }
        let mut candidates = Vec::new();
        for declared in self.candidates_in(ty, CONSTRUCTOR) {
            let (made, constructor) = (ty.clone(), declared.clone());
            let build = move |checker: &mut Checker, values: Vec<Value>, span| {
                checker.run_constructor(&made, &constructor, values, span)
            };
            let result = self.class_of(ty).map_or(Ty::Error, |(id, _)| self.class(id).ty.clone());
            let modifiers = ast::Modifiers { is_static: true, ..declared.method.modifiers };
            let code = Code::Constructs(Rc::new(build), declared.method.clone());
            candidates.push(Candidate {
                method: Rc::new(Method { result, modifiers, code, ..Method::clone(&declared.method) }),
                ..declared
            });
        }
        let takes_content = operands.len() == 1
            && (self.has_declared_content(ty)
                || matches!(operands[0].syntax.map(|syntax| &syntax.kind), Some(ast::ExprKind::Tuple { .. })));
        if let (Some(first), Some(content)) = (candidates.first(), self.content_type(ty).filter(|_| takes_content))
            && self.choose(&candidates, &[], operands).is_err()
        {
            let made = ty.clone();
            let build = move |checker: &mut Checker, mut values: Vec<Value>, span| {
                checker.with_content(&made, values.remove(0), span).code
            };
            let (parameters, code) = (vec![Parameter::plain("content", content)], Code::Native(Rc::new(build)));
            let modifiers = ast::Modifiers { is_static: true, ..Default::default() };
            let method = Method { parameters, result: ty.clone(), modifiers, code, ..Method::clone(&first.method) };
            candidates.push(Candidate { method: Rc::new(method), owner: None });
        }
        candidates
    }

    fn run_constructor(&mut self, ty: &Ty, constructor: &Candidate, values: Vec<Value>, span: Span) -> Expr {
        let arguments = values.into_iter().map(|value| value.code).collect();
        if ty.is_kind(ClassKind::Struct) {
            return self.invoke(constructor, &[], None, arguments, span);
        }
        let object = self.instantiate(ty, Vec::new(), span);
        self.using_value(object, |checker, object| {
            let call = checker.invoke(constructor, &[], Some(Receiver::exact(object.clone())), arguments, span);
            object.code.after(vec![call])
        })
    }

    /// `new T()`.
    fn construct_parameter(&mut self, ty: &Ty, span: Span) -> Value {
        let real = self.concrete(ty);
        let constructors = self.candidates_in(&real, CONSTRUCTOR);
        let code = match self.choose(&constructors, &[], &[]).ok().filter(|_| real.class().is_some()) {
            Some(Choice { candidate, .. }) => self.run_constructor(&real, &candidate, Vec::new(), span),
            None if real == Ty::Object => self.instantiate(&real, Vec::new(), span).code,
            None => self.default_value(ty, span).code,
        };
        Value::fresh(ty.clone(), code)
    }
}
