//! Folders, and running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::Result;

/// The checkout, which is also every task's working directory.
pub fn root() -> PathBuf {
    // Asked at run time first, since a cached binary may have been built in another checkout.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").map_or(env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    xtask.parent().unwrap_or(&xtask).to_owned()
}

/// Where installed tools are kept, for every checkout.
pub fn cache() -> PathBuf {
    let home = || env::home_dir().unwrap_or_else(env::temp_dir).join(".cache");
    let chosen = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    chosen.unwrap_or_else(home).join("liftlab")
}

pub fn say(doing: &str) {
    eprintln!("==> {doing}");
}

/// A command from words that have no spaces in them.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    command
}

/// Like [`command`], for a program that npm installed.
pub fn npm_command(line: &str) -> Command {
    command(&format!("node_modules/.bin/{line}"))
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(|path| path.is_file())
}

pub trait Run {
    /// Fails, naming the command, unless it succeeds.
    fn run(&mut self) -> Result;
    /// For downloads, which can fail for a moment.
    fn run_with_retries(&mut self) -> Result;
    /// Whether it succeeded before `limit`, when it is killed.
    fn succeeds_within(&mut self, limit: Duration) -> bool;
    /// Its standard output, if it succeeded.
    fn read(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result {
        let words = std::iter::once(self.get_program()).chain(self.get_args());
        let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        match self.status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!("`{line}` failed ({status})").into()),
            Err(error) => Err(format!("`{line}` could not start: {error}").into()),
        }
    }

    fn run_with_retries(&mut self) -> Result {
        for seconds in [3, 15] {
            let Err(error) = self.run() else { return Ok(()) };
            say(&format!("{error}; trying again in {seconds} seconds"));
            thread::sleep(Duration::from_secs(seconds));
        }
        self.run()
    }

    fn succeeds_within(&mut self, limit: Duration) -> bool {
        let Ok(mut child) = self.spawn() else { return false };
        let start = Instant::now();
        while matches!(child.try_wait(), Ok(None)) {
            if start.elapsed() > limit {
                _ = child.kill();
            }
            thread::sleep(Duration::from_millis(200));
        }
        child.wait().is_ok_and(|status| status.success())
    }

    fn read(&mut self) -> Option<String> {
        let output = self.stderr(Stdio::null()).output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

/// The paths of all files under `folder`, relative to it and sorted.
pub fn files_under(folder: &Path) -> Result<Vec<String>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            files.extend(files_under(&path)?.iter().map(|inner| format!("{name}/{inner}")));
        } else {
            files.push(name.into_owned());
        }
    }
    files.sort();
    Ok(files)
}

pub fn read(path: impl AsRef<Path>) -> Result<String> {
    Ok(fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.as_ref().display()))?)
}

/// Makes the file's folder too.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result {
    path.parent().map(fs::create_dir_all).transpose()?;
    Ok(fs::write(path, contents).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// Makes the copy's folder too.
pub fn copy(from: &Path, to: &Path) -> Result {
    write(to, fs::read(from).map_err(|error| format!("{}: {error}", from.display()))?)
}

pub fn copy_folder(from: &Path, to: &Path) -> Result {
    files_under(from)?.iter().try_for_each(|file| copy(&from.join(file), &to.join(file)))
}

pub fn remove_folder(folder: &Path) -> Result {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
