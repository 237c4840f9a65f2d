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

fn days_before_year(year: i64) -> i64 {
    let years = year - 1;
    years * 365 + years / 4 - years / 100 + years / 400
}

/// `month` goes up to 13.
fn days_before_month(year: i64, month: i64) -> i64 {
    const DAYS: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    DAYS[month as usize - 1] + i64::from(is_leap && month > 2)
}

/// The ticks of that day's midnight, if there is such a day.
pub fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    if !(1..=9999).contains(&year) || !(1..=12).contains(&month) || !(1..=31).contains(&day) {
        return None;
    }
    let day_of_year = days_before_month(year, month) + day - 1;
    (day_of_year < days_before_month(year, month + 1)).then(|| (days_before_year(year) + day_of_year) * DAY)
}

/// The year, month and day of a tick in `0..END`.
pub fn date(ticks: i64) -> (i64, i64, i64) {
    let days = ticks / DAY;
    let mut year = days / 366 + 1;
    while days_before_year(year + 1) <= days {
        year += 1;
    }
    let day_of_year = days - days_before_year(year);
    let month = (1..=12).rfind(|&month| days_before_month(year, month) <= day_of_year).unwrap_or(1);
    (year, month, day_of_year - days_before_month(year, month) + 1)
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
