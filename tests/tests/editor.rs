//! The editor's queries. In each source text, `‸` marks the cursor.

use std::fs;
use std::rc::Rc;

use compiler_core::editor::{Edit, Language, Range, Workspace};
use compiler_core::source::{FileId, SourceMap};
use data_readers::Files;
use liftlab_tests::{files_under, repository};

const CURSOR: char = '‸';

/// Runs a query at the cursor, which is in the first file. Files that are not source are attached as data.
fn at<T>(files: &[(&str, &str)], query: impl FnOnce(Workspace, &str, u32) -> T) -> T {
    let (mut sources, mut data) = (SourceMap::default(), Files::new());
    for (name, text) in files {
        if name.ends_with(".xen") || name.ends_with(".elotos") {
            sources.add(name, &text.replace(CURSOR, ""));
        } else {
            data.attach(name, Rc::new(text.as_bytes().to_vec()));
        }
    }
    let offset = files[0].1.split(CURSOR).next().unwrap().encode_utf16().count();
    query(Workspace { sources: &sources, data: &data }, files[0].0, offset as u32)
}

fn in_xen<T>(text: &str, query: impl FnOnce(Workspace, &str, u32) -> T) -> T {
    at(&[("main.xen", text), ("t.csv", "town,Rain (mm)\nOslo,3\n")], query)
}

fn slice(text: &str, range: Range) -> String {
    let units: Vec<_> = text.replace(CURSOR, "").encode_utf16().collect();
    String::from_utf16(&units[range.from as usize..range.to as usize]).unwrap()
}

