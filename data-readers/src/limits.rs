//! Bounds on what a file may ask of a reader. `docs/limits.md` lists them.

/// Bytes of text held at once: a whole XML document or JSON value, or one row.
pub const TEXT_IN_MEMORY: usize = 512 << 20;
/// Bytes in one CSV row. It is lower, so that a stray quote is reported early.
pub const CSV_ROW: usize = 64 << 20;
/// Members of one inferred type, and classes in one XML file.
pub const MEMBERS: usize = 10_000;
/// Different keys in JSON objects at one place, beyond which they are read as key-value pairs.
pub const JSON_KEYS: usize = 1_000;
pub const JSON_DEPTH: usize = 1_000;
/// An inferred JSON type is as deep as its data.
pub const INFERRED_JSON_DEPTH: usize = 100;
pub const XML_DEPTH: usize = 10_000;
pub const ENTITY_DEPTH: usize = 32;
/// Bytes that entities may add to a document, beyond ten times its own size.
pub const ENTITY_EXPANSION: usize = 8 << 20;
