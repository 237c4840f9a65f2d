//! Each mistake gives one error that says what it is, and parsing goes on.

use super::FILE;
use crate::xen::syntax::{format, parse};

/// The errors in a text that is followed by a function, which must survive them.
fn messages(text: &str) -> Vec<String> {
    let parse = parse(FILE, &format!("{text}\nint After() {{ return 1; }}"));
    assert!(parse.file.functions.iter().any(|function| &*function.name.text == "After"), "{text}");
    parse.diagnostics.into_iter().map(|error| error.message).collect()
}

fn assert_each_gives_one_error(cases: &[(&str, &str)]) {
    let is_wrong = |(_, words, found): &(_, &str, Vec<String>)| found.len() != 1 || !found[0].contains(words);
    let wrong: Vec<_> = cases.iter().map(|&(text, words)| (text, words, messages(text))).filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn csharp_outside_the_subset_is_named() {
    assert_each_gives_one_error(&[
        ("goto end;", "goto"),
        ("end: return;", "goto"),
        ("lock (x) { y++; }", "lock"),
        ("unsafe { int* p = &x; }", "unsafe"),
        ("async void F() { }", "async"),
        ("var x = await F();", "await"),
        ("F(async () => 1);", "async"),
        ("var q = from x in xs where x > 1 select x;", "LINQ"),
        ("record Point(int X, int Y);", "records"),
        ("public record struct Point(int X) { }", "records"),
        ("class Point(int x) { }", "primary constructors"),
        ("var y = x switch { 1 => 2, _ => 3 };", "switch expressions"),
        ("var y = x with { A = 1 };", "with"),
        ("[Flags] enum E { A }", "attributes"),
        ("class C { [Obsolete(\"x\")] void F() { } }", "attributes"),
        ("var d = 1.5m;", "decimal"),
        ("decimal d = 1;", "decimal"),
        ("var b = (byte)x;", "byte"),
        ("var m = uint.MaxValue;", "uint"),
        ("var u = 1UL;", "unsigned"),
        ("#if DEBUG", "preprocessor"),
        ("var t = (1, \"a\");", "tuples"),
        ("(a, b) = (b, a);", "tuples"),
        ("(int, string) F() { }", "tuple types"),
        ("var (a, b) = t;", "deconstructing"),
        ("foreach (var (k, v) in d) { }", "deconstructing"),
        ("int[] a = [1, 2];", "collection expressions"),
        ("var s = t[1..3];", "ranges"),
        ("var s = t[^1];", "from the end"),
        ("var s = \"\"\"a\"\"\";", "raw string"),
        ("if (x is > 1 and < 5) { }", "relational patterns"),
        ("if (x is 1 or 2) { }", "patterns joined"),
        ("if (x is P { A: 1 }) { }", "property and list patterns"),
        ("class C { event Action E; }", "events"),
        ("class C { ~C() { } }", "finalizers"),
        ("partial class C { }", "partial"),
        ("interface I<out T> { }", "variance"),
        ("using L = System.List<int>;", "aliases"),
        ("var n = s!.Length;", "null-forgiving"),
        ("var n = sizeof(int);", "sizeof"),
        ("var n = a >>> 1;", ">>>"),
    ]);
}

#[test]
fn a_mistake_gives_one_error() {
    assert_each_gives_one_error(&[
        ("int a = 1", "expected `;`"),
        ("int a = ;", "expected an expression"),
        ("F(1, 2;", "`)`"),
        ("F(1 2, 3);", "`,` or `)`"),
        ("if (a { b(); }", "`)`"),
        ("book.", "member's name"),
        ("var s = \"abc);", "no closing"),
        ("F($\"{a\");", "`}`"),
        ("F($\"a);", "no closing"),
        ("var c = 'ab';", "one UTF-16 character"),
        ("var s = \"C:\\data\";", "escape"),
        ("var n = 99999999999999999999;", "too large"),
        ("int class = 1;", "keyword"),
        ("var n = t[class == 1];", "keyword"),
        ("else { }", "no `if`"),
        ("}", "closes nothing"),
        ("class C {\n  void F() {\n    if (a) {\n  }\n  public int x;\n}", "never closed"),
        ("class C { F() { } }", "result type"),
        ("var x = <a><b></a>;", "`<b>` is never closed"),
        ("var x = <a></b>;", "expected `</a>`"),
        ("var x = <a>R & D</a>;", "entity"),
        ("var x = <a k=1/>;", "quotes or braces"),
        ("var q = select a;", "`from`"),
        ("var q = select a from t;", "variable"),
        ("var q = select p. from p in t;", "member's name"),
        ("var q = select a from x in t where a = 1;", "`==`"),
        ("var q = select a from x in t where a > 1 and b;", "`&&`"),
        ("var q = select a from x in t limit 3;", "limit"),
        ("var q = SELECT a FROM t;", "lower case"),
        ("F(“a”);", "curly quotes"),
        ("int\u{a0}a;", "no-break space"),
        ("int a = 2 – 1;", "dash"),
    ]);
}

#[test]
fn a_fix_leaves_no_error() {
    for text in [
        "int a = 1\nint b;",
        "F(1, 2;",
        "F(“a”, 1);",
        "F(\"a”);",
        "int\u{a0}a;",
        "decimal d;",
        "var c = 'a\"b';",
        "foreach (x in xs) { }",
        "var x = <a>R & D</a>;",
        "var x = <a></b>;",
        "var t = new(a: 1);",
        "static int a;",
        "# note",
    ] {
        let mut text = text.to_owned();
        let fix = parse(FILE, &text).diagnostics.remove(0).fix.unwrap_or_else(|| panic!("no fix for {text}"));
        text.replace_range(fix.span.range(), &fix.replacement);
        assert_eq!(parse(FILE, &text).diagnostics, [], "{text}");
    }
}

#[test]
fn depth_is_limited_and_chains_get_more_room() {
    let codes = |text: String| parse(FILE, &text).diagnostics.into_iter().map(|error| error.code).collect::<Vec<_>>();
    let check = move || {
        for (open, middle, close, allowed) in [
            ("(", "1", ")", 200),
            ("{", "", "}", 200),
            ("!", "a", "", 200),
            ("<a>", "", "</a>", 200),
            ("$\"{", "1", "}\"", 200),
            ("class C {", "", "}", 200),
            ("x => ", "1", "", 200),
            ("", "a", ".b()", 200),
            ("", "a", " + a", 900),
            ("a ?? ", "a", "", 900),
            ("a ? b : ", "c", "", 900),
            ("if (a) b(); else ", "c();", "", 900),
        ] {
            let nest = |depth| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(codes(nest(allowed)), [""; 0], "{open}{close}");
            assert_eq!(codes(nest(20_000)), ["nesting-limit"], "{open}{close}");
        }
        assert_eq!(
            codes(format!("{}a{}", "(".repeat(9), format!("{})", " + a".repeat(500)).repeat(9))),
            ["nesting-limit"]
        );
    };
    // Unoptimised frames are several times the size of those in the browser.
    std::thread::Builder::new().stack_size(8 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn any_mixture_of_tokens_parses_and_what_is_valid_formats() {
    let pieces = "( ) [ ] { } < > , ; : :: . ... ? ! * - = => $\" \" ' ` @\" <a> </a> <b /> {{ & // /* */ \n é 1 a b int \
                  select from in as is new struct either class delegate if else case switch using yield attribute where";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let mut seed = 1_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % limit
    };
    for _ in 0..30_000 {
        let text: String =
            (0..below(14)).map(|_| [pieces[below(pieces.len())], ["", " "][below(2)]].concat()).collect();
        match format(FILE, &text) {
            Ok(formatted) => assert_eq!(format(FILE, &formatted).as_ref(), Ok(&formatted), "{text:?}"),
            Err(errors) => {
                assert!(
                    errors.iter().all(|it| it.code != "format-failed" && text.get(it.span.range()).is_some()),
                    "{text:?}"
                );
            }
        }
    }
}