fn edited(name: &str, text: &str, edits: &[Edit]) -> String {
    let mut units: Vec<_> = text.replace(CURSOR, "").encode_utf16().collect();
    for Edit { location, replacement } in edits.iter().rev().filter(|edit| edit.location.file == name) {
        units.splice(location.range.from as usize..location.range.to as usize, replacement.encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

fn completions(text: &str) -> Vec<String> {
    let found = in_xen(text, |workspace, file, offset| workspace.complete(file, offset));
    found.into_iter().flat_map(|found| found.items).map(|item| item.insert).collect()
}

fn rename(text: &str, name: &str) -> Result<String, String> {
    in_xen(text, |workspace, file, offset| workspace.rename(file, offset, name))
        .map(|edits| edited("main.xen", text, &edits))
}

const BOOKS: &str =
    "class Author { string last; }\r\nclass Book { string title; Author* author; }\r\n/* 😀 */ Book* books = null;\r\n";

#[test]
fn a_problem_and_its_fix_are_placed_after_emoji_and_crlf() {
    let text = format!("{BOOKS}var t = \"😀😀\" + books.titel;");
    let problems = in_xen(&text, |workspace, file, _| workspace.problems(file));
    let [problem] = &problems[..] else { panic!("{problems:#?}") };
    assert_eq!((slice(&text, problem.location.range).as_str(), problem.line), ("titel", 4));
    let fixed = edited("main.xen", &text, &[problem.fix.clone().unwrap().edit]);
    assert_eq!(in_xen(&fixed, |workspace, file, _| workspace.problems(file)), []);
}

#[test]
fn a_problem_at_the_end_of_a_file_stays_inside_it() {
    let text = "var s = \"😀\" +";
    let problems = in_xen(text, |workspace, file, _| workspace.problems(file));
    let end = text.encode_utf16().count() as u32;
    assert_eq!(problems.iter().map(|it| it.location.range).collect::<Vec<_>>(), [Range { from: end, to: end }]);
}

#[test]
fn hover_gives_the_declaration_the_lifted_type_and_the_rules() {
    let text = format!("{BOOKS}var names = books.author.la‸st;");
    let hover = in_xen(&text, |workspace, file, offset| workspace.hover(file, offset)).unwrap();
    assert_eq!(slice(&text, hover.range), "last");
    assert_eq!(hover.ty.as_deref(), Some("sequence<string>"));
    assert!(hover.declarations[0].starts_with("string") && hover.rules[0].name == "sequence", "{hover:?}");

    let steps = in_xen(&text, |workspace, file, offset| workspace.explain(file, offset));
    let steps: Vec<_> = steps.iter().map(|step| format!("{}: {}", step.source, step.ty)).collect();
    assert_eq!(
        steps,
        ["books: sequence<Book>", "books.author: sequence<Author>", "books.author.last: sequence<string>"]
    );
}

#[test]
fn completion_offers_what_fits_in_unfinished_code() {
    for (code, wanted, unwanted) in [
        ("books.‸", "title", "books"),
        ("books.author.l‸\nint n = 1;", "last", "while"),
        ("books.‸\nConsole.WriteLine(1);", "title", "Console"),
        ("Console.WriteLine(books[‸", "title", "last"),
        ("Console.WriteLine($\"{bo‸}\");", "books", "title"),
        ("void F(int count) { var n = ‸ }", "count", "__Sort"),
        ("Math.‸", "Sqrt", "NoOpposite"),
        ("List<Au‸", "Author", "last"),
        ("Load(\"t.csv\").‸", "`Rain (mm)`", "title"),
        ("var q = select r.‸ from r in Load(\"t.csv\");", "town", "books"),
        ("var q = select ‸ from r in Load(\"t.csv\");", "town", "title"),
        ("var q = select * from b in books where ‸", "title", "town"),
        ("var q = select Count(b.‸) from b in books group by title;", "author", "books"),
    ] {
        let offered = completions(&format!("{BOOKS}{code}"));
        assert!(
            offered.iter().any(|it| it == wanted) && !offered.iter().any(|it| it == unwanted),
            "{code}: {offered:?}"
        );
    }
    for quiet in ["// bo‸", "var s = \"bo‸\";", "var x = <a>bo‸</a>;", "var s = \"bo‸"] {
        assert_eq!(completions(&format!("{BOOKS}{quiet}")), [""; 0], "{quiet}");
    }
}

#[test]
fn completion_replaces_the_part_of_the_name_that_is_typed() {
    for (text, typed) in
        [("/* 😀 */ Conso‸", "Conso"), ("Load(\"t.csv\").`Ra‸`", "`Ra`"), ("Load(\"t.csv\").`Ra‸", "`Ra")]
    {
        let found = in_xen(text, |workspace, file, offset| workspace.complete(file, offset)).unwrap();
        assert_eq!(slice(text, found.range), typed);
        assert!(!found.items.is_empty(), "{text}");
    }
}

#[test]
fn signature_help_follows_the_argument_being_typed() {
    for call in ["F(1, ‸", "F(G(1), ‸);", "F(1, \"😀\"‸ );"] {
        let text = format!("int G(int g) => g; void F(int a) {{ }} void F(int a, string b) {{ }}\n{call}");
        let help = in_xen(&text, |workspace, file, offset| workspace.signature_help(file, offset)).expect(call);
        assert_eq!(help.signatures[help.active_signature].parameters[help.active_parameter], "string b", "{call}");
    }
}

#[test]
fn a_lifted_member_has_a_definition_in_each_alternative() {
    let text =
        "class A { int size; } class B { int size; } class C { int size; } either{A; B;} e = new A(); var n = e.si‸ze;";
    let definitions = in_xen(text, |workspace, file, offset| workspace.definitions(file, offset));
    assert_eq!(definitions.iter().map(|it| it.range.from).collect::<Vec<_>>(), [14, 36]);
    assert_eq!(rename(text, "n"), Ok(text.replace(CURSOR, "").replacen("size", "n", 2).replace("e.size", "e.n")));
}

#[test]
fn rename_changes_every_use_and_nothing_else() {
    for (before, name, after) in [
        (
            "int ‸a = 1; void F(int a) { a++; } Show($\"😀a{a}\");",
            "b",
            "int b = 1; void F(int a) { a++; } Show($\"😀a{b}\");",
        ),
        ("int a = 1; a‸++;", "my total", "int `my total` = 1; `my total`++;"),
        ("class ‸A { A() { } } var x = new A(); A* xs = x;", "B", "class B { B() { } } var x = new B(); B* xs = x;"),
        (
            "class A { virtual void ‸F() { } } class B : A { override void F() { } } new B().F();",
            "G",
            "class A { virtual void G() { } } class B : A { override void G() { } } new B().G();",
        ),
        (
            "var q = select x % 2, Sum(x) from ‸x in Range(1, 3) where x > 0 group by x % 2;",
            "n",
            "var q = select n % 2, Sum(n) from n in Range(1, 3) where n > 0 group by n % 2;",
        ),
    ] {
        assert_eq!(rename(before, name).as_deref(), Ok(after));
    }
}

#[test]
fn rename_refuses_what_would_break_the_program() {
    for (text, name, reason) in [
        ("Console.Write‸Line(1);", "Say", "not declared in your source"),
        ("int ‸a = 1, b = 2;", "b", "already declared"),
        ("int ‸a = 1; int F(int b) => a + b;", "b", "another name"),
        ("int ‸a = 1;", "", "cannot be a name"),
        ("int a = 1 ‸+ 2;", "b", "no name"),
    ] {
        let refusal = rename(text, name).expect_err(text);
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn rename_and_definition_cross_from_xen_to_elotos() {
    let xen = "import \"s.elotos\"; Console.WriteLine(twi‸ce(2));";
    let elotos = "function twice(n: nat): nat is n + n endfunc function four: nat is TWICE(2) endfunc";
    let files = [("main.xen", xen), ("s.elotos", elotos)];
    let definitions = at(&files, |workspace, file, offset| workspace.definitions(file, offset));
    assert_eq!((definitions[0].file.as_str(), definitions[0].range.from), ("s.elotos", 9));
    let edits = at(&files, |workspace, file, offset| workspace.rename(file, offset, "dbl")).unwrap();
    assert_eq!(edited("main.xen", xen, &edits), xen.replace("twi‸ce", "dbl"));
    assert_eq!(edited("s.elotos", elotos, &edits), elotos.replace("twice", "dbl").replace("TWICE", "dbl"));
}

fn examples() -> impl Iterator<Item = (String, String)> {
    let paths =
        ["xen", "elotos"].into_iter().flat_map(|extension| files_under(&repository("static/examples"), extension));
    paths.map(|path| (path.to_string_lossy().into_owned(), fs::read_to_string(path).unwrap()))
}

#[test]
fn the_examples_are_formatted() {
    for (name, text) in examples() {
        assert_eq!(Language::of(&name).format(FileId(0), &text).ok().as_ref(), Some(&text), "{name}");
    }
}
