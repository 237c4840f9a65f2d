//! What `liftlab types` prints must compile, and load the file.

use liftlab_tests::repository;

use crate::sqlite::database;
use crate::{attached, output};

fn declarations(name: &str, bytes: &[u8]) -> String {
    attached(name, bytes).declarations(name).unwrap()
}

#[track_caller]
fn assert_loads_as_inferred(name: &str, bytes: &[u8], write: &str) {
    let declared = format!("{}Console.WriteLine({write}(data));", declarations(name, bytes));
    let inferred = format!("Console.WriteLine({write}(Load({name:?})));");
    assert_eq!(output(&declared, &[(name, bytes)]), output(&inferred, &[(name, bytes)]));
    let starter = attached(name, bytes).describe(name, 1).unwrap().starter_query;
    assert!(!output(&starter, &[(name, bytes)]).is_empty());
}

#[test]
fn data_files() {
    assert_loads_as_inferred("t.csv", "class;Body Mass (g);a`b;day\n1,5;;x;31.01.2020\n".as_bytes(), "ToJson");
    assert_loads_as_inferred("t.json", br#"{"a":[[1],null,"s",{"int":1}],"b":{},"rows":[{"k":1},{"m":[]}]}"#, "ToJson");
    assert_loads_as_inferred(
        "t.db",
        &database("CREATE TABLE string (a INT, b TEXT); INSERT INTO string VALUES (1, 'x')"),
        "ToJson",
    );
    let xml = br#"<r><List n="1"><x.y>a <b>b</b> <b>c</b></x.y></List><List><x.y/><v u="m">2</v></List></r>"#;
    assert_loads_as_inferred("t.xml", xml, "ToXml");
}

#[test]
fn line_ends_in_names_do_not_break_the_declarations() {
    let printed = declarations("a\rb.json", br#"{"c\r\nd":1}"#);
    assert_eq!(printed, "var data = Load<struct{int `c  d`;}>(\"a\\rb.json\");\n");
}

#[test]
fn children_in_no_one_order_are_an_all_group() {
    let xml = b"<object><a>1</a><b>x</b><a>2</a></object>";
    let program = declarations("t.xml", xml) + "Console.WriteLine(data.a);";
    assert!(program.contains("all{sequence<int> a; string b;}"), "{program}");
    assert_eq!(output(&program, &[("t.xml", xml)]), "[1, 2]\n");
}

#[test]
fn an_xml_schema() {
    let read = |name| std::fs::read(repository("tests/data").join(name)).unwrap();
    let program = declarations("order.xsd", &read("order.xsd")).replace("// var", "var");
    let program = program
        + "Console.WriteLine($\"{order.id} {order.to.city} {order.line.price.currency} {order.pickup.Day} {order.note.em}\");";
    assert_eq!(output(&program, &[("order.xml", &read("order.xml"))]), "7 Oslo [EUR] 29 [very]\n");
}

#[test]
fn a_schema_that_is_not_followed_is_named() {
    let including = |own: &str| {
        let schema = format!("<schema><include schemaLocation='parts.xsd'/>{own}</schema>");
        attached("t.xsd", schema.as_bytes()).declarations("t.xsd")
    };
    let program = including("<element name='a' type='string'/>").unwrap();
    assert!(program.starts_with("// `include`") && program.contains("parts.xsd"), "{program}");
    for own in ["", "<element name='a' type='part'/>"] {
        assert!(including(own).unwrap_err().hint.is_some_and(|hint| hint.contains("parts.xsd")), "{own}");
    }
}

#[test]
fn a_circular_schema_is_refused() {
    let schema = br#"<schema><complexType name="a"><complexContent><extension base="a"/></complexContent></complexType></schema>"#;
    assert!(attached("t.xsd", schema).declarations("t.xsd").unwrap_err().message.contains("contains itself"));
}

#[test]
fn a_schema_whose_groups_multiply_is_refused() {
    let group = |n| format!("<group name='g{n}'><group ref='g{0}'/><group ref='g{0}'/></group>", n + 1);
    let groups: String = (0..60).map(group).collect();
    let schema = format!("<schema>{groups}<group name='g60'/><complexType><group ref='g0'/></complexType></schema>");
    let error = attached("t.xsd", schema.as_bytes()).declarations("t.xsd").unwrap_err();
    assert!(error.message.contains("beyond the limit"), "{error}");
}

#[test]
fn create_table_statements() {
    let sql = r#"
        -- create table decoy (a int);
        CREATE TABLE IF NOT EXISTS main."order line" (
            id INTEGER, key VARCHAR(20) NOT NULL DEFAULT 'a, (b', price NUMERIC(6, 2) CHECK (price > 0), [sent at] TIMESTAMP,
            PRIMARY KEY (id)
        );
        CREATE INDEX by_key ON "order line" (key);
    "#;
    let program = declarations("shop.sql", sql.as_bytes()).replace("// ", "")
        + "Console.WriteLine(StaticType(ToArray(data.`order line`)[0].content));";
    let expected = "struct{long id; string key; maybe<double> price; maybe<DateTime> `sent at`;}\n";
    assert_eq!(output(&program, &[("shop.sqlite", &database(sql))]), expected);
}
