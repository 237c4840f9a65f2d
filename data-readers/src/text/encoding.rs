//! Finding out how a file encodes its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::input::{Input, Result, quoted};

pub const OPTION_HINT: &str =
    r#"name its encoding, as in `encoding: "windows-1250"`, `"windows-1251"` or `"shift_jis"`, or save it as UTF-8"#;

#[derive(Clone, Copy, PartialEq)]
enum Unicode {
    Utf8,
    Utf16 { big_endian: bool },
}

/// The encoding that the first bytes show, and the length of the byte-order mark.
fn unicode_form(head: &[u8]) -> Option<(Unicode, usize)> {
    let zeros = |parity| head.iter().take(512).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let many = (head.len().min(512) / 8).max(1);
    Some(match head {
        [0xEF, 0xBB, 0xBF, ..] => (Unicode::Utf8, 3),
        [0xFF, 0xFE, ..] => (Unicode::Utf16 { big_endian: false }, 2),
        [0xFE, 0xFF, ..] => (Unicode::Utf16 { big_endian: true }, 2),
        _ if zeros(1) >= many && zeros(0) * 4 < zeros(1) => (Unicode::Utf16 { big_endian: false }, 0),
        _ if zeros(0) >= many && zeros(1) * 4 < zeros(0) => (Unicode::Utf16 { big_endian: true }, 0),
        _ => return None,
    })
}

/// The encoding that the file or the options state, if any, and where the text starts.
pub fn stated(input: &Input) -> Result<(Option<&'static Encoding>, usize)> {
    let head = input.source.head(512).map_err(|error| input.unreadable(error))?;
    if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        return Err(input.error("the file is in UTF-32, which is not supported").hint("save it as UTF-8").into());
    }
    let by_label = |label: &str| {
        let label = label.to_ascii_lowercase().replace("latin-", "latin");
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| input.error(format!("{} is not a known encoding", quoted(&label))).hint(OPTION_HINT))
    };
    Ok(match (unicode_form(&head), &input.options.encoding) {
        (None | Some((_, 0)), Some(label)) => (Some(by_label(label)?), 0),
        (Some((Unicode::Utf8, mark)), _) => (Some(UTF_8), mark),
        (Some((Unicode::Utf16 { big_endian }, mark)), _) => (Some(if big_endian { UTF_16BE } else { UTF_16LE }), mark),
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        (None, None) => (declared_in_xml(&head).map(by_label).transpose()?.map(Encoding::output_encoding), 0),
    })
}

fn declared_in_xml(head: &[u8]) -> Option<&str> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// Western text has an accent here and there; other scripts have whole words of high bytes.
pub fn looks_western(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).map(<[u8]>::len);
    runs().filter(|&length| length >= 4).sum::<usize>() * 2 <= runs().sum()
}

/// Decodes a whole text file, such as a program: byte-order marks, UTF-16, UTF-8, else Windows-1252.
///
/// It leaves `encoding_rs` and its tables out, so that a page can call it without downloading them.
pub fn decode_text(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let windows_1252 = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|index| FROM_0X80.chars().nth(index.into())).unwrap_or(byte.into())
    };
    match unicode_form(bytes) {
        Some((Unicode::Utf8, mark)) => String::from_utf8_lossy(&bytes[mark..]).into_owned(),
        Some((Unicode::Utf16 { big_endian }, mark)) => {
            let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            String::from_utf16_lossy(&bytes[mark..].as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
        }
        None => str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(windows_1252).collect(), str::to_owned),
    }
}
