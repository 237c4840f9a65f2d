//! What the back end tells people about a program: graphs, traces, stack traces and the text of a module.

use std::cell::RefCell;
use std::rc::Rc;

use compiler_core::Options;
use compiler_core::backend::manifest::{Manifest, ManifestError};
use compiler_core::backend::trace::{EVENT_LIMIT, Event};
use compiler_core::backend::{Module, graph};
use compiler_core::source::FileId;
use liftlab_tests::{Engine, run};
use wasm_runtime::native;

use super::{UNOPTIMISED, build, output_of};

fn trace(text: &str) -> (Module, Vec<Event>) {
    let (_, module) = build(text, Options { trace: true, ..UNOPTIMISED });
    let events = Rc::new(RefCell::new(Vec::new()));
    let recorded = events.clone();
    output_of(|mut session| {
        session.on_trace(move |event| recorded.borrow_mut().push(event));
        native::run(&module.bytes, session)
    });
    (module, events.take())
}

fn timeline(text: &str) -> String {
    let (module, events) = trace(text);
    let line = |event: &Event| {
        let name = &module.machines[event.machine].name;
        let other = event.other.map(|other| format!(" with #{other}")).unwrap_or_default();
        let value = event.value.as_ref().map(|value| format!(" -> {value}")).unwrap_or_default();
        let locals: String = event.locals.iter().map(|local| format!("; {} = {}", local.name, local.value)).collect();
        format!("{:?} {name} #{} in {}{other}{value}{locals}\n", event.kind, event.cursor, event.state)
    };
    events.iter().map(line).collect()
}

#[test]
fn a_machine_saves_only_live_locals() {
    let (project, mut module) = build(
        "sequence<int> Walk(int count, int unused, sequence<int> rest) {
            for (int i = 0; i < count; i++) {
                int square = i * i;
                yield return square;
            }
            try { yield return rest; }
            catch (Exception) { yield return -1; }
            finally { Console.WriteLine(count); }
            yield return rest;
        }
        foreach (int x in Walk(2, 0, null)) {}",
        UNOPTIMISED,
    );
    module.machines.retain(|machine| machine.span.is_user());
    insta::assert_snapshot!(graph::print(&module.machines, project.sources()));
}

#[test]
fn a_trace_follows_a_value_through_a_pipeline() {
    let text = "sequence<int> From(int n) { try { while (true) yield return n++; } finally { Console.WriteLine(); } }
        sequence<string> Tag(sequence<int> s, string tag) { foreach (int x in s) if (x > 1) yield return tag + x; }
        foreach (string x in Tag(From(1), \"#\")) break;";
    insta::assert_snapshot!(timeline(text));
}

#[test]
fn a_trace_shows_splices_ends_and_throws() {
    let text = "class Point { int x = 3; Point next; }
        sequence<Point> Inner(double[] numbers) { yield return new Point(); Console.WriteLine(numbers[5]); }
        sequence<Point> Outer() { try { yield return Inner(new double[] { 0.5, 2 }); } catch (Exception) {} }
        foreach (Point p in Outer()) {}";
    insta::assert_snapshot!(timeline(text));
}

#[test]
fn a_trace_stops_at_its_cap() {
    let (_, events) =
        trace("sequence<int> Many() { for (int i = 0; i < 9000; i++) yield return i; } foreach (int x in Many()) {}");
    assert_eq!(events.len(), EVENT_LIMIT as usize);
}

#[test]
fn stack_traces_are_the_same_on_every_engine() {
    let text = "int Get(int[] a, int i) { return a[i]; }
sequence<int> Each(int[] a) { for (int i = 0; ; i++) yield return Get(a, i); }
try { int.Parse(\"caught\"); } catch (FormatException) {}
foreach (int x in Each(new int[2])) Console.WriteLine(x);";
    let expected = run("main.xen", text, &[], Engine::Reference).err;
    assert!(["main.xen:1", "main.xen:2", "main.xen:4"].iter().all(|line| expected.contains(line)), "{expected}");
    for engine in [Engine::Unoptimised, Engine::Optimised] {
        assert_eq!(run("main.xen", text, &[], engine).err, expected, "{engine:?}");
    }
}

#[test]
fn the_text_of_a_module_is_linked_to_the_source_both_ways() {
    let text = "long Area(long w, long h) { return w * h; } Console.WriteLine(Area(2, 3));";
    let (project, module) = build(text, UNOPTIMISED);
    let wat = module.wat();
    let lines = wat.lines_at(FileId(0), text.find('*').unwrap() as u32);
    let code: Vec<_> = lines.iter().map(|&line| wat.lines[line].text.trim()).collect();
    assert_eq!(code, ["local.get $w", "local.get $h", "i64.mul"]);
    assert_eq!(project.sources().text(wat.lines[lines[2]].span.unwrap()), Some("w * h"));
}

#[test]
fn a_module_that_prints_one_line_is_under_two_kilobytes() {
    let (_, module) = build("Console.WriteLine(\"Hello\");", Options::default());
    assert!(module.bytes.len() < 2048, "{} bytes", module.bytes.len());
}

#[test]
fn a_manifest_is_refused_unless_it_is_whole_and_of_this_version() {
    let (_, Module { mut bytes, .. }) = build("Console.WriteLine(1);", Options::default());
    assert!(Manifest::read(&bytes).is_ok());
    assert!((0..bytes.len()).all(|length| Manifest::read(&bytes[..length]).is_err()));
    let key = b"\"version\":";
    let digit = bytes.windows(key.len()).position(|window| window == key).unwrap() + key.len();
    bytes[digit] = b'9';
    assert_eq!(Manifest::read(&bytes).unwrap_err(), ManifestError::Version(9));
}
