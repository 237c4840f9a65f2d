//! The named arguments of `Load`, which settle what a file leaves open.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FileFormat {
    Xml,
    Json,
    JsonLines,
    Csv,
    Tsv,
    Sqlite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// How text spells numbers and dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spelling {
    /// `.` or `,`. Where it is unknown, only numbers with a point and no grouping are read.
    pub decimal: Option<char>,
    /// Where it is unknown, only dates that can be read one way are read.
    pub dates: Option<DateOrder>,
}

/// Whatever is `None` is found out from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct LoadOptions {
    pub format: Option<FileFormat>,
    pub encoding: Option<String>,
    pub delimiter: Option<char>,
    pub decimal: Option<char>,
    pub dates: Option<DateOrder>,
    pub header: Option<bool>,
    /// Lines above the header.
    pub skip: Option<u32>,
    /// Text that means an empty cell, such as `NA`.
    pub empty: Option<String>,
    /// The one table of a database to read.
    pub table: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub enum OptionValue<'a> {
    Text(&'a str),
    Number(i32),
    Bool(bool),
}

impl LoadOptions {
    /// Each option, and what it takes.
    pub const ALL: [(&str, &str); 9] = [
        ("format", r#""xml", "json", "jsonl", "csv", "tsv" or "sqlite""#),
        ("encoding", r#"the name of an encoding, such as "utf-8" or "windows-1250""#),
        ("delimiter", r#"one ASCII character, such as ";" or "\t""#),
        ("decimal", r#""." or ",""#),
        ("dates", r#""dmy" or "mdy""#),
        ("header", "true or false"),
        ("skip", "a number of lines"),
        ("empty", r#"a string, such as "NA""#),
        ("table", "the name of a table"),
    ];

    /// `None` if there is no such option or it does not take that value.
    pub fn set(&mut self, name: &str, value: OptionValue) -> Option<()> {
        use OptionValue::*;
        match (name, value) {
            ("format", Text(text)) => self.format = Some(FileFormat::from_extension(text)?),
            ("encoding", Text(text)) => self.encoding = Some(text.to_owned()),
            ("delimiter", Text(text)) if text.len() == 1 && !"\"\r\n".contains(text) => {
                self.delimiter = text.chars().next();
            }
            ("decimal", Text(text @ ("." | ","))) => self.decimal = text.chars().next(),
            ("dates", Text("dmy")) => self.dates = Some(DateOrder::DayFirst),
            ("dates", Text("mdy")) => self.dates = Some(DateOrder::MonthFirst),
            ("header", Bool(header)) => self.header = Some(header),
            ("skip", Number(lines)) => self.skip = Some(lines.try_into().ok()?),
            ("empty", Text(text)) => self.empty = Some(text.to_owned()),
            ("table", Text(text)) => self.table = Some(text.to_owned()),
            _ => return None,
        }
        Some(())
    }

    pub fn spelling(&self) -> Spelling {
        Spelling { decimal: self.decimal, dates: self.dates }
    }
}

impl FileFormat {
    pub fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "xml" => Self::Xml,
            "json" | "geojson" => Self::Json,
            "jsonl" | "ndjson" => Self::JsonLines,
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "sqlite" | "sqlite3" | "db" | "db3" => Self::Sqlite,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Xml => "XML",
            Self::Json => "JSON",
            Self::JsonLines => "JSON Lines",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Sqlite => "SQLite",
        }
    }
}
