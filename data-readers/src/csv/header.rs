//! Finding the delimiter and the header from the first rows of a file.

use compiler_core::shape::{DataError, FileFormat};

use super::records::{NO_DELIMITER, Records};
use crate::input::{Input, Result, quoted};
use crate::scalar::guess::Guess;
use crate::text::TextReader;

const SAMPLE_ROWS: usize = 200;
/// Where two fit equally well, the earlier wins: commas also stand in numbers and sentences.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

pub struct Header {
    pub delimiter: u8,
    /// An unnamed column is called `Column3` and so on.
    pub names: Vec<String>,
    /// The columns up to the last that has a name.
    pub named: usize,
    /// Whether spaces around cells only line them up.
    pub is_padded: bool,
    pub line: u64,
    pub warnings: Vec<DataError>,
}

struct Row {
    cells: Vec<String>,
    /// Bytes from the start of the sample.
    start: usize,
    end: usize,
    follows_blank: bool,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }

    /// The cells up to the last that holds something.
    fn extent(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell that is data rather than a name. Years name columns often enough not to count.
    fn datum(&self) -> Option<&str> {
        let is_year = |cell: &str| matches!(cell.parse(), Ok(1800..=2200));
        self.cells.iter().map(|cell| cell.trim()).find(|cell| Guess::is_typed(cell) && !is_year(cell))
    }

    fn is_comment(&self) -> bool {
        self.cells[0].starts_with('#')
    }
}

/// Reads up to the first row of data.
pub fn read(text: &mut TextReader, format: FileFormat) -> Result<Header> {
    let input = text.input.clone();
    for _ in 0..input.options.skip.unwrap_or(0) {
        while !text.rest().contains('\n') && text.fill()? {}
        let Some(end) = text.rest().find('\n') else { break };
        text.consume(end + 1);
    }
    let mut stated = input.options.delimiter.map(|delimiter| delimiter as u8);
    if let [b's', b'e', b'p', b'=', delimiter, b'\n', ..] = *text.rest().as_bytes() {
        stated = stated.or(Some(delimiter));
        text.consume(6);
    }
    while !text.rest().contains('\n') && text.fill()? {}
    let rest = text.rest();
    let last_line = memchr::memchr_iter(b'\n', rest.as_bytes()).take(2 * SAMPLE_ROWS).enumerate().last();
    let sample = match last_line {
        Some((count, end)) if !text.at_end() || count + 1 == 2 * SAMPLE_ROWS => &rest[..=end],
        _ => rest,
    };
    let (delimiter, rows) = match stated {
        Some(delimiter) => (delimiter, split(&input, sample, delimiter)),
        None => find_delimiter(&input, sample, format),
    };
    let mut header = Header {
        delimiter,
        names: Vec::new(),
        named: 0,
        is_padded: false,
        line: text.line_at(0),
        warnings: Vec::new(),
    };
    if rows.is_empty() {
        return Ok(header);
    }
    let has_header = input.options.header.unwrap_or(true);
    let (position, is_certain) =
        if input.options.skip.is_some() || !has_header { (0, true) } else { find_header(&rows) };
    let row = &rows[position];
    header.line = text.line_at(row.start);
    if !is_certain {
        let message =
            format!("this line is taken as the header, and {} above it as a title", quoted(&rows[0].cells[0]));
        let hint = format!(
            "pass `skip: {}` if that is right, or `skip: 0` if the file starts with its header",
            header.line - 1
        );
        header.warnings.push(text.error_at(row.start, message).hint(hint));
    } else if input.options.skip.is_none() && has_header && position == 0 && stands_apart(&rows) {
        let message = "this line is taken as the header, though a blank line sets it apart like a title";
        let hint = format!(
            "pass `skip: {}` if it is a title, or `skip: 0` if it is the header",
            text.line_at(rows[1].start) - 1
        );
        header.warnings.push(text.error_at(row.start, message).hint(hint));
    } else if let (None, Some(datum)) = (input.options.header, row.datum()) {
        let message = format!("this line is taken as the header, though {} looks like data", quoted(datum));
        let hint = "pass `header: false` if the file has no header, or `header: true` if it has";
        header.warnings.push(text.error_at(row.start, message).hint(hint));
    }
    let name = |(index, cell): (usize, &String)| match cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
    {
        name if has_header && !name.is_empty() => name.replace('\n', " "),
        _ => format!("Column{}", index + 1),
    };
    header.names = row.cells.iter().enumerate().map(name).collect();
    header.named = row.extent();
    header.is_padded =
        (has_header && is_padded(row)) || (row.cells.len() > 1 && rows[position..].iter().all(is_padded));
    text.consume(if has_header { row.end.min(sample.len()) } else { row.start });
    Ok(header)
}

