//! The time of day after a date, and its offset from UTC.

/// A time of day as it is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) struct Clock {
    /// Since midnight; a whole day for 24:00.
    pub seconds: u32,
    /// The minutes ahead of UTC, where the text gives them as a figure, `Z`, `UTC` or `GMT`.
    pub offset: Option<i16>,
}

pub(in crate::input) const SECONDS_A_DAY: u32 = 86_400;

impl Clock {
    /// Reads `14:30`, `2:30:15.5 pm`, `24:00` and `14:30+01:00`. The name of a zone, such as `CET`, is passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let (hour, rest) = text.trim().split_once(':')?;
        let (hour, minute) = (digits(hour)?, digits(rest.get(..2)?)?);
        let (second, rest) = match rest[2..].strip_prefix(':') {
            Some(rest) => (digits(rest.get(..2)?)?, &rest[2..]),
            None => (0, &rest[2..]),
        };
        let rest =
            rest.strip_prefix(['.', ',']).map_or(rest, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let rest = rest.trim().to_ascii_lowercase();
        let half = |names: &[&str]| {
            // Spanish writes "p. m.", often with a space that does not break.
            let closed = rest.replace(['\u{a0}', '\u{202f}'], " ").replace(". m", "m").replace('.', "");
            closed.split(' ').next().is_some_and(|word| names.contains(&word))
        };
        let hour = match hour {
            1..=12 if !rest.is_empty() && half(&["am", "vorm", "πμ", "上午", "午前"]) => hour % 12,
            1..=12 if !rest.is_empty() && half(&["pm", "nachm", "μμ", "下午", "午後"]) => hour % 12 + 12,
            _ => hour,
        };
        let seconds = (hour * 60 + minute) * 60 + second;
        (minute < 60 && second < 60 && seconds <= SECONDS_A_DAY).then(|| Self { seconds, offset: offset(&rest) })
    }

    pub fn is_end_of_day(self) -> bool {
        self.seconds == SECONDS_A_DAY
    }
}

/// One or two digits.
fn digits(text: &str) -> Option<u32> {
    (text.len() <= 2 && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

fn offset(zone: &str) -> Option<i16> {
    let zone = zone.trim_matches(['(', ')']);
    let Some(at) = zone.find(['+', '-']) else {
        return ["z", "utc", "gmt"].contains(&zone).then_some(0);
    };
    let figure = zone[at + 1..].split([' ', '[']).next()?;
    let (hours, minutes) = figure.split_once(':').or_else(|| figure.split_at_checked(2)).unwrap_or((figure, ""));
    let minutes = (digits(hours)? * 60 + if minutes.is_empty() { 0 } else { digits(minutes)? }) as i16;
    Some(if zone[at..].starts_with('-') { -minutes } else { minutes })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_the_time_and_the_offset() {
        for (text, minutes, offset) in [
            ("14:30", 870, None),
            ("2:30:00 PM", 870, None),
            ("12:05 a.m.", 5, None),
            ("1:00 p.\u{a0}m.", 780, None),
            ("24:00", 1440, None),
            ("02:00 DST", 120, None),
            ("14:30:00.000Z", 870, Some(0)),
            ("14:30+05:30", 870, Some(330)),
            ("14:30:00 -0500", 870, Some(-300)),
            ("14:30 (UTC+1)", 870, Some(60)),
        ] {
            assert_eq!(Clock::parse(text), Some(Clock { seconds: minutes * 60, offset }), "{text}");
        }
        for text in ["24:30", "7", "7:5", "12:60", "é:00", "1:é0"] {
            assert_eq!(Clock::parse(text), None, "{text}");
        }
    }
}
