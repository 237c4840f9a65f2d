//! One slip draws one message, and its fix repairs it.

use compiler_core::Project;
use compiler_core::diagnostic::Diagnostic;
use liftlab_tests::cases;

use crate::MAIN;

const PRELUDE: &str = "exception Oops
type List is nil, cons(head: nat, tail: List) endtype
type Other is nil, other endtype
function risky(n: nat): nat raises Oops is raise Oops endfunc
";

fn errors(text: &str) -> Vec<Diagnostic> {
    Project::new(MAIN, text).check().into_iter().filter(Diagnostic::is_error).collect()
}

#[test]
fn fixes_repair_the_program() {
    let slips = [
        "function f: nat is risky(1) + risky(2) endfunc",
        "function f: nat raises Match is risky(1) endfunc",
        "function f: bool is nil = nil endfunc",
        "function f(l: Lisst): nat is l.head endfunc",
        "function f(l: List): nat is l.hed + 1 endfunc",
        "function f(n: nat): int is n endfunc",
        "function f(n: nat): List is cons(haed := n, tail := nil) endfunc",
        "function f(l: List): nat is case l in cons(h, any List) -> h + 1 otherwise 0 endcase endfunc",
        "function f(l: List): bool is l :: cons(_, nil) endfunc",
        "function f(l: List): bool is l :: cons(1, any) endfunc",
        "function f(l: List): nat is case l in nil => 1 otherwise 0 endcase endfunc",
        "function f(l: List): nat is case l in nil -> 1 otherwise 0 endfunc",
        "function f(n: nat): nat is let m: nat = n in m endfunc",
        "function f(n: nat): nat is let risky := n in risky endfunc",
        "function f(n: nat): nat is if n = 0 then 1 else if n = 1 then 2 else 3 endif endfunc",
        "function f(n: nat): bool is n != 1 endfunc",
        "function f(n: nat): nat is (n + 1 endfunc",
        "function f: string is “a” + \"b\" endfunc",
        "function\u{a0}f: nat is 1 endfunc",
        "function f: nat is 2 – 1 endfunc",
        "function f: nat is 1; endfunc",
        "function f: nat is 1 endfunc g",
        "functoin f: nat is 1 endfunc",
    ];
    for slip in slips {
        let mut text = format!("{PRELUDE}{slip}");
        let found = errors(&text);
        let [Diagnostic { fix: Some(fix), .. }] = &found[..] else { panic!("{slip}: {found:#?}") };
        text.replace_range(fix.span.range(), &fix.replacement);
        assert_eq!(errors(&text), [], "{text}");
    }
}

#[test]
fn each_rejected_case_has_one_error() {
    for case in cases::all().into_iter().filter(|case| case.name.starts_with("elotos/") && case.main == MAIN) {
        let found = errors(&case.program);
        assert!(found.len() <= 1 || case.name.contains("after a syntax error"), "{}: {found:#?}", case.name);
    }
}

#[test]
fn independent_errors_are_all_reported() {
    let text = format!(
        "{PRELUDE}function f(l: List): nat is case l in nil -> missing | cons(\"a\", ...) -> true endcase endfunc
        function g: nat is 1 + endfunc
        function h(x: Nope): nat is x + g + f(1) endfunc"
    );
    let codes: Vec<_> = errors(&text).iter().map(|error| error.code).collect();
    assert_eq!(codes, ["unknown-name", "type-mismatch", "type-mismatch", "syntax", "unknown-type", "type-mismatch"]);
}

#[test]
fn an_evaluated_expression_sees_the_file_and_may_raise() {
    let check = |expression: &str| {
        let mut project = Project::new(MAIN, &format!("{PRELUDE}function _++_(a: nat, b: nat): nat is a endfunc"));
        project.set_eval(expression);
        project.check().iter().map(|error| error.code).collect::<Vec<_>>()
    };
    assert!(check("cons(risky(1) ++ 2, nil)").is_empty());
    assert_eq!(check("nil"), ["ambiguous"]);
    assert_eq!(check("1 2"), ["syntax"]);
    assert_eq!(check(""), ["syntax"]);
    assert_eq!(check("return 1"), ["misplaced-return"]);
}