/// Whether the only blank line is below the first row, and the row after it could be a header too.
fn stands_apart(rows: &[Row]) -> bool {
    matches!(rows, [_, second, rest @ ..] if second.follows_blank && second.datum().is_none() && !rest.is_empty() && !rest.iter().any(|row| row.follows_blank))
}

fn is_padded(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.trim() != cell)
}

/// The rows that are not blank, as far as they can be read.
fn split(input: &Input, sample: &str, delimiter: u8) -> Vec<Row> {
    let mut records = Records::new(TextReader::of_text(input, sample), delimiter);
    let (mut rows, mut start, mut follows_blank) = (Vec::new(), 0, false);
    while rows.len() < SAMPLE_ROWS && records.advance().unwrap_or(false) {
        let (record, end) = (records.record(), start + records.length());
        if !record.is_blank() {
            rows.push(Row { cells: record.cells().map(str::to_owned).collect(), start, end, follows_blank });
        }
        (start, follows_blank) = (end, record.is_blank());
    }
    rows
}

/// The most common number of cells, the greater winning a tie, and how many rows have it.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let count = |width| rows.iter().filter(|row| row.cells.len() == width).count();
    rows.iter()
        .map(|row| (row.cells.len(), count(row.cells.len())))
        .max_by_key(|&(width, count)| (count, width))
        .unwrap_or((0, 0))
}

fn find_delimiter(input: &Input, sample: &str, format: FileFormat) -> (u8, Vec<Row>) {
    let mut best: Option<(usize, u8, Vec<Row>)> = None;
    for delimiter in DELIMITERS {
        let rows = split(input, sample, delimiter);
        let Some(first) = rows.iter().position(|row| row.cells.len() > 1) else { continue };
        if format == FileFormat::Tsv && delimiter == b'\t' {
            return (delimiter, rows);
        }
        let (width, count) = usual_width(&rows[first..]);
        // Below a one-cell header, `1,5` is a number and `Smith, J` a name.
        let is_table = width > 1 && count > 1 && 2 * count > rows.len() - first;
        let starts_with_name = rows[first].follows_blank || !Guess::is_typed(rows[first].cells[0].trim());
        let score = if is_table && (first == 0 || starts_with_name) {
            2 * count + usize::from(first == 0)
        } else {
            usize::from(first == 0)
        };
        if score > best.as_ref().map_or(0, |(score, ..)| *score) {
            best = Some((score, delimiter, rows));
        }
    }
    best.map_or_else(|| (NO_DELIMITER, split(input, sample, NO_DELIMITER)), |(_, delimiter, rows)| (delimiter, rows))
}

/// The position of the header, and whether nothing else could be meant.
fn find_header(rows: &[Row]) -> (usize, bool) {
    let width = usual_width(rows).0.min(rows.iter().map(Row::extent).max().unwrap_or(0)).max(2);
    let heads_data =
        |at: usize| rows[at].datum().is_none() && rows.get(at + 1).is_some_and(|next| next.datum().is_some());
    let comments = rows.iter().take_while(|row| row.is_comment()).count();
    let is_remark = |row: &Row| row.cells[0].starts_with("# ") || row.cells.len() != width;
    if comments > 0
        && rows[..comments].iter().all(is_remark)
        && rows.get(comments).is_some_and(|row| row.datum().is_none())
    {
        return (comments, true);
    }
    // A title is prose, with spaces between its words and after its commas.
    let is_prose = |row: &Row| {
        row.cells
            .last()
            .is_some_and(|cell| if row.cells.len() > 1 { cell.starts_with(' ') } else { cell.contains(' ') })
    };
    if stands_apart(rows)
        && is_prose(&rows[0])
        && !is_prose(&rows[1])
        && rows[0].cells.len() == rows[1].cells.len()
        && rows[1].cells.len() == usual_width(rows).0
    {
        return (1, false);
    }
    let Some(full) = rows.iter().position(|row| row.extent() >= width) else {
        return if rows.len() > 2 && rows[1].follows_blank && heads_data(1) { (1, false) } else { (0, true) };
    };
    // A title may have as many cells as the table, but then a blank line follows it.
    let after_blank = (full + 1..rows.len().min(full + 6)).find(|&at| rows[at].follows_blank);
    if let Some(at) =
        after_blank.filter(|&at| rows[at].filled() >= width && heads_data(at) && rows[at].cells != rows[full].cells)
    {
        return (at, false);
    }
    let (above, row) = (&rows[..full], &rows[full]);
    let are_titles = above.iter().all(|row| row.filled() == 1);
    if above.is_empty() || (row.follows_blank && (are_titles || heads_data(full))) {
        (full, true)
    } else if (are_titles && row.datum().is_none()) || heads_data(full) {
        (full, false)
    } else {
        (0, true)
    }
}
