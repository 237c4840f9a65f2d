//! Rows as cells under columns, for CSV and for tables.

use compiler_core::shape::{Member, Scalar, Shape, ShapeId, ShapeTable};
use rustc_hash::FxHashMap;

use crate::declare::type_name;
use crate::value::{Field, NodeId, Tree, Value, inlines, member_name};

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub type_name: String,
    pub kind: ColumnKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnKind {
    Number,
    Date,
    Bool,
    Text,
    Nested,
}

/// The columns of a row type: its members, with those of unlabelled tuples and of every alternative in their place.
pub struct Grid {
    pub columns: Vec<Column>,
    /// False when a row is no tuple or class, and so is its own single cell.
    has_members: bool,
    /// Whether every row has every column, in order.
    is_regular: bool,
    /// The columns of each name.
    by_name: FxHashMap<String, Vec<usize>>,
}

impl Grid {
    pub fn new(shapes: &ShapeTable, row: ShapeId) -> Self {
        let mut grid = Self { columns: Vec::new(), has_members: true, is_regular: true, by_name: FxHashMap::default() };
        grid.add_row(shapes, row);
        if !grid.has_members || grid.columns.is_empty() {
            grid.has_members = false;
            grid.columns = vec![column(shapes, "value", row)];
        } else if let Some(unnamed) = grid.by_name.get("value").filter(|unnamed| unnamed.len() > 1) {
            unnamed.iter().for_each(|&at| grid.columns[at].name = format!("Item{}", at + 1));
        }
        grid
    }

    fn add_row(&mut self, shapes: &ShapeTable, row: ShapeId) {
        match &shapes[row] {
            Shape::Maybe(inner) => self.add_row(shapes, *inner),
            Shape::Class(class) if inlines(shapes, class.content) => {
                self.add(shapes, class.content, &mut FxHashMap::default());
                self.is_regular &= class.subclasses.is_empty();
                class.subclasses.iter().for_each(|&subclass| self.add_row(shapes, subclass));
            }
            _ if inlines(shapes, row) => self.add(shapes, row, &mut FxHashMap::default()),
            _ => self.has_members = false,
        }
    }

    /// `used` counts the members of each name that come before in the same row.
    fn add<'a>(&mut self, shapes: &'a ShapeTable, shape: ShapeId, used: &mut FxHashMap<&'a str, usize>) {
        match &shapes[shape] {
            Shape::Tuple(members) | Shape::All(members) => {
                members.iter().for_each(|member| self.add_member(shapes, member, used))
            }
            Shape::Maybe(inner) => {
                self.is_regular = false;
                self.add(shapes, *inner, used);
            }
            Shape::Either(alternatives) => {
                self.is_regular = false;
                let before = used.clone();
                for &alternative in alternatives {
                    let mut own = before.clone();
                    self.add(shapes, alternative, &mut own);
                    own.into_iter().for_each(|(name, count)| {
                        _ = used.insert(name, count.max(used.get(name).copied().unwrap_or(0)))
                    });
                }
            }
            _ => {}
        }
    }

    fn add_member<'a>(&mut self, shapes: &'a ShapeTable, member: &'a Member, used: &mut FxHashMap<&'a str, usize>) {
        if member.label.is_none() && inlines(shapes, member.shape) {
            return self.add(shapes, member.shape, used);
        }
        let name = member_name(shapes, member);
        let (count, same_name) = (used.entry(name).or_default(), self.by_name.entry(name.to_owned()).or_default());
        *count += 1;
        if *count > same_name.len() {
            same_name.push(self.columns.len());
            self.columns.push(column(shapes, name, member.shape));
        }
    }

    /// For each column, its node in the row, unless the cell is empty.
    pub fn cells(&self, tree: &Tree, row: NodeId) -> Vec<Option<NodeId>> {
        let present = |node| Some(node).filter(|&node| tree.value(node) != Value::Empty);
        if !self.has_members {
            return vec![present(row)];
        }
        let mut fields = Vec::with_capacity(self.columns.len());
        tree.fields(if let Value::Object { .. } = tree.value(row) { row + 1 } else { row }, &mut fields);
        if self.is_regular && fields.len() == self.columns.len() {
            return fields.into_iter().map(|field| present(field.node)).collect();
        }
        let mut cells = vec![None; self.columns.len()];
        for Field { member, node } in fields {
            let same_name = self.by_name.get(member_name(tree.shapes, member)).into_iter().flatten();
            if let Some(&column) = same_name.into_iter().find(|&&column| cells[column].is_none()) {
                cells[column] = Some(node);
            }
        }
        cells.into_iter().map(|cell| cell.and_then(present)).collect()
    }
}

fn column(shapes: &ShapeTable, name: &str, shape: ShapeId) -> Column {
    Column { name: name.to_owned(), type_name: type_name(shapes, shape), kind: kind(shapes, shape) }
}

fn kind(shapes: &ShapeTable, shape: ShapeId) -> ColumnKind {
    match &shapes[shape] {
        Shape::Scalar(Scalar::Bool) => ColumnKind::Bool,
        Shape::Scalar(Scalar::DateTime) => ColumnKind::Date,
        Shape::Scalar(Scalar::String | Scalar::Char) | Shape::Enum(_) => ColumnKind::Text,
        Shape::Scalar(_) => ColumnKind::Number,
        Shape::Maybe(inner) => kind(shapes, *inner),
        Shape::Either(alternatives) => {
            let common = |one, other| match (one, other) {
                _ if one == other => one,
                (ColumnKind::Nested, _) | (_, ColumnKind::Nested) => ColumnKind::Nested,
                _ => ColumnKind::Text,
            };
            alternatives
                .iter()
                .map(|&alternative| kind(shapes, alternative))
                .reduce(common)
                .unwrap_or(ColumnKind::Nested)
        }
        _ => ColumnKind::Nested,
    }
}
