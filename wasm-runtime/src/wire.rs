//! The byte layout of host calls, as [`HostCall`](compiler_core::ir::HostCall) describes it.

use crate::Failure;

/// The values that a program sent, read from the front.
pub struct Request<'a>(pub &'a [u8]);

impl<'a> Request<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], Failure> {
        self.0.split_off(..count).ok_or_else(|| Failure::internal("a request to the host was cut short"))
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Failure> {
        let bytes = self.bytes(N)?;
        Ok(std::array::from_fn(|i| bytes[i]))
    }

    pub fn char(&mut self) -> Result<u16, Failure> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn int(&mut self) -> Result<i32, Failure> {
        self.array().map(i32::from_le_bytes)
    }

    pub fn long(&mut self) -> Result<i64, Failure> {
        self.array().map(i64::from_le_bytes)
    }

    pub fn float(&mut self) -> Result<f32, Failure> {
        self.array().map(f32::from_le_bytes)
    }

    pub fn double(&mut self) -> Result<f64, Failure> {
        self.array().map(f64::from_le_bytes)
    }

    /// The code units of a string. Null has none.
    pub fn units(&mut self) -> Result<impl Iterator<Item = u16> + use<'a>, Failure> {
        let count = usize::try_from(self.int()?).unwrap_or(0);
        Ok(self.bytes(count * 2)?.as_chunks().0.iter().copied().map(u16::from_le_bytes))
    }

    /// Null reads as empty, and half a surrogate pair as U+FFFD.
    pub fn text(&mut self) -> Result<String, Failure> {
        Ok(char::decode_utf16(self.units()?).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    }
}

/// The values that the host sends back.
pub struct Reply<'a>(pub &'a mut Vec<u8>);

impl Reply<'_> {
    pub fn bool(&mut self, value: bool) {
        self.0.push(value.into());
    }

    pub fn int(&mut self, value: i32) {
        self.0.extend(value.to_le_bytes());
    }

    pub fn long(&mut self, value: i64) {
        self.0.extend(value.to_le_bytes());
    }

    pub fn double(&mut self, value: f64) {
        self.0.extend(value.to_le_bytes());
    }

    pub fn units(&mut self, units: impl IntoIterator<Item = u16>) {
        let start = self.0.len();
        self.int(0);
        self.0.extend(units.into_iter().flat_map(u16::to_le_bytes));
        let count = (self.0.len() - start - 4) as i32 / 2;
        self.0[start..start + 4].copy_from_slice(&count.to_le_bytes());
    }

    pub fn text(&mut self, text: Option<&str>) {
        match text {
            Some(text) => self.units(text.encode_utf16()),
            None => self.int(-1),
        }
    }
}
