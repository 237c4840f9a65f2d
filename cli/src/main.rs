//! The `liftlab` command.

mod arguments;
mod commands;
mod compile;
mod exit;
mod inputs;
mod source_text;
mod terminal;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let result = wasm_runtime::native::with_large_stack(|| match command {
        Command::Run(arguments) => commands::run(arguments),
        Command::Check(arguments) => commands::check(arguments),
        Command::Build(arguments) => commands::build(arguments),
        Command::Types(arguments) => commands::types(arguments),
        Command::Fmt(arguments) => commands::fmt(arguments),
        Command::Link(arguments) => commands::link(arguments),
    });
    result.map_or_else(ExitCode::from, |()| ExitCode::SUCCESS)
}
