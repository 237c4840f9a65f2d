//! A first query for a file.

use compiler_core::shape::{Member, Shape, ShapeId, ShapeTable};

use super::{quote_name, string_literal};

const COLUMNS_SHOWN: usize = 6;
const SEARCH_DEPTH: usize = 4;

/// Selects some columns of the first table in the file, or else shows all of it.
pub fn query(shapes: &ShapeTable, root: ShapeId, file: &str) -> String {
    let load = format!("var data = Load({});\n\n", string_literal(file));
    let mut places = vec![("data".to_owned(), root)];
    for _ in 0..=SEARCH_DEPTH {
        let mut deeper = Vec::new();
        for (path, shape) in places {
            let is_stream = matches!(shapes[shape], Shape::Sequence(_));
            let labels = labelled(shapes, shape)
                .filter(|(label, _)| labelled(shapes, shape).filter(|(other, _)| other == label).count() == 1);
            let columns: Vec<_> =
                labels.clone().take(COLUMNS_SHOWN).map(|(label, _)| format!("row.{}", quote_name(label))).collect();
            if is_stream && !columns.is_empty() {
                return format!("{load}select {}\nfrom row in {path}\n", columns.join(", "));
            }
            deeper.extend(labels.take(64).map(|(label, inner)| (format!("{path}.{}", quote_name(label)), inner)));
        }
        deeper.truncate(256);
        places = deeper;
    }
    format!("{load}data\n")
}

fn labelled(shapes: &ShapeTable, shape: ShapeId) -> impl Iterator<Item = (&str, ShapeId)> + Clone {
    members(shapes, shape).iter().filter_map(|member| Some((member.label.as_deref()?, member.shape)))
}

fn members(shapes: &ShapeTable, shape: ShapeId) -> &[Member] {
    match &shapes[shape] {
        Shape::Maybe(inner) | Shape::Sequence(inner) => members(shapes, *inner),
        Shape::Class(class) => members(shapes, class.content),
        Shape::Tuple(members) => members,
        _ => &[],
    }
}
