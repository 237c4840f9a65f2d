//! The syntax tree. Where the parser reported an error it leaves an `Error` node or an empty name,
//! and the checker says nothing more about it.

mod declarations;
mod expressions;
mod operators;
mod statements;
mod types;

use std::rc::Rc;

pub use declarations::*;
pub use expressions::*;
pub use operators::*;
pub use statements::*;
pub use types::*;

use crate::source::Span;

/// An identifier, without backticks. Empty where one is missing, as after the dot in `book.`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// `using` directives are dropped, and `namespace` blocks are flattened into the file.
#[derive(Debug, Default)]
pub struct File {
    /// `import "name";`
    pub imports: Vec<Name>,
    /// Each segment of each namespace declared or used, so that qualified names can be resolved.
    pub namespaces: Vec<Name>,
    /// The last segment of each `using static`.
    pub static_usings: Vec<Name>,
    pub types: Vec<Rc<TypeDecl>>,
    pub functions: Vec<Rc<Method>>,
    pub statements: Vec<Stmt>,
    /// A last expression with no `;`.
    pub result: Option<Expr>,
}
