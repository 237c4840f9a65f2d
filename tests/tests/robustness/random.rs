//! Random programs must print the same on every engine. `SEED` and `PROGRAMS` choose which, and how many.

use liftlab_tests::mono;
use liftlab_tests::random::{Hunt, xen};

#[test]
fn xen_programs() {
    Hunt { file: "main.xen", generate: xen::program, with_mono: false }.run(12);
}

#[test]
fn csharp_programs() {
    Hunt { file: "main.cs", generate: xen::csharp_program, with_mono: mono::is_installed() }.run(6);
}
