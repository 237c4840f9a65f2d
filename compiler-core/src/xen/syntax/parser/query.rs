//! `select`.

use super::depth::Level;
use super::{Kind, Lead, Parser, Style};
use crate::diagnostic::Diagnostic;
use crate::xen::syntax::ast::{Expr, ExprKind, Name, QuerySource, Select};

impl Parser<'_> {
    pub(super) fn query(&mut self) -> Expr {
        let start = self.at;
        let outer = self.query_depth.replace(self.tokens[start].depth);
        let select = self.deeper(Level::Source, |p| p.chain(Self::select));
        self.query_depth = outer;
        self.node(start, ExprKind::Select(Box::new(select)))
    }

    fn select(&mut self) -> Select {
        self.bump_keyword();
        let begins_items = |p: &Self, index| {
            (p.kind_at(index).starts_operand() || p.kind_at(index) == Kind::Star) && !p.is_word(index, "from")
        };
        let is_signed = matches!(self.peek(1), Kind::Minus | Kind::Bang | Kind::Tilde);
        let distinct = (begins_items(self, self.at + 1) || is_signed) && self.eat_word("distinct");
        let top = (self.at_word("top") && matches!(self.peek(1), Kind::Number | Kind::LeftParen)).then(|| {
            self.bump_keyword();
            self.primary()
        });
        let items = if self.eat(Kind::Star) { Vec::new() } else { self.separated(Self::select_item) };
        let sources = self.sources();
        let filter = self.clause("where").then(|| self.query_expression());
        let group_by = self.by_clause("group", Self::query_expression);
        let having = self.clause("having").then(|| self.query_expression());
        let order_by = self.by_clause("order", |p| (p.query_expression(), !p.eat_word("asc") && p.eat_word("desc")));
        self.misplaced_clause();
        Select { distinct, top, items, sources, filter, group_by, having, order_by }
    }

    fn clause(&mut self, word: &str) -> bool {
        if self.at_word(word) {
            self.lead(Lead::Clause);
        }
        self.eat_word(word)
    }

    fn by_clause<T>(&mut self, word: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        if !self.clause(word) {
            return Vec::new();
        }
        self.expect_word("by");
        let mut items = vec![item(self)];
        // A number is no key, so the one in `Take(select … order by x, 3)` is the next argument.
        while !(self.peek(1) == Kind::Number && self.peek(2) == Kind::RightParen) && self.eat(Kind::Comma) {
            items.push(item(self));
        }
        items
    }

    /// Where the expression is still to be typed, the next clause is not taken for it.
    fn query_expression(&mut self) -> Expr {
        let starts_clause = match self.current() {
            "from" => self.is_range_variable(self.at + 1),
            "group" | "order" => self.is_word(self.at + 1, "by"),
            _ => false,
        };
        if starts_clause { self.missing_expression() } else { self.expression() }
    }

    fn select_item(&mut self) -> (Expr, Option<Name>) {
        let value = self.query_expression();
        let label = self.at_item_label().then(|| {
            self.bump();
            self.take_name(Style::Property)
        });
        (value, label)
    }

    /// An item's outermost `as` is a label, and not a cast.
    pub(super) fn at_item_label(&self) -> bool {
        self.at(Kind::As)
            && self.query_depth == Some(self.token(self.at).depth)
            && self.peek(1).is_word()
            && (self.is_word(self.at + 2, "from")
                || (self.peek(2) == Kind::Comma && !self.is_range_variable(self.at + 3)))
    }

    fn sources(&mut self) -> Vec<QuerySource> {
        if !self.clause("from") {
            self.fail(self.expectation("`,` or `from`").hint("a query reads `select x.a, x.b as name from x in xs`"));
            return Vec::new();
        }
        let mut sources = vec![self.source(false, false)];
        loop {
            let source = if self.at(Kind::Comma) && self.is_range_variable(self.at + 1) {
                self.bump();
                self.source(false, false)
            } else if self.clause("join") {
                self.source(true, false)
            } else if self.at_word("inner") || self.at_word("left") {
                let is_left = self.at_word("left");
                self.clause(self.current());
                if is_left {
                    self.eat_word("outer");
                }
                self.expect_word("join");
                self.source(true, is_left)
            } else {
                return sources;
            };
            self.link(Level::Source);
            sources.push(source);
        }
    }

    fn source(&mut self, is_join: bool, is_left_join: bool) -> QuerySource {
        if !self.is_range_variable(self.at) {
            let error =
                Diagnostic::error("missing-range-variable", self.span(), "a source needs a variable for its rows");
            self.fail(error.hint("write it as `x in source`, and then use `x.name` or just `name`"));
            let name = self.missing_name();
            let source = self.expression();
            if self.at(Kind::Name) && !self.ends_query_part(self.at) && !self.token(self.at).starts_line {
                self.bump();
            }
            let condition = self.eat_word("on").then(|| self.query_expression());
            let source = Expr { kind: ExprKind::Error, ..source };
            return QuerySource { ty: None, name, source, condition, is_left_join };
        }
        let ty = (self.peek(1) != Kind::In).then(|| self.ty());
        let name = self.name(Style::Variable);
        self.expect(Kind::In);
        let source = self.query_expression();
        let condition = (is_join && self.expect_word("on")).then(|| self.query_expression());
        QuerySource { ty, name, source, condition, is_left_join }
    }

    /// Explains the habits of SQL and LINQ that would otherwise end the query with a bare error.
    fn misplaced_clause(&mut self) {
        let word = self.current();
        let hint = match word {
            _ if self.token(self.at).starts_line && !self.peek(1).starts_operand() => return,
            "limit" | "offset" => "write `select top 10 …`, or wrap the query in `Skip` and `Take`",
            "right" | "full" if self.is_word(self.at + 1, "join") || self.is_word(self.at + 1, "outer") => {
                "there are only `join` and `left join`; swap the two sources"
            }
            "cross" => "separate the sources with a comma",
            "union" => "join two queries with `Concat`, and remove repeats with `Distinct`",
            "orderby" | "groupby" => "write it as two words",
            "ascending" | "descending" => "write `asc` or `desc`",
            "like" => "use `Contains`, `StartsWith` or `EndsWith`",
            "between" => "write `x >= low && x <= high`",
            "equals" => "write `==`",
            "join" | "where" | "group" | "having" | "order" if self.peek(1).starts_operand() => {
                "the clauses go in this order, each at most once: `from`, `join`, `where`, `group by`, `having`, `order by`"
            }
            _ => return,
        };
        let error =
            Diagnostic::error("misplaced-clause", self.span(), format!("a query cannot go on with `{word}` here"));
        self.fail(error.hint(hint));
        self.skip_expression();
    }
}
