//! What the optimiser removes. That it keeps meaning is tested by running every language case with and without it.

use super::{Options, optimise};
use crate::Project;
use crate::ir::{self, Expr, ExprKind, FuncId, Function, Op, Program, Type};
use crate::source::Span;

fn optimised(source: &str, options: Options) -> Program {
    let output = Project::new("main.xen", source).analyse(None);
    let mut program = output.program.unwrap_or_else(|| panic!("{:?}", output.diagnostics));
    optimise(&mut program, options);
    assert_eq!(ir::validate(&program), Ok(()));
    program
}

/// How many operations in the user's own code are of a kind.
fn count(program: &Program, is_wanted: impl Fn(&Op) -> bool) -> usize {
    let mut count = 0;
    for function in &program.functions {
        function.body.walk(&mut |expr| {
            let is_user = program.inlinings.origin(expr.span).is_user();
            count += usize::from(is_user && matches!(&expr.kind, ExprKind::Op(op, _) if is_wanted(op)));
        });
    }
    count
}

fn generators(program: &Program) -> usize {
    program.functions.iter().filter(|function| function.is_generator).count()
}

const PIPELINE: &str = "var odd = Range(1, 100)[it % 2 == 1]; Console.WriteLine(Sum(odd.{ return it * it; }));";

#[test]
fn a_pipeline_fuses_into_its_consumer() {
    assert_eq!(generators(&optimised(PIPELINE, Options::default())), 0);
}

#[test]
fn fusion_can_be_switched_off() {
    assert_eq!(generators(&optimised(PIPELINE, Options { fuse: false })), 3);
}

#[test]
fn pairwise_lifting_fuses_both_sides() {
    let source = "Console.WriteLine(Sum(Range(1, 9)[it > 2] * Range(5, 9)[it < 8]));";
    assert_eq!(generators(&optimised(source, Options::default())), 0);
}

#[test]
fn a_pipeline_with_an_unknown_consumer_becomes_one_generator() {
    let source = "class Box { sequence<int> s; } Box kept; void Keep(sequence<int> s) { kept.s = s; }
        kept = new Box(); Keep(Range(1, 100)[it % 2 == 1].{ return it * it; }); Console.WriteLine(Sum(kept.s));";
    assert_eq!(generators(&optimised(source, Options::default())), 1);
}

#[test]
fn a_loop_over_a_recursive_generator_becomes_a_recursive_function() {
    let source = "sequence<int> Walk(int n) { if (n > 0) { yield return Walk(n - 1); yield return n; } }
        var walk = Walk(9); Console.WriteLine(\"sum\"); Console.WriteLine(Sum(walk[it > 2]));";
    assert_eq!([true, false].map(|fuse| generators(&optimised(source, Options { fuse }))), [0, 2]);
}

#[test]
fn a_closure_that_stays_put_leaves_nothing_on_the_heap() {
    let source = "int Run(int n) { int sum = 0; Action<int> add = x => { sum += x; };
        for (int i = 0; i < n; i++) add(i); return sum; } Console.WriteLine(Run(10));";
    let program = optimised(source, Options::default());
    assert_eq!(count(&program, |op| matches!(op, Op::Closure(_) | Op::Apply | Op::New(_))), 0);
}

#[test]
fn a_recursive_function_calls_its_known_closure_directly() {
    let source = "int Fold(int n, Func<int, int> f) { return n == 0 ? 0 : f(Fold(n - 1, f)); }
        Console.WriteLine(Fold(9, x => x + 2));";
    assert_eq!(count(&optimised(source, Options::default()), |op| *op == Op::Apply), 0);
}

#[test]
fn a_reference_is_checked_for_null_once() {
    let source = "class P { int x; int y; P next; }
        int Total(P p) { return p.x + p.y + (p.next == null ? 0 : Total(p.next)); } Console.WriteLine(Total(new P()));";
    assert_eq!(count(&optimised(source, Options::default()), |op| *op == Op::NonNull), 1);
}

#[test]
fn a_test_for_a_multiple_does_not_divide() {
    let source = "Console.WriteLine(Count(Range(1, 100)[it % 6 == 0 || it % 7 != 0]));";
    let is_remainder = |op: &Op| *op == Op::Arithmetic(ir::Arithmetic::Remainder);
    assert_eq!(count(&optimised(source, Options::default()), is_remainder), 0);
}

#[test]
fn only_a_recursion_that_branches_tests_its_base_case_before_each_call() {
    let tests = |step: &str| {
        let source = format!("int F(int n) => n < 2 ? n : {step}; Console.WriteLine(F(9));");
        count(&optimised(&source, Options::default()), |op| *op == Op::Compare(ir::Comparison::Less))
    };
    assert_eq!([tests("F(n - 1) + F(n - 2)"), tests("F(n - 1) + 1")], [3, 1]);
}

#[test]
fn a_copied_base_case_reads_no_local_whose_writes_were_left_behind() {
    let span = Span::GENERATED;
    let mut function = Function::new("f", span, Type::Int);
    let (n, sum, end) =
        (function.add_parameter("n", Type::Int), function.add_local("sum", Type::Int), function.add_label());
    let is_zero = |local| function.get(local, span).compare(ir::Comparison::Equal, Expr::int(0, span));
    let call = || Expr::call(FuncId(0), vec![Expr::int(0, span)], Type::Int, span);
    let steps = vec![
        is_zero(n).then(Expr::int(1, span).returned()),
        call().arithmetic(ir::Arithmetic::Add, call()).store(sum),
        is_zero(sum).then(Expr::unit(span).exit(end)),
        Expr::int(2, span).store(sum),
    ];
    function.body = function.get(sum, span).after(vec![Expr::block(steps, span).labeled(end, Type::unit())]);
    let mut program = Program { functions: vec![function], ..Program::default() };
    program.main = Some(program.add_function(Function::new("main", span, Type::unit())));
    super::base_cases::peel(&mut program, FuncId(0));
    assert_eq!(ir::validate(&program), Ok(()));
}

#[test]
fn growth_is_bounded_when_every_function_calls_the_last_twice() {
    let doubling: String = (1..40).map(|n| format!("int F{n}(int x) {{ return F{0}(F{0}(x)); }}\n", n - 1)).collect();
    let source = format!("int F0(int x) {{ return x * x + 1; }}\n{doubling} Console.WriteLine(F39(2));");
    let multiplications = count(&optimised(&source, Options::default()), |op| matches!(op, Op::Arithmetic(_)));
    assert!(multiplications < 1000, "{multiplications}");
}
