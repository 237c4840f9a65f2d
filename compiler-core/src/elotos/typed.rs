//! A checked file: every name is bound, every overload chosen, and the shorthands are spelt out.

use std::ops::Index;
use std::rc::Rc;

use super::matching::Tree;
use crate::ir::Comparison;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

impl TypeId {
    pub const BOOL: Self = Self(0);
    pub const NAT: Self = Self(1);
    pub const INT: Self = Self(2);
    pub const REAL: Self = Self(3);
    pub const CHAR: Self = Self(4);
    pub const STRING: Self = Self(5);
    /// The result of a function that has only `out` parameters.
    pub const VOID: Self = Self(6);
    /// All the results of the enclosing function, which has `out` parameters.
    pub const RESULTS: Self = Self(7);
    /// Stands in after an error, and agrees with every type.
    pub const ERROR: Self = Self(8);

    /// In the order of their numbers.
    pub const PREDEFINED: [&str; 9] = ["bool", "nat", "int", "real", "char", "string", "no result", "results", "?"];

    pub fn is_declared(self) -> bool {
        self > Self::ERROR
    }

    pub fn agrees_with(self, other: Self) -> bool {
        self == other || self == Self::ERROR || other == Self::ERROR
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OperationId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExceptionId(pub u32);

impl ExceptionId {
    pub const MATCH: Self = Self(0);
    pub const FIELD: Self = Self(1);
    pub const DIV: Self = Self(2);
    pub const MOD: Self = Self(3);
    pub const RANGE: Self = Self(4);

    /// Names and meanings, in the order of their numbers.
    pub const PREDEFINED: [(&str, &str); 5] = [
        ("Match", "no pattern or condition fits the value"),
        ("Field", "the constructor of the value has no such field"),
        ("Div", "division by zero"),
        ("Mod", "remainder of a division by zero"),
        ("Range", "a number is outside the range of its type"),
    ];

    pub fn meaning(self) -> &'static str {
        Self::PREDEFINED.get(self.0 as usize).map_or("raised by an E-LOTOS function", |(_, meaning)| meaning)
    }

    pub fn is_predefined(self) -> bool {
        (self.0 as usize) < Self::PREDEFINED.len()
    }
}

/// Unique within a function. The `in` parameters come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(pub u32);

#[derive(Debug, Default)]
pub struct Module {
    pub types: Vec<DataType>,
    pub synonyms: Vec<Variable>,
    pub operations: Vec<Operation>,
    pub exceptions: Vec<Exception>,
}

#[derive(Debug)]
pub struct DataType {
    pub name: Rc<str>,
    pub span: Span,
    pub constructors: Vec<OperationId>,
}

#[derive(Debug)]
pub struct Exception {
    pub name: Rc<str>,
    pub span: Span,
}

/// A constructor or a function.
#[derive(Debug)]
pub struct Operation {
    pub name: Rc<str>,
    pub span: Span,
    pub is_infix: bool,
    pub parameters: Vec<Parameter>,
    pub result: TypeId,
    pub raises: Vec<ExceptionId>,
    pub kind: OperationKind,
    /// Of a function without errors.
    pub body: Option<Body>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OperationKind {
    Constructor,
    Function,
    /// The constructors of `bool`.
    Truth(bool),
    Primitive(Primitive),
    /// Its declaration has a syntax error, so its uses go unchecked.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Negate,
    Not,
    Length,
    Convert,
    Compare(Comparison),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Rc<str>,
    /// The name in lower case.
    pub key: Rc<str>,
    pub span: Span,
    pub ty: TypeId,
    pub is_out: bool,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Rc<str>,
    pub span: Span,
    pub ty: TypeId,
}

#[derive(Debug)]
pub struct Body {
    pub variables: Vec<Variable>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
    /// It always ends and never raises, so it may be evaluated early.
    pub is_total: bool,
}

/// Values with the positions they are for, in the order of evaluation.
pub type Placed = Vec<(usize, Expr)>;

#[derive(Debug)]
pub enum ExprKind {
    Constant(Constant),
    Variable(VariableId),
    Construct(OperationId, Placed),
    /// With the `in` arguments, in declaration order. Gives all the function's results.
    Call(OperationId, Vec<Expr>),
    /// A call that gives the results at these positions.
    Forward(OperationId, Vec<Expr>, Vec<usize>),
    Primitive(Primitive, Vec<Expr>),
    /// The results of the enclosing function, by their positions in [`Operation::results`].
    Results(Placed),
    Sequence(Vec<Step>, Box<Expr>),
    /// A condition and its two outcomes.
    If(Box<[Expr; 3]>),
    Case(Box<Case>),
    /// By the field's name in lower case.
    Select(Box<Expr>, Rc<str>),
    /// A copy with new values for some fields, all of which the value has.
    Replace(VariableId, Vec<(Rc<str>, Expr)>),
    Raise(ExceptionId),
    Trap(Box<Expr>, Vec<(ExceptionId, Expr)>),
    Error,
}

/// Sets one variable for each result of the value.
#[derive(Debug)]
pub struct Step {
    pub variables: Vec<VariableId>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Bool(bool),
    Integer(i64),
    /// As its bits.
    Real(u64),
    Char(u16),
    String(Rc<[u16]>),
}

/// Takes the first arm that matches, or raises `Match`.
#[derive(Debug)]
pub struct Case {
    /// The expressions that the arms test, by index.
    pub subjects: Vec<Expr>,
    pub arms: Vec<Arm>,
    /// Absent when it would be too large.
    pub tree: Option<Tree>,
}

#[derive(Debug)]
pub struct Arm {
    pub test: Match,
    pub span: Span,
    pub body: Expr,
}

#[derive(Debug)]
pub enum Match {
    Test(usize, Pattern),
    /// A Boolean subject is true.
    Holds(usize),
    /// `and` and `when`; with no parts, `otherwise`.
    All(Vec<Match>),
    /// `or`, which keeps its first success.
    First(Vec<Match>),
}

#[derive(Debug)]
pub enum Pattern {
    Any,
    Bind(VariableId),
    Constant(Constant),
    /// With patterns for the fields at some positions.
    Construct(OperationId, Vec<(usize, Pattern)>),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: TypeId, span: Span) -> Self {
        let is_total = match &kind {
            ExprKind::Constant(_) | ExprKind::Variable(_) => true,
            ExprKind::Construct(_, fields) => fields.iter().all(|(_, field)| field.is_total),
            ExprKind::Primitive(Primitive::Not | Primitive::Length | Primitive::Compare(_), operands) => {
                operands.iter().all(|operand| operand.is_total)
            }
            ExprKind::If(parts) => parts.iter().all(|part| part.is_total),
            _ => false,
        };
        Self { kind, ty, span, is_total }
    }

