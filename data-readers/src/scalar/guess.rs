//! Inferring the type of a column from its text. Each value rules some readings out.

use compiler_core::shape::{DataError, DateOrder, Scalar, Spelling};

use super::number::{self, Width};
use super::short::Short;
use super::{date, parse_bool};
use crate::input::{Input, quoted};

/// A set of the bits below.
type Readings = u16;

const INT: Readings = 1;
const LONG: Readings = 2;
const DOUBLE: Readings = 4;
/// The three above are with a decimal point; shifted by this, they are with a decimal comma.
const COMMA_SHIFT: u32 = 3;
const POINT: Readings = INT | LONG | DOUBLE;
const COMMA: Readings = POINT << COMMA_SHIFT;
const BOOL: Readings = 1 << 6;
const DAY_FIRST: Readings = 1 << 7;
const MONTH_FIRST: Readings = 1 << 8;
const DATES: Readings = DAY_FIRST | MONTH_FIRST;

/// What people and programs write for a missing value.
const MISSING: [&str; 10] = ["NA", "N/A", "#N/A", "NULL", "NaN", "None", "-", "?", ".", "\\N"];
/// One misfit among this many typed values is more likely a slip than the rule.
const VALUES_PER_SLIP: u64 = 20;

/// A value and its line.
type Example = (String, u64);

#[derive(Clone)]
pub struct Guess {
    possible: Readings,
    /// Whether spellings other than a decimal point and ISO dates count.
    is_lenient: bool,
    count: u64,
    has_zone: Option<bool>,
    /// A value whose meaning depends on the decimal mark or the order of day and month.
    ambiguous: Option<Example>,
    has_short_year: bool,
    /// The first of the few values that make the column text.
    spoiler: Option<Example>,
    misfits: u64,
    missing: Option<Example>,
}

/// What a column turned out to be.
pub struct Verdict {
    pub scalar: Scalar,
    pub spelling: Spelling,
    pub warning: Option<DataError>,
}

impl Guess {
    pub fn new(given: Spelling, is_lenient: bool) -> Self {
        let numbers = given.decimal.map_or(POINT | COMMA, |mark| if mark == '.' { POINT } else { COMMA });
        let dates =
            given.dates.map_or(DATES, |order| if order == DateOrder::DayFirst { DAY_FIRST } else { MONTH_FIRST });
        Self {
            possible: numbers | dates | BOOL,
            is_lenient,
            count: 0,
            has_zone: None,
            ambiguous: None,
            has_short_year: false,
            spoiler: None,
            misfits: 0,
            missing: None,
        }
    }

    /// Whether the text is a number, a date or a truth value in some spelling.
    pub fn is_typed(text: &str) -> bool {
        Self::new(Spelling::default(), true).readings(text).0 != 0
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0 && self.misfits == 0 && self.missing.is_none()
    }

    /// Whether no value can change the verdict from text.
    #[inline(always)]
    pub fn is_text(&self) -> bool {
        self.possible == 0
    }

    /// Takes in a number if it is like those before it, as most are.
    #[inline(always)]
    pub fn see_short(&mut self, number: Short) -> bool {
        let is_alike = (self.possible == DOUBLE) | (number.is_whole() & (self.possible & !(POINT | COMMA) == 0));
        self.count += u64::from(is_alike);
        is_alike
    }

    /// Takes in a value that is trimmed and not empty.
    #[inline]
    pub fn see(&mut self, text: &str, line: impl FnOnce() -> u64) {
        if self.is_text() {
            return;
        }
        match number::width(text) {
            Some(Width::Int) if self.possible & !(POINT | COMMA) == 0 => self.count += 1,
            Some(Width::Double) if self.possible == DOUBLE => self.count += 1,
            _ => self.narrow(text, line),
        }
    }

