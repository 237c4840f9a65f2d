//! Mono's C# compiler and runtime, as an oracle for the C# subset.

use std::process::{Command, Output};

/// What a C# program prints under Mono, or the reason why it did not compile or finish.
pub fn run(source: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.cs"), source).unwrap();
    let call = |program: &str, arguments: &[&str]| {
        // This locale gives the invariant culture, and UTF-8.
        let output = Command::new(program).args(arguments).current_dir(&folder).env("LC_ALL", "C.UTF-8").output();
        let Output { status, stdout, stderr } =
            output.map_err(|error| format!("cannot run {program}, which `cargo xtask test` installs: {error}"))?;
        let out = String::from_utf8_lossy(&stdout).into_owned();
        if status.success() { Ok(out) } else { Err(format!("{program}: {out}{}", String::from_utf8_lossy(&stderr))) }
    };
    call("mcs", &["-warn:0", "-codepage:utf8", "main.cs"])?;
    call("mono", &["main.exe"])
}

pub fn is_installed() -> bool {
    Command::new("mcs").arg("--version").output().is_ok()
}
