//! What an inferred XML element remembers beyond its typed members.
//!
//! Members group an element's children by name. Its *layout* is a string that puts them back in order and holds
//! what no member does. Elements that look alike share one string. It is a list of steps:
//!
//! - The character `FIRST_MEMBER + n` stands for the next value of member `n`. Values that no step asks for come last.
//! - Any other step is one of the marks below, some text, and [`END`].

pub const END: char = '\0';
/// The element's own prefix.
pub const PREFIX: char = '\u{1}';
/// The namespace declarations in scope at the element: prefixes and URIs, each followed by [`SEPARATOR`].
pub const NAMESPACES: char = '\u{2}';
/// The prefix of the next member, which is an attribute or an element with nothing but text.
pub const MEMBER_PREFIX: char = '\u{3}';
/// The namespace declarations in scope at the next member, where they differ from the element's.
pub const MEMBER_NAMESPACES: char = '\u{4}';
/// How the next member's value was spelt, such as `3.00`.
pub const SPELLING: char = '\u{5}';
/// The member whose character is the text was there, but empty.
pub const EMPTY: char = '\u{6}';
/// Spaces between two children on one line.
pub const SPACE: char = '\u{7}';

pub const SEPARATOR: char = '\u{8}';
pub const FIRST_MEMBER: u32 = 0x20;
