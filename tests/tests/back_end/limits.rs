//! Programs that would pass a limit of Wasm engines if they were compiled naively.

use liftlab_tests::{Engine, run};

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn assert_prints(program: &str, expected: &str) {
    for engine in [Engine::Unoptimised, Engine::HeapFrames] {
        let outcome = run("main.xen", program, &[], engine);
        assert_eq!(outcome.out.trim_end(), expected, "{engine:?}: {}", outcome.err);
    }
}

#[test]
fn a_recursive_function_has_over_a_thousand_parameters() {
    let parameters = list(1100, ", ", |i| format!("int p{i}"));
    let rotated = list(1100, ", ", |i| format!("p{}", (i + 1) % 1100));
    let arguments = list(1100, ", ", |i| i.to_string());
    let function = format!("int F(int n, {parameters}) {{ return n == 0 ? p1090 : 1 + F(n - 1, {rotated}); }}");
    assert_prints(&format!("{function} Console.WriteLine(F(3, {arguments}));"), "1096");
}

#[test]
fn a_tuple_of_over_a_thousand_members_is_returned_yielded_and_stored() {
    let (ty, value) = (list(1100, " ", |i| format!("int m{i};")), list(1100, ", ", |i| format!("n + {i}")));
    let program = format!(
        "struct{{{ty}}} Row(int n) {{ return new({value}); }}
         sequence<struct{{{ty}}}> Rows() {{ yield return Row(1); yield return Row(2); }}
         var rows = new struct{{{ty}}}[2];
         foreach (var row in Rows()) rows[1] = row;
         Console.WriteLine(rows[0].m7 + \" \" + rows[1].m1099);"
    );
    assert_prints(&program, "0 1101");
}

#[test]
fn an_array_literal_has_over_ten_thousand_elements() {
    let elements = list(10_100, ", ", |i| i.to_string());
    assert_prints(&format!("int[] a = {{ {elements} }}; Console.WriteLine(a[10099]);"), "10099");
}

#[test]
fn a_switch_has_dense_and_far_apart_cases() {
    let dense = list(500, " ", |i| format!("case {i}: return {};", i * 2));
    let sparse = list(200, " ", |i| format!("case {}: return {i};", (i as i64 + 1) * -10_000_000));
    let program = format!(
        "int F(int n) {{ switch (n) {{ {dense} {sparse} case 2147483647: return 7; default: return -1; }} }}
         foreach (int n in new int[] {{ 499, 500, -1500000000, -5, 2147483647 }}) Console.Write(F(n) + \" \");"
    );
    assert_prints(&program, "998 -1 149 -1 7");
}

#[test]
fn a_generator_has_a_thousand_states() {
    let yields = list(1000, " ", |i| format!("if ({i} % n == 0) yield return {i};"));
    assert_prints(&format!("sequence<int> G(int n) {{ {yields} }} Console.WriteLine(Sum(G(2)));"), "249500");
}

#[test]
fn an_object_of_over_ten_thousand_values_is_refused() {
    let (members, fields) = (list(30, " ", |_| "int;".into()), list(340, ", ", |i| format!("f{i}")));
    let program = format!("class Wide {{ struct{{{members}}} {fields}; }} Console.WriteLine(new Wide());");
    let outcome = run("main.xen", &program, &[], Engine::Unoptimised);
    assert_eq!(outcome.status, 1);
    assert!(outcome.err.contains("`Wide` holds") && outcome.err.contains("limit is 10000"), "{}", outcome.err);
}

#[test]
fn a_long_chain_of_different_functions_goes_on_in_the_heap() {
    let functions = list(600, " ", |i| format!("int F{i}(int n) {{ return F{}(n + 1) + 1; }}", i + 1));
    let program = format!("{functions} int F600(int n) {{ return n; }} Console.WriteLine(F0(0));");
    let wasm = super::build(&program, super::UNOPTIMISED).1.bytes;
    assert_eq!(super::output_on_heap_frames(&wasm), "1200\n");
    assert!(wasm.windows(7).any(|name| name == b"F0.deep"));
}
