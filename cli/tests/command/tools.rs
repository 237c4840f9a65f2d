//! `check`, `build`, `types`, `fmt` and `link`.

use serde_json::{Value, json};

use crate::Folder;

#[test]
fn check_reports_without_running() {
    let folder =
        Folder::new().with("good.xen", "Console.WriteLine(1);").with("bad.xen", "int count = 1;\n/*😀*/ cuont++;");
    assert_eq!(folder.liftlab("check good.xen").output(), "");
    assert_eq!(folder.liftlab("check good.xen --json").output(), "[]\n");
    folder.liftlab("check bad.xen").fails(1, "bad.xen:2:7");
    let found: Value = serde_json::from_str(&folder.liftlab("check bad.xen --json").fails(1, "").out).unwrap();
    let fields = ["severity", "file", "line", "column", "end"].map(|key| &found[0][key]);
    assert_eq!(json!(fields), json!(["error", "bad.xen", 2, 7, { "line": 2, "column": 12 }]));
    assert_eq!(found[0]["fix"]["replacement"], "count");
}

#[test]
fn a_built_module_runs_on_other_data_without_its_source() {
    let folder = Folder::new()
        .with("a.xen", "var total = Sum(Load(\"t.csv\").n);\nConsole.WriteLine(60 / total);")
        .with("t.csv", "n\n1\n2\n")
        .with("later.csv", "n\n10\n")
        .with("zero.csv", "n\n0\n");
    folder.liftlab("build a.xen t.csv").output();
    std::fs::remove_file(folder.path("a.xen")).unwrap();
    assert_eq!(folder.liftlab("run a.wasm t.csv=later.csv").output(), "6\n");
    folder.liftlab("run a.wasm t.csv=zero.csv").fails(3, "a.xen:2:");
    folder.liftlab("run a.wasm").fails(3, "t.csv");
    folder.liftlab("run a.wasm --engine reference").fails(2, "source");
    let cut = folder.read("a.wasm")[..100].to_vec();
    folder.with("cut.wasm", cut).liftlab("run cut.wasm").fails(2, "cut short");
}

#[test]
fn build_shows_each_stage() {
    let source = "sequence<int> Up(int from) { while (true) yield return from++; }\nConsole.WriteLine(First(Up(3)));";
    let folder = Folder::new().with("a.xen", source);
    assert!(folder.liftlab("build a.xen --emit wat").output().starts_with("(module"));
    assert!(folder.liftlab("build a.xen --emit core").output().contains("yield"));
    assert!(folder.liftlab("build a.xen --emit machines").output().contains("Up"));
    folder.liftlab("build a.xen -o b.wasm").output();
    assert!(folder.read("b.wasm").starts_with(b"\0asm"));
    folder.liftlab("build a.xen -o ./a.xen").fails(2, "overwrite");
    assert_eq!(folder.read("a.xen"), source.as_bytes());
}

#[test]
fn types_prints_a_program_that_loads_the_file() {
    let folder =
        Folder::new().with("r.xml", "<r><item id='1'>a</item><item id='2'>b</item></r>").with("bad.json", "[1,");
    let declarations = folder.liftlab("types r.xml").output();
    assert!(declarations.contains("attribute int id"), "{declarations}");
    folder.liftlab("types bad.json").fails(1, "bad.json");
    folder.with("a.xen", declarations).liftlab("run a.xen r.xml").output();
}

#[test]
fn fmt_goes_on_past_a_broken_file_and_leaves_it_alone() {
    let folder = Folder::new().with("broken.xen", "int n = (1;").with("a.xen", "int  n=1;").with("t.csv", "n\n");
    assert_eq!(folder.liftlab("fmt a.xen --check").fails(1, "").out, "a.xen\n");
    assert_eq!(folder.read("a.xen"), b"int  n=1;");
    folder.liftlab("fmt broken.xen a.xen").fails(1, "broken.xen:1:");
    assert_eq!(folder.read("broken.xen"), b"int n = (1;");
    assert_eq!(folder.liftlab("fmt a.xen --check").output(), "");
    folder.liftlab("fmt t.csv").fails(2, "not a .xen or .elotos file");
}

#[test]
fn a_link_holds_the_program_and_its_files() {
    let folder = Folder::new().with("src/a.xen", "1 + 1").with("t.db", [0, 255]);
    let link = folder.liftlab("link src/a.xen t.db --base https://example.org/lab/").output();
    assert!(link.starts_with("https://example.org/lab/#v1/"), "{link}");
    let project = share_links::from_link(link.trim_end()).unwrap().project;
    assert_eq!(project.main, "a.xen");
    assert_eq!(project.files, [share_links::File::new("a.xen", "1 + 1"), share_links::File::new("t.db", [0, 255])]);
}
