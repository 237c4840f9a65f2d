//! Letter case and character classes, as C#'s invariant culture has them.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// Maps each code point to one, so that the text keeps its length: `ß` stays `ß`.
pub fn change_case<Mapped: ExactSizeIterator<Item = char>>(
    units: impl Iterator<Item = u16>,
    map: fn(char) -> Mapped,
) -> Vec<u16> {
    let mut changed = Vec::with_capacity(units.size_hint().0);
    for decoded in char::decode_utf16(units) {
        match decoded {
            Ok(original) => {
                let mut mapped = map(original);
                let single = if mapped.len() == 1 { mapped.next() } else { None };
                changed.extend(&*single.unwrap_or(original).encode_utf16(&mut [0; 2]));
            }
            Err(half) => changed.push(half.unpaired_surrogate()),
        }
    }
    changed
}

/// The bits of [`HostCall::Classify`](compiler_core::ir::HostCall::Classify).
pub fn classify(unit: u16) -> i32 {
    let Some(c) = char::from_u32(unit.into()) else { return 0 };
    let (category, group) = (c.general_category(), c.general_category_group());
    let classes = [
        group == GeneralCategoryGroup::Letter,
        category == GeneralCategory::DecimalNumber,
        c.is_whitespace(),
        category == GeneralCategory::UppercaseLetter,
        category == GeneralCategory::LowercaseLetter,
        group == GeneralCategoryGroup::Punctuation,
    ];
    classes.into_iter().rev().fold(0, |bits, holds| bits << 1 | i32::from(holds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_keeps_the_length_and_lone_surrogates() {
        let upper = change_case("straße é𐐨".encode_utf16().chain([0xD800]), char::to_uppercase);
        assert_eq!(upper, "STRAßE É𐐀".encode_utf16().chain([0xD800]).collect::<Vec<_>>());
    }

    #[test]
    fn classes() {
        let classes = ['É', 'z', '٣', '\u{A0}', '¿', '+', '²'].map(|c| classify(c as u16));
        assert_eq!(classes, [1 | 8, 1 | 16, 2, 4, 32, 0, 0]);
    }
}
