//! `e[…]`: a tuple position, an element, an indexer or a filter.

use crate::xen::check::call::{Candidate, Choice, Operand, Receiver};
use crate::xen::check::declare::INDEXER;
use crate::xen::check::lift::{Accessors, Place, Places, stage_name};
use crate::xen::check::prelude::*;

enum Indexing<'s> {
    Position(usize),
    Element(Expr),
    /// The choice is of a getter, or of a setter without its value where there is no getter.
    Indexer(Choice, Vec<Operand<'s>>),
    Filter(&'s ast::Expr),
    Failed,
}

impl Checker<'_> {
    pub(super) fn index(&mut self, target: &ast::Expr, arguments: &[ast::Argument], span: Span) -> Value {
        let receiver = self.receiver(target);
        let (is_exact, value) = (receiver.is_base, receiver.into_value());
        let value = if matches!(value.ty, Ty::Stream(Wrapper::Definitely, _)) { self.held(value) } else { value };
        match self.indexing(&value.ty, arguments, span) {
            Indexing::Position(index) => self.part(value, index),
            Indexing::Element(index) => {
                let array = self.dereference(value.at(span));
                self.element_at(array, index)
            }
            Indexing::Indexer(choice, _) if choice.candidate.method.result == Ty::Void => {
                self.fail(Diagnostic::error("no-getter", span, "this indexer has no getter"))
            }
            Indexing::Indexer(choice, operands) => {
                self.call_choice(&choice, Some(Receiver { is_exact, ..Receiver::new(value) }), operands, span)
            }
            Indexing::Filter(condition) => self
                .indexed_filter(value, target, condition, span)
                .unwrap_or_else(|source| self.filter(*source, condition, span)),
            Indexing::Failed => Value::error(span),
        }
    }

    pub fn index_places(&mut self, whole: Place, is_exact: bool, arguments: &[ast::Argument], span: Span) -> Places {
        let mut steps = Vec::new();
        let place = match self.indexing(&whole.ty, arguments, span) {
            Indexing::Position(index) => self.position_place(whole, index).at(span),
            Indexing::Element(index) => {
                let array = self.settled(whole.at(span), &mut steps);
                Place::element(self.read(&array), self.spill(Value::new(Ty::Int, index), &mut steps).code, span)
            }
            Indexing::Indexer(choice, operands) => {
                let (receiver, count) = (self.settled(whole, &mut steps), operands.len());
                let indices = self.arguments(&choice, operands, Some(&mut steps), span);
                let types: Vec<_> = indices.iter().map(|index| index.ty.clone()).collect();
                let [getter, setter] = ["get", "set"]
                    .map(|prefix| self.accessor_named(&receiver.ty, &format!("{prefix} {INDEXER}"), &types));
                let value =
                    setter.as_ref().and_then(|setter| setter.method.parameters.get(count)).filter(|_| getter.is_none());
                let ty = value.map_or(choice.result.clone(), |value| choice.substitution.apply(&value.ty));
                Place::accessors(ty, Accessors { getter, setter, receiver: Some(receiver), is_exact, indices }, span)
            }
            Indexing::Filter(condition) => {
                let value = self.read(&whole);
                let filtered = self.filter(value, condition, span);
                return self.temporary_places(filtered);
            }
            Indexing::Failed => return self.temporary_places(Value::error(span)),
        };
        Places::One(place).after(steps)
    }

    fn indexing<'s>(&mut self, ty: &Ty, arguments: &'s [ast::Argument], span: Span) -> Indexing<'s> {
        let indexers = self.indexers(ty);
        let only = if let [only] = arguments { Some(&only.value) } else { None };
        if ty.is_error() {
            return Indexing::Failed;
        }
        let has_positions = matches!(ty, Ty::Array(_) | Ty::String | Ty::Tuple(_));
        if indexers.is_empty() && !has_positions {
            return only.map_or_else(|| self.cannot_index(ty, span), Indexing::Filter);
        }
        let errors = match self.attempt(|checker| checker.operands(arguments)) {
            Err(errors) => errors,
            Ok(mut operands) => {
                let is_condition = only.is_some() && operands[0].ty().is_some_and(|ty| *ty.element() == Ty::Bool);
                return match (self.choose(&indexers, &[], &operands), only) {
                    (Ok(choice), _) if !has_positions => Indexing::Indexer(choice, operands),
                    (_, Some(condition)) if is_condition => Indexing::Filter(condition),
                    (_, Some(_)) if has_positions => self.position(ty, operands.remove(0).into_value()),
                    _ if has_positions => self.cannot_index(ty, span),
                    _ => {
                        self.report_unfit(&indexers, &[], &operands, span);
                        Indexing::Failed
                    }
                };
            }
        };
        // Names that mean nothing here may be `it` or its members.
        use ast::ExprKind::{Binary, Unary};
        let may_be_condition = |syntax: &&ast::Expr| {
            matches!(syntax.kind, Unary(ast::UnaryOp::Not, _))
                || matches!(syntax.kind, Binary(operator, ..) if is_test(operator))
                || self
                    .rehearse(|checker| checker.filter(Value::new(ty.clone(), Expr::unreachable(span)), syntax, span))
                    .is_some()
        };
        only.filter(may_be_condition).map(Indexing::Filter).unwrap_or_else(|| {
            self.diagnostics.extend(errors);
            Indexing::Failed
        })
    }

    fn indexers(&mut self, ty: &Ty) -> Vec<Candidate> {
        let getters = self.method_candidates(ty, &format!("get {INDEXER}"));
        if !getters.is_empty() {
            return getters;
        }
        let mut setters = self.method_candidates(ty, &format!("set {INDEXER}"));
        setters.iter_mut().for_each(|setter| drop(Rc::make_mut(&mut setter.method).parameters.pop()));
        setters
    }

    fn position<'s>(&mut self, ty: &Ty, index: Value) -> Indexing<'s> {
        let Ty::Tuple(members) = ty else {
            let index = if index.ty == Ty::Long {
                self.call_library("__LongIndex", &[], vec![index], Span::GENERATED)
            } else {
                index
            };
            return Indexing::Element(self.coerce(index, &Ty::Int).code);
        };
        let message = match index.constant() {
            _ if index.ty.is_error() => return Indexing::Failed,
            Some(&ir::Const::Int(position)) if (0..members.len() as i32).contains(&position) => {
                return Indexing::Position(position as usize);
            }
            Some(ir::Const::Int(position)) => format!("{} has no member at position {position}", ty.brief()),
            _ => "a tuple's members are numbered by constants, because each has its own type".into(),
        };
        self.report(Diagnostic::error("bad-position", index.span(), message));
        Indexing::Failed
    }

    fn cannot_index<'s>(&mut self, ty: &Ty, span: Span) -> Indexing<'s> {
        self.report(Diagnostic::error("bad-index", span, format!("{} cannot be indexed like this", ty.brief())));
        Indexing::Failed
    }

    fn filter(&mut self, source: Value, condition: &ast::Expr, span: Span) -> Value {
        let (name, mut steps) = (stage_name(self.input.sources.text(span).unwrap_or("filter")), Vec::new());
        let (is_maybe, source) = (source.ty.is_maybe(), self.as_stream(source));
        let source = self.spill(source, &mut steps);
        let element = source.ty.element().clone();
        let stage = self.lazy_stage(&name, span, |checker| {
            let code = checker.each_element(source, &mut |checker, item| {
                let (it, declaration) = checker.declare_it(item.clone());
                checker.body.filters.push(it);
                let test = checker.with_hoisting(|checker| checker.filter_condition(condition, is_maybe));
                checker.body.filters.pop();
                test.then(item.code.yielded()).after(vec![declaration])
            });
            Value::new(element, code)
        });
        stage.after(steps)
    }

    fn filter_condition(&mut self, syntax: &ast::Expr, is_maybe: bool) -> Expr {
        let value = self.operand_value(syntax);
        if !matches!(value.ty, Ty::Int | Ty::Long) {
            return self.truth(value);
        }
        let diagnostic = Diagnostic::error(
            "bad-index",
            syntax.span,
            "this has no positions: `[…]` here is a filter, which takes a condition",
        );
        let hint = if is_maybe {
            "a position is never lifted: cast the `maybe` first, or use `?[…]`"
        } else {
            "`ElementAt(stream, n)` gives the element at a position"
        };
        self.fail(diagnostic.hint(hint)).code
    }
}

fn is_test(operator: ast::BinaryOp) -> bool {
    use ast::BinaryOp::*;
    matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | And | Or)
}
