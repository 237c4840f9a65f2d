//! Where the usual strings, numbers and nested values end, found without a branch for each byte.

use crate::scan::Block;

/// The bytes before the first quote, backslash or control character.
#[inline(always)]
pub fn plain_text(bytes: &[u8]) -> usize {
    let mut length = 0;
    while length < bytes.len() {
        let block = Block::<1>::new(&bytes[length..]);
        let found = block.any_of(*b"\"\\") | block.within(0, b' ' - 1);
        if found != 0 {
            return length + found.trailing_zeros() as usize;
        }
        length += Block::<1>::LENGTH;
    }
    bytes.len()
}

/// The length of a short number with no exponent, and whether it is whole. `None` leaves the text to the full lexer.
#[inline(always)]
pub fn plain_number(bytes: &[u8]) -> Option<(usize, bool)> {
    let start: &[u8; 16] = bytes.first_chunk()?;
    let digits = Block::<1>::new(start).within(b'0', b'9');
    let end_of_digits = |from: usize| Some(from + (digits >> from).trailing_ones() as usize).filter(|&end| end > from);
    let sign = usize::from(start[0] == b'-');
    let whole = end_of_digits(sign).filter(|&end| start[sign] != b'0' || end == sign + 1)?;
    let end = if *start.get(whole)? == b'.' { end_of_digits(whole + 1)? } else { whole };
    (!matches!(start.get(end)?, b'e' | b'E' | b'.')).then_some((end, end == whole))
}

/// The length of the well-formed array or object that starts `bytes`, by counting the brackets outside strings.
pub fn nested_value(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut ends_in_string, mut ends_in_escape) = (0usize, false, false);
    for start in (0..bytes.len()).step_by(Block::<4>::LENGTH) {
        let block = Block::<4>::new(&bytes[start..]);
        let quotes = block.any_of(*b"\"") & !escaped(block.any_of(*b"\\"), &mut ends_in_escape);
        let in_strings = odd_so_far(quotes) ^ if ends_in_string { u64::MAX } else { 0 };
        ends_in_string = in_strings >> 63 == 1;
        let opening = block.any_of(*b"[{");
        let mut brackets = (opening | block.any_of(*b"]}")) & !in_strings;
        while brackets != 0 {
            let at = brackets.trailing_zeros();
            brackets &= brackets - 1;
            depth = depth + 2 * (opening >> at & 1) as usize - 1;
            if depth == 0 {
                return Some(start + at as usize + 1);
            }
        }
    }
    None
}

/// The bytes that a backslash escapes. `carry` is whether the block before ended with such a backslash.
#[inline(always)]
fn escaped(mut backslashes: u64, carry: &mut bool) -> u64 {
    let mut escaped = u64::from(std::mem::take(carry));
    backslashes &= !escaped;
    while backslashes != 0 {
        let first = backslashes & backslashes.wrapping_neg();
        *carry = first >> 63 == 1;
        escaped |= first << 1;
        backslashes &= !(first | first << 1);
    }
    escaped
}

/// Sets each bit where an odd number of bits is set, up to and including it.
#[inline(always)]
fn odd_so_far(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(bits, |bits, distance| bits ^ bits << distance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_escapes_in_strings_do_not_count_at_any_offset() {
        for padding in 0..140 {
            for text in [r#"]\"]"#, r#"\\"#, r#"\\\"}\\\\"#, "{["] {
                let value = format!(r#"[{{"{}{text}": [1, "{text}"]}}]"#, "x".repeat(padding));
                assert_eq!(nested_value(format!("{value}, []]").as_bytes()), Some(value.len()), "{value}");
                assert_eq!(nested_value(&value.as_bytes()[..value.len() - 1]), None, "{value}");
            }
        }
    }

    #[test]
    fn only_plain_numbers_are_taken() {
        let take = |text: &str| plain_number(format!("{text},{:16}", "").as_bytes());
        assert_eq!(["0", "-0", "120", "-3.25"].map(take), [(1, true), (2, true), (3, true), (5, false)].map(Some));
        for text in ["-", "01", "1.", "1.e3", "1e3", "2.5E1", "1.2.3", "1234567890123456", "12345678901234.5"] {
            assert_eq!(take(text), None, "{text}");
        }
    }
}
