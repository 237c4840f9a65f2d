//! A number as decimal digits, which every numeric format starts from.

use std::fmt::LowerExp;

/// `0.digits × 10^point`. The digits are ASCII, and neither start nor end with a zero; zero has none.
#[derive(Clone)]
pub struct Decimal {
    pub negative: bool,
    pub digits: Vec<u8>,
    pub point: i32,
}

impl Decimal {
    /// The fewest digits that read back as the same value.
    pub fn shortest(value: impl LowerExp) -> Self {
        Self::from_scientific(&format!("{value:e}"))
    }

    /// Enough of the exact expansion to round correctly to `decimals` places, or to as many significant digits.
    pub fn exact(value: f64, decimals: usize) -> Self {
        // No double comes this many digits close to a tie without being one.
        const GUARD: usize = 30;
        let whole = libm::log10(value.abs()).max(0.0) as usize;
        Self::from_scientific(&format!("{value:.*e}", whole + decimals + GUARD))
    }

    fn from_scientific(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let mut decimal = Self {
            negative: mantissa.starts_with('-'),
            digits: mantissa.bytes().filter(u8::is_ascii_digit).collect(),
            point: exponent.parse().unwrap_or(0) + 1,
        };
        decimal.trim();
        decimal
    }

    fn trim(&mut self) {
        while self.digits.pop_if(|digit| *digit == b'0').is_some() {}
        if self.is_zero() {
            self.point = 0;
        }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// Multiplies by a power of ten.
    pub fn shifted(mut self, places: i32) -> Self {
        self.point += places;
        self.trim();
        self
    }

    /// Keeps that many significant digits. Halves go away from zero.
    pub fn rounded(mut self, significant: i32) -> Self {
        let keep = usize::try_from(significant).ok();
        let up = keep.and_then(|keep| self.digits.get(keep)).is_some_and(|&next| next >= b'5');
        self.digits.truncate(keep.unwrap_or(0));
        if up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.point += 1;
                }
            }
        }
        self.trim();
        self
    }

    pub fn rounded_to_places(self, places: i32) -> Self {
        let significant = self.point + places;
        self.rounded(significant)
    }

    /// The digit worth `10^power`.
    pub fn digit(&self, power: i32) -> char {
        usize::try_from(self.point - 1 - power).ok().and_then(|i| self.digits.get(i)).map_or('0', |&d| d.into())
    }

    /// How many digits follow the decimal point.
    pub fn places(&self) -> i32 {
        (self.digits.len() as i32 - self.point).max(0)
    }

    /// The power of ten of the first digit.
    pub fn exponent(&self) -> i32 {
        if self.is_zero() { 0 } else { self.point - 1 }
    }

    /// Writes the digit worth `10^power`, and the comma after it when it ends a group of thousands.
    pub fn push_digit(&self, power: i32, grouped: bool, text: &mut String) {
        text.push(self.digit(power));
        if grouped && power > 0 && power % 3 == 0 {
            text.push(',');
        }
    }

    /// The magnitude with exactly that many places, which it must already be rounded to.
    pub fn fixed(&self, places: i32, grouped: bool) -> String {
        let mut text = String::new();
        for power in (-places..self.point.max(1)).rev() {
            if power == -1 {
                text.push('.');
            }
            self.push_digit(power, grouped, &mut text);
        }
        text
    }
}
