//! Names for the text form of a module.

use rustc_hash::FxHashMap;
use wasm_encoder::NameMap;

const MAX_LENGTH: usize = 80;

/// Leaves out empty names, and numbers those that repeat.
pub fn distinct(names: impl IntoIterator<Item = (u32, impl AsRef<str>)>) -> NameMap {
    let mut map = NameMap::new();
    let mut counts = FxHashMap::default();
    for (index, name) in names {
        let plain = |c: char| if matches!(c, ' ' | '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';') { '_' } else { c };
        let name: String = name.as_ref().chars().take(MAX_LENGTH).map(plain).collect();
        if !name.is_empty() {
            match *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => map.append(index, &name),
                count => map.append(index, &format!("{name}'{count}")),
            }
        }
    }
    map
}
