//! The reduction rules for control: blocks, branches, calls and exceptions.

use std::rc::Rc;

use super::value::{Cursor, Value};
use super::wire::Wire;
use super::{Host, Stop, TraceFrame};
use crate::backend::abi::RECURSION_LIMIT;
use crate::ir::{Const, Expr, ExprKind, FuncId, Function, LabelId, LocalId, Program};
use crate::source::Span;

const STEPS_PER_POLL: u32 = 1 << 14;
const LONGEST_TRACE: usize = 64;

pub struct Machine<'p, 'h, H: Host> {
    pub program: &'p Program,
    pub host: &'h mut H,
    pub globals: Vec<Value<'p>>,
    /// For each record, how many fields it inherits.
    pub inherited_fields: Vec<usize>,
    pub wire: Wire,
    pub thrown_at: Vec<TraceFrame>,
    pub thread: Thread<'p>,
    /// The threads that wait for a cursor, innermost last.
    pub waiting: Vec<Waiting<'p>>,
    /// The number of frames in those threads.
    pub waiting_frames: usize,
}

/// The main program or one cursor, with all that it has left to do.
#[derive(Default)]
pub struct Thread<'p> {
    pub frames: Vec<Frame<'p>>,
    pub pending: Vec<Pending<'p>>,
    pub locals: Vec<Value<'p>>,
    pub operands: Vec<Value<'p>>,
}

pub struct Frame<'p> {
    function: &'p Function,
    first_local: usize,
    /// The last operation that the frame started.
    at: Span,
}

pub struct Waiting<'p> {
    pub thread: Thread<'p>,
    pub on: Rc<Cursor<'p>>,
}

