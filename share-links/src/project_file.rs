//! The `.liftlab` file: a link's JSON with a version key, for projects too large to be links.

use serde::{Deserialize, Serialize};

use crate::{Damage, Error, Opened, Project, salvage};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Written<'a> {
    liftlab: u32,
    #[serde(flatten)]
    project: &'a Project,
}

#[derive(Deserialize)]
struct Version {
    liftlab: u32,
}

pub fn to_project_file(project: &Project) -> String {
    serde_json::to_string_pretty(&Written { liftlab: VERSION, project }).expect("a project has string keys") + "\n"
}

pub fn from_project_file(bytes: &[u8]) -> Result<Opened, Error> {
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let damage = match serde_json::from_slice::<Version>(json) {
        Ok(Version { liftlab }) if liftlab > VERSION => return Err(Error::NewerVersion(liftlab)),
        Ok(_) => Damage::Altered,
        Err(error) if error.is_eof() => Damage::CutOff,
        Err(error) if error.is_syntax() && json.starts_with(b"{") => Damage::Altered,
        Err(_) => return Err(Error::NotAProject),
    };
    salvage::read(json, damage)
}
