//! Installing what a task needs, when it is missing.

mod wasm_target;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;
use std::{env, fs};

pub use wasm_target::WasmToolchain;

use crate::Result;
use crate::shell::{self, Run, command, find_program, say};

const OLDEST_NODE: [u32; 2] = [20, 19];
const TRUNK_VERSION: &str = "0.21.14";
const MDBOOK_VERSION: &str = "0.5.4";
/// For tools that do little work themselves, and would take three times as long to install optimised.
const QUICK_INSTALL: &str = "--locked --debug --config profile.dev.debug=false --no-default-features";

/// The user's `PATH`, after the tools that are installed here.
pub fn path() -> Vec<PathBuf> {
    let own = env::var_os("PATH").unwrap_or_default();
    [shell::cache().join("tools/bin")].into_iter().chain(env::split_paths(&own)).collect()
}

pub fn wasm_tools() -> Result {
    cargo_tool("trunk", "trunk", TRUNK_VERSION, QUICK_INSTALL)?;
    cargo_tool("wasm-bindgen", "wasm-bindgen-cli", &locked_version("wasm-bindgen")?, "")
}

pub fn mdbook() -> Result {
    cargo_tool("mdbook", "mdbook", MDBOOK_VERSION, QUICK_INSTALL)
}

fn cargo_tool(program: &str, package: &str, version: &str, options: &str) -> Result {
    let tools = shell::cache().join("tools");
    let installed = Command::new(tools.join("bin").join(program)).arg("--version").read();
    if installed.is_some_and(|found| found.split_whitespace().any(|word| word.trim_start_matches('v') == version)) {
        return Ok(());
    }
    say(&format!("Installing {package} {version} into {} (once, a few minutes)", tools.display()));
    let build = shell::cache().join("tools-build");
    command(&format!("cargo install {package}@{version} --force --bin {program} {options}"))
        .arg("--root")
        .arg(&tools)
        .env("CARGO_TARGET_DIR", &build)
        // Dependencies that are not locked must still build with the Rust that is here.
        .env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback")
        .run_with_retries()?;
    shell::remove_folder(&build)
}

fn locked_version(package: &str) -> Result<String> {
    let lock = shell::read("Cargo.lock")?;
    let name = format!("name = \"{package}\"");
    let version = lock.lines().skip_while(|line| *line != name).nth(1).and_then(|line| line.split('"').nth(1));
    Ok(version.ok_or(format!("Cargo.lock has no {package}"))?.to_owned())
}

/// npm only warns of an old Node.js, and the tools then fail in ways that do not name it.
fn check_node() -> Result {
    let version = command("node --version").read().unwrap_or_default();
    let numbers = version.trim_start_matches('v').split('.').map_while(|part| part.parse::<u32>().ok());
    if numbers.lt(OLDEST_NODE) || find_program("npm").is_none() {
        let [major, minor] = OLDEST_NODE;
        return Err(format!("please install Node.js {major}.{minor} or later, with npm").into());
    }
    Ok(())
}

pub fn npm_packages() -> Result {
    check_node()?;
    let stamp = Path::new("node_modules/.installed-lock.json");
    let lock = fs::read("package-lock.json")?;
    if fs::read(stamp).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    say("Installing the npm packages");
    command("npm install --no-save --include=dev").run_with_retries()?;
    shell::write(stamp, lock)
}

/// Installs rustfmt and Clippy, which rustup's minimal profile leaves out.
pub fn rust_linters() -> Result {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if command(&format!("cargo {subcommand} --version")).read().is_none() {
            say(&format!("Installing {component}"));
            command("rustup component add").arg(component).run()?;
        }
    }
    Ok(())
}

/// Makes sure of a browser where `playwright.config.ts` looks: in `CHROMIUM`, on `PATH`, or among Playwright's own.
pub fn chromium() -> Result {
    let on_path = ["chromium", "google-chrome"].iter().any(|name| find_program(name).is_some());
    if on_path || env::var_os("CHROMIUM").is_some() {
        Ok(())
    } else if Path::new("/etc/debian_version").exists() && !shell::read("/etc/os-release")?.contains("ubuntu") {
        debian_packages("chromium fonts-dejavu-core")
    } else {
        say("Installing Playwright's Chromium, unless it is there");
        shell::npm_command("playwright install chromium").run()
    }
}

/// Installs Mono, which the tests compare Xen's C# subset with.
pub fn mono() -> Result {
    if ["mcs", "mono"].iter().all(|name| find_program(name).is_some()) {
        return Ok(());
    }
    debian_packages("mono-mcs mono-runtime")
}

pub fn debian_packages(packages: &str) -> Result {
    find_program("apt-get").ok_or(format!("please install your system's equivalent of Debian's {packages}"))?;
    let sudo = if command("id -u").read().as_deref() == Some("0") { "" } else { "sudo" };
    if !sudo.is_empty() && find_program(sudo).is_none() {
        return Err(format!("there is no sudo, so please run as root: apt-get install {packages}").into());
    }
    say(&format!("Installing Debian's {packages}"));
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120");
    static UPDATE: Once = Once::new();
    // One unreachable source fails the update, and yet the others may have the packages.
    UPDATE.call_once(|| _ = command(&format!("{apt} update")).run_with_retries());
    command(&format!("{apt} install --yes --no-install-recommends {packages}")).run_with_retries()
}
