//! A checked file: every name is bound, every overload chosen, and the shorthands are spelt out.

mod body;

use std::ops::Index;
use std::rc::Rc;

use crate::ir::Comparison;
use crate::source::Span;
pub use body::{Arm, Body, Case, Constant, Expr, ExprKind, Match, Pattern, Placed, Step, VariableId};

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
    /// Its declaration has an error, so its uses go unchecked.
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
