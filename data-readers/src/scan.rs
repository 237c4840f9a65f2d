//! Finding bytes sixteen at a time, with SIMD.

use wide::u8x16;

/// Starts no character in UTF-8, and no reader looks for it.
const PADDING: u8 = 0x80;

/// Up to four vectors of text. Each question gives one bit for each byte, with the first byte lowest.
#[derive(Clone, Copy)]
pub struct Block<const VECTORS: usize>([u8x16; VECTORS]);

impl<const VECTORS: usize> Block<VECTORS> {
    pub const LENGTH: usize = 16 * VECTORS;

    /// The start of `bytes`, which may be shorter than a block.
    #[inline(always)]
    pub fn new(bytes: &[u8]) -> Self {
        match bytes.as_chunks().0.first_chunk::<VECTORS>() {
            Some(whole) => Self(std::array::from_fn(|index| u8x16::from_array(whole[index]))),
            None => Self::padded(bytes),
        }
    }

    #[cold]
    fn padded(bytes: &[u8]) -> Self {
        let mut vectors = [[PADDING; 16]; VECTORS];
        vectors.as_flattened_mut()[..bytes.len()].copy_from_slice(bytes);
        Self(vectors.map(u8x16::from_array))
    }

    #[inline(always)]
    fn mask(self, test: impl Fn(u8x16) -> u8x16) -> u64 {
        (0..VECTORS).fold(0, |mask, index| mask | u64::from(test(self.0[index]).to_bitmask()) << (16 * index))
    }

    #[inline(always)]
    pub fn any_of<const N: usize>(self, wanted: [u8; N]) -> u64 {
        self.mask(|bytes| wanted.iter().fold(u8x16::splat(0), |found, &one| found | bytes.simd_eq(u8x16::splat(one))))
    }

    #[inline(always)]
    pub fn within(self, first: u8, last: u8) -> u64 {
        self.mask(|bytes| (bytes - u8x16::splat(first)).simd_le(u8x16::splat(last - first)))
    }
}

pub fn is_ascii(bytes: &[u8]) -> bool {
    let (vectors, rest) = bytes.as_chunks();
    let all = vectors.iter().fold(u8x16::splat(0), |all, &vector| all | u8x16::from_array(vector));
    all.to_bitmask() == 0 && rest.is_ascii()
}
