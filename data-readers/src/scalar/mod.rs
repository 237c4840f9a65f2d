//! Reading a piece of text as a value: a CSV cell, an XML attribute or a JSON string.

pub mod guess;
pub mod number;
pub mod short;

pub use compiler_core::shape::date;
use compiler_core::shape::{DataError, Scalar, Shape, ShapeId, ShapeTable, Spelling};

use crate::chunk::Chunk;
use crate::declare::type_name;
use crate::input::quoted;

#[inline]
pub fn trim(text: &str) -> &str {
    let is_visible = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_visible(text.as_bytes().first()) && is_visible(text.as_bytes().last()) { text } else { text.trim() }
}

fn parse_bool(text: &str) -> Option<bool> {
    [true, false].into_iter().find(|&value| text.eq_ignore_ascii_case(if value { "true" } else { "false" }))
}

/// Whether values of the shape are written as bare text.
pub fn is_textual(shapes: &ShapeTable, shape: ShapeId) -> bool {
    match &shapes[shape] {
        Shape::Scalar(_) | Shape::Enum(_) => true,
        Shape::Maybe(inner) => is_textual(shapes, *inner),
        Shape::Either(alternatives) => alternatives.iter().all(|&alternative| is_textual(shapes, alternative)),
        _ => false,
    }
}

/// `None` if the text is not such a value.
#[inline]
pub fn put_scalar(chunk: &mut Chunk, scalar: Scalar, text: &str, spelling: Spelling) -> Option<()> {
    match scalar {
        Scalar::String => chunk.string(text),
        Scalar::Int => chunk.int(parse_number(text, spelling, number::parse_integer)?.try_into().ok()?),
        Scalar::Long => chunk.long(parse_number(text, spelling, number::parse_integer)?),
        Scalar::Float | Scalar::Double => chunk.double(parse_number(text, spelling, number::parse_real)?),
        Scalar::DateTime => chunk.long(date::parse(trim(text))?.get(spelling.dates)?),
        Scalar::Bool => {
            let digit = || ["0", "1"].iter().position(|digit| *digit == trim(text)).map(|value| value == 1);
            chunk.int(parse_bool(trim(text)).or_else(digit)?.into());
        }
        Scalar::Char => {
            let mut units = text.encode_utf16();
            chunk.int(units.next().filter(|_| units.next().is_none())?.into());
        }
    }
    Some(())
}

#[inline]
fn parse_number<T>(text: &str, spelling: Spelling, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = trim(text);
    let respelt = |decimal| parse(number::to_plain(text, decimal, &mut [0; 64])?);
    match spelling.decimal {
        Some(',') => respelt(','),
        Some(decimal) => parse(text).or_else(|| respelt(decimal)),
        None => parse(text).or_else(|| if text.contains(',') { None } else { respelt('.') }),
    }
}

/// `None` if the text is not such a value; the chunk may then hold part of one.
#[inline]
pub fn put_text(chunk: &mut Chunk, shapes: &ShapeTable, shape: ShapeId, text: &str, spelling: Spelling) -> Option<()> {
    match &shapes[shape] {
        Shape::Scalar(scalar) => put_scalar(chunk, *scalar, text, spelling),
        _ => put_compound(chunk, shapes, shape, text, spelling),
    }
}

fn put_compound(chunk: &mut Chunk, shapes: &ShapeTable, shape: ShapeId, text: &str, spelling: Spelling) -> Option<()> {
    match &shapes[shape] {
        Shape::Unused => {}
        Shape::Maybe(_) if trim(text).is_empty() => chunk.int(0),
        Shape::Maybe(inner) => {
            chunk.int(1);
            put_text(chunk, shapes, *inner, text, spelling)?;
        }
        Shape::Enum(definition) => {
            let (text, members) = (trim(text), || definition.members.iter());
            let loosely =
                |(name, value): &&(String, i32)| name.eq_ignore_ascii_case(text) || text.parse() == Ok(*value);
            chunk.int(members().find(|(name, _)| name == text).or_else(|| members().find(loosely))?.1);
        }
        Shape::Either(alternatives) => {
            let start = chunk.values.len();
            narrowest_first(shapes, alternatives).into_iter().find_map(|(tag, alternative)| {
                chunk.values.truncate(start);
                chunk.int(tag as i32);
                put_text(chunk, shapes, alternative, text, spelling)
            })?;
        }
        Shape::Sequence(element) if is_textual(shapes, *element) => {
            chunk.int(text.split_whitespace().count() as i32);
            text.split_whitespace().try_for_each(|word| put_text(chunk, shapes, *element, word, spelling))?;
        }
        Shape::Class(class) if !class.is_abstract && is_textual(shapes, class.content) => {
            chunk.int(1);
            put_text(chunk, shapes, class.content, text, spelling)?;
        }
        _ => return None,
    }
    Some(())
}

/// The alternatives and their tags, in the order to try them: `7` is an `int` before it is a `double` or a `string`.
pub fn narrowest_first(shapes: &ShapeTable, alternatives: &[ShapeId]) -> Vec<(usize, ShapeId)> {
    use Scalar::*;
    let mut tagged: Vec<_> = alternatives.iter().copied().enumerate().collect();
    tagged.sort_by_key(|&(_, shape)| match shapes[shape] {
        Shape::Scalar(scalar) => {
            [Int, Long, Double, Float, Bool, DateTime, Char, String].iter().position(|s| *s == scalar)
        }
        _ => Some(5),
    });
    tagged
}

/// Fills in the message for text that [`put_text`] refused. `place` says where it stands, as "in column `n`" does.
#[cold]
pub fn mismatch(at: DataError, shapes: &ShapeTable, shape: ShapeId, text: &str, place: &str) -> Box<DataError> {
    let (shape, is_optional) = if let Shape::Maybe(inner) = shapes[shape] { (inner, true) } else { (shape, false) };
    let (expected, text) = (type_name(shapes, shape), trim(text));
    let found = if text.is_empty() { "nothing".to_owned() } else { quoted(text) };
    let is_number = |mark| number::to_plain(text, mark, &mut [0; 64]).is_some_and(|plain| plain.parse::<f64>().is_ok());
    let hint = match &shapes[shape] {
        _ if text.is_empty() && !is_optional => Some(format!("declare it as `maybe<{expected}>` if it can be empty")),
        Shape::Scalar(Scalar::DateTime) if date::parse(text).is_some() => Some(
            r#"the date is ambiguous: pass `dates: "dmy"` if the day comes first, or `dates: "mdy"` if the month does"#
                .to_owned(),
        ),
        Shape::Scalar(Scalar::Int) if text.parse::<i64>().is_ok() => Some("it needs a `long`".to_owned()),
        Shape::Scalar(Scalar::Int | Scalar::Long) if text.parse::<f64>().is_ok() => None,
        Shape::Scalar(Scalar::Int | Scalar::Long | Scalar::Float | Scalar::Double)
            if is_number('.') || is_number(',') =>
        {
            Some(r#"pass `decimal: ","` or `decimal: "."` to name the decimal mark"#.to_owned())
        }
        Shape::Enum(definition) => {
            let names: Vec<_> = definition.members.iter().map(|(name, _)| name.as_str()).collect();
            Some(format!("its members are {}", names.join(", ")))
        }
        _ => None,
    };
    Box::new(DataError { message: format!("expected {expected} {place}, but found {found}"), hint, ..at })
}
