//! From text to a tree, and back.

pub mod ast;
mod format;
mod highlight;
mod lexer;
mod literal;
mod parser;
mod token;

pub use format::format;
pub use highlight::highlight;
pub use parser::{parse_expression, parse_file};
pub use token::KEYWORDS;

/// The name, if it is a word that is not reserved or a run of symbols.
pub fn spell(name: &str) -> Option<String> {
    let lexed = lexer::lex(crate::source::FileId::default(), name, &lexer::Infixes::default());
    let [only, _end] = lexed.tokens[..] else { return None };
    let is_name =
        matches!(only.kind, token::Kind::Name | token::Kind::Operator) && only.span.range() == (0..name.len());
    is_name.then(|| name.to_owned())
}
