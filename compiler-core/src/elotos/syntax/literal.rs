//! The values of number, character and string tokens.

use super::ast::Literal;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

type Decoded = Result<Literal, Box<Diagnostic>>;

fn bad(span: Span, message: impl Into<String>, hint: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error("bad-literal", span, message).hint(hint))
}

pub fn number(text: &str, is_negative: bool, span: Span) -> Decoded {
    let sign = if is_negative { -1 } else { 1 };
    let (digits, radix) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16),
        Some("0b" | "0B") => (&text[2..], 2),
        _ => (text, 10),
    };
    if let Ok(value) = i128::from_str_radix(digits, radix) {
        return Ok(Literal::Numeral(value * sign));
    }
    match text.parse::<f64>() {
        // Adding zero turns `-0.0` into `0.0`, so that equal constants have equal bits.
        Ok(value) if value.is_finite() && text.contains(['.', 'e', 'E']) => {
            Ok(Literal::Real(value * sign as f64 + 0.0))
        }
        Ok(_) => {
            Err(bad(span, "this number is too large", "`nat` and `int` have 64 bits, and `real` ends near 1.8e308"))
        }
        Err(_) => {
            Err(bad(span, format!("`{text}` is not a number"), "numbers look like `42`, `0xFF`, `0b101` or `1.5e3`"))
        }
    }
}

pub fn string(text: &str, span: Span) -> Decoded {
    Ok(Literal::String(unescape(text, span)?.into()))
}

pub fn character(text: &str, span: Span) -> Decoded {
    match unescape(text, span)?[..] {
        [unit] => Ok(Literal::Char(unit)),
        _ => Err(bad(span, "a `char` is exactly one UTF-16 code unit", "write a string between double quotes")),
    }
}

fn unescape(quoted: &str, span: Span) -> Result<Vec<u16>, Box<Diagnostic>> {
    let mut units = Vec::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let code =
            || escape.get(1..5).filter(|hex| !hex.starts_with('+')).and_then(|hex| u16::from_str_radix(hex, 16).ok());
        let decoded = match escape.bytes().next() {
            Some(b'n') => Some((10, 1)),
            Some(b'r') => Some((13, 1)),
            Some(b't') => Some((9, 1)),
            Some(b'0') => Some((0, 1)),
            Some(itself @ (b'\\' | b'"' | b'\'')) => Some((itself.into(), 1)),
            Some(b'u') => code().map(|unit| (unit, 5)),
            _ => None,
        };
        let hint = r#"the escapes are \n \r \t \0 \\ \" \' and \u with four hexadecimal digits"#;
        let (unit, length) = decoded.ok_or_else(|| bad(span, "this literal has an unknown escape", hint))?;
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(units)
}
