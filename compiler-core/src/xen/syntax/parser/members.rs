//! Fields, methods, constructors, operators, properties and indexers.

use std::rc::Rc;

use super::depth::Level;
use super::{Kind, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::ast::{
    Accessor, Body, ConstructorCall, Field, Member, Method, MethodKind, Modifiers, Name, Parameter, Passing, Property,
    Type, TypeKind,
};
use crate::xen::syntax::unsupported;

/// What every member starts with.
pub(super) struct Head {
    pub start: usize,
    pub modifiers: Modifiers,
    pub ty: Type,
    pub interface: Option<Type>,
    pub name: Name,
}

impl Parser<'_> {
    pub(super) fn member(&mut self, class: &Name, members: &mut Vec<Member>) {
        self.attributes();
        if self.at_type_declaration() {
            return members.push(Member::Type(self.type_declaration()));
        }
        if self.eat(Kind::Semicolon) {
            return;
        }
        let start = self.at;
        let modifiers = self.modifiers(true);
        let head = |ty, name| Head { start, modifiers, ty, interface: None, name };
        match self.kind() {
            Kind::Tilde => {
                self.unsupported(self.span(), "finalizers", "implement `IDisposable` and call it with `using`");
                return self.skip_statement();
            }
            Kind::Name if self.at_word("event") && self.at_event() => {
                self.report(unsupported(self.span(), "events", "use a field of a delegate type"));
                self.bump_keyword();
            }
            Kind::Name if self.peek(1) == Kind::LeftParen => {
                return members.push(Member::Method(self.constructor(start, modifiers, class)));
            }
            Kind::Name
                if matches!(self.current(), "implicit" | "explicit") && self.is_word(self.at + 1, "operator") =>
            {
                let name = self.take_name(Style::Keyword);
                self.bump_keyword();
                let ty = self.ty();
                return members.push(Member::Method(self.method(head(ty, name), MethodKind::Operator)));
            }
            Kind::Name | Kind::TypeWord | Kind::Struct | Kind::Delegate | Kind::LeftParen => {}
            _ => {
                self.expected("a field, a method or another member");
                return self.skip_statement();
            }
        }
        let is_attribute = self.eat_attribute();
        let ty = self.ty();
        if matches!(self.kind(), Kind::Semicolon | Kind::RightBrace) {
            self.semicolon();
            members.push(Member::Content(ty));
        } else if self.at_word("operator")
            && self.token(self.at + 1).style == Style::Operator
            && self.peek(1) != Kind::Assign
        {
            let name = self.operator_name();
            members.push(Member::Method(self.method(head(ty, name), MethodKind::Operator)));
        } else {
            let interface = self.explicit_interface();
            let name = match (self.kind(), self.peek(1)) {
                (Kind::This, Kind::LeftBracket) => self.take_name(Style::Keyword),
                (_, Kind::LeftParen | Kind::Less) => self.name(Style::Function),
                _ => self.name(Style::Property),
            };
            let head = Head { interface, ..head(ty, name) };
            match self.kind() {
                Kind::LeftParen | Kind::Less => members.push(Member::Method(self.method(head, MethodKind::Ordinary))),
                Kind::LeftBrace | Kind::Arrow => members.push(Member::Property(self.property(head))),
                Kind::LeftBracket if &*head.name.text == "this" => members.push(Member::Property(self.property(head))),
                _ => self.fields(head, is_attribute, members),
            }
        }
    }

    fn at_event(&self) -> bool {
        self.after_type(self.at + 1).is_some_and(|name| self.kind_at(name) == Kind::Name)
    }

    /// The `I.` before a member's name.
    fn explicit_interface(&mut self) -> Option<Type> {
        let start = self.at;
        let mut interface = None;
        self.chain(|p| {
            loop {
                let after = if p.peek(1) == Kind::Less { p.scan_type_arguments(p.at + 1, 0) } else { Some(p.at + 1) };
                if !p.at(Kind::Name) || after.is_none_or(|after| p.kind_at(after) != Kind::Dot) {
                    return interface;
                }
                interface = Some(p.type_segment(start, interface.map(Box::new)));
                p.bump();
                p.link(Level::Nested);
            }
        })
    }

    fn operator_name(&mut self) -> Name {
        self.bump_keyword();
        let start = self.at;
        if self.at(Kind::Greater) && self.peek(1) == Kind::Greater && self.touches_next(self.at) {
            self.bump().hugs_right = true;
        }
        self.bump();
        let span = self.since(start);
        Name { text: self.text[span.range()].into(), span }
    }

    fn fields(&mut self, head: Head, is_attribute: bool, members: &mut Vec<Member>) {
        let Head { modifiers, ty, mut name, .. } = head;
        loop {
            let value = self.initial_value();
            members.push(Member::Field(Rc::new(Field { modifiers, is_attribute, ty: ty.clone(), name, value })));
            if !self.eat(Kind::Comma) {
                return self.semicolon();
            }
            name = self.name(Style::Property);
        }
    }

    fn constructor(&mut self, start: usize, modifiers: Modifiers, class: &Name) -> Rc<Method> {
        let name = self.take_name(Style::Type);
        let void = Name { text: "void".into(), span: Span { end: name.span.start, ..name.span } };
        let ty = Type { span: void.span, kind: TypeKind::Named { qualifier: None, name: void, arguments: Vec::new() } };
        let mut kind = MethodKind::Constructor(None);
        if name.text != class.text && !class.text.is_empty() {
            self.report(
                Diagnostic::error(
                    "missing-result-type",
                    name.span,
                    format!("the method `{}` needs a result type", name.text),
                )
                .note(format!("only a constructor has none, and it would be called `{}`", class.text))
                .fix("Add void", ty.span, "void "),
            );
            kind = MethodKind::Ordinary;
        }
        self.method(Head { start, modifiers, ty, interface: None, name }, kind)
    }

    /// What follows the name of a method or a function.
    pub(super) fn method(&mut self, head: Head, mut kind: MethodKind) -> Rc<Method> {
        let mut type_parameters = self.type_parameters();
        let parameters = self.parameters();
        if let MethodKind::Constructor(call) = &mut kind
            && self.eat(Kind::Colon)
        {
            *call = self.constructor_call();
        }
        self.constraints(&mut type_parameters);
        let body = self.body();
        let Head { start, modifiers, ty: result, interface, name } = head;
        let span = self.since(start);
        Rc::new(Method { span, modifiers, kind, result, interface, name, type_parameters, parameters, body })
    }

    fn constructor_call(&mut self) -> Option<ConstructorCall> {
        let (start, to_base) = (self.at, self.at(Kind::Base));
        if !(to_base || self.at(Kind::This)) || self.peek(1) != Kind::LeftParen {
            self.expected("`base(…)` or `this(…)`");
            return None;
        }
        self.bump();
        let arguments = self.arguments(Kind::RightParen);
        Some(ConstructorCall { span: self.since(start), to_base, arguments })
    }

    /// A block, `=> e;`, or `;` for none.
    fn body(&mut self) -> Option<Body> {
        if self.eat(Kind::Semicolon) {
            None
        } else if self.eat(Kind::Arrow) {
            let value = self.expression();
            self.semicolon();
            Some(Body::Expr(Box::new(value)))
        } else {
            Some(Body::Block(self.block()))
        }
    }

    pub(super) fn parameters(&mut self) -> Vec<Parameter> {
        if !self.at(Kind::LeftParen) {
            self.expected("`(`");
            return Vec::new();
        }
        self.hug();
        self.list(Kind::RightParen, |p| p.parameter(false))
    }

    /// A lambda's parameters may leave out their types.
    pub(super) fn parameter(&mut self, in_lambda: bool) -> Parameter {
        self.attributes();
        let is_this = self.eat(Kind::This);
        let is_params = self.at_word("params") && self.peek(1).is_word() && self.eat_word("params");
        let passing = self.passing();
        let untyped = in_lambda && matches!(self.peek(1), Kind::Comma | Kind::RightParen | Kind::Arrow);
        let ty = if untyped { Type { kind: TypeKind::Var, span: self.span() } } else { self.ty() };
        let name = self.name(Style::Variable);
        let default = self.eat(Kind::Assign).then(|| self.expression());
        Parameter { passing, is_params, is_this, ty, name, default }
    }

    pub(super) fn passing(&mut self) -> Passing {
        if self.at(Kind::In) && self.peek(1).is_word() {
            self.report(unsupported(self.span(), "`in` parameters", "pass it by value"));
            self.bump();
        }
        if self.eat(Kind::Ref) {
            Passing::Ref
        } else if self.eat(Kind::Out) {
            Passing::Out
        } else {
            Passing::Value
        }
    }

    fn property(&mut self, head: Head) -> Rc<Property> {
        let mut parameters = Vec::new();
        if self.at(Kind::LeftBracket) {
            self.hug();
            parameters = self.list(Kind::RightBracket, |p| p.parameter(false));
        }
        let (mut getter, mut setter, mut value) = (None, None, None);
        if self.at(Kind::Arrow) {
            let start = self.at;
            let body = self.body();
            getter = Some(Accessor { span: self.since(start), access: None, body });
        } else {
            self.braced(|p| p.accessor(&mut getter, &mut setter));
            if self.at(Kind::Assign) {
                value = self.initial_value();
                self.semicolon();
            }
        }
        let Head { start, modifiers, ty, interface, name } = head;
        Rc::new(Property { span: self.since(start), modifiers, ty, interface, name, parameters, getter, setter, value })
    }

    fn accessor(&mut self, getter: &mut Option<Accessor>, setter: &mut Option<Accessor>) {
        let start = self.at;
        let access = self.is_modifier(start).then(|| self.modifiers(false).access);
        let slot = match self.current() {
            "get" if getter.is_none() => getter,
            "set" | "init" if setter.is_none() => setter,
            _ => {
                self.expected("one `get` and at most one `set`");
                return self.skip_statement();
            }
        };
        self.bump_keyword();
        let body = self.body();
        *slot = Some(Accessor { span: self.since(start), access, body });
    }
}
