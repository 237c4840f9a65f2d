//! Shapes as Xen source.

pub mod sql;
pub mod starter;
pub mod xsd;

use compiler_core::shape::{Member, Shape, ShapeId, ShapeTable};
use compiler_core::xen::syntax::spell;
use rustc_hash::{FxHashMap, FxHashSet};

/// A type that is longer than this on one line gets a line for each member.
const LINE_WIDTH: usize = 72;
/// As the formatter indents.
const INDENT: &str = "  ";

/// Types that a class of the same name would hide.
const BUILT_IN: [&str; 22] = [
    "sequence",
    "maybe",
    "definitely",
    "either",
    "choice",
    "all",
    "attribute",
    "var",
    "Console",
    "DateTime",
    "Dictionary",
    "Double",
    "Exception",
    "Func",
    "Action",
    "List",
    "Math",
    "Object",
    "String",
    "Boolean",
    "TimeSpan",
    "Type",
];

/// On one line, as `StaticType` spells it.
pub fn type_name(shapes: &ShapeTable, shape: ShapeId) -> String {
    Printer { shapes, names: FxHashMap::default() }.inline(shape)
}

/// The classes and enums of the table, and for each root a statement that loads it: a variable, its type and a file.
pub fn program(shapes: &ShapeTable, roots: &[(&str, ShapeId, &str)]) -> String {
    let printer = Printer::with_distinct_names(shapes);
    let mut text = String::new();
    for (id, shape) in (0..).map(ShapeId).zip(&shapes.shapes) {
        match shape {
            Shape::Class(class) => text += &printer.class(id, class.content),
            Shape::Enum(definition) => {
                let members: Vec<_> = definition.members.iter().map(|(name, _)| quote_name(name)).collect();
                text += &format!("enum {} {{ {} }}\n\n", printer.inline(id), members.join(", "));
            }
            _ => {}
        }
    }
    for &(variable, shape, file) in roots {
        let (variable, file) = (quote_name(variable), string_literal(file));
        text += &match &shapes[shape] {
            // The root element must be named by its class, or else by a label.
            Shape::Class(class) if printer.names[&shape] != class.name => {
                let label = quote_name(&class.name);
                format!("var {variable} = Load<struct{{{} {label};}}>({file}).{label};\n", printer.inline(shape))
            }
            _ => format!("var {variable} = Load<{}>({file});\n", printer.indented(shape, 0)),
        };
    }
    text
}

/// Between backticks unless it is an identifier.
pub fn quote_name(name: &str) -> String {
    spell(name).unwrap_or_else(|| format!("`{}`", name.replace(['`', '\n', '\r'], " ")))
}

pub fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "\\r"))
}

struct Printer<'a> {
    shapes: &'a ShapeTable,
    /// What classes and enums are declared as.
    names: FxHashMap<ShapeId, String>,
}

impl<'a> Printer<'a> {
    fn with_distinct_names(shapes: &'a ShapeTable) -> Self {
        let mut taken: FxHashSet<String> = BUILT_IN.into_iter().map(str::to_owned).collect();
        let mut names = FxHashMap::default();
        for (id, shape) in (0..).map(ShapeId).zip(&shapes.shapes) {
            let mut name: String = match shape {
                Shape::Class(class) => &class.name,
                Shape::Enum(definition) => &definition.name,
                _ => continue,
            }
            .replace(|c: char| !c.is_alphanumeric(), "_");
            if name.starts_with(|c: char| !c.is_alphabetic()) {
                name.insert(0, 'T');
            }
            while (quote_name(&name) != name && !name.ends_with('_')) || !taken.insert(name.clone()) {
                name.push('_');
            }
            names.insert(id, name);
        }
        Self { shapes, names }
    }

    fn class(&self, class: ShapeId, content: ShapeId) -> String {
        let (name, content) = (self.inline(class), self.indented(content, 1));
        if content.contains('\n') {
            format!("class {name} {{\n{INDENT}{content};\n}}\n\n")
        } else {
            format!("class {name} {{ {content}; }}\n\n")
        }
    }

    fn inline(&self, shape: ShapeId) -> String {
        self.print(shape, None)
    }

    fn indented(&self, shape: ShapeId, depth: usize) -> String {
        Some(self.inline(shape))
            .filter(|line| line.len() <= LINE_WIDTH)
            .unwrap_or_else(|| self.print(shape, Some(depth)))
    }

    /// With a depth, the members stand on lines of their own.
    fn print(&self, shape: ShapeId, depth: Option<usize>) -> String {
        if let Some(name) = self.names.get(&shape) {
            return quote_name(name);
        }
        match &self.shapes[shape] {
            Shape::Scalar(scalar) => scalar.name().to_owned(),
            Shape::Enum(definition) => definition.name.clone(),
            Shape::Class(class) => class.name.clone(),
            Shape::Term(term) => term.name.clone(),
            Shape::Unused => "_".to_owned(),
            Shape::Maybe(inner) => format!("maybe<{}>", self.print(*inner, depth)),
            Shape::Sequence(inner) => format!("sequence<{}>", self.print(*inner, depth)),
            Shape::Tuple(members) => self.group("struct", members, depth),
            Shape::All(members) => self.group("all", members, depth),
            Shape::Either(alternatives) => {
                let member = |&alternative: &ShapeId| match &self.shapes[alternative] {
                    Shape::Tuple(members) if members.len() == 1 && members[0].label.is_some() => members[0].clone(),
                    _ => Member::unlabelled(alternative),
                };
                self.group("either", &alternatives.iter().map(member).collect::<Vec<_>>(), depth)
            }
        }
    }

    fn group(&self, keyword: &str, members: &[Member], depth: Option<usize>) -> String {
        let member = |member: &Member| {
            let attribute = if member.is_attribute { "attribute " } else { "" };
            let ty = depth.map_or_else(|| self.inline(member.shape), |depth| self.indented(member.shape, depth + 1));
            let label = member.label.as_deref().map(|label| format!(" {}", quote_name(label))).unwrap_or_default();
            format!("{attribute}{ty}{label};")
        };
        let members: Vec<_> = members.iter().map(member).collect();
        match depth.map(|depth| format!("\n{}", INDENT.repeat(depth))) {
            None => format!("{keyword}{{{}}}", members.join(" ")),
            Some(line) => format!("{keyword}{{{line}{INDENT}{}{line}}}", members.join(&format!("{line}{INDENT}"))),
        }
    }
}
