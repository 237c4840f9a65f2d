//! What users read when something is wrong. `cargo insta review` shows a change.

use liftlab_tests::{Engine, run};

/// The same on every engine.
fn report(name: &str, text: &str) -> String {
    let reports = Engine::ALL.map(|engine| run(name, text, &[], engine).err);
    for (report, engine) in reports.iter().zip(Engine::ALL) {
        assert_eq!(report, &reports[0], "on {engine:?}");
    }
    reports[0].clone()
}

macro_rules! snapshots {
    ($($name:ident: $file:literal, $text:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(format!("{}\n----\n{}", $text, report($file, $text)));
            });
        }
    )*};
}

snapshots! {
    several_errors_and_no_cascade: "main.xen",
        "int count = \"three\";\nvar total = cuont + 1;\nConsole.WriteLine(total.Length + total);\nif (count) count++;\n";
    failed_lift: "main.xen",
        "sequence<either{struct{string title;}; int;}> items = null;\nConsole.WriteLine(items.titel);\n";
    broken_kind: "main.xen",
        "class Box<A> { sequence<A> items; }\nBox<sequence<int>> box = null;\n";
    pasted_punctuation: "main.xen",
        "var\u{A0}face = \"😀\"; Console.WriteLine(“hello”);\n";
    unsupported_csharp: "main.xen",
        "object gate = null;\nlock (gate) { }\n";
    stack_trace: "main.xen",
        "int Share(int total, int people) {\n  return total / people;\n}\n\
         sequence<int> Shares() {\n  for (int n = 1; ; n--) yield return Share(12, n);\n}\n\
         foreach (int share in Shares()) Console.WriteLine(share);\n";
    terminal_escapes_in_a_message: "main.xen",
        "throw new Exception(\"\\u001b[2J gone\");\n";
    missing_case: "main.elotos",
        "type Light is red, amber, green endtype\n\
         function go(l: Light): bool is\n  case l in red -> false | green -> true endcase\nendfunc\n\
         function main: bool is not(go(amber)) endfunc\n";
    wrong_argument: "main.elotos",
        "function twice(n: nat): nat is n + n endfunc\nfunction main: nat is twice(true) + twise(1) endfunc\n";
}
