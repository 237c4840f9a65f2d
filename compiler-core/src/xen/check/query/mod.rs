//! `select`, and filters that a hash table can answer.
//!
//! A query is one lazy block. Its clauses are first checked into pieces of code, each with the variables that it
//! reads. Range variables are plain locals, so the pieces can then be arranged freely: into nested loops, or into the
//! build and the probe of a hash table. The tables and the sorter are written in Xen, in `library/queries.xen`.

mod aggregates;
mod columns;
mod filters;
mod grouping;
mod keys;
mod levels;
mod loaded;
mod loops;
mod output;
mod sources;
mod terms;
mod walk;

pub use loaded::Loaded;

use super::body::{Storage, VariableId};
use super::call::Receiver;
use super::prelude::*;

#[derive(Default)]
pub struct State {
    /// The queries around the code being checked, outermost first.
    scopes: Vec<Scope>,
    /// The variables read so far, while someone is asking.
    reads: Option<Vec<VariableId>>,
}

struct Scope {
    /// Variables from this one on are declared inside the query. Reading a group or a label counts as reading it.
    marker: VariableId,
    /// How many functions and lazy blocks enclose its clauses.
    frames: usize,
    ranges: Vec<VariableId>,
    /// The items, by label, once they have been checked.
    labels: Vec<(ast::Name, Value)>,
    has_used_label: bool,
    grouping: Option<grouping::Grouping>,
    /// Runs first in each run of the query, and makes its tables.
    prologue: Vec<Expr>,
}

