//! The `#v1/` link.

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress, inflate_flags};
use serde::{Deserialize, Serialize};

use crate::{Damage, Error, MAX_FILES, MAX_INFLATED_BYTES, Opened, Project, alphabet, salvage};

const VERSION: u32 = 1;
const BEST_COMPRESSION: u8 = 9;

#[derive(Serialize)]
struct Written<'a> {
    sum: u32,
    #[serde(flatten)]
    project: &'a Project,
}

#[derive(Deserialize)]
struct Checksum {
    sum: Option<u32>,
}

/// A link that opens `project` in the playground at `base`, whose own fragment is dropped.
pub fn to_link(base: &str, project: &Project) -> Result<String, Error> {
    if project.files.len() > MAX_FILES {
        return Err(Error::TooManyFiles);
    }
    let json = serde_json::to_vec(&Written { sum: project.checksum(), project }).expect("a project has string keys");
    if json.len() > MAX_INFLATED_BYTES {
        return Err(Error::TooLarge);
    }
    let page = base.split_once('#').map_or(base, |(page, _)| page);
    Ok(format!("{page}#v{VERSION}/{}", alphabet::encode(&compress_to_vec(&json, BEST_COMPRESSION))))
}

/// Reads a whole link, or only its fragment.
pub fn from_link(link: &str) -> Result<Opened, Error> {
    let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
    let (version, payload) =
        fragment.strip_prefix('v').and_then(|rest| rest.split_once('/')).ok_or(Error::NotAProject)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(newer) if newer > VERSION => return Err(Error::NewerVersion(newer)),
        _ => return Err(Error::NotAProject),
    }
    let (json, damage) = inflate(&alphabet::decode_prefix(payload))?;
    let mut opened = salvage::read(&json, damage.unwrap_or(Damage::Altered))?;
    if opened.project.files.len() > MAX_FILES {
        return Err(Error::TooManyFiles);
    }
    let sum = serde_json::from_slice::<Checksum>(&json).ok().and_then(|stored| stored.sum);
    if sum.is_some_and(|sum| sum != opened.project.checksum()) {
        opened.damage = Some(Damage::Altered);
    }
    Ok(opened)
}

/// Gives exactly the bytes that came out before any fault, which the one-call inflaters do not.
fn inflate(mut input: &[u8]) -> Result<(Vec<u8>, Option<Damage>), Error> {
    let mut inflater = Box::<DecompressorOxide>::default();
    let flags = inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF | inflate_flags::TINFL_FLAG_HAS_MORE_INPUT;
    let mut output = vec![0; 4096];
    let mut length = 0;
    loop {
        let (status, read, written) = decompress(&mut inflater, input, &mut output, length, flags);
        input = &input[read..];
        length += written;
        if length > MAX_INFLATED_BYTES {
            return Err(Error::TooLarge);
        }
        let damage = match status {
            TINFLStatus::HasMoreOutput => {
                output.resize((output.len() * 2).min(MAX_INFLATED_BYTES + 1), 0);
                continue;
            }
            TINFLStatus::Done => None,
            TINFLStatus::NeedsMoreInput => Some(Damage::CutOff),
            _ => Some(Damage::Altered),
        };
        output.truncate(length);
        return Ok((output, damage));
    }
}
