//! CSV and TSV: a stream of tuples, labelled by the header.

mod header;
mod records;

use std::rc::Rc;

use compiler_core::shape::{DataError, FileFormat, Inferred, LoadPlan, Member, Scalar, Shape, ShapeTable, Spelling};
use header::Header;
use records::{Record, Records};

use crate::chunk::{Chunk, RowReader};
use crate::columns::{self, Step};
use crate::input::{Input, Result, quoted};
use crate::limits;
use crate::scalar::guess::{Guess, Verdict};
use crate::scalar::{self, trim};
use crate::text::TextReader;
use crate::tiering;

/// How many rows are searched for the spelling of numbers and dates when the type is declared.
const SPELLING_SAMPLE: u64 = 100_000;

/// The rows below the header.
struct Table {
    records: Records,
    header: Header,
    empty: Option<String>,
}

/// What one pass over the rows found.
struct Survey {
    columns: Vec<Column>,
    warnings: Vec<DataError>,
}

struct Column {
    verdict: Verdict,
    has_empty_cells: bool,
}

impl Table {
    fn open(input: &Input, format: FileFormat) -> Result<Self> {
        let mut text = TextReader::open(input)?;
        if let Some(position) = text.rest().bytes().take(4096).position(|byte| byte == 0) {
            let error = text.error_at(position, "the file holds a NUL character, so it is not text");
            return Err(error.hint(r#"remove it, or if the file is in UTF-16, pass `encoding: "utf-16le"`"#).into());
        }
        let header = header::read(&mut text, format)?;
        if header.names.len() > limits::MEMBERS {
            return Err(input
                .error(format!("the table has more than the limit of {} columns", limits::MEMBERS))
                .into());
        }
        Ok(Self { records: Records::new(text, header.delimiter), header, empty: input.options.empty.clone() })
    }

    /// Moves to the next row that is not blank.
    #[inline(always)]
    fn advance(&mut self) -> Result<bool> {
        while self.records.advance()? {
            let record = self.records.record();
            if record.len() > self.header.names.len() {
                self.check_extra_cells(record)?;
            }
            if record.starts_with_text(0) {
                return Ok(true);
            }
            // In a table of one column, `""` is how an empty cell differs from a blank line.
            if !record.is_blank() || (self.header.names.len() == 1 && self.records.text.rest().starts_with('"')) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[cold]
    fn check_extra_cells(&self, record: Record) -> Result<()> {
        let width = self.header.names.len();
        let Some(extra) = record.cells().skip(width).find(|cell| !trim(cell).is_empty()) else { return Ok(()) };
        let message = format!(
            "this row has {} cells but the header has {width}, so {} has no column",
            record.len(),
            quoted(extra)
        );
        let hint = "quote cells that hold the delimiter; or pass `skip:` with the number of lines above the header, or `delimiter:`";
        Err(record.error(message).hint(hint).into())
    }

    #[inline]
    fn means_empty(&self, cell: &str) -> bool {
        self.empty.as_ref().is_some_and(|empty| trim(cell) == empty)
    }

    fn survey(&mut self, row_limit: u64) -> Result<Survey> {
        let input = self.records.text.input.clone();
        let mut columns = vec![(Guess::new(input.options.spelling(), true), false); self.header.names.len()];
        let (mut short_row, mut total_row) = (None, None);
        let mut rows = 0..row_limit;
        tiering::repeat(|| {
            let Some(row) = rows.next() else { return Ok(false) };
            if !self.advance()? {
                return Ok(false);
            }
            let record = self.records.record();
            for (column, (guess, has_empty_cells)) in columns.iter_mut().enumerate().take(record.len()) {
                let is_usual = self.empty.is_none()
                    && match guess.is_text() {
                        true => record.starts_with_text(column),
                        false => record.short_number(column).is_some_and(|number| guess.see_short(number)),
                    };
                if is_usual {
                    continue;
                }
                match trim(record.cell(column)) {
                    cell if cell.is_empty() || self.means_empty(cell) => *has_empty_cells = true,
                    cell => guess.see(cell, || record.line()),
                }
            }
            total_row = is_total(record.cell(0)).then_some(row);
            if record.len() < columns.len() {
                columns[record.len()..].iter_mut().for_each(|(_, has_empty_cells)| *has_empty_cells = true);
                if record.len() < self.header.named && short_row.is_none() {
                    let message = format!(
                        "this row has only {} of the header's {} cells, so the rest are read as empty",
                        record.len(),
                        self.header.named
                    );
                    short_row = Some(
                        record.error(message).hint("check that the file is complete, and that this is a row of data"),
                    );
                }
            }
            Ok(true)
        })?;
        // A delimiter at the end of each line adds no column.
        while columns.len() > self.header.named && columns.last().is_some_and(|(guess, _)| guess.is_empty()) {
            columns.pop();
        }
        let proven = proven_spelling(columns.iter().map(|(guess, _)| guess.evidence()));
        let fallback = |example: &str| Spelling {
            decimal: proven.decimal.or(usual_decimal(self.header.delimiter, example)),
            ..proven
        };
        let column = |((guess, has_empty_cells), name): (&(Guess, bool), &String)| Column {
            verdict: guess.verdict(&input, &format!("column `{name}`"), fallback),
            has_empty_cells: *has_empty_cells,
        };
        let total_row = total_row.filter(|&row| row > 0).map(|row| {
            let warning = input.error("the last row looks like a total, and is read as data like the others");
            warning.hint(format!(
                "leave it out with a filter or with `Take(rows, {row})`, so that sums do not count twice"
            ))
        });
        let warnings = self
            .records
            .text
            .doubt
            .iter()
            .chain(&self.header.warnings)
            .cloned()
            .chain(short_row)
            .chain(total_row)
            .collect();
        Ok(Survey { columns: columns.iter().zip(&self.header.names).map(column).collect(), warnings })
    }
}

#[inline]
fn is_total(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b't' | b'T' | b'g' | b'G', ..])
        && ["total", "totals", "total:", "grand total"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// The spelling that some columns prove and none contradicts.
fn proven_spelling(evidence: impl Iterator<Item = Spelling> + Clone) -> Spelling {
    fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
        values.next().filter(|first| values.all(|value| value == *first))
    }
    Spelling {
        decimal: agreed(evidence.clone().filter_map(|spelling| spelling.decimal)),
        dates: agreed(evidence.filter_map(|spelling| spelling.dates)),
    }
}

/// `1.234` has decimals except among semicolons, and `1,234` has them there. Otherwise there is no telling.
fn usual_decimal(delimiter: u8, example: &str) -> Option<char> {
    Some(if delimiter == b';' { ',' } else { '.' }).filter(|&mark| example.contains(mark))
}

pub fn infer(input: &Input, format: FileFormat) -> Result<Inferred> {
    let mut table = Table::open(input, format)?;
    let Survey { columns, mut warnings } = table.survey(u64::MAX)?;
    if columns.is_empty() {
        return Err(input.error("the file is empty, so it has no header to infer a type from").into());
    }
    let mut shapes = ShapeTable::default();
    let (mut members, mut spellings) = (Vec::new(), Vec::new());
    for (column, name) in columns.into_iter().zip(&table.header.names) {
        let value = shapes.scalar(column.verdict.scalar);
        members
            .push(Member::labelled(name, if column.has_empty_cells { shapes.add(Shape::Maybe(value)) } else { value }));
        spellings.push(column.verdict.spelling);
        warnings.extend(column.verdict.warning);
    }
    let row = shapes.add(Shape::Tuple(members));
    let shape = shapes.add(Shape::Sequence(row));
    let plan = LoadPlan { shape, options: (*input.options).clone(), spellings: Some(spellings) };
    Ok(Inferred { format, shapes, plan, warnings })
}

pub fn doubts(input: &Input, format: FileFormat) -> Result<Vec<DataError>> {
    Ok(Table::open(input, format)?.survey(0)?.warnings)
}

pub fn open(input: &Input, format: FileFormat, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<Box<dyn RowReader>> {
    let row = columns::row_shape(input, shapes, plan.shape)?;
    let table = Table::open(input, format)?;
    let header = &table.header;
    let steps = match header.names.is_empty() {
        true => Vec::new(),
        false => columns::steps(shapes, row, &header.names, |message| input.error(message).at(header.line))?,
    };
    let mut spellings = plan.spellings.clone().unwrap_or_else(|| sample_spellings(input, format));
    spellings.resize(header.names.len(), input.options.spelling());
    Ok(Box::new(Reader { table, shapes: shapes.clone(), steps, spellings }))
}

fn sample_spellings(input: &Input, format: FileFormat) -> Vec<Spelling> {
    let quiet = Input { progress: None, ..input.clone() };
    // A bad row is reported when the program comes to it.
    let survey = Table::open(&quiet, format).and_then(|mut table| table.survey(SPELLING_SAMPLE));
    let given = input.options.spelling();
    let spelling = |column: Column| {
        let found = column.verdict.spelling;
        Spelling { decimal: given.decimal.or(found.decimal), dates: given.dates.or(found.dates) }
    };
    survey.map(|survey| survey.columns.into_iter().map(spelling).collect()).unwrap_or_default()
}

struct Reader {
    table: Table,
    shapes: Rc<ShapeTable>,
    steps: Vec<Step>,
    spellings: Vec<Spelling>,
}

impl RowReader for Reader {
    fn next_row(&mut self, chunk: &mut Chunk) -> Result<bool> {
        if !self.table.advance()? {
            return Ok(false);
        }
        let (record, header) = (self.table.records.record(), &self.table.header);
        for &step in &self.steps {
            let Step::Cell { column, shape } = step else {
                chunk.int(1);
                continue;
            };
            let spelling = self.spellings[column];
            if self.table.empty.is_none()
                && !matches!(self.shapes[shape], Shape::Scalar(Scalar::String))
                && record.short_number(column).is_some_and(|number| number.put(chunk, &self.shapes, shape, spelling))
            {
                continue;
            }
            let cell = match record.cell(column) {
                cell if self.table.means_empty(cell) => "",
                cell if header.is_padded => trim(cell),
                cell => cell,
            };
            if scalar::put_text(chunk, &self.shapes, shape, cell, spelling).is_none() {
                let place = format!("in column `{}`", header.names[column]);
                return Err(scalar::mismatch(record.error(""), &self.shapes, shape, cell, &place));
            }
        }
        Ok(true)
    }
}
