use rusqlite::Connection;

use crate::{attached, outcome, output};

/// The bytes of a database that these statements make.
pub fn database(sql: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("made.db");
    Connection::open(&path).unwrap().execute_batch(sql).unwrap();
    std::fs::read(path).unwrap()
}

const SHOP: &str = r#"
    PRAGMA journal_mode = WAL;
    CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT NOT NULL, price DECIMAL(6, 2), sold BOOLEAN NOT NULL, added DATE, code BLOB);
    INSERT INTO item VALUES (9007199254740993, 'ink', 2, 1, '2024-02-29', x'00ff'), (-1, '', NULL, 0, NULL, NULL);
    CREATE TABLE "odd ""name" (key TEXT PRIMARY KEY, n INT NOT NULL) WITHOUT ROWID;
    INSERT INTO "odd ""name" VALUES ('b', 'many'), ('a', 1);
    CREATE VIEW cheap AS SELECT * FROM item;
"#;

#[test]
fn tables_are_typed_by_their_schema_and_checked_against_their_data() {
    let program = r#"var db = Load("shop.bin"); Console.WriteLine(StaticType(db)); Console.WriteLine(ToJson(db));"#;
    let outcome = outcome(program, &[("shop.bin", &database(SHOP))]);
    let lines: Vec<_> = outcome.out.lines().collect();
    assert_eq!(
        lines,
        [
            "struct{sequence<struct{long id; string name; maybe<double> price; bool sold; maybe<DateTime> added; \
             maybe<string> code;}> item; sequence<struct{string key; string n;}> `odd \"name`;}",
            r#"{"item":[{"id":-1,"name":"","price":null,"sold":false,"added":null,"code":null},{"id":9007199254740993,"name":"ink","price":2,"sold":true,"added":"2024-02-29","code":"00FF"}],"odd \"name":[{"key":"a","n":"1"},{"key":"b","n":"many"}]}"#,
        ]
    );
    assert!(outcome.err.contains("is read as text"), "{}", outcome.err);
}

#[test]
fn declared_types_take_the_tables_and_columns_that_they_name() {
    let program = r#"
        class Item { string Name; maybe<int> price; }
        class Shop { sequence<Item> Item; }
        Console.WriteLine(Load<Shop>("shop.db").Item.price);
        Console.WriteLine(Load("shop.db", table: "item").sold);
        Console.WriteLine(Load<sequence<struct{int id;}>>("shop.db", table: "item"));
    "#;
    let outcome = outcome(program, &[("shop.db", &database(SHOP))]);
    assert_eq!(outcome.out, "[2]\n[False, True]\n");
    assert!(
        outcome.err.contains(r#"expected int in `item.id`, row 2, but found "9007199254740993""#),
        "{}",
        outcome.err
    );
}

#[test]
fn a_view_is_read_only_when_it_is_named() {
    let sql = "CREATE TABLE t (n INT NOT NULL);
        INSERT INTO t WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000) SELECT i FROM c;
        CREATE VIEW twice AS SELECT n * 2 AS n FROM t ORDER BY 1 DESC;
        CREATE VIEW endless AS WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c) SELECT i FROM c;";
    let files = [("t.db", &database(sql)[..])];
    let program = r#"
        class Row { int n; }
        class Views { sequence<Row> twice; }
        Console.WriteLine(Count(Load("t.db").t));
        Console.WriteLine(Sum(Load("t.db", table: "TWICE").n));
        Console.WriteLine(First(Load<Views>("t.db").twice).n);
    "#;
    assert_eq!(output(program, &files), "5000\n25005000\n10000\n");
    for (name, expected) in [("endless", "more than the limit of 1000000 rows"), ("absent", "the views `twice`")] {
        let errors = outcome(&format!(r#"var rows = Load("t.db", table: "{name}");"#), &files).err;
        assert!(errors.contains(expected), "{errors}");
    }
}

#[test]
fn a_long_table_is_read_in_pages_without_loss() {
    let sql = "CREATE TABLE t (rowid INT NOT NULL);
        INSERT INTO t WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 8192) SELECT 8193 - i FROM n;";
    let program = r#"var t = Load("t.db").t; Console.WriteLine($"{Count(t)} {Sum(t.rowid)} {First(t).rowid}");"#;
    assert_eq!(output(program, &[("t.db", &database(sql))]), "8192 33558528 8192\n");
}

#[test]
fn a_damaged_database_is_reported() {
    let error = attached("t.db", &database(SHOP)[..200]).describe("t.db", 1).unwrap_err();
    assert!(error.to_string().starts_with("t.db: SQLite reports"), "{error}");
}

#[test]
fn reading_leaves_no_files_behind_and_sees_an_open_log() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my 100% shop?.db");
    std::fs::write(&path, database(SHOP)).unwrap();
    let rows = || {
        let mut files = data_readers::Files::new();
        files.attach("shop.db", data_readers::open_path(&path).unwrap());
        files.describe("shop.db", 10).unwrap().preview.len()
    };
    assert_eq!((rows(), folder.path().read_dir().unwrap().count()), (2, 1));
    let writer = Connection::open(&path).unwrap();
    writer.execute_batch("INSERT INTO item (name, sold) VALUES ('new', 0)").unwrap();
    assert_eq!(rows(), 3);
}
