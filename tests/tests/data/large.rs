//! Files that cross the readers' windows and chunks, and values as deep as a program can build.

use std::cell::Cell;
use std::fmt::Write;
use std::rc::Rc;

use compiler_core::shape::{DataFiles, LoadOptions};
use liftlab_tests::{Engine, run};

use crate::attached;

const ROWS: u64 = 40_000;

fn output(program: &str, name: &str, bytes: &[u8]) -> String {
    let outcome = run("main.xen", program, &[(name, bytes)], Engine::Optimised);
    assert_eq!(outcome.status, 0, "{}", outcome.err);
    outcome.out
}

fn lines(line: impl Fn(u64) -> String) -> String {
    (1..=ROWS).map(line).collect()
}

#[test]
fn rows_survive_the_edges_of_windows() {
    let csv = "n,text\r\n".to_owned() + &lines(|n| format!("{n},\"é😀\r\n\"\"{}\"\r\n", "x".repeat(n as usize % 37)));
    let row = |n| format!(r#"{{"n":{n},"text":"é\ud83d\ude00\n\"{}"}}"#, "x".repeat(n as usize % 37));
    let utf16: Vec<_> = csv.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let json = format!("[{}]", lines(|n| row(n) + ",").trim_end_matches(','));
    let json_lines = lines(|n| row(n) + "\n");
    for (name, bytes) in
        [("t.csv", csv.as_bytes()), ("t.csv", &utf16), ("t.json", json.as_bytes()), ("t.jsonl", json_lines.as_bytes())]
    {
        assert!(bytes.len() > 1 << 20);
        let program = format!(
            r#"var t = Load("{name}"); Console.Write($"{{Sum(t.n)}} {{Count(t[text == "é😀\n\"" + new string('x', n % 37)])}}");"#
        );
        assert_eq!(output(&program, name, bytes), format!("{} {ROWS}", ROWS * (ROWS + 1) / 2), "{name}");
    }
}

#[test]
fn the_last_row_counts_towards_the_type_and_errors_know_its_line() {
    let csv = "n,padding\n".to_owned() + &lines(|n| format!("{n},{}\n", "x".repeat(30))) + "0.5,x";
    let files = attached("t.csv", csv.as_bytes());
    assert_eq!(files.describe("t.csv", 1).unwrap().preview.columns()[0].type_name, "double");
    let outcome =
        run("main.xen", r#"Sum(Load<sequence<int>>("t.csv"))"#, &[("t.csv", csv.as_bytes())], Engine::Optimised);
    assert!(outcome.err.contains(&format!("t.csv:{}: expected int", ROWS + 2)), "{}", outcome.err);
}

#[test]
fn inference_is_kept_until_the_file_is_attached_again() {
    let (mut files, passes) = (attached("t.csv", b"a\n1\n"), Rc::new(Cell::new(0)));
    let counter = passes.clone();
    files.on_progress(move |progress| counter.set(counter.get() + u32::from(progress.done == progress.total)));
    let first = files.infer("t.csv", &LoadOptions::default()).unwrap();
    assert_eq!((files.infer("t.csv", &LoadOptions::default()).unwrap(), passes.get()), (first.clone(), 1));
    files.attach("t.csv", Rc::new(b"b\n1\n".to_vec()));
    assert_ne!(files.infer("t.csv", &LoadOptions::default()).unwrap(), first);
}

#[test]
fn an_object_with_thousands_of_keys_is_a_stream_of_pairs() {
    let mut json = r#"{"by":{"k0":[0]"#.to_owned();
    (1..3000).for_each(|n| write!(json, r#","k{n}":[{n}]"#).unwrap());
    json += "}}";
    let program = r#"var t = Load("t.json"); Console.WriteLine(t.by[Key == "k7"].Value); Console.Write(ToJson(t));"#;
    assert_eq!(output(program, "t.json", json.as_bytes()), format!("[7]\n{json}"));
}

#[test]
fn a_value_far_deeper_than_any_stack_is_written() {
    let program = r#"
        class a { a a; }
        a list = null;
        for (int i = 0; i < 200000; i++) list = new a { a = list };
        Console.Write($"{ToJson(list).Length} {ToXml(list).Length}");
    "#;
    assert_eq!(output(program, "unused.csv", b""), "1200004 1399997");
}

#[test]
fn nesting_is_read_up_to_its_limit_and_refused_beyond() {
    let nested =
        |open: &str, middle: &str, close: &str, depth| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
    let xml = nested("<a>", "<b>1</b>", "</a>", 9_999);
    assert_eq!(output(r#"Console.Write(ToXml(Load("t.xml")));"#, "t.xml", xml.as_bytes()), xml);
    let json = nested(r#"{"a":"#, "null", "}", 1_000);
    assert_eq!(
        output(r#"class a { a a; } Console.Write(ToJson(Load<a>("t.json")));"#, "t.json", json.as_bytes()),
        json
    );
    for (name, text) in [("t.xml", nested("<a>", "", "</a>", 100_000)), ("t.json", nested("[", "", "]", 100_000))] {
        let error = attached(name, text.as_bytes()).describe(name, 1).unwrap_err();
        assert!(error.message.contains("nesting is deeper than the limit"), "{error}");
    }
}
