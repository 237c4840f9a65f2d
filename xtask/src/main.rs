//! Every chore of the project, as `cargo xtask TASK`. Each task installs the tools that it needs.

mod bench;
mod release;
mod setup;
mod shell;
mod site;
mod test;

use std::process::ExitCode;

use site::Profile;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "\
Usage: cargo xtask TASK

  serve [--dev] [--port N]   Build the site and serve it at http://127.0.0.1:8080/
  build [--dev]              Build the site into target/site/
  dist                       Build the site into dist/, and pack it as an archive
  test [--dev] [PART]...     Run the parts named, or all of: lint native browser
  bench [--runs N] [ROW]...  Measure Liftlab beside its peers, in one Chromium

--dev builds sooner, and gives a larger and slower site.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(arguments.iter().map(String::as_str).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(mut arguments: Vec<&str>) -> Result {
    std::env::set_current_dir(shell::root())?;
    let dev = arguments.extract_if(.., |argument| *argument == "--dev").count() > 0;
    let profile = if dev { Profile::Dev } else { Profile::Release };
    match arguments[..] {
        ["serve"] => site::serve(profile, 8080),
        ["serve", "--port", port] => site::serve(profile, port.parse().map_err(|_| format!("`{port}` is not a port"))?),
        ["build"] => site::build(profile).map(drop),
        [task @ ("dist" | "bench"), ..] if dev => Err(format!("`{task}` does not take --dev").into()),
        ["dist"] => release::dist(),
        ["test", ref parts @ ..] => test::run(parts, profile),
        ["bench", ref options @ ..] => bench::run(options),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(format!("`{}` is not a task\n\n{USAGE}", arguments.join(" ")).into()),
    }
}
