//! The command line. Its commands and flags are a public interface.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

const EXAMPLES: &str = r#"Examples:
  liftlab run report.xen sales.csv
  liftlab run -e 'Load("bib.xml").book[price > 50].title' bib.xml
  liftlab run lists.elotos --eval 'reverse(cons(1, nil))'

Exit status: 0 success, 1 compile error, 2 usage, 3 failure while running."#;

#[derive(Parser)]
#[command(name = "liftlab", version, about, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it, or run a built module
    Run(Run),
    /// Report a program's errors and warnings
    Check(Check),
    /// Compile a program to a Wasm module, or show a stage on the way
    Build(Build),
    /// Print Xen declarations for a data file, an XSD or CREATE TABLE statements
    Types(Types),
    /// Lay out source files in the standard way, keeping their comments
    Fmt(Fmt),
    /// Print a link that opens a program and its files in the playground
    Link(Link),
}

#[derive(Args)]
pub struct Paths {
    /// A .xen or .elotos file
    #[arg(required_unless_present = "text")]
    pub program: Option<PathBuf>,
    /// Files for `Load` and `import`, known by base name or by NAME. NAME=- is standard input
    #[arg(value_name = "FILE | NAME=FILE")]
    pub files: Vec<PathBuf>,
    /// Xen source to use in place of PROGRAM
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub paths: Paths,
    /// What runs the program
    #[arg(long, value_enum, default_value = "wasm")]
    pub engine: Engine,
    /// How to print shown values [default: table on a terminal, else text]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// An E-LOTOS expression to evaluate in place of `main`
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub eval: Option<String>,
    /// Stop the program after it has run this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop the program when its heap would pass this size [default: 4096]
    #[arg(long, value_name = "MB", value_parser = value_parser!(u64).range(16..=4096))]
    pub max_memory: Option<u64>,
    /// Stop the program when it has printed this much [default: 1024]
    #[arg(long, value_name = "MB", value_parser = value_parser!(u64).range(1..))]
    pub max_output: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Engine {
    /// Compiled Wasm, on Wasmtime
    Wasm,
    /// A slow, plain evaluator that the compiler is tested against
    Reference,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Table,
    Json,
    Csv,
    Xml,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub paths: Paths,
    /// Print the diagnostics to standard output as a JSON array
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub paths: Paths,
    /// Where to write, or - for standard output [default: PROGRAM.wasm for a module, else -]
    #[arg(short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value = "wasm")]
    pub emit: Emit,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Emit {
    /// The module
    Wasm,
    /// The module as text
    Wat,
    /// The core IR, with each lift and coercion spelt out
    Core,
    /// Each generator's states, transitions and saved locals
    Machines,
}

#[derive(Args)]
pub struct Types {
    /// The file to describe. NAME=- is standard input
    #[arg(value_name = "FILE | NAME=FILE")]
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Fmt {
    /// The files to rewrite
    #[arg(value_name = "PROGRAM", required = true)]
    pub programs: Vec<PathBuf>,
    /// Change nothing, list the files that would change, and fail if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Link {
    #[command(flatten)]
    pub paths: Paths,
    /// The address of the playground
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    pub base: String,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds, such as 2.5")
}
