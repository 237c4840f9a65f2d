//! Base64url, read with patience for what mail and chat programs do to it.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

const ENGINE: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

pub fn encode(bytes: &[u8]) -> String {
    ENGINE.encode(bytes)
}

pub fn decode(text: &str) -> Result<Vec<u8>, base64::DecodeError> {
    ENGINE.decode(text.replace('+', "-").replace('/', "_"))
}

/// Decodes up to the first character that cannot belong, looking through line wraps and percent-escapes.
pub fn decode_prefix(text: &str) -> Vec<u8> {
    let mut digits = String::with_capacity(text.len());
    let mut rest = text.as_bytes();
    while let Some((byte, after)) = next_unescaped(rest) {
        rest = after;
        if byte.is_ascii_alphanumeric() || b"-_+/".contains(&byte) {
            digits.push(byte.into());
        } else if !byte.is_ascii_whitespace() {
            break;
        }
    }
    // One digit alone holds less than a byte.
    if digits.len() % 4 == 1 {
        digits.pop();
    }
    decode(&digits).unwrap_or_default()
}

fn next_unescaped(text: &[u8]) -> Option<(u8, &[u8])> {
    let hex = |digit: u8| char::from(digit).to_digit(16);
    match *text {
        [b'%', high, low, ref rest @ ..] => Some(((hex(high)? * 16 + hex(low)?) as u8, rest)),
        [byte, ref rest @ ..] => Some((byte, rest)),
        [] => None,
    }
}
