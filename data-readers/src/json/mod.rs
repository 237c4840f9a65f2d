//! JSON and JSON Lines. A top-level array is read row by row, as JSON Lines is.

mod fit;
mod infer;
mod lexer;
mod read;
mod spans;
mod values;

use std::rc::Rc;

use compiler_core::shape::{FileFormat, Inferred, LoadPlan, Shape, ShapeId, ShapeTable, Spelling};
use infer::{Findings, Summary};
use values::{Framing, Values};

use crate::chunk::{Chunk, RowReader};
use crate::input::{Input, Result, quoted};
use crate::limits;
use crate::text::TextReader;

fn start(input: &Input, format: FileFormat) -> Result<(TextReader, Framing)> {
    let mut text = TextReader::open(input)?;
    while text.rest().trim_start().is_empty() && text.fill()? {}
    let is_lines = format == FileFormat::JsonLines || values::has_value_per_line(text.rest());
    // A `.jsonl` file that is one indented array is JSON after all.
    let framing = match text.rest().trim_start() {
        rest if is_lines && !rest.starts_with("[\n") => Framing::Lines,
        rest if rest.starts_with('[') => Framing::Array,
        _ => Framing::Single,
    };
    Ok((text, framing))
}

fn values(mut text: TextReader, framing: Framing) -> Result<Values> {
    while framing == Framing::Single && text.fill()? {}
    Ok(Values::new(text, framing))
}

pub fn infer(input: &Input, format: FileFormat) -> Result<Inferred> {
    let (mut summary, mut findings) = (Summary::default(), Findings::default());
    let (framing, doubt) = loop {
        let (text, framing) = start(input, format)?;
        let mut values = values(text, framing)?;
        while values.next(|lexer| summary.see(lexer, &mut findings))? {}
        if !std::mem::take(&mut findings.needs_another_pass) {
            break (framing, values.text.doubt);
        }
    };
    let mut shapes = ShapeTable::default();
    let shape =
        if framing == Framing::Single { summary.shape(&mut shapes, false) } else { summary.sequence(&mut shapes) };
    let pairs = findings.first_pair.map(|key| {
        let message =
            format!("the objects with the key {} have over {} different keys", quoted(&key), limits::JSON_KEYS);
        input.error(format!("{message}, so each is read as a stream of `Key` and `Value` pairs"))
    });
    let repeated = findings
        .repeated_key
        .map(|key| input.error(format!("an object has the key {} twice, and only one is read", quoted(&key))));
    let plan = LoadPlan { shape, options: (*input.options).clone(), spellings: None };
    let format = if framing == Framing::Lines { FileFormat::JsonLines } else { FileFormat::Json };
    Ok(Inferred { format, shapes, plan, warnings: [doubt, pairs, repeated].into_iter().flatten().collect() })
}

pub fn open(input: &Input, format: FileFormat, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<Box<dyn RowReader>> {
    let (text, framing) = start(input, format)?;
    let (framing, shape, rows) = match (&shapes[plan.shape], framing) {
        (&Shape::Sequence(row), Framing::Single) => match shapes[row].as_pair() {
            Some(pair) => (Framing::Object, row, Rows::Pairs(pair)),
            None => (Framing::Lines, row, Rows::Elements),
        },
        (&Shape::Sequence(row), _) => (framing, row, Rows::Elements),
        _ => (Framing::Single, plan.shape, Rows::Whole),
    };
    let spelling = input.options.spelling();
    Ok(Box::new(Reader {
        values: values(text, framing)?,
        shapes: shapes.clone(),
        keys: read::keys(shapes),
        shape,
        spelling,
        rows,
    }))
}

#[derive(Clone, Copy)]
enum Rows {
    Elements,
    /// With the shapes of the key and the value.
    Pairs([ShapeId; 2]),
    Whole,
}

struct Reader {
    values: Values,
    shapes: Rc<ShapeTable>,
    keys: read::Keys,
    shape: ShapeId,
    spelling: Spelling,
    rows: Rows,
}

impl RowReader for Reader {
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let start = chunk.values.len();
        let mut is_kept = false;
        while !is_kept {
            let found = self.values.next(|lexer| {
                chunk.values.truncate(start);
                let mut reader =
                    read::Reader { shapes: &self.shapes, keys: &self.keys, spelling: self.spelling, lexer, chunk };
                is_kept = match self.rows {
                    Rows::Elements => reader.element(self.shape, "")?,
                    Rows::Pairs(pair) => reader.pair(pair).map(|()| true)?,
                    Rows::Whole => reader.value(self.shape, "").map(|()| true)?,
                };
                Ok(())
            })?;
            if !found {
                return Ok(false);
            }
        }
        // Whatever follows the only value is an error now, since nobody will ask for a second.
        if let Rows::Whole = self.rows {
            self.values.next(|_| Ok(()))?;
        }
        Ok(true)
    }
}
