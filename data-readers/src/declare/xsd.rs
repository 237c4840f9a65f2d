//! Types for an XML Schema. Each complex type is a class; simple types become the scalar that they restrict.

use compiler_core::shape::{Class, Member, Scalar, Shape, ShapeId, ShapeTable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::string_literal;
use crate::input::Result;
use crate::xml::document::{Document, Kind, NodeId, ROOT};

/// How deep groups and base types may nest, which also ends circular ones.
const DEPTH: usize = 100;
/// Groups that each use the next one twice expand exponentially, even if they declare nothing.
const EXPANSIONS: usize = 1_000_000;
const SHAPES: usize = 1_000_000;

const NOT_FOLLOWED: &str = "`include` and `import` are not followed";

struct Schema<'a> {
    document: &'a Document,
    /// Top-level declarations by kind and name.
    globals: FxHashMap<(&'a str, &'a str), NodeId>,
    shapes: ShapeTable,
    classes: FxHashMap<NodeId, ShapeId>,
    /// Complex types that have a class but no content yet.
    pending: Vec<(NodeId, &'a str)>,
    depth: usize,
    expansions: usize,
}

/// The shapes, and a member for each element that can be a document's root.
pub fn shapes(document: &Document) -> Result<(ShapeTable, Vec<Member>)> {
    let top = || document.children_of_kind(ROOT, Kind::Element);
    let globals =
        top().filter_map(|node| Some(((document.name(node), document.attribute(node, "name")?), node))).collect();
    let mut schema = Schema {
        document,
        globals,
        shapes: ShapeTable::default(),
        classes: FxHashMap::default(),
        pending: Vec::new(),
        depth: 0,
        expansions: 0,
    };
    let all = 0..document.nodes.len() as NodeId;
    let referenced: FxHashSet<_> =
        all.filter(|&node| document.name(node) == "element").filter_map(|node| schema.name_in(node, "ref")).collect();
    let mut roots = top()
        .filter(|&node| document.name(node) == "element")
        .map(|node| schema.element(node))
        .collect::<Result<Vec<_>>>()?;
    let is_root = |root: &Member| !referenced.contains(root.label.as_deref().unwrap_or_default());
    if roots.iter().any(is_root) {
        roots.retain(is_root)
    } else {
        roots.truncate(1)
    }
    for node in top().filter(|&node| document.name(node) == "complexType") {
        schema.class(node, "");
    }
    while let Some((node, name)) = schema.pending.pop() {
        let members = schema.complex_type(node)?;
        let content = schema.shapes.add(Shape::Tuple(members));
        schema.shapes[schema.classes[&node]] = Shape::Class(Class::new(name, content));
    }
    if roots.is_empty()
        && schema.classes.is_empty()
        && let Some(others) = other_schemas(document)
    {
        let error = document.error(ROOT, "this schema declares no element or complex type of its own");
        return Err(error.hint(format!("{NOT_FOLLOWED}, so run `liftlab types` on {others}")).into());
    }
    Ok((schema.shapes, roots))
}

/// A comment to stand above the declarations, if some may be missing.
pub fn caveat(document: &Document) -> String {
    let comment = |others| format!("// {NOT_FOLLOWED}, so nothing here comes from {others}.\n\n");
    other_schemas(document).map(comment).unwrap_or_default()
}

/// The schemas that this one draws on, as a list for a message.
fn other_schemas(document: &Document) -> Option<String> {
    let names: Vec<_> = document
        .children_of_kind(ROOT, Kind::Element)
        .filter(|&node| matches!(document.name(node), "include" | "import" | "redefine" | "override"))
        .filter_map(|node| document.attribute(node, "schemaLocation").or(document.attribute(node, "namespace")))
        .map(string_literal)
        .collect();
    (!names.is_empty()).then(|| names.join(" or "))
}

impl<'a> Schema<'a> {
    fn parts(&self, node: NodeId) -> impl Iterator<Item = (NodeId, &'a str)> + use<'a> {
        let document = self.document;
        document
            .children_of_kind(node, Kind::Element)
            .map(|child| (child, document.name(child)))
            .filter(|(_, name)| *name != "annotation")
    }

    /// The local part of the name that an attribute gives.
    fn name_in(&self, node: NodeId, attribute: &str) -> Option<&'a str> {
        self.document.attribute(node, attribute)?.rsplit(':').next()
    }

    fn global(&self, kind: &'a str, name: &'a str) -> Option<NodeId> {
        self.globals.get(&(kind, name)).copied()
    }

    /// What `ref` points at, or the node itself.
    fn target(&self, node: NodeId) -> Result<NodeId> {
        let Some(name) = self.name_in(node, "ref") else { return Ok(node) };
        self.global(self.document.name(node), name).ok_or_else(|| self.undeclared(node, name))
    }

    fn undeclared(&self, node: NodeId, name: &str) -> Box<compiler_core::shape::DataError> {
        let error = self.document.error(node, format!("`{name}` is not declared in this schema"));
        match other_schemas(self.document) {
            Some(others) => error.hint(format!("{NOT_FOLLOWED}, so copy its declaration here from {others}")).into(),
            None => error.into(),
        }
    }

    fn nested<T>(&mut self, node: NodeId, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expansions += 1;
        if self.depth == DEPTH || self.expansions > EXPANSIONS || self.shapes.shapes.len() > SHAPES {
            let error = self.document.error(node, "this declaration contains itself, or expands beyond the limit");
            let limits =
                format!("a schema may nest {DEPTH} deep, with {EXPANSIONS} expansions and {SHAPES} parts of types");
            return Err(error.hint(limits).into());
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn class(&mut self, complex_type: NodeId, element: &'a str) -> ShapeId {
        *self.classes.entry(complex_type).or_insert_with(|| {
            self.pending.push((complex_type, self.document.attribute(complex_type, "name").unwrap_or(element)));
            self.shapes.reserve()
        })
    }

    /// The type of an element or an attribute, or the base of a simple type: named in `attribute`, or written inside.
    fn type_of(&mut self, node: NodeId, attribute: &str) -> Result<ShapeId> {
        let definition = match self.name_in(node, attribute) {
            None => {
                self.parts(node).find(|(_, kind)| matches!(*kind, "complexType" | "simpleType")).map(|(part, _)| part)
            }
            Some(name) => {
                let has_schema_prefix =
                    self.document.attribute(node, attribute) == Some(&format!("{}:{name}", self.document.prefix(ROOT)));
                match (self.global("complexType", name).or(self.global("simpleType", name)), built_in(name)) {
                    (Some(definition), _) if !has_schema_prefix => Some(definition),
                    (_, Some(scalar)) => return Ok(self.shapes.scalar(scalar)),
                    _ => return Err(self.undeclared(node, name)),
                }
            }
        };
        match definition.map(|definition| (definition, self.document.name(definition), self.parts(definition).next())) {
            Some((definition, "complexType", _)) => {
                Ok(self.class(definition, self.document.attribute(node, "name").unwrap_or("element")))
            }
            Some((_, _, Some((restriction, "restriction")))) => {
                self.nested(node, |schema| schema.type_of(restriction, "base"))
            }
            _ => Ok(self.shapes.scalar(Scalar::String)),
        }
    }

    fn element(&mut self, node: NodeId) -> Result<Member> {
        let node = self.target(node)?;
        let mut shape = self.type_of(node, "type")?;
        if self.document.attribute(node, "nillable") == Some("true") {
            shape = self.shapes.add(Shape::Maybe(shape));
        }
        Ok(Member::labelled(self.document.attribute(node, "name").unwrap_or_default(), shape))
    }

    fn complex_type(&mut self, node: NodeId) -> Result<Vec<Member>> {
        let (mut members, content): (Vec<_>, Vec<_>) =
            self.members(node)?.into_iter().partition(|member| member.is_attribute);
        let is_mixed = |node| self.document.attribute(node, "mixed") == Some("true");
        if !is_mixed(node) && !self.parts(node).any(|(part, _)| is_mixed(part)) {
            members.extend(content);
            return Ok(members);
        }
        let mut alternatives = vec![self.shapes.scalar(Scalar::String)];
        content.iter().for_each(|member| self.each_element(member, &mut alternatives));
        let choice = self.shapes.add(Shape::Either(alternatives));
        members.push(Member::unlabelled(self.shapes.add(Shape::Sequence(choice))));
        Ok(members)
    }

    /// Adds an alternative for each element in the member, since text may stand between any two.
    fn each_element(&mut self, member: &Member, alternatives: &mut Vec<ShapeId>) {
        let inner = match (self.shapes[member.shape].clone(), &member.label) {
            (Shape::Maybe(shape) | Shape::Sequence(shape), _) => vec![Member { shape, ..member.clone() }],
            (_, Some(_)) => return alternatives.push(self.shapes.add(Shape::Tuple(vec![member.clone()]))),
            (Shape::Tuple(members) | Shape::All(members), _) => members,
            (Shape::Either(shapes), _) => shapes.into_iter().map(Member::unlabelled).collect(),
            _ => Vec::new(),
        };
        inner.iter().for_each(|member| self.each_element(member, alternatives));
    }

    /// The members that the children of a node declare.
    fn members(&mut self, node: NodeId) -> Result<Vec<Member>> {
        self.nested(node, |schema| {
            Ok(schema.parts(node).map(|(part, kind)| schema.part(part, kind)).collect::<Result<Vec<_>>>()?.concat())
        })
    }

    fn part(&mut self, node: NodeId, kind: &str) -> Result<Vec<Member>> {
        let members = match kind {
            "element" => vec![self.element(node)?],
            "attribute" => return Ok(self.attribute(node)?.into_iter().collect()),
            "sequence" | "group" | "attributeGroup" | "simpleContent" | "complexContent" => {
                self.members(self.target(node)?)?
            }
            "all" => {
                let members = self.members(node)?;
                vec![Member::unlabelled(self.shapes.add(Shape::All(members)))]
            }
            "choice" => self.nested(node, |schema| schema.choice(node))?,
            "extension" | "restriction" => return self.derived(node, kind == "extension"),
            "any" => {
                let error =
                    self.document.error(node, "`any` allows elements of unknown types, which Xen cannot declare");
                return Err(error.hint("run `liftlab types` on a document instead, or remove the wildcard").into());
            }
            _ => Vec::new(),
        };
        let bound = |name| self.document.attribute(node, name).unwrap_or("1");
        let wrap: fn(ShapeId) -> Shape = match (bound("minOccurs"), bound("maxOccurs")) {
            (_, "0") => return Ok(Vec::new()),
            ("0", "1") => Shape::Maybe,
            (_, "1") => return Ok(members),
            _ => Shape::Sequence,
        };
        let member = match <[Member; 1]>::try_from(members) {
            Ok([only]) => only,
            Err(members) => Member::unlabelled(self.shapes.add(Shape::Tuple(members))),
        };
        Ok(vec![Member { shape: self.shapes.add(wrap(member.shape)), ..member }])
    }

    fn choice(&mut self, node: NodeId) -> Result<Vec<Member>> {
        let mut alternatives = Vec::new();
        for (part, kind) in self.parts(node) {
            let members = self.part(part, kind)?;
            alternatives.push(self.shapes.add(Shape::Tuple(members)));
        }
        Ok((!alternatives.is_empty())
            .then(|| Member::unlabelled(self.shapes.add(Shape::Either(alternatives))))
            .into_iter()
            .collect())
    }

    fn attribute(&mut self, node: NodeId) -> Result<Option<Member>> {
        // Attributes of other schemas, such as `xml:lang`, are read as text.
        let value = self.type_of(self.target(node).unwrap_or(node), "type")?;
        let shape = match self.document.attribute(node, "use") {
            Some("prohibited") => return Ok(None),
            Some("required") => value,
            _ => self.shapes.add(Shape::Maybe(value)),
        };
        let name = self.name_in(node, "name").or(self.name_in(node, "ref")).unwrap_or_default();
        Ok(Some(Member { is_attribute: true, ..Member::labelled(name, shape) }))
    }

    /// An extension adds to its base. A restriction restates the elements, and inherits attributes and text.
    fn derived(&mut self, node: NodeId, is_extension: bool) -> Result<Vec<Member>> {
        let base = self.name_in(node, "base").unwrap_or("anyType");
        let mut members = match self.global("complexType", base) {
            Some(base) => self.members(base)?,
            None if base == "anyType" => Vec::new(),
            None => vec![Member::unlabelled(self.type_of(node, "base")?)],
        };
        let own = self.members(node)?;
        let is_inherited = |member: &Member| match member.is_attribute {
            true => !own.iter().any(|other| other.is_attribute && other.label == member.label),
            false => is_extension || (member.label.is_none() && matches!(self.shapes[member.shape], Shape::Scalar(_))),
        };
        members.retain(is_inherited);
        members.extend(own);
        Ok(members)
    }
}

fn built_in(name: &str) -> Option<Scalar> {
    Some(match name {
        "boolean" => Scalar::Bool,
        "int" | "short" | "byte" | "unsignedShort" | "unsignedByte" => Scalar::Int,
        "long" | "integer" | "unsignedInt" | "unsignedLong" | "positiveInteger" | "negativeInteger"
        | "nonPositiveInteger" | "nonNegativeInteger" => Scalar::Long,
        "decimal" | "double" | "float" => Scalar::Double,
        "date" | "dateTime" | "dateTimeStamp" => Scalar::DateTime,
        "string" | "normalizedString" | "token" | "language" | "Name" | "NCName" | "QName" | "NMTOKEN" | "NMTOKENS"
        | "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NOTATION" | "anyURI" | "anyType" | "anySimpleType"
        | "time" | "duration" | "gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay" | "base64Binary"
        | "hexBinary" => Scalar::String,
        _ => return None,
    })
}
