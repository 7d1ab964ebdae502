//! Figures for people. Files for programs carry every digit instead.

/// An objective's value, to eight significant digits: "43.529425", "180 441.49".
pub(crate) fn value(value: f64) -> String {
    significant(value, 8)
}

/// A quantity such as MW or people, to two decimals at most: "22.73", "12 500".
pub(crate) fn amount(value: f64) -> String {
    if value.abs() < 0.01 { significant(value, 2) } else { rounded(value, 2) }
}

/// A share as per cent, to three significant digits: 0.00123 is "0.123%".
pub(crate) fn percent(share: f64) -> String {
    format!("{}%", significant(share * 100.0, 3))
}

/// A time taken: "4 ms", "2.31 s", "3 min 20 s".
pub(crate) fn seconds(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match whole {
        _ if seconds < 0.9995 => format!("{} ms", (seconds * 1000.0).round().max(1.0)),
        0..120 => format!("{} s", significant(seconds, 3)),
        120..7200 => format!("{} min {} s", whole / 60, whole % 60),
        _ => format!("{} h {} min", whole / 3600, whole / 60 % 60),
    }
}

/// A count with its noun, which takes an s: "1 outage", "21 outages".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", rounded(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// A figure to this many significant digits, but with all those before the point.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    match value.abs().log10().floor() as i32 {
        ..-6 | 18.. => format!("{value:.*e}", digits.clamp(1, 4) - 1),
        power => rounded(value, (digits as i32 - 1 - power).max(0) as usize),
    }
}

/// From five digits on, thousands are parted by spaces, which no reader takes for a decimal mark.
fn rounded(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let mut shown = String::from(if value < 0.0 { "-" } else { "" });
    for (i, digit) in whole.chars().enumerate() {
        if whole.len() > 4 && i > 0 && (whole.len() - i) % 3 == 0 {
            shown.push(' ');
        }
        shown.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => shown,
        fraction => format!("{shown}.{fraction}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_their_size_and_sign() {
        let shown = [43.529425123, 180441.4912, 1234567890.4, -12345.0, 1176.3, -0.0, 1.5e-9].map(value);
        assert_eq!(shown, ["43.529425", "180 441.49", "1 234 567 890", "-12 345", "1176.3", "0", "1.500e-9"]);
        assert_eq!([22.7300001, 100.0, -0.0004].map(amount), ["22.73", "100", "-0.0004"]);
        assert_eq!([0.0, 0.001234, 1.0].map(percent), ["0%", "0.123%", "100%"]);
        assert_eq!([0.0041, 2.314, 200.0, 7260.0].map(seconds), ["4 ms", "2.31 s", "3 min 20 s", "2 h 1 min"]);
    }
}
