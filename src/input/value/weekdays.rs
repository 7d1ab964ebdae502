//! Days of the week: "Fri Sat", "Monday, Tuesday", "Mon-Fri", "weekdays" and "any".

use jiff::civil::Weekday;

use crate::system::Weekdays;

const DAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(in crate::input) fn parse(text: &str) -> Option<Weekdays> {
    let text = text.to_lowercase().replace(['-', '–'], " to ").replace("..", " to ");
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !["", "and", "or"].contains(word));
    let (mut words, mut days) = (words.peekable(), Vec::new());
    while let Some(word) = words.next() {
        let (first, last) = match word {
            "any" | "all" => (Weekday::Monday, Weekday::Sunday),
            "weekdays" => (Weekday::Monday, Weekday::Friday),
            "weekend" | "weekends" => (Weekday::Saturday, Weekday::Sunday),
            _ if words.next_if_eq(&"to").is_some() => (day(word)?, day(words.next()?)?),
            _ => (day(word)?, day(word)?),
        };
        days.extend(first.cycle_forward().take(1 + last.since(first) as usize));
    }
    (!days.is_empty()).then(|| days.into_iter().collect())
}

/// A day's name, or its first two letters or more.
fn day(word: &str) -> Option<Weekday> {
    let at = DAYS.iter().position(|name| word.len() > 1 && name.starts_with(word))?;
    Weekday::Monday.cycle_forward().nth(at)
}

#[cfg(test)]
mod tests {
    #[test]
    fn lists_and_ranges_are_read_and_nothing_else() {
        let read = |text| super::parse(text).map(|days| days.to_string());
        assert_eq!(read("[Tues, monday]").unwrap(), "Mon Tue");
        assert_eq!(read("Sat - Mon; We").unwrap(), "Mon Wed Sat Sun");
        assert_eq!(read("weekdays"), read("Mon to Fri"));
        assert_eq!(["T", "Mon-", "Mon 3", "[]", "Monk"].map(read), [const { None }; 5]);
    }
}
