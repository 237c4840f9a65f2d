//! The state of the function being checked, and its statements.
//!
//! Lambdas, local functions and lazy blocks are checked in the same pool of locals as the function around them.
//! `closures` pulls them out at the end, when it is known what each one captures.

mod attempts;
mod closures;
mod constructors;
mod exceptions;
mod functions;
mod loops;
mod results;
mod statements;
mod switch;
mod variables;

pub use results::{Outcome, Shape};
pub use variables::{Binding, Storage, VariableId};

use rustc_hash::FxHashSet;

use super::declare::Site;
use super::prelude::*;

pub struct Body {
    pub function: ir::Function,
    pub site: Site,
    /// The real type arguments, during emission.
    pub substitution: Substitution,
    /// The user's code that first asked for this function.
    pub origin: Span,
    /// How many bodies are being checked around this one.
    pub depth: usize,
    pub expression_depth: usize,
    pub this: Option<VariableId>,
    pub is_constructor: bool,
    /// Whether this is the top-level code, whose outermost variables the top-level functions see.
    pub is_top_level: bool,
    pub is_reachable: bool,
    /// Inside `checked`.
    pub is_checked: bool,
    /// The `it` of each enclosing filter, whose members are in scope.
    pub filters: Vec<VariableId>,
    /// The target of each enclosing `?.`.
    pub receivers: Vec<Value>,
    pub query: super::query::State,
    fuel: u32,
    variables: Vec<variables::Variable>,
    /// The locals of the variables that can be assigned.
    assignable: FxHashSet<ir::LocalId>,
    scopes: Vec<FxHashMap<Rc<str>, Binding>>,
    frames: Vec<Frame>,
    nested: Vec<closures::Nested>,
    /// Declarations made inside the current statement's expressions, which run before it.
    hoisted: Vec<Expr>,
}

/// A function, lambda or block expression: what `return`, `yield` and `break` refer to.
struct Frame {
    outcome: Outcome,
    /// For a lazy block, each outer variable that it uses, its copy, and the code that makes the copy.
    copies: Option<Vec<(VariableId, VariableId, Expr)>>,
    jumps: Vec<loops::Jump>,
    /// The number of `jumps` outside the innermost `finally`.
    cleanup: Option<usize>,
    /// The exception of each enclosing `catch`.
    caught: Vec<ir::LocalId>,
}

impl Body {
    pub fn new(site: Site, origin: Span) -> Self {
        Self {
            function: ir::Function::new("", Span::GENERATED, ir::Type::unit()),
            site,
            substitution: Substitution::default(),
            origin,
            depth: 0,
            expression_depth: 0,
            this: None,
            is_constructor: false,
            is_top_level: false,
            is_reachable: true,
            is_checked: false,
            filters: Vec::new(),
            receivers: Vec::new(),
            query: super::query::State::default(),
            fuel: attempts::FUEL_PER_STATEMENT,
            variables: Vec::new(),
            assignable: FxHashSet::default(),
            scopes: vec![FxHashMap::default()],
            frames: vec![Frame::new(Outcome::returning(Some(Ty::Void)), false)],
            nested: Vec::new(),
            hoisted: Vec::new(),
        }
    }

    pub fn is_in_loop(&self) -> bool {
        self.frames.iter().any(|frame| !frame.jumps.is_empty())
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    pub fn next_variable(&self) -> VariableId {
        VariableId(self.variables.len())
    }

    fn frame(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }
}

impl Frame {
    fn new(outcome: Outcome, is_lazy: bool) -> Self {
        Self { outcome, copies: is_lazy.then(Vec::new), jumps: Vec::new(), cleanup: None, caught: Vec::new() }
    }
}

impl Checker<'_> {
    pub fn in_new_body<T>(&mut self, site: Site, run: impl FnOnce(&mut Self) -> T) -> T {
        let inner = Body { depth: self.body.depth + 1, ..Body::new(site, self.body.origin) };
        let outer = std::mem::replace(&mut self.body, inner);
        let result = run(self);
        self.body = outer;
        result
    }

    pub fn in_scope<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        self.body.scopes.push(FxHashMap::default());
        let result = run(self);
        self.body.scopes.pop();
        result
    }

    /// Puts the variables that `run` declares inside expressions (`out var x`, `is T x`) before its code.
    pub fn with_hoisting(&mut self, run: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = std::mem::take(&mut self.body.hoisted);
        let code = run(self);
        code.after(std::mem::replace(&mut self.body.hoisted, outer))
    }

    fn in_frame(&mut self, frame: Frame, run: impl FnOnce(&mut Self) -> Expr) -> (Expr, Frame) {
        let was_reachable = std::mem::replace(&mut self.body.is_reachable, true);
        let depth = self.body.frames.len();
        self.body.frames.push(frame);
        let code = self.in_scope(|checker| checker.with_hoisting(run));
        self.body.is_reachable = was_reachable;
        (code, self.body.frames.remove(depth))
    }
}