    pub fn children(&self) -> Vec<&Expr> {
        fn values<T>(pairs: &[(T, Expr)]) -> impl Iterator<Item = &Expr> {
            pairs.iter().map(|(_, value)| value)
        }
        use ExprKind::*;
        match &self.kind {
            Constant(_) | Variable(_) | Raise(_) | Error => Vec::new(),
            Construct(_, placed) | Results(placed) => values(placed).collect(),
            Call(_, operands) | Forward(_, operands, _) | Primitive(_, operands) => operands.iter().collect(),
            Sequence(steps, last) => steps.iter().map(|step| &step.value).chain([&**last]).collect(),
            If(parts) => parts.iter().collect(),
            Case(case) => case.subjects.iter().chain(case.arms.iter().map(|arm| &arm.body)).collect(),
            Select(subject, _) => vec![subject],
            Replace(_, fields) => values(fields).collect(),
            Trap(body, handlers) => [&**body].into_iter().chain(values(handlers)).collect(),
        }
    }

    pub fn error(span: Span) -> Self {
        Self::new(ExprKind::Error, TypeId::ERROR, span)
    }

    pub fn truth(value: bool, span: Span) -> Self {
        Self::new(ExprKind::Constant(Constant::Bool(value)), TypeId::BOOL, span)
    }
}

impl Operation {
    pub fn is_constructor(&self) -> bool {
        matches!(self.kind, OperationKind::Constructor | OperationKind::Truth(_))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| !parameter.is_out)
    }

