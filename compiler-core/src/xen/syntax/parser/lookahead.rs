//! Settles the grammar's ambiguities by looking at tokens, without taking any.

use super::{Kind, Parser};

/// Keeps looking ahead linear in a long run such as `a < b < c < …`.
const DEEPEST_TYPE_ARGUMENTS: usize = super::DEEPEST_NESTING + 1;

impl Parser<'_> {
    /// The index after the bracket that closes the one at `open`.
    pub(super) fn after_brackets(&self, open: usize) -> Option<usize> {
        self.token(open).closer.map(|closer| closer as usize + 1)
    }

    pub(super) fn is_group(&self, index: usize) -> bool {
        self.kind_at(index + 1) == Kind::LeftBrace
            && matches!(self.text_at(index), "struct" | "either" | "choice" | "all")
    }

    /// The index after the type that starts at `index`, if one does.
    pub(super) fn after_type(&self, index: usize) -> Option<usize> {
        self.scan_type(index, 0)
    }

    fn scan_type(&self, mut index: usize, depth: usize) -> Option<usize> {
        match self.kind_at(index) {
            _ if depth > DEEPEST_TYPE_ARGUMENTS => return None,
            _ if self.is_group(index) => index = self.after_brackets(index + 1)?,
            Kind::TypeWord => index += 1,
            Kind::Name => loop {
                index += 1;
                if self.kind_at(index) == Kind::Less {
                    index = self.scan_type_arguments(index, depth)?;
                }
                if self.kind_at(index) != Kind::Dot || self.kind_at(index + 1) != Kind::Name {
                    break;
                }
                index += 1;
            },
            Kind::Delegate => {
                index = self.scan_type(index + 1, depth + 1).filter(|&open| self.kind_at(open) == Kind::LeftParen)?;
                index = self.after_brackets(index)?;
            }
            // C#'s tuple types, to be reported by name.
            Kind::LeftParen if !self.is_word(index + 1, "select") => {
                let mut next = self.scan_type(index + 1, depth + 1)?;
                next += usize::from(self.kind_at(next) == Kind::Name);
                index = self.after_brackets(index).filter(|_| self.kind_at(next) == Kind::Comma)?;
            }
            _ => return None,
        }
        loop {
            match self.kind_at(index) {
                Kind::Star | Kind::Question | Kind::Bang => index += 1,
                Kind::LeftBracket if self.is_rank(index) => index = self.after_brackets(index)?,
                _ => return Some(index),
            }
        }
    }

    /// `[]` or `[,]`.
    pub(super) fn is_rank(&self, index: usize) -> bool {
        self.kind_at(index) == Kind::LeftBracket && matches!(self.kind_at(index + 1), Kind::RightBracket | Kind::Comma)
    }

    pub(super) fn scan_type_arguments(&self, mut index: usize, depth: usize) -> Option<usize> {
        loop {
            index = self.scan_type(index + 1, depth + 1)?;
            match self.kind_at(index) {
                Kind::Comma => {}
                Kind::Greater => return Some(index + 1),
                _ => return None,
            }
        }
    }

    /// C#'s rule for a `<` after a name in an expression: what follows the `>` decides.
    pub(super) fn at_type_arguments(&self) -> bool {
        use Kind::*;
        let ends = |after| {
            let next = self.kind_at(after);
            next.opener().is_some()
                || matches!(next, LeftParen | Colon | Semicolon | Comma | Dot | Question | Equal | NotEqual | End)
        };
        self.at(Less) && self.scan_type_arguments(self.at, 0).is_some_and(ends)
    }

    /// `T x` and the like, where a statement may also be an expression such as `a * b` or `a ? b : c`.
    pub(super) fn at_variables(&self) -> bool {
        use Kind::*;
        if self.is_group(self.at) {
            return true;
        }
        let Some(name) = self.after_type(self.at) else { return false };
        let continues = matches!(self.kind_at(name + 1), Assign | Semicolon | Comma);
        let ends_like_operator = matches!(self.kind_at(name - 1), Star | Question | Greater) && !self.at(TypeWord);
        match self.kind_at(name) {
            Name if continues => true,
            // A name alone on a line is an unfinished statement, and the next line starts another.
            Name => !ends_like_operator && !self.token(name).starts_line && !self.is_infix_word(name),
            kind if kind.is_word() && !self.token(name).starts_line => continues && !ends_like_operator,
            _ => false,
        }
    }

    fn is_infix_word(&self, index: usize) -> bool {
        matches!(self.text_at(index), "was" | "and" | "or") && self.kind_at(index + 1).starts_operand()
    }

    /// `T F(…) {` or `T F(…) =>`.
    pub(super) fn at_function(&self) -> bool {
        let Some(name) = self.after_type(self.at).filter(|&name| self.kind_at(name) == Kind::Name) else {
            return false;
        };
        let open =
            if self.kind_at(name + 1) == Kind::Less { self.scan_type_arguments(name + 1, 0) } else { Some(name + 1) };
        let Some(open) = open.filter(|&open| self.kind_at(open) == Kind::LeftParen) else { return false };
        let surely_type = self.at(Kind::TypeWord) && self.peek(1) != Kind::Star
            || matches!(self.kind_at(name - 1), Kind::Name | Kind::RightBracket) && !self.token(name).starts_line;
        let has_body =
            |after| matches!(self.kind_at(after), Kind::LeftBrace | Kind::Arrow) || self.is_word(after, "where");
        surely_type || self.after_brackets(open).is_some_and(has_body)
    }

    pub(super) fn is_lambda(&self, index: usize) -> bool {
        match self.kind_at(index) {
            Kind::Name => self.kind_at(index + 1) == Kind::Arrow,
            Kind::LeftParen => self.after_brackets(index).is_some_and(|after| self.kind_at(after) == Kind::Arrow),
            _ => false,
        }
    }

    /// C#'s rule: `(a) - b` is a subtraction, unless what is in the parentheses can only be a type.
    pub(super) fn at_cast(&self) -> bool {
        let Some(close) = self.after_type(self.at + 1).filter(|&close| self.kind_at(close) == Kind::RightParen) else {
            return false;
        };
        let next = self.kind_at(close + 1);
        if self.kind_at(close - 1) != Kind::Name {
            return next.starts_expression();
        }
        let continues = self.is_infix_word(close + 1) || self.ends_query_part(close + 1);
        (next.starts_operand() && !continues) || matches!(next, Kind::Bang | Kind::Tilde)
    }

    /// The `T::` of a path.
    pub(super) fn at_path_type(&self) -> bool {
        let simple = match self.peek(1) {
            _ if !self.kind().is_word() => return false,
            // `a.b.T::m` selects within `a.b`.
            Kind::Dot => return false,
            next => next == Kind::ColonColon,
        };
        simple || self.after_type(self.at).is_some_and(|after| self.kind_at(after) == Kind::ColonColon)
    }

    /// `[T] x in`.
    pub(super) fn is_range_variable(&self, index: usize) -> bool {
        let is_named = |name| self.kind_at(name) == Kind::Name && self.kind_at(name + 1) == Kind::In;
        is_named(index) || self.after_type(index).is_some_and(is_named)
    }

    /// A word that goes on with the query around the expression being parsed.
    pub(super) fn ends_query_part(&self, index: usize) -> bool {
        self.query_depth == Some(self.token(index).depth)
            && matches!(
                self.text_at(index),
                "from" | "join" | "inner" | "left" | "on" | "where" | "group" | "having" | "order" | "asc" | "desc"
            )
    }

    /// `select` starts a query when its `from` follows at the same bracket depth.
    pub(super) fn at_query(&mut self) -> bool {
        let next = self.peek(1);
        if !self.at_word("select") || !(next.starts_expression() || next == Kind::Star) {
            return false;
        }
        // Two operands in a row can only be a query, even if it is unfinished.
        if next.starts_operand() && next != Kind::LeftParen && !self.is_infix_word(self.at + 1) {
            return !matches!(self.peek(2), Kind::Assign | Kind::In);
        }
        let depth = self.token(self.at).depth;
        if self.without_from.contains(&self.at) && self.token(self.without_from.start).depth == depth {
            return false;
        }
        let mut index = self.at + 1;
        while !matches!(self.kind_at(index), Kind::End | Kind::Semicolon) && self.token(index).depth >= depth {
            if self.is_word(index, "from")
                && (self.kind_at(index - 1).ends_operand() || self.kind_at(index + 1).is_word())
            {
                return true;
            }
            index = self.after_brackets(index).unwrap_or(index + 1);
        }
        self.without_from = self.at..index;
        false
    }
}
