//! Plain numbers of up to eight characters, which most are, read as one word with no branch for each digit.

use compiler_core::shape::{Scalar, Shape, ShapeId, ShapeTable, Spelling};

use crate::chunk::Chunk;

const POWERS: [f64; 8] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

const fn every(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Digits, perhaps after a minus and with a point among them. It is no code, such as `007`, and it is not `-0`.
#[derive(Clone, Copy)]
pub struct Short {
    /// One in each byte, with the last digit highest.
    digits: u64,
    decimals: usize,
    is_negative: bool,
}

impl Short {
    /// The first `length` bytes of `text`, which must go on for eight bytes at least.
    #[inline(always)]
    pub fn new(text: &[u8], length: usize) -> Option<Self> {
        let word = u64::from_le_bytes(*text.first_chunk().filter(|_| length <= 8)?);
        let is_negative = word as u8 == b'-';
        let length = length.checked_sub(usize::from(is_negative)).filter(|&length| length > 0)?;
        let word = (word >> (8 * usize::from(is_negative))) ^ every(b'0');
        let word = word & (u64::MAX >> (64 - 8 * length));
        let others = (((word & every(0x7F)) + every(0x7F - 9)) | word) & every(0x80);

        let point = (others.trailing_zeros() / 8) as usize;
        let (whole, has_point) = (point.min(length), others != 0);
        let is_point = (word >> (8 * (point % 8))) as u8 == b'.' ^ b'0';
        let is_well_placed = is_point & (point > 0) & (point + 1 < length) & (others & others.wrapping_sub(1) == 0);
        let starts_with_zero = word as u8 == 0;
        if (has_point & !is_well_placed) | (starts_with_zero & ((whole > 1) | (is_negative & !has_point))) {
            return None;
        }
        let before = (others >> 7).wrapping_sub(1);
        let count = length - usize::from(has_point);
        let digits = ((word & before) | (word >> 8 & !before)) << (64 - 8 * count);
        Some(Self { digits, decimals: count - whole, is_negative })
    }

    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.decimals == 0
    }

    /// Without the sign or the point. Each step joins neighbouring groups of digits.
    #[inline(always)]
    fn magnitude(self) -> i32 {
        let pairs = (self.digits.wrapping_mul(10) + (self.digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        (fours.wrapping_mul(10_000) + (fours >> 32)) as i32
    }

    /// False, with nothing written, where the text must be read in full.
    #[inline(always)]
    pub fn put(self, chunk: &mut Chunk, shapes: &ShapeTable, shape: ShapeId, spelling: Spelling) -> bool {
        let (shape, is_optional) = if let Shape::Maybe(inner) = shapes[shape] { (inner, true) } else { (shape, false) };
        let scalar = match shapes[shape] {
            Shape::Scalar(scalar @ (Scalar::Int | Scalar::Long)) if self.is_whole() => scalar,
            Shape::Scalar(Scalar::Double) if spelling.decimal != Some(',') => Scalar::Double,
            _ => return false,
        };
        if is_optional {
            chunk.int(1);
        }
        let sign = if self.is_negative { -1 } else { 1 };
        match scalar {
            Scalar::Int => chunk.int(sign * self.magnitude()),
            Scalar::Long => chunk.long((sign * self.magnitude()).into()),
            _ => chunk.double(f64::from(sign) * f64::from(self.magnitude()) / POWERS[self.decimals]),
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::number::{self, Width};

    #[test]
    fn it_takes_what_the_full_reader_takes_and_gives_the_same() {
        let mut texts = vec![String::new()];
        for _ in 0..6 {
            texts = texts
                .iter()
                .flat_map(|text| ["", "0", "9", ".", "-", ":", "é"].map(|end| format!("{text}{end}")))
                .collect();
        }
        texts.extend(["12345678", "-1234567", "123456.7", "1.234567", "-12.3456", "123456789"].map(String::from));
        for text in texts {
            let short = Short::new(format!("{text},12345678").as_bytes(), text.len());
            let starts_with_point = text.trim_start_matches('-').starts_with('.');
            let width = number::width(&text).filter(|_| text.len() <= 8 && text != "-0" && !starts_with_point);
            assert_eq!(short.map(|short| if short.is_whole() { Width::Int } else { Width::Double }), width, "{text}");
            if let Some(short) = short {
                let size = f64::from(short.magnitude()) / POWERS[short.decimals];
                assert_eq!(Ok(if short.is_negative { -size } else { size }), text.parse(), "{text}");
            }
        }
    }
}