    fn narrow(&mut self, text: &str, line: impl FnOnce() -> u64) {
        let (readings, is_ambiguous) = self.readings(text);
        if readings & self.possible == 0 {
            if MISSING.iter().any(|marker| marker.eq_ignore_ascii_case(text)) {
                self.missing.get_or_insert_with(|| (text.to_owned(), line()));
                return;
            }
            self.misfits += 1;
            let is_code = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'+');
            if is_code || self.misfits > 1 + self.count / VALUES_PER_SLIP {
                self.possible = 0;
            } else if self.spoiler.is_none() {
                self.spoiler = Some((text.to_owned(), line()));
            }
            return;
        }
        if is_ambiguous && self.ambiguous.is_none() {
            self.ambiguous = Some((text.to_owned(), line()));
        }
        self.possible &= readings;
        self.count += 1;
    }

    /// The readings of one value, and whether they disagree.
    fn readings(&mut self, text: &str) -> (Readings, bool) {
        if self.possible & (POINT | COMMA) != 0 {
            let point = match number::width(text) {
                Some(Width::Double) => DOUBLE,
                Some(width) => return (bits(width) | bits(width) << COMMA_SHIFT, false),
                None if self.is_lenient && self.possible & POINT != 0 => respelt(text, '.'),
                None => 0,
            };
            let comma = if self.is_lenient && self.possible & COMMA != 0 { respelt(text, ',') } else { 0 };
            if point | comma != 0 {
                return (point | comma << COMMA_SHIFT, point != 0 && comma != 0 && text.contains(['.', ',']));
            }
        }
        if parse_bool(text).is_some() {
            return (BOOL, false);
        }
        let Some(date) = date::parse(text).filter(|date| date.is_iso || self.is_lenient) else { return (0, false) };
        // A `DateTime` has no zone, so only a column that is all in UTC, or all without a zone, loses nothing.
        if date.zone.is_some_and(|zone| zone != 0)
            || *self.has_zone.get_or_insert(date.zone.is_some()) != date.zone.is_some()
        {
            return (0, false);
        }
        self.has_short_year |= date.has_short_year;
        let readings = date.day_first.map_or(0, |_| DAY_FIRST) | date.month_first.map_or(0, |_| MONTH_FIRST);
        (readings, date.has_short_year || (readings == DATES && date.day_first != date.month_first))
    }

    /// The spelling that this column's values prove.
    pub fn evidence(&self) -> Spelling {
        let only = |one, other| self.count > self.misfits && self.possible & one != 0 && self.possible & other == 0;
        Spelling {
            decimal: [('.', POINT, COMMA), (',', COMMA, POINT)]
                .into_iter()
                .find(|&(_, a, b)| only(a, b))
                .map(|(mark, ..)| mark),
            dates: [(DateOrder::DayFirst, DAY_FIRST, MONTH_FIRST), (DateOrder::MonthFirst, MONTH_FIRST, DAY_FIRST)]
                .into_iter()
                .find(|&(_, a, b)| only(a, b))
                .map(|(order, ..)| order),
        }
    }

    /// `fallback` is how the rest of the file is spelt. `place` names the column in a warning.
    pub fn verdict(&self, input: &Input, place: &str, fallback: impl Fn(&str) -> Spelling) -> Verdict {
        let own = self.evidence();
        let fallback = self.ambiguous.as_ref().map(|(text, _)| fallback(text)).unwrap_or_default();
        let spelling = Spelling { decimal: own.decimal.or(fallback.decimal), dates: own.dates.or(fallback.dates) };
        let text = |warning| Verdict { scalar: Scalar::String, spelling, warning };
        let warn = |(value, line): &Example, because: &str, hint: String| {
            let message = format!("{place} is read as text, because {} {because}", quoted(value));
            text(Some(input.error(message).at(*line).hint(hint)))
        };
        if self.possible == 0 || self.count <= self.misfits {
            return text(None);
        }
        if let Some(spoiler) = &self.spoiler {
            let hint = format!("correct it, or pass `empty: {}` if it means an empty cell", quoted(&spoiler.0));
            return warn(spoiler, "is unlike its other values", hint);
        }

        if let Some(missing) = &self.missing {
            return warn(
                missing,
                "is unlike its other values",
                format!("pass `empty: {}` if it means an empty cell", quoted(&missing.0)),
            );
        }
        let is_date = self.possible & DATES != 0;
        let dates_hint =
            || r#"pass `dates: "dmy"` if the day comes first, or `dates: "mdy"` if the month does"#.to_owned();
        match &self.ambiguous {
            Some(example) if is_date && self.has_short_year && input.options.dates.is_none() => {
                return warn(example, "is ambiguous: its year has two digits", dates_hint());
            }
            Some(example) if is_date && spelling.dates.is_none() => {
                return warn(example, "is ambiguous: either the day or the month may come first", dates_hint());
            }
            Some(example) if !is_date && spelling.decimal.is_none() => {
                let hint = r#"pass `decimal: ","` or `decimal: "."` to name the decimal mark"#.to_owned();
                return warn(example, "is ambiguous: it may have decimals or thousands", hint);
            }
            _ => {}
        }
        let numbers = if spelling.decimal == Some(',') { self.possible >> COMMA_SHIFT } else { self.possible };
        let scalar = match () {
            _ if is_date => Scalar::DateTime,
            _ if self.possible & BOOL != 0 => Scalar::Bool,
            _ if numbers & INT != 0 => Scalar::Int,
            _ if numbers & LONG != 0 => Scalar::Long,
            _ => Scalar::Double,
        };
        Verdict { scalar, spelling, warning: None }
    }
}

#[inline]
fn bits(width: Width) -> Readings {
    match width {
        Width::Int => INT | LONG | DOUBLE,
        Width::ShortLong => LONG | DOUBLE,
        Width::Long => LONG,
        Width::Double => DOUBLE,
    }
}

fn respelt(text: &str, decimal: char) -> Readings {
    let mut buffer = [0; 64];
    let readings = number::to_plain(text, decimal, &mut buffer).and_then(number::width).map_or(0, bits);
    // `912 345 678` is as likely a telephone number, so spaces count only beside decimals or when they do not break.
    if text.contains(' ') && !text.contains(decimal) && text.len() > 9 { 0 } else { readings }
}
