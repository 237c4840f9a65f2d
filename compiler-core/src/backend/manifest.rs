//! What a host needs besides the code. It is stored as JSON in a custom section, so a module runs without its source.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::abi;
use crate::shape::ShapeTable;
use crate::source::{FileId, Span};

pub(super) const SECTION: &str = "liftlab";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Manifest {
    pub version: u32,
    #[serde(default, skip_serializing_if = "ShapeTable::is_empty")]
    pub shapes: ShapeTable,
    pub(super) files: Vec<String>,
    pub(super) functions: Vec<String>,
    /// Numbered from 1, since 0 stands for library code.
    pub(super) sites: Vec<Site>,
}

/// A place that calls or throws: function, file, line, column, the start and end of its span, and the site that it
/// was inlined at or 0.
pub(super) type Site = [u32; 7];

/// One line of a stack trace. Library code has none.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub function: String,
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub span: Span,
}

/// A run that reached [`abi::RECURSION_LIMIT`]. It displays as the message for the user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Runaway {
    pub function: String,
    /// The call that went too deep, unless it is in the library.
    pub frame: Option<Frame>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ManifestError {
    NotWasm,
    Missing,
    Damaged,
    Version(u32),
}

impl Manifest {
    pub fn read(module: &[u8]) -> Result<Self, ManifestError> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        let ours = |id, section| split_sized(section).filter(|(name, _)| id == 0 && *name == SECTION.as_bytes());
        let (_, json) = find_section(module, ours)?;
        let Header { version } = serde_json::from_slice(json).map_err(|_| ManifestError::Damaged)?;
        if version != abi::VERSION {
            return Err(ManifestError::Version(version));
        }
        serde_json::from_slice(json).map_err(|_| ManifestError::Damaged)
    }

    /// Decodes the request of [`abi::Report::Stack`]: where the last exception was thrown, innermost first.
    pub fn stack(&self, request: &[u8]) -> Vec<Frame> {
        let caller = |&site: &u32| self.site(site).map(|&[.., caller]| caller).filter(|&caller| caller < site);
        let sites = words(request).flat_map(|site| std::iter::successors(Some(site), caller));
        sites.filter_map(|site| self.frame(site)).take(abi::STACK_TRACE_LIMIT as usize).collect()
    }

    /// Decodes the request of [`abi::Report::Runaway`].
    pub fn runaway(&self, request: &[u8]) -> Runaway {
        let site = words(request).next().unwrap_or(0);
        let function = self.site(site).and_then(|&[function, ..]| self.functions.get(function as usize));
        Runaway { function: function.cloned().unwrap_or_default(), frame: self.frame(site) }
    }

    fn site(&self, number: u32) -> Option<&Site> {
        self.sites.get(number.checked_sub(1)? as usize)
    }

    fn frame(&self, site: u32) -> Option<Frame> {
        let &[function, file, line, column, start, end, _] = self.site(site)?;
        Some(Frame {
            function: self.functions.get(function as usize)?.clone(),
            file: self.files.get(file as usize)?.clone(),
            line,
            column,
            span: Span { file: FileId(file), start, end },
        })
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

/// How many globals a module defines; 0 if it is damaged.
pub fn global_count(module: &[u8]) -> u64 {
    let count = |id, section| split_number(section).filter(|_| id == wasm_encoder::SectionId::Global as u8);
    find_section(module, count).map_or(0, |(count, _)| count)
}

/// The first thing that `pick` makes of a section's id and contents.
fn find_section<'a, T>(module: &'a [u8], pick: impl Fn(u8, &'a [u8]) -> Option<T>) -> Result<T, ManifestError> {
    let mut rest = module.strip_prefix(b"\0asm\x01\0\0\0").ok_or(ManifestError::NotWasm)?;
    while let Some((&id, after)) = rest.split_first() {
        let (section, after) = split_sized(after).ok_or(ManifestError::Damaged)?;
        if let Some(found) = pick(id, section) {
            return Ok(found);
        }
        rest = after;
    }
    Err(ManifestError::Missing)
}

/// Splits off a leading LEB128 number.
fn split_number(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = bytes.split_at(bytes.iter().take(5).position(|&byte| byte < 0x80)? + 1);
    Some((digits.iter().rev().fold(0, |number, &digit| number << 7 | u64::from(digit & 0x7f)), rest))
}

/// Splits off as many bytes as a leading number says.
fn split_sized(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (size, rest) = split_number(bytes)?;
    rest.split_at_checked(size.try_into().ok()?)
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "at {} ({}:{}:{})", self.function, self.file, self.line, self.column)
    }
}

impl fmt::Display for Runaway {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let millions = abi::RECURSION_LIMIT / 1_000_000;
        write!(f, "runaway recursion in `{}`: more than {millions} million calls deep", self.function)
    }
}

impl fmt::Display for ManifestError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotWasm => write!(f, "this is not a WebAssembly module"),
            Self::Missing => write!(f, "this module was not built by Liftlab"),
            Self::Damaged => write!(f, "this module is damaged or cut short"),
            Self::Version(version) => {
                write!(f, "this module has format version {version}, but this Liftlab runs version {}", abi::VERSION)
            }
        }
    }
}

impl std::error::Error for ManifestError {}
