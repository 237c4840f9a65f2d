//! From Xen text to a tree. The parser also notes each token's role, which is all that highlighting and
//! formatting need.

pub mod ast;
mod format;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;
mod token;

use std::fmt::Display;

pub use format::format;
use parser::Parser;
pub(crate) use parser::substitute_type;
use token::{Kind, Token};

use crate::diagnostic::Diagnostic;
use crate::editor::Style;
use crate::source::{FileId, Span};

/// The words that completion offers.
#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "abstract", "all", "as", "asc", "attribute", "base", "bool", "break", "case", "catch", "char", "class", "const",
    "continue", "default", "definitely", "delegate", "desc", "distinct", "do", "double", "either", "else", "enum",
    "false", "finally", "float", "for", "foreach", "from", "group by", "having", "if", "import", "in", "int",
    "interface", "is", "join", "left join", "long", "maybe", "namespace", "new", "null", "object", "on", "order by",
    "out", "override", "params", "private", "protected", "public", "readonly", "ref", "return", "sealed", "select",
    "sequence", "static", "string", "struct", "switch", "this", "throw", "top", "true", "try", "typeof", "using",
    "var", "virtual", "void", "was", "where", "while", "yield",
];

pub struct Parse {
    pub file: ast::File,
    pub diagnostics: Vec<Diagnostic>,
    /// Ends with `Kind::End`.
    tokens: Vec<Token>,
    comments: Vec<Span>,
}

/// Always gives a tree, whose depth is bounded.
pub fn parse(file: FileId, text: &str) -> Parse {
    let mut parser = Parser::new(file, text);
    let tree = parser.file();
    parser.finish(tree)
}

/// Parses a text that holds one expression.
pub fn parse_expression(file: FileId, text: &str) -> (ast::Expr, Vec<Diagnostic>) {
    let mut parser = Parser::new(file, text);
    let expression = parser.whole_expression();
    (expression, parser.finish(ast::File::default()).diagnostics)
}

/// Every token and comment, in order.
pub fn highlight(text: &str) -> Vec<(Span, Style)> {
    let file = FileId::default();
    let parse = parse(file, text);
    let tokens = parse.tokens.iter().map(|token| (token.span(file), token.style));
    let mut styles: Vec<_> = tokens.chain(parse.comments.iter().map(|&span| (span, Style::Comment))).collect();
    styles.sort_by_key(|(span, _)| span.start);
    styles
}

/// A name as source text: between backticks unless it is an ordinary word. `None` if it is empty or has a line break.
pub fn spell(name: &str) -> Option<String> {
    if name.is_empty() || name.contains(['\r', '\n']) {
        None
    } else if lexer::word_length(name) == name.len() && Kind::of_word(name) == Kind::Name {
        Some(name.to_owned())
    } else {
        Some(format!("`{}`", name.replace('`', "``")))
    }
}

/// The error for C# that Xen leaves out. `features` is a plural, such as "switch expressions".
fn unsupported(span: Span, features: impl Display, instead: &str) -> Diagnostic {
    Diagnostic::error("unsupported-feature", span, format!("{features} are not supported in Xen"))
        .label("C# outside Xen's subset")
        .hint(instead)
}
