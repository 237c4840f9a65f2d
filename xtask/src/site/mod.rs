//! Building the static site.
//!
//! Only the pages, `embed.js` and `sw.js` have fixed addresses. All else is in `assets/VERSION/`, named for its
//! contents, so that no cache can hand a page the files of another version.

mod assets;
mod manual;
mod pages;

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::shell::{self, Run, npm_command, say};
use crate::{Result, setup};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Dev,
    Release,
}

impl Profile {
    /// The options that make Cargo work on the page and its workers.
    pub fn cargo_options(self) -> String {
        format!("--package liftlab-frontend --target {} --profile {}", setup::WasmToolchain::TARGET, self.cargo_name())
    }

    fn cargo_name(self) -> &'static str {
        if self == Self::Dev { "wasm-dev" } else { "wasm-release" }
    }
}

/// Builds the site, and gives its folder.
pub fn build(profile: Profile) -> Result<PathBuf> {
    setup::npm_packages()?;
    let staging = shell::root().join("target/site-staging");
    shell::remove_folder(&staging)?;
    let unversioned = staging.join("unversioned");
    let playground = assets::build(profile, &unversioned)?;

    let folder = format!("assets/{}", fingerprint(&unversioned)?);
    fs::create_dir(staging.join("assets"))?;
    fs::rename(unversioned, staging.join(&folder))?;
    pages::write(&staging, &playground, &folder)?;
    manual::write(&staging, &folder)?;
    esbuild("frontend/web/site/embed/loader.ts --minify").arg(outfile(&staging, "embed.js")).run()?;
    write_service_worker(&staging, &folder)?;

    let site = shell::root().join("target/site");
    shell::remove_folder(&site)?;
    fs::rename(staging, &site)?;
    Ok(site)
}

pub fn serve(profile: Profile, port: u16) -> Result {
    build(profile)?;
    say(&format!("Serving the playground at http://127.0.0.1:{port}/ (Ctrl+C stops it)"));
    let mut server =
        npm_command(&format!("esbuild --servedir=target/site --serve=127.0.0.1:{port} --log-level=warning"));
    // Pages on other loopback ports may load `embed.js` as a module.
    server.arg("--cors-origin=http://127.0.0.1:*,http://localhost:*");
    // esbuild serves until its input closes, so holding the pipe ties its life to ours.
    let mut child = server.stdin(Stdio::piped()).spawn()?;
    let _input = child.stdin.take();
    if child.wait()?.success() { Ok(()) } else { Err("the server stopped; `--port N` picks another port".into()) }
}

/// The worker carries the list of files and their fingerprint, so browsers see a new worker whenever any file changes.
fn write_service_worker(site: &Path, assets: &str) -> Result {
    let (version, files) = (fingerprint(site)?, shell::files_under(site)?);
    let release = format!(r#"--define:RELEASE={{"version":{version:?},"assets":{assets:?},"files":{files:?}}}"#);
    esbuild("frontend/web/site/service-worker.ts --minify").arg(release).arg(outfile(site, "sw.js")).run()
}

fn esbuild(arguments: &str) -> std::process::Command {
    npm_command(&format!("esbuild --bundle --target=es2023 --log-level=warning {arguments}"))
}

fn outfile(site: &Path, name: &str) -> String {
    format!("--outfile={}", site.join(name).display())
}

fn fingerprint(folder: &Path) -> Result<String> {
    let mut hasher = DefaultHasher::new();
    for file in shell::files_under(folder)? {
        hasher.write(file.as_bytes());
        hasher.write(&fs::read(folder.join(file))?);
    }
    Ok(format!("{:012x}", hasher.finish() >> 16))
}
