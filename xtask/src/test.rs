//! `cargo xtask test`. Every check runs even after one fails, so that one run reports everything.

use std::time::Instant;

use crate::Result;
use crate::setup::{self, WasmToolchain};
use crate::shell::{Run, command, npm_command, say};
use crate::site::{self, Profile};

struct Check {
    part: &'static str,
    name: &'static str,
    run: fn(Profile) -> Result,
}

const CHECKS: [Check; 7] = [
    Check { part: "lint", name: "rustfmt", run: |_| rustfmt() },
    Check { part: "lint", name: "tsc", run: |_| npm_tool("tsc") },
    Check { part: "lint", name: "ESLint", run: |_| npm_tool("eslint --max-warnings 0") },
    Check { part: "lint", name: "Clippy", run: |_| clippy() },
    Check { part: "lint", name: "Clippy for wasm32", run: clippy_for_wasm },
    Check { part: "native", name: "Native tests", run: |_| native_tests() },
    Check { part: "browser", name: "Browser tests", run: browser_tests },
];

pub fn run(parts: &[&str], profile: Profile) -> Result {
    if let Some(unknown) = parts.iter().find(|part| CHECKS.iter().all(|check| check.part != **part)) {
        return Err(format!("`{unknown}` is not a part of the tests: name lint, native or browser").into());
    }
    let mut summary = String::from("Summary");
    let mut failures = Vec::new();
    for check in CHECKS.iter().filter(|check| parts.is_empty() || parts.contains(&check.part)) {
        say(check.name);
        let start = Instant::now();
        let result = (check.run)(profile);
        let verdict = if result.is_ok() { "ok" } else { "FAILED" };
        summary += &format!("\n    {:20}{verdict:8}{:>4} s", check.name, start.elapsed().as_secs());
        failures.extend(result.err().map(|error| format!("{}: {error}", check.name)));
    }
    say(&summary);
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n       ").into()) }
}

fn rustfmt() -> Result {
    setup::rust_linters()?;
    command("cargo fmt --all --check").run()
}

fn npm_tool(line: &str) -> Result {
    setup::npm_packages()?;
    npm_command(line).run()
}

fn clippy() -> Result {
    let members = command("cargo clippy --all-targets --keep-going -- -D warnings").run();
    members.and(command("cargo clippy --all-targets --package xtask -- -D warnings").run())
}

/// In the site's profile, so that macros and build scripts are compiled once for both.
fn clippy_for_wasm(profile: Profile) -> Result {
    let line = format!("cargo clippy {} --keep-going -- -D warnings", profile.cargo_options());
    WasmToolchain::install()?.command(&line)?.run()
}

fn native_tests() -> Result {
    setup::mono()?;
    command("cargo test --no-fail-fast -- --quiet").run()
}

fn browser_tests(profile: Profile) -> Result {
    site::build(profile)?;
    setup::chromium()?;
    if let Err(error) = setup::mdbook() {
        say(&format!("The test in an mdBook will be skipped: {error}"));
    }
    npm_command("playwright test").env("PATH", std::env::join_paths(setup::path())?).run()
}
