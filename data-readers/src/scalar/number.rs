//! Numbers as people write them.

use std::fmt::{LowerExp, Write};

/// The narrowest type that holds a number without losing any of its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Int,
    /// A `long` that a `double` holds exactly.
    ShortLong,
    Long,
    Double,
}

/// Enough to tell any two doubles apart. Text with more holds something that a double would lose.
const DOUBLE_DIGITS: usize = 17;

#[inline]
fn count_digits(bytes: &[u8]) -> usize {
    bytes.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(bytes.len())
}

/// `None` for text that is no plain number, and for codes such as `0870`, `+4712345678` or a 25-digit id.
#[inline(always)]
pub fn width(text: &str) -> Option<Width> {
    let bytes = text.as_bytes();
    let unsigned = if matches!(bytes.first()?, b'-' | b'+') { &bytes[1..] } else { bytes };
    let (whole, rest) = unsigned.split_at(count_digits(unsigned));
    match (whole, rest) {
        ([b'0', _, ..], _) => None,
        ([b'0'], []) if bytes[0] == b'-' => Some(Width::Double),
        ([_, ..], []) if bytes[0] != b'+' => {
            if whole.len() < 10 {
                Some(Width::Int)
            } else {
                integer_width(text)
            }
        }
        (_, [b'.', rest @ ..]) => {
            let (fraction, exponent) = rest.split_at(count_digits(rest));
            let is_short = exponent.is_empty() && whole.len() + fraction.len() <= DOUBLE_DIGITS;
            (!fraction.is_empty() && (is_short || fits_double(text, whole, fraction))).then_some(Width::Double)
        }
        ([_, ..], [b'e' | b'E', ..]) => fits_double(text, whole, &[]).then_some(Width::Double),
        _ => None,
    }
}

pub fn integer_width(text: &str) -> Option<Width> {
    Some(match text.parse::<i64>().ok()? {
        value if i32::try_from(value).is_ok() => Width::Int,
        value if value.unsigned_abs() <= 1 << 53 => Width::ShortLong,
        _ => Width::Long,
    })
}

fn fits_double(text: &str, whole: &[u8], fraction: &[u8]) -> bool {
    let digits = || whole.iter().chain(fraction);
    let is_zero = |digit: &&u8| **digit == b'0';
    let padding = digits().take_while(is_zero).count() + digits().rev().take_while(is_zero).count();
    let significant = (whole.len() + fraction.len()).saturating_sub(padding);
    let Ok(value) = text.parse::<f64>() else { return false };
    // Some programs print a double with more digits than it needs, as in `1.000000000000000056e-01`.
    let is_exact = || {
        let exact = format!("{value:.*e}", significant.min(800) - 1);
        exact
            .bytes()
            .filter(u8::is_ascii_digit)
            .take(significant)
            .eq(digits().skip_while(is_zero).take(significant).copied())
    };
    significant == 0 || (value.is_normal() && (significant <= DOUBLE_DIGITS || is_exact()))
}

/// Rewrites a number with this decimal mark, and perhaps grouped thousands, as a plain one.
pub fn to_plain<'a>(text: &str, decimal: char, buffer: &'a mut [u8; 64]) -> Option<&'a str> {
    // Accounts write a negative amount as `(1.50)` or `1.50-`.
    let in_accounts = || text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).or(text.strip_suffix('-'));
    let unsigned = text.strip_prefix(['-', '−']).or_else(|| in_accounts().filter(|amount| amount.contains(decimal)));
    let sign = if unsigned.is_some() { "-" } else { "" };
    let unsigned = unsigned.unwrap_or(text);
    let (whole, fraction) = unsigned.split_once(decimal).map_or((unsigned, None), |(a, b)| (a, Some(b)));
    let other_mark = if decimal == '.' { ',' } else { '.' };
    let separator = whole.chars().find(|c| [other_mark, ' ', '\u{a0}', '\u{202f}', '\'', '’'].contains(c));
    let mut length = 0;
    let mut push = |part: &str| {
        buffer.get_mut(length..length + part.len())?.copy_from_slice(part.as_bytes());
        length += part.len();
        Some(())
    };
    push(sign)?;
    match separator {
        None => push(whole)?,
        Some(separator) => {
            for (index, group) in whole.split(separator).enumerate() {
                let fits =
                    if index == 0 { matches!(group.len(), 1..=3) && !group.starts_with('0') } else { group.len() == 3 };
                (fits && count_digits(group.as_bytes()) == group.len()).then(|| push(group))??;
            }
        }
    }
    if let Some(fraction) = fraction {
        push(".")?;
        push(fraction)?;
    }
    str::from_utf8(&buffer[..length]).ok()
}

/// Also takes a whole number with a point, such as `3.0` or `1e3`.
#[inline]
pub fn parse_integer(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| {
        let value = text.parse::<f64>().ok().filter(|_| width(text).is_some())?;
        (value.fract() == 0.0 && value.abs() < (1u64 << 53) as f64).then_some(value as i64)
    })
}

#[inline]
pub fn parse_real(text: &str) -> Option<f64> {
    short_decimal(text.as_bytes()).or_else(|| text.parse().ok())
}

/// Up to 15 digits and their power of ten are both exact as doubles, so one division rounds correctly.
#[inline]
fn short_decimal(bytes: &[u8]) -> Option<f64> {
    const POWERS: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let unsigned = bytes.strip_prefix(b"-").unwrap_or(bytes);
    if unsigned.len() > POWERS.len() || !unsigned.last()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut decimals) = (0i64, 0);
    for (index, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if decimals == 0 => decimals = unsigned.len() - index - 1,
            _ => return None,
        }
    }
    let size = digits as f64 / POWERS[decimals];
    Some(if unsigned.len() < bytes.len() { -size } else { size })
}

/// The shortest text that reads back the same, as C# prints it.
pub fn write_real<T: Into<f64> + LowerExp + std::fmt::Display + Copy>(out: &mut String, value: T) {
    let size = value.into().abs();
    let _ = if size.is_infinite() {
        out.write_str(if value.into() < 0.0 { "-Infinity" } else { "Infinity" })
    } else if size == 0.0 || size.is_nan() || (0.999_999_9e-4..1e15).contains(&size) {
        write!(out, "{value}")
    } else {
        let text = format!("{value:e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        write!(out, "{digits}E{:+03}", exponent.parse::<i32>().unwrap_or(0))
    };
}
