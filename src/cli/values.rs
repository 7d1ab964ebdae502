//! Parsers for the values of flags.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::objective::Objective;
use crate::report::wording;

/// About thirty years: a deadline this far off still fits the clock.
const LONGEST_SECONDS: f64 = 1e9;

/// One of an enum's names, listed in the help and in completions: `one_of(Method::ALL, Method::name)`.
pub(super) fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = crate::Error> + 'static,
{
    PossibleValuesParser::new(all.iter().map(move |&item| name(item))).try_map(|text| text.parse::<T>())
}

/// An objective's name. The long help gives each with its meaning.
pub(super) fn objective() -> impl TypedValueParser<Value = Objective> {
    let explained = |&objective: &Objective| PossibleValue::new(objective.name()).help(wording::meaning(objective));
    PossibleValuesParser::new(Objective::ALL.iter().map(explained)).try_map(|text| text.parse::<Objective>())
}

/// A finite number, 0 or more.
pub(super) fn amount(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() && value >= 0.0 => Ok(value + 0.0),
        Ok(_) => Err("expected a finite number, 0 or more".into()),
        Err(_) => Err("expected a number, with a point before any decimals".into()),
    }
}

/// A share, as `15%` or `0.15`. A bare `15` could be either, and is refused.
pub(super) fn share(text: &str) -> Result<f64, String> {
    match text.trim().strip_suffix('%') {
        // Moving the point in the text gives the nearest double, which dividing by 100 may miss.
        Some(percent) => amount(percent).and_then(|percent| amount(&format!("{percent}e-2"))),
        None => match amount(text)? {
            value if value < 1.0 => Ok(value),
            value => Err(format!("write {value}% for per cent; a bare number is a share below 1, such as 0.15")),
        },
    }
}

/// Demand in per cent, as `103` or `103%`. A bare `1.03` is more likely a factor, and is refused.
pub(super) fn demand(text: &str) -> Result<f64, String> {
    match text.trim().strip_suffix('%') {
        Some(percent) => amount(percent),
        None => match amount(text)? {
            value if value > 0.0 && value <= 2.0 => {
                Err(format!("demand is in per cent, such as 103; write {value}% if that is what you mean"))
            }
            value => Ok(value),
        },
    }
}

/// A time limit, or none.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct TimeLimit(pub Option<Duration>);

/// Seconds, or a number with `ms`, `s`, `m` or `h`, or `none`.
pub(super) fn time_limit(text: &str) -> Result<TimeLimit, String> {
    let text = text.trim().to_ascii_lowercase();
    if text == "none" {
        return Ok(TimeLimit(None));
    }
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[number.len()..] {
        "ms" => Some(0.001),
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    match unit.zip(amount(number).ok()).map(|(unit, number)| unit * number) {
        Some(seconds) if seconds <= LONGEST_SECONDS => Ok(TimeLimit(Some(Duration::from_secs_f64(seconds)))),
        Some(_) => Err("that is too long; write `none` for no limit".into()),
        None => Err("expected seconds such as 60, a time such as 5m or 2h, or `none`".into()),
    }
}
