//! The decision trees that the page draws.

use compiler_core::elotos::{DecisionTree, decision_trees};
use compiler_core::source::FileId;

use crate::sources;

/// One line for each node.
fn drawn(text: &str) -> Vec<String> {
    let trees = decision_trees(&sources(text), FileId(0));
    let [DecisionTree { nodes, .. }] = &trees[..] else { panic!("{trees:?}") };
    let lines = nodes.iter().enumerate().map(|(id, node)| {
        let edges = node.edges.iter().map(|edge| format!(" [{} {}]", edge.label, edge.target));
        format!("{id} {}{}", node.label, edges.collect::<String>())
    });
    lines.collect()
}

#[test]
fn no_value_is_tested_twice_and_arms_are_shared() {
    let text = "type L is nil, cons(head: nat, tail: L) endtype
        function f(a: L, b: L): nat is
          case a :: nil and b :: nil -> 0 | a :: cons(0, ...) -> 1 | b :: cons(...) -> 2 | a :: cons(1, ...) -> 3 endcase
        endfunc";
    insta::assert_snapshot!(drawn(text).join("\n"), @"
    0 a [nil 1] [cons 3]
    1 b [nil 2] [cons 7]
    2 0
    3 a.head [0 4] [1 6] [otherwise 5]
    4 1
    5 b [cons 7] [otherwise 9]
    6 b [cons 7] [otherwise 8]
    7 2
    8 3
    9 raise Match
    ");
}

#[test]
fn guards_and_subjects_keep_their_order() {
    let text = "type T is a, b, c endtype
        function g(n: nat): T is a endfunc
        function f(n: nat): nat is case n > 9 -> 0 | g(n) :: a when n > 5 -> 1 | g(n) :: b or g(n) :: c -> 2 otherwise 3 endcase endfunc";
    insta::assert_snapshot!(drawn(text).join("\n"), @"
    0 n > 9 [true 1] [false 2]
    1 0
    2 g(n) [ 3]
    3 g(n) [a 4] [b, c 6]
    4 n > 5 [true 5] [false 7]
    5 1
    6 2
    7 3
    ");
}

#[test]
fn a_dead_arm_is_marked_and_a_faulty_function_is_left_out() {
    let text = "function f(b: bool): nat is case b in any bool -> 1 | true -> 2 endcase endfunc
        function g(b: bool): nat is case b in true -> oops otherwise 1 endcase endfunc";
    let trees = decision_trees(&sources(text), FileId(0));
    let arms: Vec<_> = trees.iter().flat_map(|tree| &tree.arms).map(|arm| (&*arm.pattern, arm.reachable)).collect();
    assert_eq!(arms, [("any bool", true), ("true", false)]);
}
