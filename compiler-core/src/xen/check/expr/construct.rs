//! `new`: objects, their initialisers, and arrays.

use crate::xen::check::call::{CallSite, Candidate, Choice, Operand, Receiver};
use crate::xen::check::declare::{CONSTRUCTOR, Code, Method, Parameter};
use crate::xen::check::lift::{Place, Places};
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
        let Some(initializer) = initializer.filter(|_| !made.ty.is_error()) else { return made };
        self.in_scope(|checker| {
            let (object, declaration) = checker.declare_variable(&ast::Name { text: "".into(), span }, made);
            let place = checker.variable_place(object, span);
            let steps = [declaration]
                .into_iter()
                .chain(initializer.iter().map(|item| checker.initialise(&place, item)))
                .collect();
            Value { is_fresh: true, ..checker.read(&place) }.after(steps)
        })
    }

    fn construct(&mut self, ty: &Ty, name_span: Span, site: CallSite) -> Value {
        let operands = self.operands(site.arguments);
        let constraints = self.constraints(ty);
        let problem = match ty {
            Ty::Error => return self.abandon(&operands, site.span),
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
        let code =
            match self.choose(&constructors, &[], &[]).ok().filter(|_| real.class().is_some() || real == Ty::Object) {
                Some(Choice { candidate, .. }) => self.run_constructor(&real, &candidate, Vec::new(), span),
                None => self.default_value(ty, span).code,
            };
        Value::fresh(ty.clone(), code)
    }

    fn initialise(&mut self, object: &Place, item: &ast::Initializer) -> Expr {
        let (places, syntax) = match item {
            ast::Initializer::Member(name, value) => {
                (self.member_places(Places::One(object.clone()), name, None, false, name.span), value)
            }
            ast::Initializer::Index(arguments, value) => {
                (self.index_places(object.clone(), false, arguments, value.span), value)
            }
            ast::Initializer::Add(span, arguments) => {
                let (receiver, operands) = (self.read(object).into(), self.operands(arguments));
                let name = ast::Name { text: "Add".into(), span: *span };
                return self
                    .quietly(|checker| {
                        checker.call_on(receiver, None, &name, &[], operands, CallSite { arguments, span: *span })
                    })
                    .code;
            }
        };
        self.assign_to(places, None, syntax, false, syntax.span).code
    }

    pub(super) fn new_array(
        &mut self,
        written: Option<&ast::Type>,
        lengths: &[ast::Expr],
        items: Option<&ast::Expr>,
        span: Span,
    ) -> Value {
        let ty = written.map(|ty| self.written_type(ty));
        let lengths: Vec<_> = lengths.iter().map(|length| self.array_length(length)).collect();
        match (ty, items) {
            (Some(Ty::Error), _) | (None, None) => Value::error(span),
            (ty, Some(items)) => {
                if let (Some(length), ast::ExprKind::ArrayItems(listed)) = (lengths.first(), &items.kind)
                    && length.constant() != Some(&ir::Const::Int(listed.len() as i32))
                {
                    self.report(Diagnostic::error(
                        "array-length",
                        length.span(),
                        format!("the length must be the constant {}, like the list", listed.len()),
                    ));
                }
                self.array_items(items, ty.as_ref())
            }
            (Some(ty @ Ty::Array(_)), None) => {
                let length = lengths.into_iter().next().unwrap_or(Value::error(span));
                let is_valid = matches!(length.constant(), Some(ir::Const::Int(0..)));
                let length =
                    if is_valid { length } else { self.call_library("__ArrayLength", &[], vec![length], span) };
                self.array_of_length(&ty, length.code)
            }
            (Some(ty), None) => self.new_grid(&ty, lengths, None, span),
        }
    }

    fn array_length(&mut self, syntax: &ast::Expr) -> Value {
        let length = self.operand_value(syntax);
        if length.ty == Ty::Long {
            self.call_library("__CheckedInt", &[], vec![length], syntax.span)
        } else {
            self.coerce(length, &Ty::Int)
        }
    }

    /// An array of two or three dimensions, which is a library class over a flat one.
    fn new_grid(&mut self, ty: &Ty, mut lengths: Vec<Value>, items: Option<Value>, span: Span) -> Value {
        let Some(element) = ty.children().first().map(|&element| element.clone()) else { return Value::error(span) };
        let name = format!("__NewArray{}", lengths.len());
        lengths.push(items.unwrap_or_else(|| self.default_value(&Ty::array(element.clone()), span)));
        Value { is_fresh: true, ..self.call_library(&name, &[element], lengths, span) }
    }

    pub(super) fn array_items(&mut self, syntax: &ast::Expr, expected: Option<&Ty>) -> Value {
        let (ast::ExprKind::ArrayItems(items), span) = (&syntax.kind, syntax.span) else {
            return Value::error(syntax.span);
        };
        match expected {
            Some(Ty::Array(element)) => {
                let items = items.iter().map(|item| self.expr_to(item, element).code).collect();
                self.array_of(element, items, span)
            }
            Some(ty @ Ty::Class(class)) if class.name.starts_with("__Array") => {
                self.grid_items(syntax, ty, if &*class.name == "__Array2" { 2 } else { 3 })
            }
            _ => {
                let values: Vec<_> = items.iter().map(|item| self.operand_value(item)).collect();
                let types: Vec<_> = values
                    .iter()
                    .map(|value| value.ty.clone())
                    .collect::<rustc_hash::FxHashSet<_>>()
                    .into_iter()
                    .collect();
                let Some(element) = self.common_type(&types).filter(|ty| !matches!(ty, Ty::Null | Ty::Never)) else {
                    return self.fail(
                        Diagnostic::error("cannot-infer", span, "these items have no common type")
                            .hint("write `new T[] { … }`"),
                    );
                };
                let items = values.into_iter().map(|value| self.coerce(value, &element).code).collect();
                self.array_of(&element, items, span)
            }
        }
    }

    fn grid_items(&mut self, syntax: &ast::Expr, ty: &Ty, rank: usize) -> Value {
        let (mut level, mut lengths, span) = (vec![syntax], Vec::new(), syntax.span);
        for _ in 0..rank {
            let rows: Vec<_> = level
                .iter()
                .map(|row| if let ast::ExprKind::ArrayItems(items) = &row.kind { Some(items) } else { None })
                .collect();
            let length = rows.first().copied().flatten().map_or(0, Vec::len);
            if let Some(odd) = rows.iter().position(|row| row.map(Vec::len) != Some(length)) {
                return self.fail(Diagnostic::error(
                    "array-length",
                    level[odd].span,
                    format!("expected a row of {length} items in braces"),
                ));
            }
            lengths.push(Value::new(Ty::Int, Expr::int(length as i32, span)));
            level = rows.into_iter().flatten().flatten().collect();
        }
        let element = ty.children()[0].clone();
        let items = level.into_iter().map(|item| self.expr_to(item, &element).code).collect();
        let items = self.array_of(&element, items, span);
        self.new_grid(ty, lengths, Some(items), span)
    }
}
