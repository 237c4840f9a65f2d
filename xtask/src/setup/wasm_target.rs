//! A Rust that can build for wasm32: the default one where rustup can add the target, or else Debian's.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use crate::Result;
use crate::shell::{self, Run, command, say};

const RUSTUP_PATIENCE: Duration = Duration::from_secs(180);
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy lld-22";
const DEBIAN_PROGRAMS: [&str; 4] = ["rustc", "cargo", "cargo-clippy", "clippy-driver"];

pub enum WasmToolchain {
    Default,
    /// Debian's compiler, and a sysroot with a standard library built from Debian's sources.
    Debian {
        sysroot: PathBuf,
    },
}

impl WasmToolchain {
    pub const TARGET: &str = "wasm32-unknown-unknown";

    pub fn install() -> Result<Self> {
        let sysroot = shell::cache().join("debian-wasm");
        let libraries = command("rustc --print target-libdir --target").arg(Self::TARGET).read();
        if libraries.is_some_and(|folder| Path::new(&folder).is_dir()) {
            return Ok(Self::Default);
        }
        if !(sysroot.join("ready").exists() && sysroot.join("bin/rustc").exists()) {
            say("Adding the wasm32 target with rustup");
            if command("rustup target add").arg(Self::TARGET).succeeds_within(RUSTUP_PATIENCE) {
                return Ok(Self::Default);
            }
            say("rustup could not add it, so it will be built from Debian's Rust (once, a few minutes)");
            super::debian_packages(DEBIAN_PACKAGES)?;
            build_sysroot(&sysroot)?;
        }
        Ok(Self::Debian { sysroot })
    }

    /// Like [`command`], with this toolchain and the installed tools first on the path.
    pub fn command(&self, line: &str) -> Result<Command> {
        let mut command = command(line);
        // Its own folder, so that native builds neither wait for it nor are rebuilt by another compiler.
        let target = env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into());
        command.env("CARGO_TARGET_DIR", shell::root().join(target).join("wasm"));
        let mut path = super::path();
        if let Self::Debian { sysroot } = self {
            path.insert(0, sysroot.join("bin"));
            command.env("RUSTC", "/usr/bin/rustc").env("CARGO", "/usr/bin/cargo");
            command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", format!("--sysroot {}", sysroot.display()));
            command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22");
        }
        command.env("PATH", env::join_paths(path)?);
        Ok(command)
    }
}

/// Has Cargo build the standard library for an empty crate, and files the result as a sysroot.
fn build_sysroot(sysroot: &Path) -> Result {
    let target = WasmToolchain::TARGET;
    shell::remove_folder(sysroot)?;
    let scratch = sysroot.join("scratch");
    shell::write(
        &scratch.join("Cargo.toml"),
        "package = { name = \"scratch\", edition = \"2024\" }\nworkspace = {}\n",
    )?;
    shell::write(&scratch.join("src/lib.rs"), "")?;
    command(&format!("/usr/bin/cargo build -Zbuild-std=std,panic_abort --release --target {target} --target-dir out"))
        .current_dir(&scratch)
        .env("RUSTC", "/usr/bin/rustc")
        .env("RUSTC_BOOTSTRAP", "1")
        // As in Rust's own releases: bitcode allows LTO, and the library's private crates stay private.
        .env("RUSTFLAGS", "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked")
        .run_with_retries()?;

    let built = scratch.join(format!("out/{target}/release/deps"));
    let libraries = sysroot.join(format!("lib/rustlib/{target}/lib"));
    fs::create_dir_all(&libraries)?;
    for file in shell::files_under(&built)? {
        if matches!(Path::new(&file).extension().and_then(OsStr::to_str), Some("rlib" | "rmeta")) {
            fs::rename(built.join(&file), libraries.join(&file))?;
        }
    }
    shell::remove_folder(&scratch)?;

    fs::create_dir_all(sysroot.join("bin"))?;
    for program in DEBIAN_PROGRAMS {
        command(&format!("ln -s /usr/bin/{program}")).arg(sysroot.join("bin")).run()?;
    }
    shell::write(&sysroot.join("ready"), "")
}
