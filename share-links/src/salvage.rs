//! Reading as much of a project as its JSON still holds.

use crate::{Damage, Error, Opened, Project};

/// How many earlier members to go back through when the JSON cannot be closed where it stops.
const RETREATS: usize = 4;
/// The longest unfinished escape: all but the last digit of a surrogate pair.
const LONGEST_BROKEN_ESCAPE: usize = r"\ud83d\ude0".len();

/// Reads `json`, reporting `damage` if it is not whole.
pub fn read(json: &[u8], damage: Damage) -> Result<Opened, Error> {
    let (mut project, damage) = match serde_json::from_slice::<Project>(json) {
        Ok(project) => (project, None),
        Err(error) => (recover(&json[..offset_of(&error, json)]).ok_or(Error::Unreadable(damage))?, Some(damage)),
    };
    if project.files.is_empty() {
        return Err(damage.map_or(Error::NotAProject, Error::Unreadable));
    }
    project.settle();
    Ok(Opened { project, damage })
}

fn offset_of(error: &serde_json::Error, json: &[u8]) -> usize {
    let lines = json.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
    (lines.map(<[u8]>::len).sum::<usize>() + error.column()).min(json.len())
}

/// Tries ever shorter prefixes of `json`: first those inside the last string, then those that end a member.
fn recover(json: &[u8]) -> Option<Project> {
    let json = json.utf8_chunks().next()?.valid().as_bytes();
    let near_end = (json.len().saturating_sub(LONGEST_BROKEN_ESCAPE)..=json.len()).rev();
    let before_commas = scan(json).commas.into_iter().rev().take(RETREATS);
    near_end.chain(before_commas).find_map(|end| {
        let prefix = &json[..end];
        let closers = scan(prefix).closers;
        let mut project: Project = serde_json::from_slice(&[prefix, &closers].concat()).ok()?;
        // A file with nothing in it yet may have only half its name.
        project.files.pop_if(|file| file.bytes.is_empty());
        Some(project)
    })
}

struct Scan {
    /// What would close everything that is open at the end.
    closers: Vec<u8>,
    commas: Vec<usize>,
}

fn scan(json: &[u8]) -> Scan {
    let (mut closers, mut commas) = (Vec::new(), Vec::new());
    let mut bytes = json.iter().enumerate();
    while let Some((offset, &byte)) = bytes.next() {
        let in_string = closers.last() == Some(&b'"');
        match byte {
            _ if closers.last() == Some(&byte) => _ = closers.pop(),
            b'\\' if in_string => _ = bytes.next(),
            _ if in_string => {}
            b'"' => closers.push(b'"'),
            b'{' => closers.push(b'}'),
            b'[' => closers.push(b']'),
            b',' => commas.push(offset),
            _ => {}
        }
    }
    closers.reverse();
    Scan { closers, commas }
}
