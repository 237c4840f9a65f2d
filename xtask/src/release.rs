//! `cargo xtask dist`.

use std::path::Path;

use crate::Result;
use crate::shell::{self, Run, command, say};
use crate::site::{self, Profile};

pub fn dist() -> Result {
    let site = site::build(Profile::Release)?;
    let dist = Path::new("dist");
    shell::remove_folder(dist)?;
    shell::copy_folder(&site, dist)?;
    let archive = format!("target/liftlab-site-{}.tar.gz", env!("CARGO_PKG_VERSION"));
    command(&format!("tar -czf {archive} -C dist .")).run()?;
    say(&format!("The site is in dist/ and in {archive}; either can go on any static host, under any path"));
    Ok(())
}
