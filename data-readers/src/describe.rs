//! What people are told about a file: its declarations, a preview and a first query.

use std::rc::Rc;

use compiler_core::shape::{
    Class, DataError, DataFiles, FileFormat, Inferred, LoadOptions, LoadPlan, Shape, ShapeId, ShapeTable,
};
use serde::{Deserialize, Serialize};

use crate::chunk::Chunk;
use crate::declare::{self, sql, starter, xsd};
use crate::input::{Input, Result};
use crate::text::TextReader;
use crate::xml::{self, Purpose};
use crate::{Files, Shown};

/// A document is previewed whole, unless it takes more room than this.
const PREVIEW_BYTES: usize = 1 << 20;

/// What a page shows about an attached file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Description {
    pub format: FileFormat,
    /// Xen source: the classes, if any, and a `Load` with the type written out.
    pub declarations: String,
    /// A program that queries the file.
    pub starter_query: String,
    pub warnings: Vec<DataError>,
    /// The first rows; of a database, those of its first table. Empty for a large document.
    pub preview: Shown,
}

impl Files {
    /// Xen source that declares the types of a data file, an XSD or `CREATE TABLE` statements.
    pub fn declarations(&self, name: &str) -> Result<String, DataError> {
        let input = self.input(name, &LoadOptions::default())?;
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let source = match input.extension().as_str() {
            "xsd" => schema_declarations(&input),
            "sql" | "ddl" => table_declarations(&input, &format!("{stem}.sqlite")),
            _ => self.data_declarations(&input),
        };
        source.map_err(|error| *error)
    }

    fn data_declarations(&self, input: &Input) -> Result<String> {
        let Inferred { format, mut shapes, plan, warnings } = match input.format()? {
            FileFormat::Xml => xml::infer(input, Purpose::Declaring)?,
            _ => (*self.infer(&input.name, &input.options)?).clone(),
        };
        match (format, shapes[plan.shape].clone()) {
            (FileFormat::Sqlite, Shape::Tuple(tables)) => {
                tables
                    .iter()
                    .for_each(|table| name_rows(&mut shapes, table.shape, table.label.as_deref().unwrap_or_default()));
            }
            _ => name_rows(&mut shapes, plan.shape, "Row"),
        }
        let comments: String = warnings
            .iter()
            .map(|warning| format!("// {}\n\n", warning.to_string().replace(char::is_control, " ")))
            .collect();
        Ok(comments + &declare::program(&shapes, &[("data", plan.shape, &input.name)]))
    }

    pub fn describe(&self, name: &str, preview_rows: usize) -> Result<Description, DataError> {
        let inferred = self.infer(name, &LoadOptions::default())?;
        Ok(Description {
            format: inferred.format,
            declarations: self.declarations(name)?,
            starter_query: starter::query(&inferred.shapes, inferred.plan.shape, name),
            warnings: inferred.warnings.clone(),
            preview: self.preview(name, &inferred, preview_rows).map_err(|error| *error)?,
        })
    }

    fn preview(&self, name: &str, inferred: &Inferred, limit: usize) -> Result<Shown> {
        let shapes = Rc::new(inferred.shapes.clone());
        let mut plan: LoadPlan = inferred.plan.clone();
        if let (FileFormat::Sqlite, Shape::Tuple(tables)) = (inferred.format, &shapes[plan.shape])
            && let Some(first) = tables.first()
        {
            (plan.shape, plan.options.table) = (first.shape, first.label.clone());
        }
        let (row, is_stream) =
            if let Shape::Sequence(row) = shapes[plan.shape] { (row, true) } else { (plan.shape, false) };
        let mut shown = Shown::new(shapes.clone(), row, is_stream);
        if !is_stream && self.input(name, &plan.options)?.source.size() > PREVIEW_BYTES as u64 * 4 {
            return Ok(shown);
        }
        let (mut rows, mut chunk, mut count) = (self.rows(name, &shapes, &plan)?, Chunk::default(), 0);
        while count < limit && chunk.values.len() < PREVIEW_BYTES && rows.next_row(&mut chunk)? {
            count += 1;
        }
        shown.push(count as u32, &chunk.values);
        Ok(shown)
    }
}

/// Gives the tuples in a stream a class, so that a program can name their type.
fn name_rows(shapes: &mut ShapeTable, stream: ShapeId, name: &str) {
    if let Shape::Sequence(content) = shapes[stream]
        && matches!(&shapes[content], Shape::Tuple(members) if members.iter().any(|member| member.label.is_some()))
    {
        let class = shapes.add(Shape::Class(Class::new(name, content)));
        shapes[stream] = Shape::Sequence(class);
    }
}

/// A schema names no document, so the statements that load one are comments.
fn with_example_loads(shapes: &ShapeTable, roots: &[(&str, ShapeId, &str)]) -> String {
    let classes = declare::program(shapes, &[]);
    let loads: String =
        declare::program(shapes, roots)[classes.len()..].lines().map(|line| format!("// {line}\n")).collect();
    classes + &loads
}

fn schema_declarations(input: &Input) -> Result<String> {
    let document = xml::parse(input)?;
    if document.name(xml::document::ROOT) != "schema" {
        return Err(document.error(xml::document::ROOT, "expected <schema> as the root of an XSD").into());
    }
    let (mut shapes, elements) = xsd::shapes(&document)?;
    let mut roots = Vec::new();
    for element in &elements {
        let name = element.label.as_deref().unwrap_or_default();
        let is_named = matches!(&shapes[element.shape], Shape::Class(class) if class.name == name);
        roots.push((
            name,
            if is_named { element.shape } else { shapes.add(Shape::Tuple(vec![element.clone()])) },
            format!("{name}.xml"),
        ));
    }
    Ok(xsd::caveat(&document)
        + &with_example_loads(
            &shapes,
            &roots.iter().map(|(name, shape, file)| (*name, *shape, file.as_str())).collect::<Vec<_>>(),
        ))
}

fn table_declarations(input: &Input, database: &str) -> Result<String> {
    let text = TextReader::whole(input)?;
    let (shapes, tables) =
        sql::shapes(text.rest()).ok_or_else(|| input.error("there is no `CREATE TABLE` statement with columns"))?;
    Ok(with_example_loads(&shapes, &[("data", tables, database)]))
}
