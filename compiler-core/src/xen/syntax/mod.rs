//! From Xen text to a tree.

pub mod ast;
