//! The values of generated programs, and what it takes to compute them without the compiler.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    Bool,
    Nat,
    Int,
    Text,
    Declared(usize),
}

/// Its name has its type in it, so fields of one name have one type.
#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub ty: Ty,
}

/// Constructors are named by their positions, so every type overloads the same names.
pub type Constructors = Vec<Vec<Field>>;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Number(i64),
    Text(String),
    Term(usize, Rc<[Value]>),
}

impl Value {
    /// Takes its parts out of `room`. A value with shared parts can have exponentially many.
    pub fn fits(&self, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        *room > 0 && !matches!(self, Self::Term(_, fields) if !fields.iter().all(|field| field.fits(room)))
    }
}

pub type Exception = &'static str;

/// The variables of one call, and all the functions.
pub struct Frame<'a> {
    pub variables: HashMap<usize, Value>,
    pub functions: &'a [Code<Vec<Value>>],
}

type Meaning<T> = Rc<dyn Fn(&mut Frame) -> Result<T, Exception>>;

/// Source text with its meaning.
#[derive(Clone)]
pub struct Code<T> {
    pub text: String,
    pub run: Meaning<T>,
}

type Matcher = Rc<dyn Fn(&Value, &mut Frame) -> bool>;

#[derive(Clone)]
pub struct Pattern {
    pub text: String,
    pub matches: Matcher,
}

pub fn code<T>(text: String, run: impl Fn(&mut Frame) -> Result<T, Exception> + 'static) -> Code<T> {
    Code { text, run: Rc::new(run) }
}

pub fn pattern(text: String, matches: impl Fn(&Value, &mut Frame) -> bool + 'static) -> Pattern {
    Pattern { text, matches: Rc::new(matches) }
}

pub fn joined<T: ToString>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool => write!(f, "bool"),
            Self::Nat => write!(f, "nat"),
            Self::Int => write!(f, "int"),
            Self::Text => write!(f, "string"),
            Self::Declared(index) => write!(f, "T{index}"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Number(value) => write!(f, "{value}"),
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Term(constructor, fields) if fields.is_empty() => write!(f, "c{constructor}"),
            Self::Term(constructor, fields) => write!(f, "c{constructor}({})", joined(fields.iter(), ", ")),
        }
    }
}

impl<T> fmt::Display for Code<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub fn arithmetic(operator: &str, left: &Value, right: &Value, ty: Ty) -> Result<Value, Exception> {
    let (left, right) = match (left, right) {
        (Value::Number(left), Value::Number(right)) => (i128::from(*left), i128::from(*right)),
        (Value::Text(left), Value::Text(right)) => return Ok(Value::Text(format!("{left}{right}"))),
        _ => unreachable!("only numbers and strings have arithmetic"),
    };
    let exact = match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "div" => left.checked_div(right).ok_or("Div")?,
        _ => left.checked_rem(right).ok_or("Mod")?,
    };
    i64::try_from(exact).ok().filter(|&value| value >= 0 || ty == Ty::Int).map(Value::Number).ok_or("Range")
}