    pub fn outputs(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.is_out)
    }

    pub fn has_outputs(&self) -> bool {
        self.outputs().next().is_some()
    }

    /// The result, if there is one, then the `out` parameters.
    pub fn results(&self) -> Vec<TypeId> {
        let result = (self.result != TypeId::VOID).then_some(self.result);
        result.into_iter().chain(self.outputs().map(|parameter| parameter.ty)).collect()
    }

    /// What a value prints before the field at this position, or after its last.
    pub fn punctuation(&self, position: usize) -> String {
        match position {
            0 if self.parameters.is_empty() => self.name.to_string(),
            0 if self.is_infix => "(".into(),
            0 => format!("{}(", self.name),
            _ if position == self.parameters.len() => ")".into(),
            _ if self.is_infix => format!(" {} ", self.name),
            _ => ", ".into(),
        }
    }

    pub fn position_of(&self, key: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| &*parameter.key == key)
    }
}

impl Module {
    pub fn operation_ids(&self) -> impl Iterator<Item = OperationId> + use<> {
        (0..self.operations.len() as u32).map(OperationId)
    }

    pub fn declared_types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (TypeId::PREDEFINED.len() as u32..self.types.len() as u32).map(TypeId)
    }

    /// The constructors of `ty` that have this field, with its position in each.
    pub fn holders(&self, ty: TypeId, key: &str) -> impl Iterator<Item = (OperationId, usize)> {
        self[ty].constructors.iter().filter_map(move |&id| Some((id, self[id].position_of(key)?)))
    }

    /// The first declaration of a field of `ty`.
    pub fn field(&self, ty: TypeId, key: &str) -> Option<&Parameter> {
        self.holders(ty, key).next().map(|(id, position)| &self[id].parameters[position])
    }

    /// The first declaration of each field of `ty`.
    pub fn fields(&self, ty: TypeId) -> Vec<&Parameter> {
        let mut seen = rustc_hash::FxHashSet::default();
        let fields = self[ty].constructors.iter().flat_map(|&id| &self[id].parameters);
        fields.filter(|field| seen.insert(&field.key)).collect()
    }

    pub fn describe_parameter(&self, parameter: &Parameter) -> String {
        format!("{}{}: {}", if parameter.is_out { "out " } else { "" }, parameter.name, self[parameter.ty].name)
    }

    /// Such as `pop(l: List, out rest: List)`.
    pub fn head(&self, id: OperationId) -> String {
        let operation = &self[id];
        let mut text = if operation.is_infix { format!("_{}_", operation.name) } else { operation.name.to_string() };
        if !operation.parameters.is_empty() {
            let parameters: Vec<_> = operation.parameters.iter().map(|each| self.describe_parameter(each)).collect();
            text += &format!("({})", parameters.join(", "));
        }
        text
    }

    /// The head, the result and the exceptions.
    pub fn signature(&self, id: OperationId) -> String {
        let operation = &self[id];
        let mut text = self.head(id);
        if operation.result != TypeId::VOID {
            text += &format!(": {}", self[operation.result].name);
        }
        if !operation.raises.is_empty() {
            let names: Vec<_> = operation.raises.iter().map(|&exception| &*self[exception].name).collect();
            text += &format!(" raises {}", names.join(", "));
        }
        text
    }
}

macro_rules! indexes {
    ($($id:ty => $field:ident: $item:ty),*) => {$(
        impl Index<$id> for Module {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }
    )*};
}
indexes!(TypeId => types: DataType, OperationId => operations: Operation, ExceptionId => exceptions: Exception);

/// As a literal that reads back the same.
impl std::fmt::Display for Constant {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (quote, units) = match self {
            Self::Bool(value) => return value.fmt(f),
            Self::Integer(value) => return value.fmt(f),
            Self::Real(bits) => return write!(f, "{:?}", f64::from_bits(*bits)),
            Self::Char(unit) => ('\'', std::slice::from_ref(unit)),
            Self::String(units) => ('"', &**units),
        };
        write!(f, "{quote}")?;
        for decoded in char::decode_utf16(units.iter().copied()) {
            match decoded {
                Ok(c) if c == quote || matches!(c, '\\' | '\n' | '\r' | '\t') => write!(f, "{}", c.escape_default()),
                Ok(c) if c.is_control() => write!(f, "\\u{:04X}", c as u32),
                Ok(c) => write!(f, "{c}"),
                Err(lone) => write!(f, "\\u{:04X}", lone.unpaired_surrogate()),
            }?;
        }
        write!(f, "{quote}")
    }
}
