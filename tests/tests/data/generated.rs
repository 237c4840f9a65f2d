//! Seeded random files, read by us and by other libraries; and damaged ones, which must never panic a reader.

use data_readers::OutputFormat;
use fastrand::Rng;
use liftlab_tests::setting;
use serde_json::{Value, json};

use crate::attached;

const PIECES: [&str; 12] = ["a", "b c", ",", ";", "\"", "\n", "é", "😀", "<", "&", "\\", "\t"];

/// Starts and ends with a letter, so that it is neither padded, nor empty, nor a number.
fn text(rng: &mut Rng) -> String {
    format!("x{}y", (0..rng.usize(..5)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>())
}

fn exported(name: &str, text: &str, format: OutputFormat) -> String {
    let description =
        attached(name, text.as_bytes()).describe(name, usize::MAX).unwrap_or_else(|error| panic!("{error}\n{text}"));
    description.preview.export(format, None)
}

fn seeds() -> impl Iterator<Item = Rng> {
    (0..setting("DATA_FILES", 300)).map(Rng::with_seed)
}

fn csv_file(rng: &mut Rng) -> (String, Value) {
    let delimiter = b",;\t|"[rng.usize(..4)];
    let style = if rng.bool() { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    let terminator = if rng.bool() { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .quote_style(style)
        .terminator(terminator)
        .from_writer(Vec::new());
    writer.write_record(["a", "n", "b"]).unwrap();
    let row = |_| {
        let (a, n, b) = (text(rng), rng.i64(..), text(rng));
        writer.write_record([&a, &n.to_string(), &b]).unwrap();
        json!({"a": a, "n": n, "b": b})
    };
    let rows = (0..6).map(row).collect();
    (String::from_utf8(writer.into_inner().unwrap()).unwrap(), rows)
}

#[test]
fn csv_reads_what_the_csv_crate_writes_and_what_we_write() {
    for mut rng in seeds() {
        let (file, rows) = csv_file(&mut rng);
        for file in [exported("t.csv", &file, OutputFormat::Csv), file] {
            assert_eq!(
                serde_json::from_str::<Value>(&exported("t.csv", &file, OutputFormat::Json)).unwrap(),
                rows,
                "{file}"
            );
        }
    }
}

fn json_value(rng: &mut Rng, depth: u32) -> Value {
    match rng.u32(..if depth == 0 { 5 } else { 9 }) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => (rng.i64(..) >> rng.u32(..64)).into(),
        3 => (f64::from(rng.i16(..)) + 0.25).into(),
        4 => text(rng).into(),
        5 | 6 => (0..rng.usize(..4)).map(|_| json_value(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..4)).map(|_| (PIECES[rng.usize(..5)], json_value(rng, depth - 1))).collect(),
    }
}

/// A missing key comes back as null, or as an empty array where others have an array.
fn without_empty_members(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(without_empty_members).collect(),
        Value::Object(members) => {
            let is_kept = |(_, value): &(String, Value)| !value.is_null() && *value != json!([]);
            members.into_iter().filter(is_kept).map(|(key, value)| (key, without_empty_members(value))).collect()
        }
        other => other,
    }
}

#[test]
fn json_comes_back_equal_in_value() {
    for mut rng in seeds() {
        let value = json!({"v": json_value(&mut rng, 4), "w": json_value(&mut rng, 3)});
        let back = serde_json::from_str(&exported("t.json", &format!("{value:#}"), OutputFormat::Json)).unwrap();
        assert_eq!(without_empty_members(back), without_empty_members(value));
    }
}

fn xml_element(rng: &mut Rng, depth: u32, out: &mut String) {
    let value = |rng: &mut Rng| ["1", "2.50", "true", "2020-01-31", "007", "x &amp; y", "é"][rng.usize(..7)];
    let name = ["a", "b", "c", "d"][rng.usize(..4)];
    let attribute = if rng.u32(..4) == 0 { format!(" k=\"{}\"", value(rng)) } else { String::new() };
    let mut content = String::new();
    for _ in 0..rng.usize(..4) {
        if depth == 0 || rng.u32(..4) == 0 { content += value(rng) } else { xml_element(rng, depth - 1, &mut content) }
    }
    *out += &if content.is_empty() {
        format!("<{name}{attribute}/>")
    } else {
        format!("<{name}{attribute}>{content}</{name}>")
    };
}

fn xml_file(rng: &mut Rng) -> String {
    let mut file = String::new();
    xml_element(rng, 3, &mut file);
    file
}

#[test]
fn compact_xml_comes_back_as_it_was() {
    for mut rng in seeds() {
        let file = xml_file(&mut rng);
        assert_eq!(exported("t.xml", &file, OutputFormat::Xml).trim_end(), file);
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_by_name() {
    let schema = std::fs::read_to_string(liftlab_tests::repository("tests/data/order.xsd")).unwrap();
    for mut rng in seeds() {
        let xml = format!("<!DOCTYPE a [<!ENTITY amp2 '&#38;amp;'>]>{}", xml_file(&mut rng));
        let files = [
            ("t.csv", csv_file(&mut rng).0),
            ("t.json", json_value(&mut rng, 3).to_string()),
            ("t.xml", xml),
            ("t.xsd", schema.clone()),
            ("t.sql", "create table [t] (a int not null, key (a), \"b\" text /* c */);".to_owned()),
        ];
        for (name, text) in files {
            let mut bytes = text.into_bytes();
            for _ in 0..rng.usize(1..4) {
                let at = rng.usize(..=bytes.len());
                let end = bytes.len().min(at + rng.usize(..3));
                let junk = b"\"'<>&;:,\n[]{}()\\\0\xE9-.e0 ";
                bytes.splice(at..end, [junk[rng.usize(..junk.len())]]);
            }
            let files = attached(name, &bytes);
            let preview =
                || files.describe(name, 100).map(|description| description.preview.export(OutputFormat::Table, None));
            if let Err(error) = files.declarations(name).and_then(|_| preview()) {
                assert_eq!(error.file, name);
            }
        }
    }
}
