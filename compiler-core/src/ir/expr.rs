use std::rc::Rc;

use super::{FuncId, GlobalId, HostCall, LabelId, LocalId, MathFunction, RecordId, Type};
use crate::source::Span;

/// Statements are expressions of type unit. Any expression may stand anywhere, even a `Yield` or an `Exit`
/// among the operands of an `Op`.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Const(Const),
    /// Zero, false, null, or a tuple or variant of those.
    Default,
    Local(LocalId),
    SetLocal(LocalId, Box<Expr>),
    /// Evaluates all operands in order, then applies the operation.
    Op(Op, Vec<Expr>),
    /// Has the value of its last expression, and drops the others. Unit when empty.
    Block(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Branches on an `Int`.
    Switch {
        on: Box<Expr>,
        arms: Vec<Arm>,
        otherwise: Box<Expr>,
    },
    /// Has the value of its body, or of an `Exit` to this label from within it.
    Labeled(LabelId, Box<Expr>),
    Exit(LabelId, Box<Expr>),
    /// Repeats its body until something leaves it, so its own type is `Never`.
    Loop(Box<Expr>),
    /// In a generator the value is unit, and the stream ends.
    Return(Box<Expr>),
    /// Runs `handler` with `exception`, a local of type `Any`, set to whatever `body` throws.
    Catch {
        body: Box<Expr>,
        exception: LocalId,
        handler: Box<Expr>,
    },
    /// Runs `cleanup` however `body` ends, and also when a cursor suspended in `body` is closed.
    /// `cleanup` may throw, but never yields, returns or exits to a label outside itself.
    Finally {
        body: Box<Expr>,
        cleanup: Box<Expr>,
    },
    /// Opens a cursor, runs `body` with `item` set to each element, and closes the cursor however it ends.
    ForEach {
        item: LocalId,
        stream: Box<Expr>,
        body: Box<Expr>,
    },
    Yield(Box<Expr>),
    /// Yields each element of a stream of the generator's own type: O(1) per element at any depth, and no
    /// memory when nothing is left to do after it.
    YieldAll(Box<Expr>),
    /// Its body, marked with the lift or coercion that it spells out. It only shows in the printed IR.
    Note(Rc<str>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub values: Vec<i32>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Const {
    Bool(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Str(Rc<[u16]>),
}

/// Strict primitives. Where a result type is not implied, it is the type of the expression.
///
/// Only those that say "checked" can fail, by calling one of the program's `Faults`. All others rely on the
/// front end for their preconditions, such as a reference that is not null or a variant with the right tag.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Unary(Unary),
    /// On two numbers of one type. A shift count has that type too, and is taken modulo the width.
    Arithmetic(Arithmetic),
    /// On two numbers or `Char`s of one type; `Equal` and `NotEqual` on `Bool`s too.
    Compare(Comparison),
    /// Between number types and `Char`. Integers wrap; reals truncate and saturate, with NaN as 0.
    Convert,
    /// On one or two `Double`s, computed by the host.
    Math(MathFunction),

    Global(GlobalId),
    SetGlobal(GlobalId),

    Call(FuncId),
    /// Replaces the current frame. Its type is `Never`. The callee returns exactly the caller's result type.
    /// Not in a generator, nor in the body of a `Catch`, `Finally` or `ForEach`.
    TailCall(FuncId),
    /// Binds the operands to the function's first parameters.
    Closure(FuncId),
    /// A closure, then its arguments.
    Apply,
    /// Throws a record, and notes the place for a stack trace.
    Throw,
    /// Throws a caught record again, and keeps the place noted before.
    Rethrow,
    /// Marks a path that no run takes.
    Unreachable,

    Tuple,
    Member(u32),
    Inject(u32),
    /// The `Int` tag of a variant.
    Tag,
    Payload(u32),

    /// Takes every field, inherited ones first.
    New(RecordId),
    /// The record that declares the field, and its position among that record's own fields.
    Field(RecordId, u32),
    SetField(RecordId, u32),
    /// The `RecordId`, as an `Int`, that the operand was made with. The operand's type is a record type.
    RecordTag,
    /// Whether the operand is a non-null value of this record type, or a string.
    Is(Type),
    /// To a record type or `Str`. The operand is null or known to have that type.
    Downcast,
    IsNull,
    /// Checked: gives its operand unless that is null.
    NonNull,
    /// Whether two references are one. Two strings with equal text may or may not be.
    Same,

    /// Takes a length, which is not negative. The elements have their default value.
    NewArray,
    /// An array of the operands.
    ArrayOf,
    /// Of an array or a string.
    Length,
    /// An array or a string, and an index. Checked for bounds.
    Element,
    /// An array, an index and a value. Checked for bounds.
    SetElement,
    /// Source, source index, target, target index, count. The ranges may overlap.
    /// The source may be a string when the target is an array of `Char`.
    CopyElements,

    /// Joins any number of strings, taking null as empty.
    Concat,
    /// Compares text; null equals only null.
    StrEqual,
    /// Ordinal: the `Int` difference of the first code units that differ, else of the lengths.
    StrCompare,
    /// 32-bit FNV-1a over the code units.
    StrHash,
    /// A string or an array of `Char`, a start and a count; gives a string.
    Substring,

    /// Makes a cursor on a stream, and runs nothing yet.
    Open,
    /// Advances a cursor, and gives `Type::option` of the element. Nothing, for ever, once it has ended or thrown.
    Next,
    /// Runs the cleanups that a suspended cursor is inside, innermost first, and ends it.
    Close,

    /// Appends a scalar or a string to the next request to the host. See [`HostCall`].
    Put,
    /// Sends the request, empties it, and makes the host's answer the reply.
    Host(HostCall),
    /// Reads the next scalar or string of the reply.
    Take,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// Logical on `Bool`, bitwise on integers.
    Not,
    Negate,
    // On reals only.
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Truncate,
    /// Ties go to even.
    Round,
    /// The bits of a `Double`, as a `Long`.
    Bits,
}

/// Integers wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// On integers it truncates, and is checked for zero and for the least value divided by -1.
    Divide,
    /// On integers only, with the sign of the dividend. Checked for zero.
    Remainder,
    /// `And`, `Or` and `Xor` also take `Bool`s.
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The two visitors differ only in mutability.
macro_rules! visit_children {
    ($kind:expr, $visit:ident, $body:ident $(, $mutable:tt)?) => {
        match $kind {
            ExprKind::Const(_) | ExprKind::Default | ExprKind::Local(_) => {}
            ExprKind::SetLocal(_, only)
            | ExprKind::Labeled(_, only)
            | ExprKind::Exit(_, only)
            | ExprKind::Loop(only)
            | ExprKind::Return(only)
            | ExprKind::Yield(only)
            | ExprKind::YieldAll(only)
            | ExprKind::Note(_, only) => $visit(only),
            ExprKind::Op(_, many) | ExprKind::Block(many) => many.into_iter().for_each($visit),
            ExprKind::If(condition, then, otherwise) => {
                $visit(condition);
                $visit(then);
                $visit(otherwise);
            }
            ExprKind::Switch { on, arms, otherwise } => {
                $visit(on);
                arms.into_iter().for_each(|arm| $visit(& $($mutable)? arm.$body));
                $visit(otherwise);
            }
            ExprKind::Catch { body: first, handler: second, .. }
            | ExprKind::Finally { body: first, cleanup: second }
            | ExprKind::ForEach { stream: first, body: second, .. } => {
                $visit(first);
                $visit(second);
            }
        }
    };
}

impl Expr {
    /// Visits the direct children in evaluation order.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        visit_children!(&self.kind, visit, body);
    }

    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        visit_children!(&mut self.kind, visit, body, mut);
    }

    /// Visits this expression and all below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits this expression and all below it, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.for_each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Moves the expression out, and leaves unit in its place.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::unit(self.span))
    }
}
