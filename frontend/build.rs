//! Gives the compiler and the readers room for the deepest source and data that they accept.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        // Rust's default is 1 MB. Pages that are never touched cost nothing.
        println!("cargo::rustc-link-arg-bins=-zstack-size={}", 16 << 20);
    }
}
