//! `sum`: the weighted sum that a system has for its own objective, such as `lole + 0.01*deviation`.
//!
//! It is minimised, so a part that is maximised counts negated.

use crate::error::{Error, Result};
use crate::system::System;

use super::Objective;
use super::data::Data;

const LARGEST_WEIGHT: f64 = 1e12;

/// Objectives with their weights, which are 0 or more.
type Parts = Vec<(Objective, f64)>;

impl System {
    /// This system with an objective of its own: a name, or a weighted sum, for which [`Objective::Sum`] then stands.
    ///
    /// ```
    /// use overhaul::{Objective, Settings};
    ///
    /// let system = overhaul::read("unit21")?.with_objective("risk + 0.0001*energy")?;
    /// let outcome = overhaul::solve(&system, Objective::Sum, &Settings::default())?;
    ///
    /// let [risk, energy] = [Objective::Risk, Objective::Energy].map(|part| outcome.scores.get(part).unwrap());
    /// assert!((outcome.value.unwrap() - (risk - 0.0001 * energy)).abs() < 1e-9);
    /// # Ok::<(), overhaul::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Request`] where a name is unknown, a weight is negative, none is above 0, an objective comes twice,
    /// or more than one depends on which outages run together, as `reserve`, `lole`, `eue` and `production` do.
    pub fn with_objective(mut self, objective: &str) -> Result<Self> {
        self.objective = Some(respelt(objective)?);
        Ok(self)
    }

    /// The objectives that these names and formulas stand for. A formula becomes the system's own.
    pub(crate) fn adopt_objectives(&mut self, texts: &[impl AsRef<str>]) -> Result<Vec<Objective>> {
        let texts = texts.iter().map(|text| respelt(text.as_ref())).collect::<Result<Vec<_>>>()?;
        let mut formulas = texts.iter().filter(|text| is_formula(text));
        if let Some(first) = formulas.next() {
            if let Some(second) = formulas.find(|&other| other != first) {
                return Err(Error::Request(format!("{first:?} and {second:?} are both sums; expected one at a time")));
            }
            self.objective = Some(first.clone());
        }
        texts.iter().map(|text| Objective::of_setting(text)).collect()
    }
}

impl Objective {
    /// What a name or a formula stands for, in a system that has it for its own objective.
    pub(crate) fn of_setting(text: &str) -> Result<Self> {
        if is_formula(text) { parse(text).map(|_| Self::Sum) } else { text.parse() }
    }

    /// Its name or, for the sum, its formula.
    pub(crate) fn label(self, system: &System) -> &str {
        formula(system).filter(|_| self == Self::Sum).unwrap_or(self.name())
    }

    /// Whether it is this objective, or a sum in which that has a weight.
    pub(crate) fn includes(self, other: Self, system: &System) -> bool {
        let is_part = |parts: Parts| parts.iter().any(|&(part, weight)| part == other && weight > 0.0);
        self == other || (self == Self::Sum && formula(system).and_then(|text| parse(text).ok()).is_some_and(is_part))
    }
}

/// Each part, with the factor by which its value counts.
pub(super) fn factors(data: Data<'_>) -> Result<Parts> {
    let missing = || data.missing("objective", "in the settings, as a formula such as \"lole + 0.01*deviation\"");
    let parts = parse(formula(data.system).ok_or_else(missing)?)?;
    Ok(parts.into_iter().map(|(part, weight)| (part, weight * part.sense().sign())).collect())
}

fn formula(system: &System) -> Option<&str> {
    system.objective.as_deref().filter(|text| is_formula(text))
}

fn is_formula(text: &str) -> bool {
    text.contains(['+', '*']) || text.contains(" - ")
}

/// A name or a formula in its one spelling.
pub(crate) fn respelt(text: &str) -> Result<String> {
    if !is_formula(text) {
        return text.parse().map(|objective: Objective| objective.name().into());
    }
    let parts = parse(text)?;
    let term = |&(objective, weight): &(Objective, f64)| match weight {
        1.0 if parts.len() > 1 => objective.to_string(),
        _ if weight == 0.0 || weight >= 1e-6 => format!("{weight}*{objective}"),
        _ => format!("{weight:e}*{objective}"),
    };
    Ok(Vec::from_iter(parts.iter().map(term)).join(" + "))
}

/// Terms such as `risk`, `0.5*risk` or `risk*0.5`, parted by `+`.
fn parse(text: &str) -> Result<Parts> {
    let refuse = |cause: &str| Error::Request(format!("{text:?} is no sum such as \"lole + 0.01*deviation\": {cause}"));
    let term = |term: &str| {
        let (left, right) = term.split_once('*').unwrap_or(("1", term));
        let mut orders = [(left, right), (right, left)].into_iter();
        match orders.find_map(|(weight, name)| Some((name, weight.trim().parse::<f64>().ok()?))) {
            Some((name, weight)) if !name.contains(['-', '*']) => Ok((name.trim().parse()?, weight + 0.0)),
            _ if term.contains('-') => Err(refuse("write only +, since an objective that is maximised counts negated")),
            _ => Err(refuse("expected a number times a name")),
        }
    };
    // The plus of 1e+3 parts nothing.
    let without_plus = |text: String, digit| text.replace(&format!("{digit}e+"), &format!("{digit}e"));
    let parts =
        (0..10).fold(text.to_ascii_lowercase(), without_plus).split('+').map(term).collect::<Result<Parts>>()?;
    fault(&parts).map_or(Ok(parts), |cause| Err(refuse(&cause)))
}

fn fault(parts: &[(Objective, f64)]) -> Option<String> {
    for (at, &(objective, weight)) in parts.iter().enumerate() {
        if !(0.0..=LARGEST_WEIGHT).contains(&weight) {
            return Some(format!("the weight of {objective} is {weight}; expected from 0 to {LARGEST_WEIGHT:e}"));
        }
        if objective == Objective::Sum {
            return Some("a sum cannot be a part of itself".into());
        }
        if parts[..at].iter().any(|&(earlier, _)| earlier == objective) {
            return Some(format!("{objective} comes twice"));
        }
    }
    let mut by_period = parts.iter().map(|&(part, _)| part).filter(|part| part.goes_by_period());
    if let (Some(first), Some(second)) = (by_period.next(), by_period.next()) {
        return Some(format!("{first} and {second} both go by period, and at most one term may"));
    }
    parts.iter().all(|&(_, weight)| weight == 0.0).then(|| "expected a weight above 0".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_has_one_spelling() {
        for (text, spelt) in [
            ("risk+0.0001*energy", "risk + 0.0001*energy"),
            (" Reserve * 1E+3 + 1*own", "1000*reserve + own"),
            ("1*energy", "1*energy"),
            ("0*risk + 1e-9*eue", "0*risk + 1e-9*eue"),
        ] {
            assert_eq!([text, spelt].map(|text| respelt(text).unwrap()), [spelt; 2]);
        }
    }

    #[test]
    fn a_sum_that_makes_no_sense_is_refused_with_its_cause() {
        for (text, cause) in [
            ("risk - 0.1*energy", "counts negated"),
            ("risk + -1*energy", "the weight of energy is -1"),
            ("risk + nan*energy", "the weight of energy"),
            ("risk + 2*luck", "not one of risk"),
            ("risk*energy", "a number times a name"),
            ("risk +", "not one of"),
            ("risk + risk", "twice"),
            ("risk + sum", "itself"),
            ("lole + reserve", "by period"),
            ("0*risk", "above 0"),
        ] {
            let said = respelt(text).unwrap_err().to_string();
            assert!(said.contains(cause), "{text}: {said}");
        }
    }
}