/// What to do with the value being computed.
pub enum Pending<'p> {
    /// Use it as this expression's first child.
    Parent(&'p Expr),
    /// Keep it with this many earlier operands.
    Operands(&'p Expr, usize),
    /// Drop it, and go on with the rest of a block.
    Rest(&'p [Expr]),
    Label(LabelId),
    Loop(&'p Expr),
    Catch(LocalId, &'p Expr),
    Finally(&'p Expr),
    /// Drop it, and do what a cleanup interrupted.
    Resume(Box<Step<'p>>),
    /// It is the next element for this `ForEach`, or none.
    Element(&'p Expr, Rc<Cursor<'p>>),
    /// Drop it, and advance this `ForEach`.
    Iterating(&'p Expr, Rc<Cursor<'p>>),
    /// It is the result of the innermost frame.
    Call,
}

pub enum Step<'p> {
    Evaluate(&'p Expr),
    Give(Value<'p>),
    Unwind(Signal, Value<'p>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    Exit(LabelId),
    Return,
    Throw,
    Close,
}

pub type Outcome<'p, H> = Result<Step<'p>, Stop<<H as Host>::Abort>>;

impl<'p> Thread<'p> {
    pub fn enter(&mut self, function: &'p Function, arguments: Vec<Value<'p>>) {
        let first_local = self.locals.len();
        self.locals.extend(arguments);
        self.locals.resize(first_local + function.locals.len(), Value::Null);
        self.frames.push(Frame { function, first_local, at: function.span });
        self.pending.extend([Pending::Call, Pending::Rest(std::slice::from_ref(&function.body))]);
    }

    /// Forgets the innermost pending task, and what it had gathered.
    fn abandon(&mut self) -> Option<Pending<'p>> {
        let pending = self.pending.pop()?;
        match pending {
            Pending::Operands(_, count) => self.operands.truncate(self.operands.len() - count),
            Pending::Call => self.leave(),
            _ => {}
        }
        Some(pending)
    }

    pub fn abandon_frame(&mut self) {
        while self.abandon().is_some_and(|pending| !matches!(pending, Pending::Call)) {}
    }

    fn leave(&mut self) {
        self.locals.truncate(self.frames.pop().map_or(0, |frame| frame.first_local));
    }

    pub fn local(&mut self, local: LocalId) -> &mut Value<'p> {
        &mut self.locals[self.frames.last().map_or(0, |frame| frame.first_local) + local.index()]
    }

    pub fn reach(&mut self, span: Span) {
        if let Some(frame) = self.frames.last_mut() {
            frame.at = span;
        }
    }

    pub fn into_values(self) -> impl Iterator<Item = Value<'p>> {
        let cursors = self.pending.into_iter().filter_map(|pending| match pending {
            Pending::Element(_, cursor) | Pending::Iterating(_, cursor) => Some(Value::Cursor(cursor)),
            _ => None,
        });
        self.locals.into_iter().chain(self.operands).chain(cursors)
    }
}

impl<'p, 'h, H: Host> Machine<'p, 'h, H> {
    pub fn new(program: &'p Program, host: &'h mut H) -> Self {
        let parents = program.records.iter().map(|record| record.parent);
        Self {
            program,
            host,
            globals: program.globals.iter().map(|global| Value::default_of(&global.ty)).collect(),
            inherited_fields: parents.map(|parent| parent.map_or(0, |id| program.all_fields(id).len())).collect(),
            wire: Wire::default(),
            thrown_at: Vec::new(),
            thread: Thread::default(),
            waiting: Vec::new(),
            waiting_frames: 0,
        }
    }

    pub fn run(&mut self, function: FuncId, arguments: Vec<Value<'p>>) -> Result<(), Stop<H::Abort>> {
        let mut step = self.call(function, arguments)?;
        loop {
            for _ in 0..STEPS_PER_POLL {
                step = match step {
                    Step::Evaluate(expr) => self.evaluate(expr)?,
                    Step::Give(value) => match self.thread.pending.pop() {
                        Some(pending) => self.give(value, pending)?,
                        None if self.return_from_cursor().is_some() => Step::Give(Value::option(None)),
                        None => return Ok(()),
                    },
                    Step::Unwind(signal, value) => self.unwind(signal, value)?,
                };
            }
            self.host.poll().map_err(Stop::Aborted)?;
        }
    }

    fn evaluate(&mut self, expr: &'p Expr) -> Outcome<'p, H> {
        let (first, pending) = match &expr.kind {
            ExprKind::Const(value) => return Ok(Step::Give(Value::Const(value.clone()))),
            ExprKind::Default => return Ok(Step::Give(Value::default_of(&expr.ty))),
            ExprKind::Local(local) => return Ok(Step::Give(self.thread.local(*local).clone())),
            ExprKind::Op(..) => return self.gather(expr, 0),
            ExprKind::Block(steps) => return Ok(self.sequence(steps)),
            ExprKind::Note(_, body) => return Ok(Step::Evaluate(body)),
            ExprKind::Labeled(label, body) => (body, Pending::Label(*label)),
            ExprKind::Loop(body) => (body, Pending::Loop(expr)),
            ExprKind::Catch { body, exception, handler } => (body, Pending::Catch(*exception, handler)),
            ExprKind::Finally { body, cleanup } => (body, Pending::Finally(cleanup)),
            ExprKind::SetLocal(_, first)
            | ExprKind::If(first, ..)
            | ExprKind::Switch { on: first, .. }
            | ExprKind::Exit(_, first)
            | ExprKind::Return(first)
            | ExprKind::ForEach { stream: first, .. }
            | ExprKind::Yield(first)
            | ExprKind::YieldAll(first) => (first, Pending::Parent(expr)),
        };
        self.thread.pending.push(pending);
        Ok(Step::Evaluate(first))
    }

    fn sequence(&mut self, steps: &'p [Expr]) -> Step<'p> {
        let Some((first, rest)) = steps.split_first() else { return Step::Give(Value::UNIT) };
        if !rest.is_empty() {
            self.thread.pending.push(Pending::Rest(rest));
        }
        Step::Evaluate(first)
    }

    /// Evaluates the next operand, or applies the operation when it has them all.
    fn gather(&mut self, expr: &'p Expr, count: usize) -> Outcome<'p, H> {
        let ExprKind::Op(op, operands) = &expr.kind else { return Err(self.stuck("an operand")) };
        if let Some(next) = operands.get(count) {
            self.thread.pending.push(Pending::Operands(expr, count));
            return Ok(Step::Evaluate(next));
        }
        let values = self.thread.operands.split_off(self.thread.operands.len() - count);
        self.thread.reach(expr.span);
        self.apply(op, values, &expr.ty)
    }

    fn give(&mut self, value: Value<'p>, pending: Pending<'p>) -> Outcome<'p, H> {
        Ok(match pending {
            Pending::Parent(expr) => return self.reduce(expr, value),
            Pending::Operands(expr, count) => {
                self.thread.operands.push(value);
                return self.gather(expr, count + 1);
            }
            Pending::Rest(steps) => self.sequence(steps),
            Pending::Label(_) | Pending::Catch(..) => Step::Give(value),
            Pending::Loop(expr) => Step::Evaluate(expr),
            Pending::Finally(cleanup) => {
                self.postpone(Step::Give(value));
                Step::Evaluate(cleanup)
            }
            Pending::Resume(step) => *step,
            Pending::Element(expr, cursor) => return self.visit(expr, cursor, &value),
            Pending::Iterating(expr, cursor) => return self.iterate(expr, cursor),
            Pending::Call => {
                self.thread.leave();
                Step::Give(value)
            }
        })
    }

    /// Goes on with an expression whose first child has this value.
    fn reduce(&mut self, expr: &'p Expr, value: Value<'p>) -> Outcome<'p, H> {
        Ok(match (&expr.kind, value) {
            (ExprKind::SetLocal(local, _), value) => {
                *self.thread.local(*local) = value;
                Step::Give(Value::UNIT)
            }
            (ExprKind::If(_, then, otherwise), Value::Const(Const::Bool(holds))) => {
                Step::Evaluate(if holds { then } else { otherwise })
            }
            (ExprKind::Switch { arms, otherwise, .. }, Value::Const(Const::Int(on))) => {
                Step::Evaluate(arms.iter().find(|arm| arm.values.contains(&on)).map_or(otherwise, |arm| &arm.body))
            }
            (ExprKind::Exit(label, _), value) => Step::Unwind(Signal::Exit(*label), value),
            (ExprKind::Return(_), value) => Step::Unwind(Signal::Return, value),
            (ExprKind::ForEach { .. }, stream) => return self.iterate(expr, self.open(&stream)),
            (ExprKind::Yield(_), element) => self.suspend(element),
            (ExprKind::YieldAll(_), stream) => return self.splice(&stream, expr.span),
            _ => return Err(self.stuck("a branch")),
        })
    }

    /// Takes one pending task off the stack, running it if it is a handler or a cleanup.
    fn unwind(&mut self, signal: Signal, value: Value<'p>) -> Outcome<'p, H> {
        Ok(match (self.thread.abandon(), signal) {
            (Some(Pending::Label(label)), Signal::Exit(target)) if label == target => Step::Give(value),
            (Some(Pending::Call), Signal::Return) => Step::Give(value),
            (Some(Pending::Catch(exception, handler)), Signal::Throw) => {
                *self.thread.local(exception) = value;
                Step::Evaluate(handler)
            }
            (Some(Pending::Finally(cleanup)), _) => {
                self.postpone(Step::Unwind(signal, value));
                Step::Evaluate(cleanup)
            }
            (Some(Pending::Iterating(_, cursor)), _) => {
                self.postpone(Step::Unwind(signal, value));
                return self.close(cursor);
            }
            (Some(_), _) => Step::Unwind(signal, value),
            (None, _) if self.return_from_cursor().is_none() => return Err(self.stuck("an exception in `main`")),
            (None, Signal::Close) => Step::Give(Value::UNIT),
            (None, _) => Step::Unwind(signal, value),
        })
    }

    fn postpone(&mut self, step: Step<'p>) {
        self.thread.pending.push(Pending::Resume(Box::new(step)));
    }

    pub fn call(&mut self, id: FuncId, arguments: Vec<Value<'p>>) -> Outcome<'p, H> {
        let function = self.program.function(id);
        if function.is_generator {
            return Ok(Step::Give(Value::node(id.0, arguments)));
        }
        self.thread.enter(function, arguments);
        self.proceed()
    }

    /// Goes on in a frame that has just been entered or resumed, unless it lies too deep.
    pub fn proceed(&self) -> Outcome<'p, H> {
        if self.waiting_frames + self.thread.frames.len() <= RECURSION_LIMIT as usize {
            return Ok(Step::Give(Value::UNIT));
        }
        let trace = self.trace();
        let repeats = |frame: &&TraceFrame| trace.iter().filter(|other| other.function == frame.function).count();
        let culprit = trace.iter().max_by_key(|frame| (repeats(frame) > 1, frame.span.is_user(), repeats(frame)));
        let name = culprit.map_or("", |frame| &frame.function);
        let message = format!("the recursion in `{name}` passed the limit of {RECURSION_LIMIT} nested calls");
        Err(Stop::Failed { message, trace })
    }

    pub fn trace(&self) -> Vec<TraceFrame> {
        let threads = std::iter::once(&self.thread).chain(self.waiting.iter().rev().map(|waiting| &waiting.thread));
        let frames = threads.flat_map(|thread| thread.frames.iter().rev());
        let frames = frames.flat_map(|frame| self.program.inlinings.frames(&frame.function.name, frame.at));
        frames.take(LONGEST_TRACE).map(|(function, span)| TraceFrame { function: function.clone(), span }).collect()
    }

    pub fn stuck(&self, what: &str) -> Stop<H::Abort> {
        let message = format!("the reference evaluator is stuck at {what}; this is a bug in Liftlab");
        Stop::Failed { message, trace: self.trace() }
    }
}
