//! Statements and blocks.

use super::depth::Level;
use super::members::Head;
use super::{Kind, Lead, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::xen::syntax::ast::{Block, Expr, MethodKind, Stmt, StmtKind};

impl Parser<'_> {
    /// A block that belongs to what comes before it.
    pub(super) fn block(&mut self) -> Block {
        if self.at(Kind::LeftBrace) {
            self.lead(Lead::Brace);
        }
        self.bare_block()
    }

    fn bare_block(&mut self) -> Block {
        let open = self.at;
        let mut statements = Vec::new();
        if self.expect(Kind::LeftBrace) {
            statements = self.statements(0);
            self.close_block(open);
        }
        Block { span: self.since(open), statements }
    }

    /// Up to the end of a block. Those under a `case` are indented, and end at the next one.
    pub(super) fn statements(&mut self, indent: u8) -> Vec<Stmt> {
        let mut statements = Vec::new();
        loop {
            match self.kind() {
                Kind::RightBrace | Kind::End => break,
                _ if indent > 0 && self.at_switch_label() => break,
                // The next member of the class: this block was left open.
                Kind::Public | Kind::Private | Kind::Protected if self.token(self.at).starts_line => break,
                _ => statements.push(self.list_item(indent, |p| p.statement_or_result(false))),
            }
        }
        statements
    }

    /// At the top level, the last expression in the file needs no `;`.
    pub(super) fn statement_or_result(&mut self, top_level: bool) -> Stmt {
        let start = self.at;
        let kind = self.deeper(Level::Nested, |p| p.statement_kind(top_level));
        Stmt { kind, span: self.since(start) }
    }

    /// The body of an `if` or a loop.
    pub(super) fn embedded(&mut self) -> Box<Stmt> {
        if self.at(Kind::LeftBrace) {
            let block = self.block();
            return Box::new(Stmt { span: block.span, kind: StmtKind::Block(block) });
        }
        self.lead(Lead::Body);
        Box::new(self.statement_or_result(false))
    }

    fn statement_kind(&mut self, top_level: bool) -> StmtKind {
        let start = self.at;
        match self.kind() {
            Kind::LeftBrace => StmtKind::Block(self.bare_block()),
            Kind::Semicolon => self.simple(|_| StmtKind::Empty, false),
            Kind::If => self.if_statement(),
            Kind::While => {
                self.bump();
                StmtKind::While { condition: self.condition(), body: self.embedded() }
            }
            Kind::Do => {
                self.bump();
                let body = self.embedded();
                self.lead(Lead::Sequel(start as u32));
                self.expect(Kind::While);
                self.simple(|p| StmtKind::DoWhile { body, condition: p.condition() }, false)
            }
            Kind::For => self.for_statement(),
            Kind::Foreach => self.foreach_statement(),
            Kind::Switch => self.switch_statement(),
            Kind::Try => self.try_statement(),
            Kind::Using => self.using_statement(top_level),
            Kind::Break => self.simple(|_| StmtKind::Break, true),
            Kind::Continue => self.simple(|_| StmtKind::Continue, true),
            Kind::Return => self.simple(|p| StmtKind::Return(p.optional_expression()), true),
            Kind::Throw => self.simple(|p| StmtKind::Throw(p.optional_expression()), true),
            Kind::Name if self.at_yield() => self.simple(Self::yield_statement, true),
            Kind::Name if matches!(self.current(), "checked" | "unchecked") && self.peek(1) == Kind::LeftBrace => {
                let on = self.at_word("checked");
                self.bump_keyword();
                StmtKind::Checked { on, body: self.block() }
            }
            _ if self.skip_misplaced() => StmtKind::Empty,
            _ if self.at_special_expression() => self.expression_statement(top_level),
            _ if self.is_modifier(start) || self.at_function() || self.at_variables() => self.declaration(),
            _ => self.expression_statement(top_level),
        }
    }

    /// A statement that ends with `;`, and may start with a keyword.
    fn simple(&mut self, parse: impl FnOnce(&mut Self) -> StmtKind, has_keyword: bool) -> StmtKind {
        if has_keyword {
            self.bump_keyword();
        }
        let kind = parse(self);
        self.semicolon();
        kind
    }

    fn expression_statement(&mut self, top_level: bool) -> StmtKind {
        let expression = self.expression();
        if !(top_level && self.at(Kind::End)) {
            self.semicolon();
        }
        StmtKind::Expr(expression)
    }

    pub(super) fn optional_expression(&mut self) -> Option<Expr> {
        (!matches!(self.kind(), Kind::Semicolon | Kind::RightBrace | Kind::End)).then(|| self.expression())
    }

    pub(super) fn condition(&mut self) -> Expr {
        self.parenthesised(Self::expression)
    }

    fn at_yield(&self) -> bool {
        let next = self.peek(1);
        let is_step = matches!(next, Kind::PlusPlus | Kind::MinusMinus) && self.peek(2) == Kind::Semicolon;
        self.at_word("yield") && (matches!(next, Kind::Return | Kind::Break) || (next.starts_expression() && !is_step))
    }

    fn yield_statement(&mut self) -> StmtKind {
        if self.eat(Kind::Break) {
            return StmtKind::YieldBreak;
        }
        self.eat(Kind::Return);
        StmtKind::Yield(self.expression())
    }

    /// Reports and passes what cannot be a statement in Xen.
    fn skip_misplaced(&mut self) -> bool {
        let (span, next) = (self.span(), self.peek(1));
        let has_block = |p: &Self| p.after_brackets(p.at + 1).is_some_and(|after| p.kind_at(after) == Kind::LeftBrace);
        match self.current() {
            "goto" if next.is_word() => self.unsupported(span, "`goto` statements", "use a loop, `break` or `return`"),
            "lock" if has_block(self) => {
                self.unsupported(span, "`lock` statements", "a program has one thread; remove the lock")
            }
            "unsafe" if next == Kind::LeftBrace => {
                self.unsupported(span, "`unsafe` blocks", "use arrays in place of pointers")
            }
            "fixed" if has_block(self) => {
                self.unsupported(span, "`fixed` statements", "use arrays in place of pointers")
            }
            "ref" if next.is_word() => self.unsupported(span, "`ref` locals", "use the variable itself"),
            "var" if next == Kind::LeftParen && self.after_type(self.at + 1).is_some() => {
                self.unsupported(span, "deconstructing declarations", "read a tuple's members as `t[0]` or `t.name`");
            }
            "else" | "catch" | "finally" | "case" => {
                let owner = match self.kind() {
                    Kind::Else => "if",
                    Kind::Case => "switch",
                    _ => "try",
                };
                let message = format!("this `{}` belongs to no `{owner}`", self.current());
                self.fail(
                    Diagnostic::error("misplaced-keyword", span, message)
                        .hint("check the braces and semicolons before it"),
                );
            }
            _ if self.at(Kind::Name) && next == Kind::Colon => {
                self.unsupported(span, "labels and `goto`", "use a loop, `break` or `return`");
                self.at += 2;
                return true;
            }
            _ if self.at_type_declaration() => {
                let error = Diagnostic::error("local-type", span, "a type cannot be declared inside a block");
                self.report(error.hint("move it to the top level, or into a class"));
                let declaration = self.type_declaration();
                self.tree.types.push(declaration);
                return true;
            }
            _ => return false,
        }
        self.skip_statement();
        true
    }

    /// Variables, or a function.
    fn declaration(&mut self) -> StmtKind {
        let start = self.at;
        let modifiers = self.modifiers(false);
        let modifier_span = self.since(start);
        let is_function = |p: &Self| {
            let name = p.after_type(p.at).filter(|&name| p.kind_at(name) == Kind::Name);
            name.is_some_and(|name| matches!(p.kind_at(name + 1), Kind::LeftParen | Kind::Less))
        };
        if is_function(self) {
            let head = Head { start, modifiers, ty: self.ty(), interface: None, name: self.name(Style::Function) };
            return StmtKind::Function(self.method(head, MethodKind::Ordinary));
        }
        if self.at > start + usize::from(modifiers.is_const) {
            self.report(
                Diagnostic::error("misplaced-modifier", modifier_span, "a variable takes no modifier but `const`")
                    .note("a top-level variable is already visible in every top-level function")
                    .fix("Remove it", Span { end: self.span().start, ..modifier_span }, ""),
            );
        }
        self.simple(|p| p.variables(modifiers.is_const), false)
    }

    fn variables(&mut self, is_const: bool) -> StmtKind {
        let ty = self.ty();
        StmtKind::Declare { is_const, ty, variables: self.separated(|p| (p.name(Style::Variable), p.initial_value())) }
    }

    /// What starts a `for` or a `using`.
    pub(super) fn variables_or_expression(&mut self) -> Stmt {
        let start = self.at;
        let kind = if self.at_variables() { self.variables(false) } else { StmtKind::Expr(self.expression()) };
        Stmt { kind, span: self.since(start) }
    }
}
