//! Large programs and large values.

use std::fmt::Write;

use liftlab_tests::{Engine, run};

use crate::{MAIN, assert_prints};

const BOTH: [Engine; 2] = [Engine::Reference, Engine::Optimised];

#[test]
fn twenty_thousand_lines() {
    const CONSTRUCTORS: u64 = 400;
    const FUNCTIONS: u64 = 50;
    let mut text = "type Message is\n".to_owned();
    for c in 0..CONSTRUCTORS {
        writeln!(text, "  m{c}(n: nat, flag: bool)").unwrap();
    }
    text += "endtype\n";
    let (mut tag, mut n, mut flag) = (7, 1, true);
    for f in 0..FUNCTIONS {
        let next = |c| (c * 7 + f) % CONSTRUCTORS;
        writeln!(text, "function step{f}(m: Message): Message is case m in").unwrap();
        for c in 0..CONSTRUCTORS {
            let guard = if c % 3 == 0 { " when n mod 2 = 0" } else { "" };
            writeln!(text, "  | m{c}(n: nat, true){guard} -> m{}(n + {c}, n > {f})", next(c)).unwrap();
        }
        text += "  otherwise m.{flag := true} endcase endfunc\n";
        (tag, n, flag) =
            if flag && (tag % 3 != 0 || n % 2 == 0) { (next(tag), n + tag, n > f) } else { (tag, n, true) };
    }
    let call = (0..FUNCTIONS).fold("m7(1, true)".to_owned(), |inner, f| format!("step{f}({inner})"));
    writeln!(text, "function main: Message is {call} endfunc").unwrap();
    assert!(text.lines().count() > 20_000);
    assert_prints(&text, &format!("m{tag}({n}, {flag})"), &BOTH);
}

#[test]
fn two_hundred_overloaded_operands() {
    let mut text = String::new();
    for ty in ["A", "B", "C"] {
        writeln!(text, "type {ty} is one, many(n: nat) endtype").unwrap();
        writeln!(text, "function size(x: {ty}): nat is case x in one -> 1 | many(n: nat) -> n endcase endfunc")
            .unwrap();
    }
    // Each operand has three types and each operator three profiles, and only the outermost type decides.
    for (left, right, result) in [("A", "B", "C"), ("B", "C", "A"), ("C", "A", "B")] {
        writeln!(text, "function _+_(x: {left}, y: {right}): {result} is many(size(x) + size(y)) endfunc").unwrap();
    }
    let sum = ["one"; 200].join(" + ");
    assert_prints(&format!("{text}function main: A is {sum} endfunc"), "many(200)", &BOTH);
    let outcome = run(MAIN, &format!("{text}function main: nat is size({sum}) endfunc"), &[], Engine::Reference);
    assert_eq!(outcome.err.matches("error[ambiguous]").count(), 1, "{}", outcome.err);
}

#[test]
fn long_chains_of_guards_strings_and_conditions() {
    let arms = |arm: &dyn Fn(u32) -> String| (0..1500).map(arm).collect::<String>();
    let text = format!(
        "function guards(n: nat): nat is case {} otherwise 0 endcase endfunc
         function words(s: string): nat is case s in {} otherwise 0 endcase endfunc
         function conditions(n: nat): nat is if false then 0 {} else 0 endif endfunc
         function main: nat is guards(1400) + words(\"w1300\") + conditions(1200) endfunc",
        arms(&|i| format!("| n :: m: nat when m = {i} -> {i}\n")),
        arms(&|i| format!("| \"w{i}\" -> {i}\n")),
        arms(&|i| format!("elsif n = {i} then {i}\n")),
    );
    assert_prints(&text, "3900", &BOTH);
}

#[test]
fn a_match_whose_tree_would_be_exponential() {
    const PAIRS: usize = 24;
    let fields: Vec<_> = (0..2 * PAIRS).map(|i| format!("b{i}: bool")).collect();
    let arm = |i: usize| format!("| v(b{i} := true, b{} := true, ...) -> {i}\n", i + PAIRS);
    let last = |i: usize| format!("b{i} := false");
    let values: Vec<_> = (0..2 * PAIRS).map(|i| (i % PAIRS == 20 || i < 5).to_string()).collect();
    let text = format!(
        "type V is v({}) endtype
         function f(x: V): nat is case x in {} | v({}, ...) -> 98 otherwise 99 endcase endfunc
         function main: nat is f(v({})) endfunc",
        fields.join(", "),
        (0..PAIRS).map(arm).collect::<String>(),
        (0..PAIRS).map(last).collect::<Vec<_>>().join(", "),
        values.join(", ")
    );
    assert_prints(&text, "20", &BOTH);
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_beyond_it() {
    let forms = [
        ("(", ")"),
        ("1 * ", ""),
        ("id(", ")"),
        ("let x: nat := 1 in ", ""),
        ("case 1 in 0 -> 0 otherwise ", " endcase"),
    ];
    for (before, after) in forms {
        let program = |depth| {
            let body = format!("{}1{}", before.repeat(depth), after.repeat(depth));
            format!("function id(n: nat): nat is n endfunc function main: nat is {body} endfunc")
        };
        assert_prints(&program(if after == " endcase" { 1200 } else { 2400 }), "1", &BOTH);
        let outcome = run(MAIN, &program(50_000), &[], Engine::Reference);
        assert_eq!((outcome.status, outcome.err.matches("error[").count()), (1, 1), "{:.500}", outcome.err);
        assert!(outcome.err.contains("nesting-limit"));
    }
}

/// Each runs deeper than the limit on recursion, which only what takes no stack can do.
#[test]
fn tail_calls_calls_under_constructors_and_equality_take_no_stack() {
    let text = format!(
        "type L is nil, cons(head: bool, tail: L), snoc(front: L, last: bool) endtype
         function depth: nat is {} endfunc
         function left(n: nat): L is if n = 0 then nil else snoc(right(n - 1), n > 5) endif endfunc
         function right(n: nat): L is if n = 0 then nil else cons(true, left(n - 1)) endif endfunc
         function even(n: nat): bool is n = 0 or odd(n - 1) endfunc
         function odd(n: nat): bool is n > 0 andthen eval b: bool := even(n - 1) in b endfunc
         function swap(n: nat, out a: nat, out b: nat) is
           if n = 0 then return with a := 1, b := 2 else swap(n - 1, b: nat, a: nat) endif
         endfunc
         function main: bool is left(depth) = left(depth) and even(depth) and eval swap(depth, a: nat, b: nat) in a < b endfunc",
        (compiler_core::backend::abi::RECURSION_LIMIT + 1000) / 2 * 2
    );
    let outcome = run(MAIN, &text, &[], Engine::Unoptimised);
    assert_eq!(outcome.out, "true\n", "{}", outcome.err);
}

#[test]
fn a_deep_value_prints() {
    let text = "type N is z, s(p: N) endtype
                function peano(n: nat): N is if n = 0 then z else s(peano(n - 1)) endif endfunc
                function main: N is peano(1000000) endfunc";
    let outcome = run(MAIN, text, &[], Engine::Optimised);
    assert!(outcome.out == format!("{}z{}\n", "s(".repeat(1_000_000), ")".repeat(1_000_000)), "{}", outcome.err);
}
