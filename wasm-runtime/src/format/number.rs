//! The standard numeric formats: one letter and an optional precision, such as `F2`.

use super::custom_number::format_custom;
use super::decimal::Decimal;

/// Larger precisions are refused, so that a format cannot ask for gigabytes.
const MAX_PRECISION: i32 = 999;

#[derive(Clone, Copy)]
pub enum Number {
    Integer { value: i64, bits: u32 },
    Float(f32),
    Double(f64),
}

/// `None` when the format is not one for this kind of number.
pub fn format_number(number: Number, format: &str) -> Option<String> {
    if let Some(name) = number.name_if_not_finite() {
        return Some(name.to_owned());
    }
    let mut characters = format.chars();
    let letter = characters.next().unwrap_or('G');
    let rest = characters.as_str();
    if !letter.is_ascii_alphabetic() || !rest.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_integer = matches!(number, Number::Integer { .. });
        return Some(format_custom(number.exact(0).rounded(number.trusted_digits()), !is_integer, format));
    }
    let precision = match rest {
        "" => None,
        digits => Some(digits.parse().ok().filter(|&precision| precision <= MAX_PRECISION)?),
    };
    match (letter.to_ascii_uppercase(), number) {
        ('D' | 'X' | 'B', Number::Integer { value, bits }) => Some(whole(value, bits, letter, precision.unwrap_or(0))),
        ('C' | 'F' | 'N' | 'P', _) => Some(fixed(number, letter.to_ascii_uppercase(), precision.unwrap_or(2))),
        ('E', _) => Some(scientific(number, letter, precision.unwrap_or(6))),
        ('G', _) => Some(general(number, if letter == 'g' { 'e' } else { 'E' }, precision.filter(|&p| p > 0))),
        ('R', _) => Some(general(number, 'E', None)),
        _ => None,
    }
}

impl Number {
    fn name_if_not_finite(self) -> Option<&'static str> {
        match self {
            Self::Float(value) => Self::Double(value.into()).name_if_not_finite(),
            Self::Double(value) if value.is_nan() => Some("NaN"),
            Self::Double(f64::INFINITY) => Some("Infinity"),
            Self::Double(f64::NEG_INFINITY) => Some("-Infinity"),
            _ => None,
        }
    }

    /// How many digits the type always keeps.
    fn trusted_digits(self) -> i32 {
        match self {
            Self::Integer { .. } => 19,
            Self::Float(_) => 7,
            Self::Double(_) => 15,
        }
    }

    fn shortest(self) -> Decimal {
        match self {
            Self::Integer { value, .. } => Decimal::shortest(value),
            Self::Float(value) => Decimal::shortest(value),
            Self::Double(value) => Decimal::shortest(value),
        }
    }

    fn exact(self, decimals: i32) -> Decimal {
        match self {
            Self::Integer { value, .. } => Decimal::shortest(value),
            Self::Float(value) => Decimal::exact(value.into(), decimals as usize),
            Self::Double(value) => Decimal::exact(value, decimals as usize),
        }
    }
}

fn sign(negative: bool) -> &'static str {
    if negative { "-" } else { "" }
}

fn whole(value: i64, bits: u32, letter: char, width: i32) -> String {
    let width = width as usize;
    let pattern = value as u64 & u64::MAX >> (64 - bits.clamp(1, 64));
    match letter {
        'X' => format!("{pattern:0width$X}"),
        'x' => format!("{pattern:0width$x}"),
        'B' | 'b' => format!("{pattern:0width$b}"),
        _ => format!("{}{:0width$}", sign(value < 0), value.unsigned_abs()),
    }
}

fn fixed(number: Number, letter: char, places: i32) -> String {
    let scale = if letter == 'P' { 2 } else { 0 };
    let decimal = number.exact(places + scale).shifted(scale).rounded_to_places(places);
    let (sign, magnitude) = (sign(decimal.negative), decimal.fixed(places, letter != 'F'));
    match letter {
        'C' if decimal.negative => format!("(¤{magnitude})"),
        'C' => format!("¤{magnitude}"),
        'P' => format!("{sign}{magnitude} %"),
        _ => format!("{sign}{magnitude}"),
    }
}

