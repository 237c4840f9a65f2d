//! The entities that a DOCTYPE declares.

use std::rc::Rc;

use rustc_hash::FxHashMap;

#[derive(Clone)]
pub enum Entity {
    Internal(Rc<str>),
    /// Names another file or a URL, which is never fetched.
    External,
}

/// The first declaration of a name counts.
pub fn declared_in(doctype: &str) -> FxHashMap<String, Entity> {
    let mut entities = FxHashMap::default();
    let mut rest = doctype;
    while let Some(at) = rest.find(['<', '"', '\'']) {
        rest = &rest[at..];
        if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
            let (name, value) = declaration.trim_start().split_once(char::is_whitespace).unwrap_or_default();
            let entity = literal(value.trim_start())
                .map_or(Entity::External, |text| Entity::Internal(with_characters(text).into()));
            entities.entry(name.to_owned()).or_insert(entity);
            rest = value;
        } else if rest.starts_with("<!--") {
            rest = rest.split_once("-->").unwrap_or_default().1;
        } else {
            rest = &rest[literal(rest).map_or(1, |text| text.len() + 2)..];
        }
    }
    entities
}

fn literal(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote).map(|(inside, _)| inside)
}

/// Character references are replaced where an entity is declared, and entity references where it is used.
fn with_characters(text: &str) -> String {
    let mut pieces = text.split("&#");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(number, rest)| Some((character(number)?, rest))) {
            Some((character, rest)) => result.extend([character].into_iter().chain(rest.chars())),
            None => result.extend(["&#", piece]),
        }
    }
    result
}

fn character(number: &str) -> Option<char> {
    let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?).filter(|&c| c != '\0')
}

/// What `&name;` stands for, if that needs no declaration.
pub fn built_in(name: &str) -> Option<char> {
    match name.strip_prefix('#') {
        Some(number) => character(number),
        None => quick_xml::escape::resolve_xml_entity(name)?.chars().next(),
    }
}
