//! The top level of a file, and the declarations of types.

use std::rc::Rc;

use super::depth::Level;
use super::{Kind, Lead, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::xen::syntax::ast::{Access, File, Modifiers, Name, Stmt, StmtKind, TypeDecl, TypeDeclKind};
use crate::xen::syntax::unsupported;

impl Parser<'_> {
    pub fn file(&mut self) -> File {
        self.tree.statements = self.rest_of_file();
        if self.depth.exceeded { File::default() } else { std::mem::take(&mut self.tree) }
    }

    /// Gives the remaining top-level statements, and adds all else to the tree.
    pub(super) fn rest_of_file(&mut self) -> Vec<Stmt> {
        let earlier = std::mem::take(&mut self.tree.statements);
        while !self.at(Kind::End) {
            self.list_item(0, Self::item);
        }
        std::mem::replace(&mut self.tree.statements, earlier)
    }

    fn item(&mut self) {
        match self.kind() {
            Kind::Using if self.at_using_directive() => self.using_directive(),
            Kind::Namespace => self.deeper(Level::Nested, Self::namespace),
            Kind::Name if self.at_word("global") && self.peek(1) == Kind::Using => {
                self.bump_keyword();
                self.using_directive();
            }
            Kind::Name if self.at_word("import") && self.peek(1) == Kind::String => self.import(),
            Kind::RightBrace => {
                let error = Diagnostic::error("unmatched-brace", self.span(), "this `}` closes nothing");
                self.fail(error.fix("Remove it", self.span(), ""));
            }
            _ => {
                self.attributes();
                if self.at_type_declaration() {
                    let declaration = self.type_declaration();
                    return self.tree.types.push(declaration);
                }
                let statement = self.statement_or_result(true);
                match statement.kind {
                    StmtKind::Function(function) => self.tree.functions.push(function),
                    StmtKind::Expr(result) if self.at(Kind::End) && result.span == statement.span => {
                        self.tree.result = Some(result);
                    }
                    _ => self.tree.statements.push(statement),
                }
            }
        }
    }

    fn at_using_directive(&self) -> bool {
        self.peek(1) != Kind::LeftParen
            && self
                .after_type(self.at + 1)
                .is_none_or(|after| self.kind_at(after) != Kind::Name || self.token(after).starts_line)
    }

    fn using_directive(&mut self) {
        let start = self.at;
        self.bump();
        if self.peek(1) == Kind::Assign {
            self.skip_statement();
            return self.unsupported(self.since(start), "`using` aliases", "write the type's own name");
        }
        let is_static = self.eat(Kind::Static);
        let mut segments = self.dotted_name();
        if is_static {
            self.tree.static_usings.extend(segments.pop());
        }
        self.tree.namespaces.extend(segments);
        self.semicolon();
    }

    fn dotted_name(&mut self) -> Vec<Name> {
        let mut segments = vec![self.name(Style::Type)];
        while self.eat(Kind::Dot) {
            segments.push(self.name(Style::Type));
        }
        segments
    }

    fn namespace(&mut self) {
        self.bump();
        let segments = self.dotted_name();
        self.tree.namespaces.extend(segments);
        if !self.eat(Kind::Semicolon) {
            self.braced(Self::item);
        }
    }

    fn import(&mut self) {
        self.bump_keyword();
        let span = self.span();
        let text = String::from_utf16_lossy(&self.string()).into();
        self.tree.imports.push(Name { text, span });
        self.semicolon();
    }

    /// The items between a declaration's braces.
    pub(super) fn braced(&mut self, mut item: impl FnMut(&mut Self)) {
        let open = self.at;
        if self.at(Kind::LeftBrace) {
            self.lead(Lead::Brace);
        }
        if self.expect(Kind::LeftBrace) {
            while !matches!(self.kind(), Kind::RightBrace | Kind::End) {
                self.list_item(0, &mut item);
            }
            self.close_block(open);
        }
    }

    pub(super) fn attributes(&mut self) {
        while self.at(Kind::LeftBracket) && self.peek(1) == Kind::Name {
            let start = self.at;
            self.skip();
            let span = self.since(start);
            let error = unsupported(span, "attributes in square brackets", "remove the attribute");
            self.report(error.fix("Remove it", span, ""));
        }
    }

    pub(super) fn is_modifier(&self, index: usize) -> bool {
        use Kind::*;
        match self.kind_at(index) {
            Public | Private | Protected | Static | Abstract | Virtual | Override | Sealed | Readonly | Const => true,
            // The others are names, unless a declaration follows.
            Name => {
                matches!(
                    self.text_at(index),
                    "internal" | "volatile" | "partial" | "async" | "unsafe" | "extern" | "required"
                ) && self.kind_at(index + 1).is_word()
                    && !matches!(self.kind_at(index + 2), Assign | Semicolon)
            }
            _ => false,
        }
    }

    pub(super) fn modifiers(&mut self, allow_new: bool) -> Modifiers {
        let mut modifiers = Modifiers::default();
        while self.is_modifier(self.at) || (allow_new && self.at(Kind::New)) {
            let span = self.span();
            match self.current() {
                "public" | "internal" | "volatile" | "new" => {}
                "private" => modifiers.access = Access::Private,
                "protected" => modifiers.access = Access::Protected,
                "static" => modifiers.is_static = true,
                "abstract" => modifiers.is_abstract = true,
                "virtual" => modifiers.is_virtual = true,
                "override" => modifiers.is_override = true,
                "sealed" => modifiers.is_sealed = true,
                "readonly" => modifiers.is_readonly = true,
                "const" => modifiers.is_const = true,

                "async" => {
                    self.report(unsupported(span, "`async` methods", "a program runs on one thread; call it directly"))
                }
                word => self.report(unsupported(span, format!("`{word}` declarations"), &format!("remove `{word}`"))),
            }
            self.bump_keyword();
        }
        modifiers
    }

    pub(super) fn at_type_declaration(&self) -> bool {
        let mut index = self.at;
        while self.is_modifier(index) {
            index += 1;
        }
        match self.kind_at(index) {
            Kind::Class | Kind::Interface | Kind::Enum => {
                self.kind_at(index + 1).is_word() || self.kind_at(index + 1) == Kind::LeftBrace
            }
            Kind::Struct => !self.is_group(index),
            Kind::Delegate => self.after_type(index + 1).is_some_and(|name| self.kind_at(name) == Kind::Name),
            _ => self.is_record(index),
        }
    }

    /// A class may be called `record`, so a method that returns one must not be taken for a record.
    fn is_record(&self, index: usize) -> bool {
        self.is_word(index, "record")
            && match (self.kind_at(index + 1), self.kind_at(index + 2)) {
                (Kind::Class | Kind::Struct, _) | (Kind::Name, Kind::Colon) => true,
                (Kind::Name, Kind::LeftBrace) => !matches!(self.text_at(index + 3), "get" | "set"),
                (Kind::Name, Kind::LeftParen) => {
                    let is_declared = self.tree.types.iter().any(|declared| &*declared.name.text == "record");
                    !is_declared
                }
                _ => false,
            }
    }

    pub(super) fn type_declaration(&mut self) -> Rc<TypeDecl> {
        let start = self.at;
        let modifiers = self.modifiers(false);
        let is_record = self.at_word("record");
        if is_record {
            self.unsupported(self.span(), "records", "declare a class, or use a tuple: `new(x = 1, y = 2)`");
            if self.peek(1).is_keyword() {
                self.bump_keyword();
            }
        }
        let keyword = self.kind();
        self.bump_keyword();
        let result = (keyword == Kind::Delegate).then(|| self.ty());
        let name = self.name(Style::Type);
        let mut type_parameters = self.type_parameters();
        let (mut bases, mut members) = (Vec::new(), Vec::new());
        let kind = if let Some(result) = result {
            let parameters = self.parameters();
            self.constraints(&mut type_parameters);
            self.semicolon();
            TypeDeclKind::Delegate { result, parameters }
        } else {
            self.skip_primary_constructor();
            if self.eat(Kind::Colon) {
                bases = self.separated(|p| if p.at(Kind::Name) { p.chain(Self::named_type) } else { p.ty() });
                self.skip_primary_constructor();
            }
            self.constraints(&mut type_parameters);
            let kind = match keyword {
                Kind::Enum => self.enum_members(),
                Kind::Struct => TypeDeclKind::Struct,
                Kind::Interface => TypeDeclKind::Interface,
                _ => TypeDeclKind::Class,
            };
            if keyword != Kind::Enum {
                self.deeper(Level::Nested, |p| p.braced(|p| p.member(&name, &mut members)));
            }
            self.eat(Kind::Semicolon);
            kind
        };
        Rc::new(TypeDecl { span: self.since(start), modifiers, kind, name, type_parameters, bases, members })
    }

    fn skip_primary_constructor(&mut self) {
        if self.at(Kind::LeftParen) {
            let start = self.at;
            self.skip();
            self.unsupported(self.since(start), "primary constructors", "declare a constructor in the class");
        }
    }

    fn enum_members(&mut self) -> TypeDeclKind {
        if !self.at(Kind::LeftBrace) {
            self.expected("`{`");
            return TypeDeclKind::Enum(Vec::new());
        }
        self.lead(Lead::Brace);
        TypeDeclKind::Enum(self.list(Kind::RightBrace, |p| {
            p.attributes();
            (p.name(Style::Constant), p.eat(Kind::Assign).then(|| p.expression()))
        }))
    }
}
