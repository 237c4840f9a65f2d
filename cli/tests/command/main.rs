//! The `liftlab` command, run as a user runs it.

mod files;
#[cfg(target_os = "linux")]
mod limits;
mod running;
mod tools;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

const LIFTLAB: &str = env!("CARGO_BIN_EXE_liftlab");

/// A temporary folder to run the command in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ended {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(LIFTLAB);
        command.args(arguments).current_dir(&self.0);
        command
    }

    /// The arguments are separated by spaces.
    fn liftlab(&self, arguments: &str) -> Ended {
        Ended::from(&mut self.command(&arguments.split_whitespace().collect::<Vec<_>>()))
    }
}

impl From<&mut Command> for Ended {
    fn from(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ended {
    /// The output of a command that must have succeeded without a word of complaint.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (Some(0), ""));
        self.out
    }

    #[track_caller]
    fn fails(self, status: i32, words: &str) -> Self {
        assert!(self.status == Some(status) && self.err.contains(words), "expected {status} and '{words}': {self:#?}");
        self
    }
}
