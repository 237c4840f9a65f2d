//! What a page or a terminal makes of a shown value.

use data_readers::{ColumnKind, OutputFormat, Shown};

use crate::attached;

fn shown(name: &str, text: &str) -> Shown {
    attached(name, text.as_bytes()).describe(name, 100).unwrap().preview
}

fn towns() -> Shown {
    shown("t.csv", "town,mm,day\n東京,10,1970-01-02\n=Oslo,,1970-01-01\n\"a\nb\",9.5,1970-01-01\n")
}

#[test]
fn cells_have_text_and_numbers() {
    let kinds: Vec<_> = towns().columns().iter().map(|column| column.kind).collect();
    assert_eq!(kinds, [ColumnKind::Text, ColumnKind::Number, ColumnKind::Date]);
    let numbers: Vec<_> = towns().cells(0).iter().map(|cell| cell.number).collect();
    assert_eq!(numbers, [None, Some(10.0), Some(86_400_000.0)]);
    assert_eq!(towns().cells(1)[1].text, None);
}

#[test]
fn sorting_is_by_value_and_stable() {
    assert_eq!(towns().sorted(1, false), [1, 2, 0]);
    assert_eq!(towns().sorted(2, true), [0, 1, 2]);
}

#[test]
fn every_format() {
    let export = |format| towns().export(format, Some(&[1, 0]));
    assert_eq!(export(OutputFormat::Csv), "town,mm,day\n'=Oslo,,1970-01-01\n東京,10,1970-01-02\n");
    assert_eq!(
        export(OutputFormat::Json),
        "[\n{\"town\":\"=Oslo\",\"mm\":null,\"day\":\"1970-01-01\"},\n{\"town\":\"東京\",\"mm\":10,\"day\":\"1970-01-02\"}\n]\n"
    );
    assert_eq!(
        export(OutputFormat::Xml),
        "<rows>\n<row><town>=Oslo</town><day>1970-01-01</day></row>\n<row><town>東京</town><mm>10</mm><day>1970-01-02</day></row>\n</rows>\n"
    );
    let table = towns().export(OutputFormat::Table, None);
    let expected = [
        "town    mm  day",
        "─────  ───  ──────────",
        "東京    10  1970-01-02",
        "=Oslo       1970-01-01",
        "a\\nb   9.5  1970-01-01",
    ];
    assert_eq!(table.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn an_outline_follows_the_document() {
    let outline = shown("t.xml", r#"<r k="1"><a>x</a><b><a>y</a></b><a>z</a></r>"#).outline(0);
    let lines: Vec<_> = outline.iter().map(|node| (node.depth, node.end, &*node.label, &*node.text)).collect();
    assert_eq!(
        lines,
        [(0, 6, "", "r"), (1, 2, "@k", "1"), (1, 3, "a", "x"), (1, 5, "b", "b"), (2, 5, "a", "y"), (1, 6, "a", "z")]
    );
}

#[test]
fn scalars_stay_apart_in_exported_xml() {
    let exported = shown("t.json", "[[1, 2]]").export(OutputFormat::Xml, None);
    assert_eq!(exported, "<rows>\n<row><value>1</value><value>2</value></row>\n</rows>\n");
}
