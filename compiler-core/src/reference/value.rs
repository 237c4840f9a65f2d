//! Run-time values. The IR is typed, so they need not say what they are.

use std::cell::RefCell;
use std::rc::Rc;

use super::machine::Thread;
use crate::ir::{Const, Type};

#[derive(Clone)]
pub enum Value<'p> {
    /// Also stands for unit.
    Null,
    Const(Const),
    Node(Rc<Node<'p>>),
    Cursor(Rc<Cursor<'p>>),
}

/// A tuple, variant, record, array, closure or stream.
pub struct Node<'p> {
    /// The number of the alternative, the record or the function.
    pub tag: u32,
    pub items: RefCell<Vec<Value<'p>>>,
}

/// Holds a thread while it is suspended: not while it runs, nor after it has ended.
pub struct Cursor<'p>(pub RefCell<Option<Thread<'p>>>);

impl<'p> Value<'p> {
    pub const UNIT: Self = Self::Null;

    pub fn bool(value: bool) -> Self {
        Self::Const(Const::Bool(value))
    }

    pub fn int(value: i32) -> Self {
        Self::Const(Const::Int(value))
    }

    pub fn text(units: impl Into<Rc<[u16]>>) -> Self {
        Self::Const(Const::Str(units.into()))
    }

    pub fn node(tag: u32, items: Vec<Self>) -> Self {
        Self::Node(Rc::new(Node { tag, items: RefCell::new(items) }))
    }

    pub fn option(value: Option<Self>) -> Self {
        Self::node(value.is_some().into(), vec![value.unwrap_or(Self::UNIT)])
    }

    pub fn default_of(ty: &Type) -> Self {
        match ty {
            Type::Tuple(members) if !members.is_empty() => {
                Self::node(0, members.iter().map(Self::default_of).collect())
            }
            Type::Variant(alternatives) => Self::node(0, alternatives.iter().take(1).map(Self::default_of).collect()),
            _ => super::scalars::zero(ty).map_or(Self::Null, Self::Const),
        }
    }

    pub fn as_int(&self) -> Option<i32> {
        if let Self::Const(Const::Int(value)) = self { Some(*value) } else { None }
    }

    pub fn as_text(&self) -> Option<&[u16]> {
        if let Self::Const(Const::Str(text)) = self { Some(text) } else { None }
    }

    pub fn as_node(&self) -> Option<&Node<'p>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Const(Const::Str(a)), Self::Const(Const::Str(b))) => Rc::ptr_eq(a, b),
            (Self::Node(a), Self::Node(b)) => Rc::ptr_eq(a, b),
            (Self::Cursor(a), Self::Cursor(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Drop for Node<'_> {
    fn drop(&mut self) {
        release(self.items.take());
    }
}

impl Drop for Cursor<'_> {
    fn drop(&mut self) {
        release(self.0.take().into_iter().flat_map(Thread::into_values).collect());
    }
}

/// Empties each value before it is freed, so that freeing a long chain takes no stack.
fn release(mut values: Vec<Value>) {
    while let Some(value) = values.pop() {
        match value {
            Value::Node(node) if Rc::strong_count(&node) == 1 => values.append(&mut node.items.borrow_mut()),
            Value::Cursor(cursor) if Rc::strong_count(&cursor) == 1 => {
                values.extend(cursor.0.take().into_iter().flat_map(Thread::into_values));
            }
            _ => {}
        }
    }
}