impl Checker<'_> {
    pub fn select(&mut self, select: &ast::Select, expected: Option<&Ty>, span: Span) -> Value {
        let mut steps = Vec::new();
        let top = select.top.as_ref().map(|top| {
            let top = self.expr_to(top, &Ty::Long);
            self.spill(top, &mut steps)
        });
        let expected = expected.filter(|ty| ty.is_sequence()).map(Ty::element);
        // Which rows are the first distinct ones is not known until all are sorted.
        let limit = top.clone().filter(|_| !select.distinct);
        let mut rows = self.lazy_stage("select", span, |checker| {
            checker.in_query(span, |checker| checker.query_body(select, expected, limit, span))
        });
        if rows.ty.is_error() {
            return Value::error(span);
        }
        let element = [rows.ty.element().clone()];
        if select.distinct {
            rows = self.call_library("Distinct", &element, vec![rows], span);
        }
        if let Some(top) = top {
            rows = self.call_library("Take", &element, vec![rows, top], span);
        }
        rows.after(steps)
    }

    /// The code that yields the query's rows, with their type.
    fn query_body(&mut self, select: &ast::Select, expected: Option<&Ty>, limit: Option<Value>, span: Span) -> Value {
        let sources = self.query_sources(select);
        let keys = self.begin_grouping(select, span);
        let output = self.query_output(select, expected, limit, span);
        let (each_row, each_group) = match keys {
            Some(keys) => self.end_grouping(keys, output.each_row, span),
            None => (output.each_row, Expr::unit(span)),
        };
        let loops = self.nested_loops(sources, each_row);
        Value::new(output.element, Expr::block(vec![loops, each_group, output.finish], span))
    }

    fn in_query(&mut self, span: Span, run: impl FnOnce(&mut Self) -> Value) -> Value {
        let unnamed = ast::Name { text: "".into(), span };
        let nothing = self.default_value(&Ty::Int, span);
        let (marker, _) = self.declare_fixed(&unnamed, nothing, "a query");
        let (frames, depth) = (self.body.frame_count(), self.body.query.scopes.len());
        let scope = Scope {
            marker,
            frames,
            ranges: Vec::new(),
            labels: Vec::new(),
            has_used_label: false,
            grouping: None,
            prologue: Vec::new(),
        };
        self.body.query.scopes.push(scope);
        let body = run(self);
        body.after(self.body.query.scopes.remove(depth).prologue)
    }

    /// The position of the innermost query in `scopes`.
    fn current_query(&self) -> usize {
        self.body.query.scopes.len() - 1
    }

    fn query_scope(&mut self, query: usize) -> &mut Scope {
        &mut self.body.query.scopes[query]
    }

    pub fn note_read(&mut self, variable: VariableId) {
        if let Some(reads) = self.body.query.reads.as_mut().filter(|reads| !reads.contains(&variable)) {
            reads.push(variable);
        }
    }

    /// Checks some code, and tells which variables it reads besides its own.
    fn with_reads<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> (T, Vec<VariableId>) {
        let (own, outer) = (self.body.next_variable(), self.body.query.reads.replace(Vec::new()));
        let result = run(self);
        let mut reads = std::mem::replace(&mut self.body.query.reads, outer).unwrap_or_default();
        reads.retain(|&read| !self.is_declared_since(read, own));
        reads.iter().for_each(|&read| self.note_read(read));
        (result, reads)
    }

    /// A function meets a top-level variable only when it first uses it, which does not make the variable its own.
    fn is_declared_since(&self, variable: VariableId, first: VariableId) -> bool {
        variable >= first && !matches!(self.variable(variable).storage, Storage::Global(_))
    }

    /// A helper object from the library, which each run of the query makes once.
    fn query_helper(&mut self, query: usize, class: &str, types: &[Ty], arguments: Vec<Value>, span: Span) -> Value {
        let class = self.library_type(class, types);
        let made = self.call_helper_method(&class, None, "New", arguments, span);
        let (local, helper) = self.temporary(&class, span);
        // A rehearsal leaves no trace, and a survey needs none.
        if !self.is_survey {
            self.query_scope(query).prologue.push(made.code.store(local));
        }
        Value { is_fresh: true, ..helper }
    }

    fn call_helper(&mut self, helper: &Value, method: &str, arguments: Vec<Value>) -> Value {
        self.call_helper_method(&helper.ty, Some(Receiver::new(helper.clone())), method, arguments, helper.span())
    }

    fn call_helper_method(
        &mut self,
        class: &Ty,
        receiver: Option<Receiver>,
        name: &str,
        arguments: Vec<Value>,
        span: Span,
    ) -> Value {
        let Some(candidate) = self.candidates_in(class, name).pop() else { return Value::error(span) };
        let result = self.substitution_for(&candidate.method, Some(class), &[]).apply(&candidate.method.result);
        let arguments = arguments.into_iter().map(|argument| argument.code).collect();
        Value::new(result, self.invoke(&candidate, &[], receiver, arguments, span))
    }

    /// The only value, or else a tuple of them all.
    fn packed(&mut self, mut values: Vec<Value>, span: Span) -> Value {
        if values.len() == 1 {
            return values.remove(0);
        }
        let ty = packed_type(values.iter().map(|value| value.ty.clone()).collect());
        self.group(&ty, values.into_iter().map(|value| value.code).collect(), span)
    }

    /// One of the `count` values in a stable result of `packed`.
    fn unpacked(&mut self, packed: &Value, index: usize, count: usize) -> Value {
        if count == 1 { packed.clone() } else { self.part(packed.clone(), index) }
    }

    /// Runs `visit`, which is called exactly once, on what the value adds to a stream: nothing if it is null or empty.
    fn each_value(&mut self, value: Value, visit: &mut dyn FnMut(&mut Self, Value) -> Expr) -> Expr {
        let span = value.span();
        match &value.ty {
            Ty::Stream(..) | Ty::Either(_) if value.ty.is_sequence() || value.ty.element().has_stream_alternative() => {
                let stream = self.as_stream(value);
                self.each_element(stream, visit)
            }
            Ty::Stream(Wrapper::Maybe, _) => self.if_present(value, &Ty::Void, Expr::unit(span), |checker, held| {
                checker.using_value(held, visit).discard()
            }),
            Ty::Stream(..) => {
                let held = self.held(value);
                self.using_value(held, visit)
            }
            _ => self.using_value(value, |checker, value| {
                let is_null = checker.null_test(&value);
                let code = visit(checker, Value { is_fresh: true, ..value });
                is_null.into_iter().fold(code, |code, is_null| is_null.negated().then(code))
            }),
        }
    }
}

fn packed_type(mut types: Vec<Ty>) -> Ty {
    if types.len() == 1 { types.remove(0) } else { Ty::tuple(types.into_iter().map(Member::unlabelled)) }
}

/// The type of what a value of this type adds to a stream.
fn element_of(ty: &Ty) -> Ty {
    Ty::sequence(ty.clone()).element().clone()
}
