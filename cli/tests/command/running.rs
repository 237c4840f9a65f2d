//! `liftlab run`: its options, exit statuses and pipes.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::{Ended, Folder};

#[test]
fn runs_a_file_or_text_on_either_engine() {
    let folder = Folder::new().with("a.xen", "Console.WriteLine(6 * 7);").with("t.csv", "n\n1\n2\n");
    assert_eq!(folder.liftlab("run a.xen").output(), "42\n");
    assert_eq!(folder.liftlab("run a.xen --engine reference").output(), "42\n");
    assert_eq!(folder.liftlab(r#"run -e Sum(Load("t.csv").n) t.csv"#).output(), "3\n");
    assert_eq!(folder.liftlab("run -e -1+3").output(), "2\n");
}

#[test]
fn evaluates_an_elotos_expression() {
    let folder = Folder::new().with("a.elotos", "function twice(n: nat): nat is n + n endfunc").with("a.xen", "");
    assert_eq!(folder.liftlab("run a.elotos --eval twice(21)").output(), "42\n");
    folder.liftlab("run a.elotos --eval twice(true)").fails(1, "<eval>:1:");
    folder.liftlab("run a.xen --eval 1").fails(2, "use -e");
}

#[test]
fn prints_shown_values_in_each_format() {
    let folder = Folder::new().with("a.xen", r#"Load("t.csv")"#).with("t.csv", "name,n\nfig,1\npear,20\n");
    let shown = |format| folder.liftlab(&format!("run a.xen t.csv --format {format}")).output();
    let json: serde_json::Value = serde_json::from_str(&shown("json")).unwrap();
    assert_eq!(json, serde_json::json!([{ "name": "fig", "n": 1 }, { "name": "pear", "n": 20 }]));
    assert_eq!(shown("csv").lines().collect::<Vec<_>>(), ["name,n", "fig,1", "pear,20"]);
    assert!(shown("xml").contains("<name>pear</name><n>20</n>"));
    assert!(shown("table").lines().any(|line| line.starts_with("pear") && line.ends_with("20")));
    assert_eq!(folder.liftlab("run a.xen t.csv").output(), shown("text"));
}

#[test]
fn the_status_says_what_went_wrong() {
    let folder = Folder::new()
        .with("src/typo.xen", "int n = 1;\n  m++;")
        .with("throws.xen", "Console.Write(\"so far\");\nthrow new Exception(\"no\");");
    folder.liftlab("run src/typo.xen").fails(1, "src/typo.xen:2:3");
    folder.liftlab("run").fails(2, "Usage");
    folder.liftlab("run absent.xen").fails(2, "cannot read absent.xen: there is no such file");
    folder.liftlab("run src").fails(2, "it is a folder");
    folder.liftlab("run throws.xen absent.csv").fails(2, "absent.csv");
    folder.liftlab("run throws.xen --timeout soon").fails(2, "number of seconds");
    assert_eq!(folder.liftlab("run throws.xen").fails(3, "throws.xen:2:1").out, "so far");
}

/// Starts a program, and closes the pipe after reading one line from it.
fn first_line(program: &str) -> (String, Child) {
    let folder = Folder::new();
    let mut child =
        folder.command(&["run", "-e", program]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (line, child)
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    for program in ["for (int n = 7; ; n++) Console.WriteLine(n);", "({ for (int n = 7; ; n++) yield return n; })"] {
        let (line, child) = first_line(program);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((line.as_str(), ended.status.code(), ended.stderr), ("7", Some(0), Vec::new()));
    }
}

#[test]
fn output_arrives_while_the_program_is_silent() {
    let (line, mut child) = first_line("Console.WriteLine(\"early\"); while (true) { }");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(line, "early");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let full = std::fs::File::create("/dev/full").unwrap();
    Ended::from(Folder::new().command(&["run", "-e", "1"]).stdout(full)).fails(3, "cannot write the output");
}
