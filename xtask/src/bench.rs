//! `cargo xtask bench`. The measuring is done by `bench/main.ts`, which takes the arguments.

use crate::shell::{Run, command, find_program, npm_command, say};
use crate::site::{self, Profile};
use crate::{Result, setup};

pub fn run(arguments: &[&str]) -> Result {
    site::build(Profile::Release)?;
    setup::chromium()?;
    if find_program("ocamlopt").is_none() {
        setup::debian_packages("ocaml-nox")?;
    }
    say("Installing the peers, unless they are there");
    command("npm install --no-save --ignore-scripts --omit=optional").current_dir("bench").run_with_retries()?;
    say("Measuring, which takes some minutes. Leave the machine idle");
    npm_command("jiti bench/main.ts").args(arguments).run()
}
