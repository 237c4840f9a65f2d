//! Rules D1 to D6.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::elotos::syntax::ast::{Declaration, FunctionDeclaration, Head, Name, Parameter, TypeDeclaration};
use crate::elotos::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn declarations(&mut self) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        loop {
            self.is_recovering &= !self.peek().kind.starts_declaration();
            match self.peek().kind {
                Kind::Type => declarations.push(Declaration::Type(self.type_declaration())),
                Kind::Function => declarations.push(Declaration::Function(Box::new(self.function()))),
                Kind::Exception => {
                    self.bump();
                    declarations.push(Declaration::Exception(self.name("the name of an exception")));
                }
                Kind::End => return declarations,
                _ => {
                    let error = self.expectation("`type`, `function` or `exception`");
                    self.report(error.suggest(self.peek().span, self.peek_text(), ["type", "function", "exception"]));
                    self.bump();
                    self.skip_until(|_| false);
                }
            }
        }
    }

    fn type_declaration(&mut self) -> TypeDeclaration {
        let start = self.bump();
        let name = self.name("the name of a type");
        self.expect(Kind::Is);
        let mut constructors = Vec::new();
        self.eat(Kind::Bar);
        while !self.at_declaration_boundary() {
            if matches!(self.peek().kind, Kind::Name | Kind::InfixName) {
                constructors.push(self.head("a constructor", false));
                if (self.eat(Kind::Comma) || self.eat(Kind::Bar)) && self.at(Kind::EndType) {
                    self.expected("a constructor");
                }
            } else {
                self.expected("a constructor or `endtype`");
                self.bump();
            }
        }
        self.close(Kind::EndType, start);
        let end_name = self.end_name(&name);
        TypeDeclaration { name, constructors, end_name, span: self.since(start) }
    }

    fn function(&mut self) -> FunctionDeclaration {
        let errors = self.errors;
        let start = self.bump();
        let mut head = self.head("the name of a function", true);
        let result = self.eat(Kind::Colon).then(|| self.name("a type"));
        let raises = if self.eat(Kind::Raises) { self.separated(|p| p.name("an exception")) } else { Vec::new() };
        let header = self.since(start);
        self.expect(Kind::Is);
        head.has_errors = self.errors > errors;
        let body = self.term();
        self.close(Kind::EndFunc, start);
        let has_errors = self.errors > errors;
        let end_name = self.end_name(&head.name);
        FunctionDeclaration { head, result, raises, header, body, end_name, span: self.since(start), has_errors }
    }

    fn head(&mut self, what: &str, has_modes: bool) -> Head {
        let errors = self.errors;
        let name = self.operation_name(what);
        if name.is_infix() {
            self.check_infix_name(&name);
        }
        let open = self.peek().span;
        let mut parameters = Vec::new();
        let parentheses = self.eat(Kind::OpenParen).then(|| {
            if !self.at(Kind::CloseParen) {
                parameters = self.separated(|parser| parser.parameter(has_modes));
            }
            self.close(Kind::CloseParen, open);
            self.since(open)
        });
        Head { name, parameters, parentheses, has_errors: self.errors > errors }
    }

    fn check_infix_name(&mut self, name: &Name) {
        let is_built_in = Kind::of_word(&name.text) != Kind::Name
            || Kind::of_symbols(&name.text) != Kind::Operator
            || matches!(&*name.key, "_=_" | "_<>_" | "_match_")
            || name.text.starts_with("--");
        if is_built_in {
            let message = format!("`{}` is built in, so it cannot name an infix operation", name.text);
            self.diagnostics.push(Diagnostic::error("reserved-word", name.span, message).hint("choose another name"));
        }
    }

    fn parameter(&mut self, has_modes: bool) -> Parameter {
        let has_mode = has_modes && !self.at_misused_keyword() && !self.eat(Kind::In);
        let is_out = has_mode && self.eat(Kind::Out);
        let name = self.name(if has_modes { "the name of a parameter" } else { "the name of a field" });
        if !self.eat(Kind::Colon) {
            let error = self.expectation("`:` and a type");
            self.report(error.hint("each field and parameter has a name and a type of its own, as in `head: nat`"));
        }
        Parameter { name, ty: self.name("a type"), is_out }
    }

    /// The optional name after `endtype` or `endfunc`, if it is the right one.
    fn end_name(&mut self, declared: &Name) -> Option<Name> {
        let name = match self.peek().kind {
            Kind::Name | Kind::InfixName => self.operation_name("a name"),
            Kind::Operator if declared.is_infix() => Name::infix(self.peek_text(), self.bump()),
            _ => return None,
        };
        if name.text.to_lowercase() == declared.text.to_lowercase() {
            return Some(name);
        }
        if !(self.at(Kind::End) || self.peek().kind.starts_declaration()) {
            // More likely a misspelt start of the next declaration.
            self.position -= 1;
        } else if !declared.is_missing() {
            let message = format!("the declaration of `{}` ends with the name `{}`", declared.text, name.text);
            let error = Diagnostic::error("end-name", name.span, message)
                .label("the two names must match")
                .related(declared.span, "declared here")
                .fix(format!("Change to {}", declared.text), name.span, &*declared.text);
            self.diagnostics.push(error);
        }
        None
    }
}
