//! The kinds of value that a key takes, and how a user writes each.

use std::fmt::Display;
use std::str::FromStr;

use serde_json::{Value, json};

use crate::error::Error;
use crate::objective::Objective;
use crate::system::Windows;

/// About thirty years: a deadline this far off still fits the clock.
pub(super) const LONGEST_SECONDS: f64 = 1e9;

/// The margin that drops the demand rule.
pub(super) const NONE: &str = "none";

/// A value, or what is wrong with its text.
pub(crate) type Parsed<T> = Result<T, String>;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    /// On or off. Its flag takes no value.
    Switch,
    /// A whole number, 0 or more.
    Count,
    /// A finite number, 0 or more. A sweep's range goes by `step`, unless it has its own.
    Amount {
        step: f64,
    },
    /// As [`share`] reads it.
    Share {
        step: f64,
    },
    /// A share that is off by default, and this much where it is only switched on.
    SwitchedShare(&'static str),
    /// A share, or `none`.
    Margin,
    /// In per cent.
    Demand,
    /// In seconds, or null for no limit.
    Time,
    Windows,
    Objective,
    Text,
    /// `KEY=VALUE`. It may be given again, and each adds to the list.
    Pair,
    /// One of these names.
    Named(fn() -> Vec<&'static str>),
}

impl Kind {
    pub fn is_number(self) -> bool {
        !matches!(self, Self::Switch | Self::Windows | Self::Objective | Self::Text | Self::Pair | Self::Named(_))
    }

    /// The value of a text, with shares as fractions and times in seconds.
    pub fn parse(self, text: &str) -> Parsed<Value> {
        Ok(match self {
            Self::Switch => json!(switch(text).ok_or("expected true or false")?),
            Self::Count => json!(text.trim().parse::<u64>().map_err(|_| "expected a whole number, 0 or more")?),
            Self::Amount { .. } => json!(amount(text)?),
            Self::Share { .. } => json!(share(text)?),
            Self::SwitchedShare(usual) => match switch(text) {
                Some(is_on) => json!(is_on.then(|| share(usual)).transpose()?),
                None => json!(share(text)?),
            },
            Self::Margin if text.trim().eq_ignore_ascii_case(NONE) => json!(NONE),
            Self::Margin => json!(share(text)?),
            Self::Demand => json!(demand(text)?),
            Self::Time => json!(seconds(text)?),
            Self::Windows => respelt::<Windows>(text)?,
            Self::Objective => respelt::<Objective>(text)?,
            Self::Text => json!(text),
            Self::Pair => {
                let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as presolve=off")?;
                json!([key.trim(), value.trim()])
            }
            Self::Named(names) => match names().into_iter().find(|name| name.eq_ignore_ascii_case(text.trim())) {
                Some(name) => json!(name),
                None => return Err(format!("{text:?} is not one of {}", names().join(", "))),
            },
        })
    }
}

fn respelt<T: FromStr<Err = Error> + Display>(text: &str) -> Parsed<Value> {
    text.parse::<T>().map(|value| json!(value.to_string())).map_err(|error| error.to_string())
}

fn switch(text: &str) -> Option<bool> {
    text.trim().to_ascii_lowercase().parse().ok()
}

/// A finite number, 0 or more.
pub(crate) fn amount(text: &str) -> Parsed<f64> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() && value >= 0.0 => Ok(value + 0.0),
        Ok(_) => Err("expected a finite number, 0 or more".into()),
        Err(_) => Err("expected a number, with a point before any decimals".into()),
    }
}

/// A share, as `15%` or `0.15`. A bare `15` could be either, and is refused.
pub(crate) fn share(text: &str) -> Parsed<f64> {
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
fn demand(text: &str) -> Parsed<f64> {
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

/// Seconds, or a number with `ms`, `s`, `m` or `h`, or `none`.
fn seconds(text: &str) -> Parsed<Option<f64>> {
    let text = text.trim().to_ascii_lowercase();
    if text == "none" {
        return Ok(None);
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
        Some(seconds) if seconds <= LONGEST_SECONDS => Ok(Some(seconds)),
        Some(_) => Err("that is too long; write `none` for no limit".into()),
        None => Err("expected seconds such as 60, a time such as 5m or 2h, or `none`".into()),
    }
}
