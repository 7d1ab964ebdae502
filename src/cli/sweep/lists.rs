//! The scenario flags of a sweep, which take lists and ranges.

use crate::cli::values;
use crate::error::Result;
use crate::study::sweep::{MAX_CASES, check_count, distinct};
use crate::system::{Scenario, Windows};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Scenarios (each a list such as 100,103 or a range FROM:TO:STEP)")]
pub(super) struct ScenarioLists {
    /// Demand, in per cent of the system's, such as 100,103 or 100:110:0.5
    #[arg(long, value_name = "PERCENTS", value_parser = demands, allow_negative_numbers = true)]
    demand: Vec<List<f64>>,
    /// Safety margins in place of the system's, such as 10%,15% or 0:20%:5%
    #[arg(long, value_name = "SHARES", value_parser = margins, allow_hyphen_values = true)]
    margin: Vec<List<f64>>,
    /// Crew limits in place of the system's, such as 20:30:2
    #[arg(long, value_name = "PEOPLE", value_parser = crews, allow_negative_numbers = true)]
    crew: Vec<List<f64>>,
    /// Window settings, such as given,+2,relaxed or +0:+4
    #[arg(long, value_name = "SETTINGS", value_parser = windows, allow_negative_numbers = true)]
    windows: Vec<List<Windows>>,
}

/// The values that one use of a flag stands for.
#[derive(Debug, Clone)]
pub(super) struct List<T>(Vec<T>);

pub(super) type Parsed<T> = std::result::Result<T, String>;

impl ScenarioLists {
    /// Every combination. Demand varies fastest, then margin, crew and windows.
    pub fn scenarios(&self) -> Result<Vec<Scenario>> {
        let (demands, margins) = (merged(&self.demand), merged(&self.margin));
        let (crews, windows) = (merged(&self.crew), merged(&self.windows));
        check_count(
            [demands.len(), margins.len(), crews.len(), windows.len()].into_iter().fold(1, usize::saturating_mul),
        )?;
        let mut scenarios = Vec::new();
        for windows in windows.into_iter().map(Option::unwrap_or_default) {
            for &crew in &crews {
                for &safety_margin in &margins {
                    let at = |demand_percent| Scenario { demand_percent, safety_margin, crew, windows };
                    scenarios.extend(demands.iter().map(|demand| at(demand.unwrap_or(100.0))));
                }
            }
        }
        Ok(scenarios)
    }
}

/// A flag's values, each once.
pub(super) fn values_of<T: Copy + PartialEq>(lists: &[List<T>]) -> Vec<T> {
    distinct(lists.iter().flat_map(|list| &list.0).copied())
}

/// As [`values_of`], with a single `None` where the flag was not used.
fn merged<T: Copy + PartialEq>(lists: &[List<T>]) -> Vec<Option<T>> {
    if lists.is_empty() { vec![None] } else { values_of(lists).into_iter().map(Some).collect() }
}

fn demands(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::demand, |step| values::amount(step.trim_end_matches('%')), 1.0))
}

fn margins(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::share, values::share, 0.01))
}

fn crews(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::amount, values::amount, 1.0))
}

fn windows(text: &str) -> Parsed<List<Windows>> {
    let periods = |text: &str| match text.trim().parse::<u32>() {
        Ok(periods) => Ok(f64::from(periods)),
        Err(_) => Err("expected `given`, `relaxed`, a number of periods such as +2, or a range such as +0:+4".into()),
    };
    let widened = |periods: f64| if periods == 0.0 { Windows::Given } else { Windows::Widened(periods as usize) };
    list(text, |item| match item.parse() {
        Ok(named @ (Windows::Given | Windows::Relaxed)) => Ok(vec![named]),
        _ => Ok(figures(item, periods, periods, 1.0)?.into_iter().map(widened).collect()),
    })
}

pub(super) fn list<T>(text: &str, item: impl Fn(&str) -> Parsed<Vec<T>>) -> Parsed<List<T>> {
    let mut values = Vec::new();
    for part in text.split(',').map(str::trim) {
        values.extend(item(part).map_err(|cause| if part == text { cause } else { format!("at {part:?}: {cause}") })?);
        check_count(values.len()).map_err(|error| error.to_string())?;
    }
    Ok(List(values))
}

/// One figure, or those of `FROM:TO` or `FROM:TO:STEP`. `TO` is among them where a step lands on it.
pub(super) fn figures(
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
