//! How the command finds and reads the files that it is given.

use std::fs::File;

use crate::{Ended, Folder};

#[test]
fn a_program_sees_only_the_named_files() {
    let folder = Folder::new()
        .with("a.xen", r#"Sum(Load("t.csv").n)"#)
        .with("t.csv", "n\n1\n")
        .with("year=2020/t.csv", "n\n2\n")
        .with("other.txt", "n\n3\n");
    folder.liftlab("run a.xen").fails(1, "t.csv");
    assert_eq!(folder.liftlab("run a.xen year=2020/t.csv").output(), "2\n");
    assert_eq!(folder.liftlab("run a.xen t.csv=other.txt").output(), "3\n");
    let piped = File::open(folder.path("other.txt")).unwrap();
    assert_eq!(Ended::from(folder.command(&["run", "a.xen", "t.csv=-"]).stdin(piped)).output(), "3\n");
    folder.liftlab("run a.xen t.csv year=2020/t.csv").fails(2, "both called t.csv");
    folder.liftlab("run t.csv a.xen").fails(2, "the program comes first");
}

#[test]
fn imports_go_by_base_name() {
    let folder = Folder::new()
        .with("a.xen", "import \"sums.elotos\";\nConsole.WriteLine(twice(4));")
        .with("lib/sums.elotos", "function twice(n: nat): nat is n + n endfunc");
    assert_eq!(folder.liftlab("run a.xen lib/sums.elotos").output(), "8\n");
    folder.liftlab("run a.xen").fails(1, "sums.elotos");
}

/// The same text as different editors save it. It must fit Latin-1.
fn savings(text: &str) -> [Vec<u8>; 7] {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    [
        text.into(),
        text.replace('\n', "\r").into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().map(|c| c as u8).collect(),
    ]
}

#[test]
fn source_reads_the_same_however_it_was_saved() {
    let text = "// note\nConsole.WriteLine(@\"café\nau lait\");\n";
    for bytes in savings(text) {
        assert_eq!(Folder::new().with("a.xen", bytes).liftlab("run a.xen").output(), "café\nau lait\n");
    }
    Folder::new().with("a.xen", b"\x7fELF\x02\x01\x01\0\0\0\0\0").liftlab("run a.xen").fails(2, "not a text file");
}

#[test]
fn formatting_keeps_the_encoding_and_line_ends() {
    for (before, after) in savings("// café\nint  n=1 ;\n").into_iter().zip(savings("// café\nint n = 1;\n")) {
        let folder = Folder::new().with("a.xen", before);
        folder.liftlab("fmt a.xen").output();
        assert_eq!(folder.read("a.xen"), after);
    }
}
