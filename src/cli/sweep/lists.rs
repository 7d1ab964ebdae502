//! The flags of a sweep that take lists and ranges.

use clap::{Arg, ArgAction};
use serde_json::{Value, json};

use crate::cli::keyed::{Flags, Group, named_flag};
use crate::error::Result;
use crate::study::keys::{self, Key, Kind, Parsed};
use crate::study::sweep::{MAX_CASES, check_count, distinct};
use crate::system::{Scenario, Windows};

#[derive(Debug)]
pub(super) struct ScenarioLists;

impl Group for ScenarioLists {
    type Target = Scenario;
    const KEYS: &'static [Key<Scenario>] = keys::SCENARIO;
    const HEADING: &'static str = "Scenarios (each a list such as 100,103 or a range FROM:TO:STEP)";

    fn flag(key: &'static Key<Scenario>) -> Arg {
        list_flag(key)
    }
}

impl Flags<ScenarioLists> {
    /// Every combination. The first key varies fastest: demand, then margin, crew, windows and confidence.
    pub fn scenarios(&self) -> Result<Vec<Scenario>> {
        let lists = self.each().map(|(key, values)| (key, distinct(values)));
        let lists: Vec<_> = lists.filter(|(_, values)| !values.is_empty()).collect();
        check_count(lists.iter().map(|(_, values)| values.len()).fold(1, usize::saturating_mul))?;
        lists.iter().try_fold(vec![Scenario::default()], |known, (key, values)| {
            let pairs = values.iter().flat_map(|&value| known.iter().map(move |&scenario| (scenario, value)));
            pairs.map(|(mut scenario, value)| key.set(&mut scenario, value.clone()).map(|()| scenario)).collect()
        })
    }
}

/// A key's flag, which takes a list of values and ranges and may be repeated.
pub(super) fn list_flag<T: Default>(key: &'static Key<T>) -> Arg {
    let kind = key.kind;
    let flag = named_flag(key).action(ArgAction::Append).value_parser(move |text: &str| list(kind, text));
    match kind {
        Kind::Switch => flag.num_args(0).default_missing_value("true").value_name(None),
        _ => flag,
    }
}

fn list(kind: Kind, text: &str) -> Parsed<Vec<Value>> {
    let mut values = Vec::new();
    for part in text.split(',').map(str::trim) {
        let placed = |cause| if part == text { cause } else { format!("at {part:?}: {cause}") };
        values.extend(item(kind, part).map_err(placed)?);
        check_count(values.len()).map_err(|error| error.to_string())?;
    }
    Ok(values)
}

/// One value, or those of a range.
fn item(kind: Kind, text: &str) -> Parsed<Vec<Value>> {
    let figure = |text: &str| kind.parse(text)?.as_f64().ok_or_else(|| format!("{text} cannot be part of a range"));
    let range = match kind {
        Kind::Windows => return windows(text),
        Kind::Count => return counts(text),
        Kind::Amount { step } | Kind::Share { step } if text.contains(':') => figures(text, figure, figure, step),
        Kind::Margin if text.contains(':') => figures(text, figure, figure, 0.01),
        Kind::Demand => figures(text, figure, |step| keys::amount(step.trim_end_matches('%')), 1.0),
        _ => return Ok(vec![kind.parse(text)?]),
    };
    Ok(range?.into_iter().map(Value::from).collect())
}

fn windows(text: &str) -> Parsed<Vec<Value>> {
    let periods = |text: &str| match text.trim().parse::<u32>() {
        Ok(periods) => Ok(f64::from(periods)),
        Err(_) => Err("expected `given`, `relaxed`, a number of periods such as +2, or a range such as +0:+4".into()),
    };
    let widened = |periods: f64| if periods == 0.0 { Windows::Given } else { Windows::Widened(periods as usize) };
    let settings = match text.parse() {
        Ok(named @ (Windows::Given | Windows::Relaxed)) => vec![named],
        _ => figures(text, periods, periods, 1.0)?.into_iter().map(widened).collect(),
    };
    Ok(settings.iter().map(|windows| json!(windows.to_string())).collect())
}

/// As whole numbers, since a float holds only 53 of a seed's 64 bits.
fn counts(text: &str) -> Parsed<Vec<Value>> {
    let numbers: Option<Vec<u64>> = text.split(':').map(|number| number.trim().parse().ok()).collect();
    let (from, to, step) = match numbers.as_deref() {
        Some(&[one]) => (one, one, 1),
        Some(&[from, to]) if from <= to => (from, to, 1),
        Some(&[from, to, step]) if from <= to && step > 0 => (from, to, step),
        _ => return Err("expected a whole number, or a range of them such as 1:30".into()),
    };
    match (to - from) / step {
        steps if steps < MAX_CASES as u64 => Ok((0..=steps).map(|i| json!(from + i * step)).collect()),
        _ => Err(format!("the range has more than {MAX_CASES} values")),
    }
}

/// One figure, or those of `FROM:TO` or `FROM:TO:STEP`. `TO` is among them where a step lands on it.
fn figures(
    item: &str,
    figure: impl Fn(&str) -> Parsed<f64>,
    step: impl Fn(&str) -> Parsed<f64>,
    usual_step: f64,
) -> Parsed<Vec<f64>> {
    let (from, to, step) = match item.split(':').collect::<Vec<_>>()[..] {
        [one] => return Ok(vec![figure(one)?]),
        [from, to] => (figure(from)?, figure(to)?, usual_step),
        [from, to, by] => (figure(from)?, figure(to)?, step(by)?),
        _ => return Err("a range is FROM:TO or FROM:TO:STEP".into()),
    };
    if to < from || step == 0.0 {
        return Err("a range is FROM:TO:STEP, with FROM at most TO and a step above 0".into());
    }
    let steps = ((to - from) / step + 1e-9).floor();
    if steps >= MAX_CASES as f64 {
        return Err(format!("the range has more than {MAX_CASES} values; take larger steps"));
    }
    // Twelve digits give the figure that a person would type: 0.3, where 3 × 0.1 is a little more.
    let tidy = |figure: f64| format!("{figure:.11e}").parse().unwrap_or(figure);
    Ok((0..=steps as usize).map(|i| tidy(from + i as f64 * step)).collect())
}

/// One of several runs that share a sweep.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shard {
    /// From 1.
    pub number: usize,
    pub of: usize,
}

impl Shard {
    pub fn parse(text: &str) -> Parsed<Self> {
        let parts = text.split_once('/').and_then(|(k, n)| k.trim().parse().ok().zip(n.trim().parse().ok()));
        let shard =
            parts.map(|(number, of)| Self { number, of }).filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or_else(|| "expected K/N with K from 1 to N, such as 2/3".into())
    }

    /// Every Nth item, so that each shard gets its share of the hard end of a range.
    pub fn select<T: Copy>(self, items: &[T]) -> Vec<T> {
        items.iter().copied().skip(self.number - 1).step_by(self.of).collect()
    }
}
