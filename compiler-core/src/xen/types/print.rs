//! Types as text, in the long spellings that `StaticType` gives.

use std::fmt::{self, Display, Formatter};

use super::{Member, Passing, Ty, Wrapper};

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
            Ty::Class(class) => match (&*class.name, &class.arguments[..]) {
                (name, []) => write!(f, "{}", Quoted(name)),
                ("__Array2", [element]) => write!(f, "{element}[,]"),
                ("__Array3", [element]) => write!(f, "{element}[,,]"),
                (name, arguments) => write!(f, "{}<{}>", Quoted(name), joined(arguments, ", ")),
            },
            Ty::Parameter(parameter) => f.write_str(&parameter.name),
            Ty::Array(element) => write!(f, "{}[]", **element),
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
        self.label.iter().try_for_each(|label| write!(f, " {}", Quoted(label)))
    }
}

/// A name, between backticks unless it is an identifier.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let starts_well = self.0.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if starts_well && self.0.chars().all(|c| c.is_alphanumeric() || c == '_') {
            f.write_str(self.0)
        } else {
            write!(f, "`{}`", self.0)
        }
    }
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
