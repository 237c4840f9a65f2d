//! Types as text, in the long spellings that `StaticType` gives.

use std::fmt::{self, Display, Formatter};

use super::{Member, Passing, Ty, Wrapper};
use crate::xen::syntax::spell;

impl Display for Ty {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Ty::Error => f.write_str("?"),
            Ty::Never => f.write_str("never"),
            Ty::Void => f.write_str("void"),
            Ty::Null => f.write_str("null"),
            Ty::Bool => f.write_str("bool"),
            Ty::Char => f.write_str("char"),
            Ty::Int => f.write_str("int"),
            Ty::Long => f.write_str("long"),
            Ty::Float => f.write_str("float"),
            Ty::Double => f.write_str("double"),
            Ty::String => f.write_str("string"),
            Ty::Object => f.write_str("object"),
            Ty::Class(class) if dimensions(self).is_none() => match &class.arguments[..] {
                [] => f.write_str(&spelt(&class.name)),
                arguments => write!(f, "{}<{}>", spelt(&class.name), joined(arguments, ", ")),
            },
            Ty::Array(_) | Ty::Class(_) => array(f, self),
            Ty::Parameter(parameter) => f.write_str(&spelt(&parameter.name)),
            Ty::Stream(wrapper, element) => write!(f, "{}<{}>", wrapper.keyword(), **element),
            Ty::Tuple(members) => group(f, "struct", members),
            Ty::Either(alternatives) => group(f, "either", alternatives),
            Ty::All(members) => group(f, "all", members),
            Ty::Delegate(delegate) => {
                let parameters = delegate.parameters.iter().map(|(passing, ty)| format!("{}{ty}", passing.prefix()));
                write!(f, "delegate {}({})", delegate.result, joined(parameters, ", "))
            }
            Ty::Cursor(element) => write!(f, "__Cursor<{}>", **element),
        }
    }
}

impl Display for Member {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", if self.is_attribute { "attribute " } else { "" }, self.ty)?;
        self.label.iter().try_for_each(|label| write!(f, " {}", spelt(label)))
    }
}

/// A label from a data file may have no spelling, as when it holds a line break.
fn spelt(name: &str) -> String {
    spell(name).unwrap_or_else(|| format!("`{name}`"))
}

/// The brackets of an array type, and its element type.
fn dimensions(ty: &Ty) -> Option<(&'static str, &Ty)> {
    match ty {
        Ty::Array(element) => Some(("[]", element)),
        Ty::Class(class) => match (&*class.name, &class.arguments[..]) {
            ("__Array2", [element]) => Some(("[,]", element)),
            ("__Array3", [element]) => Some(("[,,]", element)),
            _ => None,
        },
        _ => None,
    }
}

/// The outermost brackets come first: `int[][,]` is an array of `int[,]`.
fn array(f: &mut Formatter, mut ty: &Ty) -> fmt::Result {
    let mut suffix = String::new();
    while let Some((brackets, element)) = dimensions(ty) {
        suffix += brackets;
        ty = element;
    }
    write!(f, "{ty}{suffix}")
}

fn group(f: &mut Formatter, keyword: &str, members: &[impl Display]) -> fmt::Result {
    write!(f, "{keyword}{{{}}}", joined(members.iter().map(|member| format!("{member};")), " "))
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Ty {
    /// For messages: between backticks, and cut short when an inferred type runs to hundreds of columns.
    pub fn brief(&self) -> String {
        let text = self.to_string();
        match text.char_indices().nth(100) {
            Some((cut, _)) => format!("`{}…`", &text[..cut]),
            None => format!("`{text}`"),
        }
    }
}

impl Wrapper {
    pub fn keyword(self) -> &'static str {
        match self {
            Wrapper::Definitely => "definitely",
            Wrapper::Maybe => "maybe",
            Wrapper::Sequence => "sequence",
        }
    }
}

impl Passing {
    pub fn prefix(self) -> &'static str {
        match self {
            Passing::Value => "",
            Passing::Ref => "ref ",
            Passing::Out => "out ",
        }
    }
}
