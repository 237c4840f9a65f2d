//! Source files as editors save them: in any usual encoding, and with any line ends.

use std::collections::HashMap;

pub struct SourceText {
    /// With `\n` for every line end, so that multi-line literals mean the same however the file was saved.
    pub text: String,
    encoding: Encoding,
    byte_order_mark: bool,
    line_end: &'static str,
}

enum Encoding {
    Utf8,
    Utf16(fn(u16) -> [u8; 2]),
    /// A legacy code page, as far as this file shows it.
    SingleByte(HashMap<char, u8>),
}

impl SourceText {
    /// `None` for a file that is not text.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let decoded = data_readers::decode_text(bytes);
        let encoding = match bytes {
            [0xFF, 0xFE, ..] | [_, 0, ..] => Encoding::Utf16(u16::to_le_bytes),
            [0xFE, 0xFF, ..] | [0, _, ..] => Encoding::Utf16(u16::to_be_bytes),
            _ if str::from_utf8(bytes).is_ok() => Encoding::Utf8,
            _ => Encoding::SingleByte(decoded.chars().zip(bytes.iter().copied()).collect()),
        };
        (!decoded.contains('\0')).then(|| Self {
            // DOS editors end a file with Ctrl+Z.
            text: decoded.trim_end_matches('\u{1A}').replace("\r\n", "\n").replace('\r', "\n"),
            encoding,
            byte_order_mark: matches!(bytes, [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]),
            line_end: ["\r\n", "\n", "\r"].into_iter().find(|end| decoded.contains(end)).unwrap_or("\n"),
        })
    }

    /// A new layout of the same text, saved as the old one was. `None` if saving would change any character.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let saved = format!("{mark}{}", text.replace('\n', self.line_end));
        let bytes = match &self.encoding {
            Encoding::Utf8 => saved.into_bytes(),
            Encoding::Utf16(bytes_of) => saved.encode_utf16().flat_map(bytes_of).collect(),
            Encoding::SingleByte(page) => {
                saved.chars().map(|c| page.get(&c).copied().or(c.try_into().ok())).collect::<Option<_>>()?
            }
        };
        (Self::decode(&bytes)?.text == text).then_some(bytes)
    }
}
