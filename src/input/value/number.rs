//! Numbers with a decimal point or comma, and with or without marks between their thousands.

/// The sign before the decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// A number as each convention reads it. `1,250` has two readings, and `1,25` only one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::input) enum Number {
    /// With the mark that it gives away, if any.
    Sure(f64, Option<Mark>),
    Either {
        point: f64,
        comma: f64,
    },
}

impl Number {
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(number) = plain(text) {
            return Some(number);
        }
        let text: String = text.chars().map(ascii).collect();
        match (reading(&text, '.', ','), reading(&text, ',', '.')) {
            (Some(point), Some(comma)) if point == comma => Some(Self::Sure(point, None)),
            (Some(point), Some(comma)) => Some(Self::Either { point, comma }),
            (Some(point), None) => Some(Self::Sure(point, Some(Mark::Point))),
            (None, comma) => Some(Self::Sure(comma?, Some(Mark::Comma))),
        }
    }

    pub fn clue(self) -> Option<Mark> {
        match self {
            Self::Sure(_, mark) => mark,
            Self::Either { .. } => None,
        }
    }
}

/// Parts "€ 45.5 /MWh" into the number and the rest.
pub(in crate::input) fn split_unit(text: &str) -> (&str, String) {
    let body = text.trim_start_matches(['€', '$', '£']);
    let end = body.char_indices().find(|&(at, c)| {
        let is_exponent = matches!(c, 'e' | 'E') && body[at + 1..].starts_with(|c: char| "+-0123456789".contains(c));
        !(is_exponent || ascii(c).is_ascii_digit() || "+-.,' ".contains(ascii(c)))
    });
    let (number, unit) = body.split_at(end.map_or(body.len(), |(at, _)| at));
    (number.trim(), format!("{}{unit}", &text[..text.len() - body.len()]))
}

/// Parts `2 x 40 + 85`, or the same in lines, into counts and sizes. `None` where it has no count at all.
pub(in crate::input) fn split_sets(text: &str) -> Option<Vec<(usize, &str)>> {
    const TIMES: [char; 4] = ['x', 'X', '×', '*'];
    const MOST_BYTES: usize = 200;
    fn set(part: &str) -> Option<(usize, &str)> {
        let Some((first, second)) = part.split_once(TIMES) else { return Some((1, part)) };
        let count = |text: &str| text.trim().parse().ok().filter(|count| (1..100).contains(count));
        let set = count(first).zip(Some(second.trim())).or(count(second).zip(Some(first.trim())));
        set.filter(|(_, size)| !size.contains(TIMES))
    }
    let parts = text.split(['+', ';', '&', '\n']).flat_map(|part| part.split(", ")).map(str::trim);
    (text.contains(TIMES) && text.len() <= MOST_BYTES)
        .then(|| parts.filter(|part| !part.is_empty()).map(set).collect())?
}

/// The usual case, without allocating: digits, and perhaps a point that cannot part thousands.
fn plain(text: &str) -> Option<Number> {
    let mut point = None;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => {}
            b'.' if at > 3 || text.len() - at != 4 => point = Some(Mark::Point),
            _ => return None,
        }
    }
    Some(Number::Sure(text.parse().ok()?, point))
}

fn ascii(c: char) -> char {
    match c {
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        '−' | '–' => '-',
        '’' => '\'',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        _ => c,
    }
}

fn reading(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let groups: Vec<&str> = whole.split([thousands, ' ', '\'']).collect();
    let is_digits = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit());
    let well_grouped = match groups[..] {
        [] | [_] => true,
        // The middle groups have three digits, or two as in 1,00,000.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && mantissa.len() == text.len()
                && last.len() == 3
                && (middle.iter().all(|group| group.len() == 3) || middle.iter().all(|group| group.len() == 2))
        }
    };
    let sign = &mantissa[..mantissa.len() - unsigned.len()];
    let is_number = well_grouped && groups.iter().all(is_digits) && is_digits(&fraction);
    is_number.then(|| format!("{sign}{}.{fraction}e{exponent}", groups.concat()).parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_only_the_readings_that_its_marks_allow() {
        let (point, comma) = (Some(Mark::Point), Some(Mark::Comma));
        for (text, value, mark) in [
            ("12", 12.0, None),
            ("0.125", 0.125, point),
            ("0,125", 0.125, comma),
            ("1234,567", 1234.567, comma),
            ("1,234.5", 1234.5, point),
            ("1.234,5", 1234.5, comma),
            ("1.234.567", 1234567.0, comma),
            ("1,00,000", 100000.0, point),
            ("1\u{a0}250", 1250.0, None),
            ("1'250.5", 1250.5, point),
            ("1.250e3", 1250.0, point),
            ("−4,2E-01", -0.42, comma),
            ("４２", 42.0, None),
        ] {
            assert_eq!(Number::parse(text), Some(Number::Sure(value, mark)), "{text}");
        }
        assert_eq!(Number::parse("1,250"), Some(Number::Either { point: 1250.0, comma: 1.25 }));
        assert_eq!(Number::parse("1.250"), Some(Number::Either { point: 1.25, comma: 1250.0 }));
        for text in ["", ".", "-", "1 2", "1,2,3", "04.01.2027", "1e", "1-5", "NaN", "inf", "0x10", "--1"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }
}
