//! Bounds the height of the tree, so that every recursive pass over it fits a browser worker's stack.

use super::Parser;
use crate::diagnostic::Diagnostic;

const BUDGET: u32 = 2048;

/// What one level of the tree takes from the budget.
#[derive(Clone, Copy)]
pub enum Level {
    /// A source of a query, which is a loop and a join around all that follows.
    Source = 32,
    /// A bracket, a block, an operand of a prefix operator, or a part of a type.
    Nested = 8,
    /// A member access, a call or an index.
    Postfix = 4,
    /// One link in a chain of binary operators, `?:` or `else if`, which real programs make very long.
    /// A browser worker has less stack for it.
    Link = if cfg!(target_arch = "wasm32") { 5 } else { 2 },
}

pub const DEEPEST_NESTING: usize = (BUDGET / Level::Nested as u32) as usize;

#[derive(Default)]
pub struct Depth {
    /// Of the node being parsed.
    current: u32,
    /// Of the deepest node in the chain being parsed.
    deepest: u32,
    pub exceeded: bool,
}

impl Parser<'_> {
    /// Parses a child of the current node.
    pub(super) fn deeper<T>(&mut self, level: Level, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.depth.current += level as u32;
        self.reach(self.depth.current);
        let child = parse(self);
        self.depth.current -= level as u32;
        child
    }

    /// Parses a chain in a loop. Each of its links calls `link`, which puts all before it one level further down.
    pub(super) fn chain<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.depth.deepest, self.depth.current);
        let chain = parse(self);
        self.depth.deepest = self.depth.deepest.max(outer);
        chain
    }

    pub(super) fn link(&mut self, level: Level) {
        self.reach(self.depth.deepest + level as u32);
    }

    /// Past the limit, parsing stops: the rest of the file is skipped, so that every rule returns at once.
    fn reach(&mut self, depth: u32) {
        self.depth.deepest = self.depth.deepest.max(depth);
        if depth > BUDGET && !self.depth.exceeded {
            let links = BUDGET / Level::Link as u32;
            self.diagnostics.push(
                Diagnostic::error("nesting-limit", self.span(), "this code is nested too deeply")
                    .note(format!(
                        "the limit is about {DEEPEST_NESTING} levels of nesting, or a chain of {links} operators"
                    ))
                    .hint("move a part of it into a variable or a function"),
            );
            self.depth.exceeded = true;
            self.at = self.tokens.len() - 1;
        }
    }
}
