//! The reduction rules for streams. Each cursor is a thread of its own, and a spliced stream is one more frame on
//! that thread, so an element costs one switch of threads at any depth.

use std::cell::RefCell;
use std::rc::Rc;

use super::Host;
use super::machine::{Machine, Outcome, Pending, Signal, Step, Thread, Waiting};
use super::value::{Cursor, Value};
use crate::ir::{Expr, ExprKind, FuncId, Program};
use crate::source::Span;

impl<'p, H: Host> Machine<'p, '_, H> {
    pub fn open(&self, stream: &Value<'p>) -> Rc<Cursor<'p>> {
        let mut thread = Thread::default();
        start(self.program, &mut thread, stream);
        Rc::new(Cursor(RefCell::new(Some(thread))))
    }

    pub fn advance(&mut self, cursor: Rc<Cursor<'p>>) -> Outcome<'p, H> {
        if self.switch_to(cursor) { self.proceed() } else { Ok(Step::Give(Value::option(None))) }
    }

    pub fn close(&mut self, cursor: Rc<Cursor<'p>>) -> Outcome<'p, H> {
        if !self.switch_to(cursor) {
            return Ok(Step::Give(Value::UNIT));
        }
        // Were a handler to catch what a cleanup throws, the closed cursor would run on.
        self.thread.pending.retain(|pending| !matches!(pending, Pending::Catch(..)));
        Ok(Step::Unwind(Signal::Close, Value::UNIT))
    }

    fn switch_to(&mut self, cursor: Rc<Cursor<'p>>) -> bool {
        let Some(thread) = cursor.0.take() else { return false };
        self.waiting_frames += self.thread.frames.len();
        self.waiting.push(Waiting { thread: std::mem::replace(&mut self.thread, thread), on: cursor });
        true
    }

    /// Goes back to the thread that waits for this one. Gives this one, and its cursor.
    pub fn return_from_cursor(&mut self) -> Option<(Thread<'p>, Rc<Cursor<'p>>)> {
        let Waiting { thread, on } = self.waiting.pop()?;
        self.waiting_frames -= thread.frames.len();
        Some((std::mem::replace(&mut self.thread, thread), on))
    }

    pub fn suspend(&mut self, element: Value<'p>) -> Step<'p> {
        if let Some((thread, cursor)) = self.return_from_cursor() {
            cursor.0.replace(Some(thread));
        }
        Step::Give(Value::option(Some(element)))
    }

    pub fn splice(&mut self, stream: &Value<'p>, span: Span) -> Outcome<'p, H> {
        self.thread.reach(span);
        if frame_has_nothing_left(&self.thread.pending) {
            self.thread.abandon_frame();
        }
        start(self.program, &mut self.thread, stream);
        self.proceed()
    }

    /// Asks for the next element of a `ForEach`.
    pub fn iterate(&mut self, expr: &'p Expr, cursor: Rc<Cursor<'p>>) -> Outcome<'p, H> {
        self.thread.reach(expr.span);
        self.thread.pending.push(Pending::Element(expr, cursor.clone()));
        self.advance(cursor)
    }

    /// Runs the body of a `ForEach` on what its cursor gave.
    pub fn visit(&mut self, expr: &'p Expr, cursor: Rc<Cursor<'p>>, next: &Value<'p>) -> Outcome<'p, H> {
        let (ExprKind::ForEach { item, body, .. }, Some(next)) = (&expr.kind, next.as_node()) else {
            return Err(self.stuck("a loop"));
        };
        if next.tag == 0 {
            return Ok(Step::Give(Value::UNIT));
        }
        *self.thread.local(*item) = next.items.borrow()[0].clone();
        self.thread.pending.push(Pending::Iterating(expr, cursor));
        Ok(Step::Evaluate(body))
    }
}

fn start<'p>(program: &'p Program, thread: &mut Thread<'p>, stream: &Value<'p>) {
    if let Some(stream) = stream.as_node() {
        thread.enter(program.function(FuncId(stream.tag)), stream.items.borrow().clone());
    }
}

/// Whether the innermost frame would end without doing anything more.
fn frame_has_nothing_left(pending: &[Pending]) -> bool {
    let mut leaving = None;
    for task in pending.iter().rev() {
        match (task, leaving) {
            (Pending::Call, _) => break,
            (Pending::Label(label), Some(Signal::Exit(target))) if *label == target => leaving = None,
            (Pending::Label(_), _) | (Pending::Rest(_) | Pending::Loop(_), Some(_)) => {}
            (Pending::Rest(steps), None) => match steps.iter().find_map(first_action).map(|action| &action.kind) {
                None => {}
                Some(ExprKind::Return(value)) if first_action(value).is_none() => leaving = Some(Signal::Return),
                Some(ExprKind::Exit(label, value)) if first_action(value).is_none() => {
                    leaving = Some(Signal::Exit(*label));
                }
                Some(_) => return false,
            },
            _ => return false,
        }
    }
    true
}

fn first_action(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Block(steps) => steps.iter().find_map(first_action),
        ExprKind::Note(_, body) => first_action(body),
        ExprKind::Default => None,
        _ => Some(expr),
    }
}
