//! `cargo xtask dist`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::Result;
use crate::setup::WasmToolchain;
use crate::shell::{self, Run, command, say};
use crate::site::{self, Profile};

pub fn dist() -> Result {
    let site = site::build(Profile::Release)?;
    let dist = Path::new("dist");
    shell::remove_folder(dist)?;
    shell::copy_folder(&site, dist)?;
    shell::write(&dist.join("licences.txt"), licences()?)?;
    let archive = format!("target/liftlab-site-{}.tar.gz", env!("CARGO_PKG_VERSION"));
    command(&format!("tar -czf {archive} -C dist .")).run()?;
    say(&format!("The site is in dist/ and in {archive}; either can go on any static host, under any path"));
    Ok(())
}

/// The notices that the site's libraries and fonts ask to be passed on, each text once.
fn licences() -> Result<String> {
    let mut users = BTreeMap::<String, BTreeSet<String>>::new();
    for folder in shipped_packages()? {
        let name = folder.rsplit('/').next().unwrap_or_default();
        let name = folder.rsplit_once("node_modules/").map_or(name, |(_, scoped)| scoped);
        for entry in fs::read_dir(&folder)? {
            let path = entry?.path();
            let file = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
            if path.is_file() && ["LICEN", "COPY", "NOTICE"].iter().any(|start| file.starts_with(start)) {
                users.entry(shell::read(&path)?.trim().to_owned()).or_default().insert(name.to_owned());
            }
        }
    }
    let section =
        |(text, names): (String, BTreeSet<_>)| format!("\n\n==== {}\n\n{text}\n", Vec::from_iter(names).join(", "));
    Ok(shell::read("LICENSE")? + &users.into_iter().map(section).collect::<String>())
}

/// The folders of the npm packages and the crates that go into the site.
fn shipped_packages() -> Result<Vec<String>> {
    let list = |line: &str| command(line).read().ok_or(format!("`{line}` failed"));
    let npm = list("npm ls --omit=dev --all --parseable")?;
    let target = WasmToolchain::TARGET;
    let crates =
        list(&format!("cargo tree -p liftlab-frontend --target {target} --edges normal,no-proc-macro --prefix none"))?;
    let metadata = list("cargo metadata --format-version 1")?;
    let is_shipped =
        |folder: &&str| crates.lines().any(|line| folder.ends_with(&format!("/{}", line.replacen(" v", "-", 1))));
    let crate_folders = metadata.split('"').filter_map(|text| text.strip_suffix("/Cargo.toml")).filter(is_shipped);
    Ok(npm.lines().skip(1).chain(crate_folders).map(str::to_owned).collect())
}
