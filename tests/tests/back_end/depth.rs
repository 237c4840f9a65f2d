//! Depths that would take the reference evaluator too long. `tests/cases/machines` compares it at smaller ones.

use liftlab_tests::{Engine, Outcome, run};

fn xen(program: &str) -> Outcome {
    run("main.xen", program, &[], Engine::Optimised)
}

#[test]
fn closures_and_splices_nest_a_million_deep() {
    let program = "Func<int, int> depth = null;
        depth = n => n == 0 ? 0 : 1 + depth(n - 1);
        sequence<int> Up(int n) { if (n == 0) yield break; yield return Up(n - 1); yield return n; }
        Console.WriteLine(depth(1000000) + \" \" + Sum(Up(1000000)));";
    assert_eq!(xen(program).out, "1000000 500000500000\n");
}

#[test]
fn a_splice_in_tail_position_goes_on_past_the_limit() {
    let program = "sequence<int> From(int n) { if (n % 1000000 == 0) yield return n; yield return From(n + 1); }
        Console.WriteLine(ElementAt(From(0), 6));";
    assert_eq!(xen(program).out, "6000000\n");
}

#[test]
fn runaway_recursion_cannot_be_caught_and_names_its_function() {
    let calls = "int Spiral(int n) { try { return 1 + Spiral(n + 1); } catch (Exception) { return 0; } } Spiral(0);";
    let splices = "sequence<int> Spiral(int n) { yield return Spiral(n + 1); yield return n; } First(Spiral(0));";
    let elotos = "function Spiral(n: int): int is 1 + Spiral(0 - n) * Spiral(n) endfunc
        function main: int is Spiral(1) endfunc";
    for outcome in [xen(calls), xen(splices), run("main.elotos", elotos, &[], Engine::Optimised)] {
        assert_eq!(outcome.status, 3);
        assert!(outcome.err.contains("recursion in `Spiral`"), "{}", outcome.err);
    }
}
