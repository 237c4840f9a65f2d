//! Object and collection initialisers, and what must not be left without an initial value.

use crate::xen::check::call::{CallSite, Operand};
use crate::xen::check::declare::{CONSTRUCTOR, Code};
use crate::xen::check::lift::{Place, Places};
use crate::xen::check::prelude::*;

impl Checker<'_> {
    pub(super) fn initialised(&mut self, made: Value, items: &[ast::Initializer], span: Span) -> Value {
        self.in_scope(|checker| {
            let (object, declaration) = checker.declare_variable(&ast::Name { text: "".into(), span }, made);
            let place = checker.variable_place(object, span);
            let steps =
                [declaration].into_iter().chain(items.iter().map(|item| checker.initialise(&place, item))).collect();
            Value { is_fresh: true, ..checker.read(&place) }.after(steps)
        })
    }

    fn initialise(&mut self, object: &Place, item: &ast::Initializer) -> Expr {
        match item {
            ast::Initializer::Member(name, value) => self.initialise_member(object, name, value),
            ast::Initializer::Index(arguments, value) => {
                let places = self.index_places(object.clone(), false, arguments, value.span);
                self.initialise_place(places, value)
            }
            ast::Initializer::Add(span, arguments) => {
                let operands = self.operands(arguments);
                self.add_to(object, operands, *span)
            }
        }
    }

    fn initialise_member(&mut self, object: &Place, name: &ast::Name, value: &ast::Expr) -> Expr {
        let places = self.member_places(Places::One(object.clone()), name, None, false, name.span);
        self.initialise_place(places, value)
    }

    /// Braces initialise the object that is already there; anything else is assigned.
    fn initialise_place(&mut self, places: Places, value: &ast::Expr) -> Expr {
        let is_object = places.ty().class().is_some();
        match (&value.kind, places.into_single()) {
            (ast::ExprKind::ArrayItems(items), Ok((mut steps, inner))) if is_object => {
                steps.extend(items.iter().map(|item| self.initialise_within(&inner, item)));
                Expr::block(steps, value.span)
            }
            (_, places) => {
                let places = places.map_or_else(|lifted| *lifted, |(steps, place)| Places::One(place).after(steps));
                self.assign_to(places, None, value, false, value.span).code
            }
        }
    }

    fn initialise_within(&mut self, object: &Place, item: &ast::Expr) -> Expr {
        if let ast::ExprKind::Assign { operator: None, target, value } = &item.kind
            && let ast::ExprKind::Name(name, _) = &target.kind
        {
            return self.initialise_member(object, name, value);
        }
        let arguments =
            if let ast::ExprKind::ArrayItems(list) = &item.kind { list } else { std::slice::from_ref(item) };
        let operands = arguments.iter().map(|argument| self.operand(argument)).collect();
        self.add_to(object, operands, item.span)
    }

    fn add_to(&mut self, collection: &Place, operands: Vec<Operand>, span: Span) -> Expr {
        let (receiver, name) = (self.read(collection).into(), ast::Name { text: "Add".into(), span });
        let site = CallSite { arguments: &[], span };
        self.quietly(|checker| checker.call_on(receiver, None, &name, &[], operands, site)).code
    }

    /// Where no constructor is written, nothing else can give a `definitely` field its value.
    pub(super) fn check_definite_slots(&mut self, ty: &Ty, items: &[ast::Initializer], span: Span) {
        for (.., slot) in self.all_slots(ty) {
            let is_listed = |item: &ast::Initializer| matches!(item, ast::Initializer::Member(name, _) if slot.member.label.as_ref() == Some(&name.text));
            if has_default(&slot.member.ty) || slot.initial.expression().is_some() || items.iter().any(is_listed) {
                continue;
            }
            let classes = self.lineage(ty).into_iter();
            let mut constructors =
                classes.flat_map(|class| self.candidates_in(&class, CONSTRUCTOR)).collect::<Vec<_>>().into_iter();
            if constructors.all(|constructor| matches!(constructor.method.code, Code::DefaultConstructor)) {
                let what = slot.member.label.map_or("its content".into(), |label| format!("`{label}`"));
                self.require_default(&slot.member.ty, &what, span);
            }
        }
    }

    pub fn require_default(&mut self, ty: &Ty, what: &str, span: Span) {
        if !has_default(ty) {
            let diagnostic = Diagnostic::error(
                "may-be-null",
                span,
                format!("{what} would start as null, which {} never is", ty.brief()),
            );
            self.report(diagnostic.hint("give it an initial value"));
        }
    }
}

fn has_default(ty: &Ty) -> bool {
    match ty {
        Ty::Stream(Wrapper::Definitely, element) => !element.is_reference() && has_default(element),
        _ => ty.members().iter().all(|member| has_default(&member.ty)),
    }
}
