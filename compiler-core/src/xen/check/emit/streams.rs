//! Code that reads streams and collections, and yields into streams.

use crate::xen::check::call::{Candidate, Receiver};
use crate::xen::check::prelude::*;

pub type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Checker<'a>, Value) -> Expr;

impl<'a> Checker<'a> {
    /// What `foreach` sees in an array, a string or a collection.
    pub fn element_type(&mut self, ty: &Ty) -> Option<Ty> {
        match ty {
            Ty::Array(element) => Some((**element).clone()),
            Ty::String => Some(Ty::Char),
            _ => {
                let Candidate { method, owner } = self.items_method(ty)?;
                let item = &method.result.element().members().first()?.ty;
                Some(self.substitution_for(&method, owner.as_ref(), &[]).apply(item))
            }
        }
    }

    /// A library collection streams its elements in tuples, which keep nulls and streams as they are.
    fn items_method(&mut self, ty: &Ty) -> Option<Candidate> {
        matches!(ty, Ty::Class(_) | Ty::Parameter(_)).then(|| self.method_candidates(ty, "__Items").pop())?
    }

    /// The element type that a value has as a stream. A string is one element here.
    pub fn stream_element(&mut self, ty: &Ty) -> Ty {
        let inner = self.element_type(ty.element()).filter(|_| *ty.element() != Ty::String && !ty.is_sequence());
        Ty::sequence(inner.unwrap_or(if *ty == Ty::Null { Ty::Object } else { ty.clone() })).element().clone()
    }

    /// A value as the source of a query or a path. Arrays and collections give their elements.
    pub fn as_stream(&mut self, value: Value) -> Value {
        if value.ty.is_sequence() || value.ty.is_error() {
            return value;
        }
        let (element, span, mut steps) = (self.stream_element(&value.ty), value.span(), Vec::new());
        let value = self.spill(value, &mut steps);
        let is_collection = *value.ty.element() != Ty::String && self.element_type(value.ty.element()).is_some();
        let body = if is_collection { self.yield_elements(value, &element) } else { self.yield_into(value, &element) };
        self.stage("elements", &element, body, span).after(steps)
    }

    /// Yields each element of a stable array, string or collection. Null has none.
    pub fn yield_elements(&mut self, collection: Value, element: &Ty) -> Expr {
        let is_null = self.null_test(&collection);
        let collection = if matches!(collection.ty, Ty::Stream(..)) { self.held(collection) } else { collection };
        let code = self.each_element(Value { is_fresh: true, ..collection }, &mut |checker, item| {
            checker.yield_into(item, element)
        });
        is_null.into_iter().fold(code, |code, is_null| is_null.negated().then(code))
    }

    /// Runs `visit`, which is called exactly once, on each element of anything that `foreach` accepts.
    pub fn each_element(&mut self, source: Value, visit: Visit<'_, 'a>) -> Expr {
        let span = source.span();
        match &source.ty {
            Ty::Error => visit(self, source),
            Ty::Stream(Wrapper::Sequence, element) => {
                let (local, item) = self.temporary(element, span);
                // A generic stream may hold anything, but no other holds null.
                let body = visit(self, Value { is_fresh: !element.is_generic(), ..item });
                source.code.for_each(local, body)
            }
            Ty::Array(_) | Ty::String => {
                let source = self.dereference(source);
                self.using_value(source, |checker, source| checker.each_index(source, visit))
            }
            ty => match self.items_method(ty) {
                Some(items) => {
                    let ty =
                        self.substitution_for(&items.method, items.owner.as_ref(), &[]).apply(&items.method.result);
                    let stream =
                        Value::new(ty, self.invoke(&items, &[], Some(Receiver::new(source)), Vec::new(), span));
                    self.each_element(stream, &mut |checker, item| {
                        let element = checker.part(item, 0);
                        visit(checker, element)
                    })
                }
                None => {
                    let stream = self.as_stream(source);
                    self.each_element(stream, visit)
                }
            },
        }
    }

    fn each_index(&mut self, source: Value, visit: Visit<'_, 'a>) -> Expr {
        let span = source.span();
        let ((counter, index), end) = (self.temporary(&Ty::Int, span), self.body.function.add_label());
        let is_done = index.code.clone().compare(ir::Comparison::GreaterOrEqual, self.length(source.clone()));
        let mut steps = vec![is_done.then(Expr::unit(span).exit(end))];
        let element = self.element_at(source, index.code.clone());
        let element = self.spill(element, &mut steps);
        steps.push(visit(self, element).discard());
        steps.push(index.code.arithmetic(ir::Arithmetic::Add, Expr::int(1, span)).store(counter));
        Expr::block(steps, span).repeat().labeled(end, ir::Type::unit()).after(vec![Expr::int(0, span).store(counter)])
    }

    /// Runs the code from `build` with a cursor open on the stream. `build` gets code that fetches the next element
    /// or else leaves by `end`, and that element.
    pub fn with_cursor(
        &mut self,
        stream: Value,
        end: ir::LabelId,
        build: impl FnOnce(&mut Self, Expr, Value) -> Expr,
    ) -> Expr {
        let (span, element) = (stream.span(), stream.ty.element().clone());
        let (cursor, open) = self.temporary(&Ty::Cursor(element.clone().into()), span);
        let option = ir::Type::option(self.lower(&element));
        let next = self.body.function.add_local("", option.clone());
        let fetched = self.body.function.get(next, span);
        let stop = fetched.clone().has_tag(0).then(Expr::unit(span).exit(end));
        let fetch = stop.after(vec![open.code.clone().apply(Op::Next, option).store(next)]);
        let body = build(self, fetch, Value::new(element, fetched.payload(1)));
        let opening = stream.code.apply(Op::Open, open.code.ty.clone()).store(cursor);
        body.discard().finally(open.code.apply(Op::Close, ir::Type::unit())).after(vec![opening])
    }

    /// Yields a value into a stream of `element`: a stream is spliced in, and null is dropped.
    pub fn yield_into(&mut self, value: Value, element: &Ty) -> Expr {
        let (span, target) = (value.span(), Ty::sequence(element.clone()));
        match &value.ty {
            Ty::Null | Ty::Never | Ty::Error => value.code.discard(),
            _ if element.is_error() => value.code.discard(),
            Ty::Stream(Wrapper::Sequence, _) if matches!(element, Ty::Either(_)) && value.ty != target => {
                self.each_element(value, &mut |checker, item| checker.yield_into(item, element))
            }
            Ty::Stream(Wrapper::Sequence, _) => self.coerce(value, &target).code.spliced(),
            Ty::Stream(Wrapper::Maybe, _) => {
                self.if_present(value, &Ty::Void, Expr::unit(span), |checker, held| checker.yield_into(held, element))
            }
            Ty::Stream(Wrapper::Definitely, _) => {
                let held = self.held(value);
                self.yield_into(held, element)
            }
            Ty::Either(_) if value.ty.has_stream_alternative() => {
                self.cases(value, &Ty::Void, &mut |checker, held| checker.yield_into(held, element))
            }
            ty if self.subtype(ty, element).is_none() && self.subtype(ty, &target).is_some() => {
                self.coerce(value, &target).code.spliced()
            }
            _ => self.using_value(value, |checker, value| {
                let is_null = checker.null_test(&value);
                let code = checker.coerce(value, element).code.yielded();
                is_null.into_iter().fold(code, |code, is_null| is_null.negated().then(code))
            }),
        }
    }
}