fn scientific(number: Number, letter: char, places: i32) -> String {
    with_exponent(number.exact(places).rounded(places + 1), places, letter, 3)
}

fn with_exponent(decimal: Decimal, places: i32, letter: char, exponent_digits: usize) -> String {
    let (sign, exponent) = (sign(decimal.negative), decimal.exponent());
    let mantissa = decimal.shifted(-exponent).fixed(places, false);
    format!("{sign}{mantissa}{letter}{exponent:+0width$}", width = exponent_digits + 1)
}

fn general(number: Number, exponent_letter: char, precision: Option<i32>) -> String {
    let decimal = precision.map_or_else(|| number.shortest(), |precision| number.exact(precision).rounded(precision));
    let count = decimal.digits.len() as i32;
    let widest = precision.unwrap_or(count.max(number.trusted_digits()));
    if (-3..=widest).contains(&decimal.point) {
        format!("{}{}", sign(decimal.negative), decimal.fixed(decimal.places(), false))
    } else {
        with_exponent(decimal, count - 1, exponent_letter, 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles() {
        for (value, format, expected) in [
            (0.1 + 0.2, "", "0.30000000000000004"),
            (3.0, "", "3"),
            (-0.0, "", "-0"),
            (1e14, "", "100000000000000"),
            (1e15, "", "1E+15"),
            (1234567890123456.0, "", "1234567890123456"),
            (0.0001, "", "0.0001"),
            (0.00001, "", "1E-05"),
            (f64::MAX, "R", "1.7976931348623157E+308"),
            (f64::NEG_INFINITY, "F2", "-Infinity"),
            (2.5, "F0", "3"),
            (0.125, "F2", "0.13"),
            (2.675, "F2", "2.67"),
            (0.004, "F", "0.00"),
            (0.0005, "F2", "0.00"),
            (999.996, "N2", "1,000.00"),
            (-1234.5, "C", "(¤1,234.50)"),
            (0.1256, "P1", "12.6 %"),
            (12345.678, "E2", "1.23E+004"),
            (0.0, "e1", "0.0e+000"),
            (12345.678, "G3", "1.23E+04"),
            (0.1, "G17", "0.10000000000000001"),
            (2.675, "0.00", "2.68"),
            (0.5, "#.##", ".5"),
            (0.0, "#", ""),
            (3.0, "0.##", "3"),
            (1234567.891, "#,##0.0", "1,234,567.9"),
            (1234567.0, "0,,.0 'M'", "1.2 M"),
            (0.256, "0.0%", "25.6%"),
            (86000.0, "0.###E+00", "8.6E+04"),
            (0.00123, "00.0e0", "12.3e-4"),
            (-5.0, "0;(0);nil", "(5)"),
            (0.01, "0;(0);nil", "nil"),
            (-5.0, "$0.00", "-$5.00"),
            (12.5, ".00", "12.50"),
        ] {
            assert_eq!(format_number(Number::Double(value), format).as_deref(), Some(expected), "{value} as {format}");
        }
        assert_eq!(format_number(Number::Double(1.0), "D"), None);
        assert_eq!(format_number(Number::Float(0.1), "").as_deref(), Some("0.1"));
    }

    #[test]
    fn integers() {
        let int = |value, format| format_number(Number::Integer { value, bits: 32 }, format);
        for (value, format, expected) in [
            (0, "", "0"),
            (1200, "", "1200"),
            (i64::MIN, "", "-9223372036854775808"),
            (-42, "D5", "-00042"),
            (-1, "X", "FFFFFFFF"),
            (255, "x4", "00ff"),
            (5, "B8", "00000101"),
            (1234567, "N0", "1,234,567"),
            (7, "000", "007"),
            (5551234567, "(###) ###-####", "(555) 123-4567"),
            (42, "\\#0", "#42"),
        ] {
            assert_eq!(int(value, format).as_deref(), Some(expected), "{value} as {format}");
        }
        assert_eq!(int(1, "Q"), None);
        assert_eq!(int(1, "D1000000000"), None);
    }
}
