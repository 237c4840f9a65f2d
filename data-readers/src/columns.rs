//! Matching the members of a row type to the columns of a table.

use compiler_core::shape::{DataError, Member, Shape, ShapeId, ShapeTable};
use rustc_hash::FxHashMap;

use crate::declare::type_name;
use crate::input::{Input, Result};

/// One thing to write for each row.
#[derive(Clone, Copy)]
pub enum Step {
    /// The mark that a class value is not null.
    Object,
    Cell {
        column: usize,
        shape: ShapeId,
    },
}

/// The row type of a table that is read as `shape`.
pub fn row_shape(input: &Input, shapes: &ShapeTable, shape: ShapeId) -> Result<ShapeId> {
    let Shape::Sequence(row) = shapes[shape] else {
        let name = type_name(shapes, shape);
        let error = input.error(format!("a table is a stream of rows, so it cannot be read as {name}"));
        return Err(error.hint(format!("ask for `sequence<{name}>`")).into());
    };
    Ok(row)
}

/// A labelled member takes the column of its name, and an unlabelled one the column at its position.
pub fn steps(
    shapes: &ShapeTable,
    row: ShapeId,
    names: &[String],
    error: impl Fn(String) -> DataError,
) -> Result<Vec<Step>> {
    let mut columns: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    names.iter().enumerate().rev().for_each(|(column, name)| columns.entry(name).or_default().push(column));
    let mut steps = Vec::new();
    let mut position = 0;
    let content = match &shapes[row] {
        Shape::Class(class) => {
            steps.push(Step::Object);
            class.content
        }
        _ => row,
    };
    let whole = Member::unlabelled(content);
    let mut pending = vec![&whole];
    while let Some(member) = pending.pop() {
        let column = match (&member.label, &shapes[member.shape]) {
            (None, Shape::Tuple(members) | Shape::All(members)) => {
                pending.extend(members.iter().rev());
                continue;
            }
            (_, Shape::Unused) => {
                member.label.as_deref().and_then(|label| columns.get_mut(label)?.pop());
                position += 1;
                continue;
            }
            (None, _) if position < names.len() => position,
            (None, _) => {
                return Err(
                    error(format!("the row type has more members than the table's {} columns", names.len())).into()
                );
            }
            (Some(label), _) => {
                let exact = columns.get_mut(label.as_str()).and_then(Vec::pop);
                exact.or_else(|| only_similar(names, label)).ok_or_else(|| {
                    error(format!("there is no column `{label}`"))
                        .hint(format!("the columns are `{}`", names.join("`, `")))
                })?
            }
        };
        position += 1;
        steps.push(Step::Cell { column, shape: member.shape });
    }
    Ok(steps)
}

/// `unitPrice` finds `Unit Price`, unless something else is as near.
fn only_similar(names: &[String], label: &str) -> Option<usize> {
    let mut similar = (0..names.len()).filter(|&column| is_similar(&names[column], label));
    similar.next().filter(|_| similar.next().is_none())
}

/// Whether two names differ only in case, spaces and punctuation.
pub fn is_similar(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    letters(one).next().is_some() && letters(one).eq(letters(other))
}
