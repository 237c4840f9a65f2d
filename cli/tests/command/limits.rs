//! Each limit in `docs/limits.md` gives a clear refusal, with the system capping memory and processor time.

use std::process::Command;

use crate::{Ended, Folder, LIFTLAB};

/// 2 GB, and a minute, which an unoptimised build on a busy machine needs.
const CAPS: &str = "ulimit -d 2000000 && ulimit -t 60";

fn capped(folder: &Folder, arguments: &str) -> Ended {
    let script = format!("{CAPS} && exec \"$0\" {arguments}");
    Ended::from(Command::new("sh").args(["-c", &script, LIFTLAB]).current_dir(&folder.0))
}

fn run(name: &str, program: &str, options: &str) -> Ended {
    capped(&Folder::new().with(name, program), &format!("run {name} {options}"))
}

fn on_both_engines(program: &str, options: &str, words: &str) -> [Ended; 2] {
    ["wasm", "reference"].map(|engine| run("a.xen", program, &format!("{options} --engine {engine}")).fails(3, words))
}

/// `link(n)` for each `n` from 1 to `count`.
fn chain(count: usize, link: impl Fn(usize) -> String) -> String {
    (1..=count).map(link).collect()
}

#[test]
fn source_size() {
    run("a.xen", &"// padding\n".repeat(800_000), "").fails(1, "size limit");
    capped(&Folder::new(), "run a.xen=/dev/zero").fails(2, "not a text file");
}

#[test]
fn source_nesting() {
    let nest = |open: &str, middle: &str, close: &str| open.repeat(20_000) + middle + &close.repeat(20_000);
    for program in [
        nest("(", "1", ")"),
        nest("{", "", "}"),
        nest("!", "true", ""),
        nest("if (true) ", ";", ""),
        nest("<a>", "", "</a>"),
        nest("$\"{", "1", "}\""),
        nest("class A {", "", "}"),
    ] {
        run("a.xen", &program, "").fails(1, "nest");
    }
    run("a.elotos", &format!("function main: nat is {} endfunc", nest("(", "1", ")")), "").fails(1, "nest");
}

#[test]
fn type_size() {
    let doubling = chain(60, |n| format!("var v{n} = new(v{0}, v{0});\n", n - 1));
    run("a.xen", &format!("var v0 = 1;\n{doubling}Console.WriteLine(v60);"), "").fails(1, "too large");
    let doubling = chain(60, |n| format!("struct S{n} {{ S{0} a; S{0} b; }}\n", n - 1));
    run("a.xen", &format!("struct S0 {{ int n; }}\n{doubling}var s = new S60();"), "").fails(1, "too large");
}

#[test]
fn generic_expansion() {
    run("a.xen", "void F<T>(T x) { F(new List<T>()); }\nF(1);", "").fails(1, "generic");
    let forking = "class A<T> { } class B<T> { }\nvoid F<T>() { F<A<T>>(); F<B<T>>(); }\nF<int>();";
    run("a.xen", forking, "").fails(1, "generic");
}

#[test]
fn wide_switch() {
    let cases = chain(30_000, |n| format!("case \"k{n}\": return {n};\n"));
    let program = format!(
        "int F(string s) {{ switch (s) {{ {cases} }} return 0; }}\nthrow new Exception(\"got \" + F(\"k29999\"));"
    );
    run("a.xen", &program, "--engine reference").fails(3, "got 29999");
}

#[test]
fn long_runs_of_one_token() {
    run("a.xen", &format!("var a = <a>{}", "<![CDATA[".repeat(60_000)), "").fails(1, "starts no tag");
    let program = format!("function main: nat is\n{}1 endfunc", "(* note *)\n".repeat(60_000));
    capped(&Folder::new().with("a.elotos", program), "fmt --check a.elotos").fails(1, "");
}

#[test]
fn inheritance_depth() {
    let classes = chain(5000, |n| format!("class C{n} : C{} {{ }}\n", n - 1));
    run("a.xen", &format!("class C0 {{ }}\n{classes}new C5000();"), "").fails(1, "more than 60");
}

#[test]
fn data_nesting() {
    for (name, open, close) in [("d.json", "[", "]"), ("d.xml", "<a>", "</a>")] {
        let folder = Folder::new().with(name, open.repeat(2_000_000) + &close.repeat(2_000_000));
        capped(&folder, &format!("types {name}")).fails(1, "deep");
    }
}

#[test]
fn entity_expansion() {
    let entities = chain(30, |n| format!("<!ENTITY e{n} \"&e{0};&e{0};&e{0};\">", n - 1));
    let folder = Folder::new().with("d.xml", format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{entities}]><r>&e30;</r>"));
    capped(&folder, "types d.xml").fails(1, "entit");
}

#[test]
fn output_volume() {
    let program = "var line = new string('x', 999);\nwhile (true) Console.WriteLine(line);";
    for ended in on_both_engines(program, "--max-output 1", "too much output") {
        assert_eq!(ended.out.len(), 1 << 20);
    }
}

#[test]
fn memory() {
    on_both_engines(
        "var all = new List<long[]>();\nwhile (true) all.Add(new long[10000]);",
        "--max-memory 64",
        "memory",
    );
    on_both_engines("Console.WriteLine(new long[int.MaxValue].Length);", "--max-memory 64", "memory");
    run("a.xen", "var s = \"ab\";\nwhile (s.Length > 0) s += s;", "--max-memory 64").fails(3, "memory");
}

#[test]
fn run_time() {
    let program = "Console.WriteLine(\"so far\");\nwhile (true) try { while (true) { } } catch { }";
    for ended in on_both_engines(program, "--timeout 0.5", "timeout") {
        assert_eq!(ended.out, "so far\n");
    }
    run("a.elotos", "function main: nat is main endfunc", "--timeout 0.2").fails(3, "timeout");
}

#[test]
fn recursion() {
    run("a.xen", "int Down(int n) { return Down(n + 1) - Down(n); }\nDown(0);", "").fails(3, "recursion in `Down`");
}

#[test]
fn endless_count() {
    let program = "type N is z, s(p: N) endtype
        function grow(n: N): N is grow(add(n, n)) endfunc
        function add(a: N, b: N): N is case a in z -> b | s(p: N) -> s(add(p, b)) endcase endfunc
        function main: N is grow(s(z)) endfunc";
    run("a.elotos", program, "").fails(3, "memory");
}
