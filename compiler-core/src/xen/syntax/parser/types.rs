//! Types, type parameters and their constraints.

use super::depth::Level;
use super::{Kind, Lead, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::xen::syntax::ast::{Group, GroupMember, Name, Type, TypeKind, TypeParameter, Wrapper};
use crate::xen::syntax::unsupported;

/// For a C# type that Xen leaves out, the one to use instead.
pub fn substitute_type(name: &str) -> Option<&'static str> {
    match name {
        "byte" | "sbyte" | "short" | "ushort" => Some("int"),
        "uint" | "ulong" | "nint" | "nuint" => Some("long"),
        "decimal" => Some("double"),
        "dynamic" => Some("object"),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Type {
        self.suffixed_type(false)
    }

    /// After `is`, `as` and `was`, where a `?` or a `*` may instead be an operator.
    pub(super) fn type_in_expression(&mut self) -> Type {
        self.suffixed_type(true)
    }

    fn suffixed_type(&mut self, in_expression: bool) -> Type {
        let start = self.at;
        self.chain(|p| {
            let mut ty = p.deeper(Level::Nested, Self::primary_type);
            loop {
                let operand_follows = p.peek(1).starts_expression() && !p.ends_query_part(p.at + 1);
                let wrapper = match p.kind() {
                    Kind::LeftBracket if p.is_rank(p.at) => {
                        ty = p.array_type(start, ty, Vec::new());
                        continue;
                    }
                    _ if in_expression && operand_follows => return ty,
                    Kind::Star => Wrapper::Sequence,
                    Kind::Question => Wrapper::Maybe,
                    Kind::Bang => Wrapper::Definitely,
                    _ => return ty,
                };
                p.hug();
                p.bump().style = Style::Type;
                p.link(Level::Nested);
                ty = Type { kind: TypeKind::Stream(wrapper, Box::new(ty)), span: p.since(start) };
            }
        })
    }

    /// Takes any further `[]`. As in C#, the first is the outermost: `int[][,]` is an array of `int[,]`.
    pub(super) fn array_type(&mut self, start: usize, element: Type, mut ranks: Vec<usize>) -> Type {
        while self.is_rank(self.at) {
            self.hug();
            let open = self.at;
            self.bump();
            while self.at(Kind::Comma) {
                self.bump().hugs_right = true;
            }
            ranks.push(self.at - open);
            self.close(open, Kind::RightBracket, false);
            self.link(Level::Nested);
        }
        let span = self.since(start);
        ranks
            .into_iter()
            .rev()
            .fold(element, |element, rank| Type { kind: TypeKind::Array(Box::new(element), rank), span })
    }

    fn primary_type(&mut self) -> Type {
        let start = self.at;
        let kind = match self.kind() {
            _ if self.is_group(start) => self.group(),
            Kind::TypeWord => {
                TypeKind::Named { qualifier: None, name: self.take_name(Style::Type), arguments: Vec::new() }
            }
            Kind::Name if self.eat_word("var") => TypeKind::Var,
            Kind::Name if substitute_type(self.current()).is_some() => {
                self.unsupported_type();
                TypeKind::Error
            }
            Kind::Name => return self.named_type(),
            Kind::Delegate => self.delegate_type(),
            Kind::LeftParen if self.after_type(start).is_some() => {
                self.skip();
                let instead = "write the type as `struct{int a; string b;}`";
                self.unsupported(self.since(start), "tuple types in parentheses", instead);
                TypeKind::Error
            }
            _ => {
                self.expected("a type");
                let name = self.missing_name();
                return Type {
                    span: name.span,
                    kind: TypeKind::Named { qualifier: None, name, arguments: Vec::new() },
                };
            }
        };
        Type { kind, span: self.since(start) }
    }

    pub(super) fn unsupported_type(&mut self) {
        let (name, span) = (self.current(), self.span());
        let instead = substitute_type(name).unwrap_or_default();
        let error = unsupported(span, format!("values of type `{name}`"), &format!("use `{instead}`"));
        self.report(error.fix(format!("Change to {instead}"), span, instead));
        self.bump().style = Style::Type;
    }

    /// `A`, `A<T>` or `A.B<T>`.
    pub(super) fn named_type(&mut self) -> Type {
        let start = self.at;
        let mut qualifier = None;
        loop {
            let ty = self.type_segment(start, qualifier);
            if !self.at(Kind::Dot) || self.peek(1) != Kind::Name {
                return ty;
            }
            self.bump();
            self.link(Level::Nested);
            qualifier = Some(Box::new(ty));
        }
    }

    pub(super) fn type_segment(&mut self, start: usize, qualifier: Option<Box<Type>>) -> Type {
        let name = self.name(Style::Type);
        let arguments = if self.at(Kind::Less) { self.type_arguments() } else { Vec::new() };
        Type { kind: TypeKind::Named { qualifier, name, arguments }, span: self.since(start) }
    }

    pub(super) fn type_arguments(&mut self) -> Vec<Type> {
        self.angled(Self::ty)
    }

    fn angled<T>(&mut self, item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let open = self.at;
        let bracket = self.bump();
        (bracket.style, bracket.hugs_left, bracket.hugs_right) = (Style::Punctuation, true, true);
        let items = self.separated(item);
        if self.at(Kind::Greater) {
            self.hug();
            self.tokens[self.at].style = Style::Punctuation;
        }
        self.close(open, Kind::Greater, true);
        items
    }

    fn delegate_type(&mut self) -> TypeKind {
        self.bump();
        let result = Box::new(self.ty());
        if !self.at(Kind::LeftParen) {
            self.expected("`(` and the types of the parameters");
            return TypeKind::Error;
        }
        self.hug();
        let parameters = self.list(Kind::RightParen, |p| {
            let ty = p.ty();
            p.eat(Kind::Name);
            ty
        });
        TypeKind::Delegate { result, parameters }
    }

    fn group(&mut self) -> TypeKind {
        let group = match self.current() {
            "struct" => Group::Struct,
            "all" => Group::All,
            _ => Group::Either,
        };
        self.bump_keyword();
        let open = self.at;
        let brace = self.bump();
        (brace.lead, brace.hugs_left, brace.hugs_right) = (Lead::Brace, true, true);
        let mut members = Vec::new();
        while self.kind().is_word() {
            self.lead(Lead::Item(0));
            let start = self.at;
            self.group_member(&mut members);
            if self.at(Kind::Comma) {
                self.report(self.expectation("`;`").fix("Change to ;", self.span(), ";"));
                self.bump();
            } else if self.at == start || !(self.at(Kind::RightBrace) || self.expect(Kind::Semicolon)) {
                break;
            }
        }
        self.hug();
        self.close(open, Kind::RightBrace, false);
        TypeKind::Group(group, members)
    }

    /// `[attribute] T [a, b]`. Labels come from data, so any word will do.
    fn group_member(&mut self, members: &mut Vec<GroupMember>) {
        let is_attribute = self.eat_attribute();
        let ty = self.ty();
        let mut label = self.kind().is_word().then(|| self.take_name(Style::Property));
        let ends_label = |kind| matches!(kind, Kind::Comma | Kind::Semicolon | Kind::RightBrace);
        while label.is_some() && self.at(Kind::Comma) && self.peek(1) == Kind::Name && ends_label(self.peek(2)) {
            self.bump();
            members.push(GroupMember { is_attribute, ty: ty.clone(), label });
            label = Some(self.take_name(Style::Property));
        }
        members.push(GroupMember { is_attribute, ty, label });
    }

    /// `attribute` is a modifier when a type and a name follow it.
    pub(super) fn eat_attribute(&mut self) -> bool {
        self.at_word("attribute")
            && self.after_type(self.at + 1).is_some_and(|name| self.kind_at(name).is_word())
            && self.eat_word("attribute")
    }

    pub(super) fn type_parameters(&mut self) -> Vec<TypeParameter> {
        if !self.at(Kind::Less) {
            return Vec::new();
        }
        self.angled(|p| {
            if matches!(p.kind(), Kind::In | Kind::Out) {
                p.report(unsupported(p.span(), "variance annotations", "remove the annotation"));
                p.bump();
            }
            let name = p.name(Style::Type);
            TypeParameter { name, bounds: Vec::new(), is_class: false, is_struct: false, has_constructor: false }
        })
    }

    pub(super) fn constraints(&mut self, parameters: &mut [TypeParameter]) {
        while self.eat_word("where") {
            let name = self.name(Style::Type);
            self.expect(Kind::Colon);
            match parameters.iter_mut().find(|parameter| parameter.name.text == name.text) {
                Some(parameter) => drop(self.separated(|p| p.constraint(parameter))),
                None => {
                    self.unknown_type_parameter(&name, parameters);
                    while !matches!(self.kind(), Kind::LeftBrace | Kind::Arrow | Kind::Semicolon | Kind::End) {
                        self.bump();
                    }
                }
            }
        }
    }

    fn constraint(&mut self, parameter: &mut TypeParameter) {
        if self.eat(Kind::Class) {
            parameter.is_class = true;
        } else if self.eat(Kind::Struct) {
            parameter.is_struct = true;
        } else if self.eat(Kind::New) {
            self.hug();
            self.parenthesised(|_| parameter.has_constructor = true);
        } else if !self.eat_word("notnull") {
            parameter.bounds.push(self.ty());
        }
    }

    fn unknown_type_parameter(&mut self, name: &Name, parameters: &[TypeParameter]) {
        let message = format!("`{}` is not a type parameter of this declaration", name.text);
        let known = parameters.iter().map(|parameter| &parameter.name.text);
        self.report(
            Diagnostic::error("unknown-type-parameter", name.span, message).suggest(name.span, &name.text, known),
        );
    }
}
