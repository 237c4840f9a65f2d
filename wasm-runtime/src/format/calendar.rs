//! Ticks, of 100 ns since 0001-01-01, as dates of the Gregorian calendar.

pub const SECOND: i64 = 10_000_000;
pub const DAY: i64 = 86_400 * SECOND;
pub const UNIX_EPOCH: i64 = 719_162 * DAY;
/// The first tick after 9999-12-31.
pub const END: i64 = 3_652_059 * DAY;

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// In the order that day numbers have them: 0001-01-01 was a Monday.
pub const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The number of the first day of a month. Month 13 is the next January.
fn first_day(year: i64, month: i64) -> i64 {
    // Counting years from March puts the leap day last.
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - 306
}

/// The ticks of that day's midnight, if there is such a day.
pub fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    if !(1..=9999).contains(&year) || !(1..=12).contains(&month) {
        return None;
    }
    let length = first_day(year, month + 1) - first_day(year, month);
    (1..=length).contains(&day).then(|| (first_day(year, month) + day - 1) * DAY)
}

/// The year, month and day of a tick in `0..END`.
pub fn date(ticks: i64) -> (i64, i64, i64) {
    let day = ticks / DAY;
    let year = (day / 366 + 1..).find(|&year| first_day(year, 13) > day).unwrap_or(1);
    let month = (1..=12).rfind(|&month| first_day(year, month) <= day).unwrap_or(1);
    (year, month, day - first_day(year, month) + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_and_dates_correspond() {
        assert_eq!(midnight(1, 1, 1), Some(0));
        assert_eq!(midnight(1970, 1, 1), Some(UNIX_EPOCH));
        assert_eq!(midnight(1900, 2, 29), None);
        assert_eq!(date(END - 1), (9999, 12, 31));
        for ticks in (0..END).step_by(97 * DAY as usize) {
            let (year, month, day) = date(ticks);
            assert_eq!(midnight(year, month, day), Some(ticks));
        }
    }
}
