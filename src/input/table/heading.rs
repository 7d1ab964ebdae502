//! Which known column a heading names, and in which unit.

use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::words;

/// A column that a table may have.
#[derive(Debug)]
pub(in crate::input) struct Spec {
    /// The documented name. One that ends in `_` stands for a family, such as `need_NAME`.
    pub name: &'static str,
    pub quantity: Quantity,
    /// Its headings, best first, in lower case and without spaces or units. One that ends in `+` counts only with a unit.
    pub headings: &'static str,
}

impl Spec {
    pub const fn new(name: &'static str, quantity: Quantity, headings: &'static str) -> Self {
        Self { name, quantity, headings }
    }
}

/// Words that say nothing of a column's meaning or unit.
const FILLERS: &str = "in of the required needed available net gross forecast planned scheduled optional installed rated \
    peak total profile weekly daily hourly allowed";

/// The ranks from here on are of headings that matched only without their fillers.
const LOOSE: usize = 100;
/// The ranks from here on are of headings that matched only by their unit, such as "MW".
pub(super) const WEAK: usize = 1000;

/// A heading's claim to be a known column.
#[derive(Debug, Clone)]
pub(super) struct Claim {
    pub name: String,
    pub quantity: Quantity,
    /// 0 for the documented name, and more for a less exact one.
    pub rank: usize,
    /// The unit as [`words`] joined; empty where there is none.
    pub unit: String,
    pub measure: Option<Measure>,
}

impl Claim {
    pub fn is_usable(&self) -> bool {
        self.unit.is_empty()
            || matches!(self.quantity, Quantity::Text | Quantity::Amount)
            || self.measure.as_ref().is_some_and(|measure| measure.suits(self.quantity))
    }
}

/// A heading's words, outside brackets and inside them.
pub(super) struct Heading {
    name: Vec<String>,
    bracketed: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let (name, bracketed) = text.split_once(['(', '[']).unwrap_or((text, ""));
        Self { name: words(name), bracketed: without_fillers(&words(bracketed)) }
    }

    pub fn claim(&self, specs: &[Spec]) -> Option<Claim> {
        let best = |name: &[String], base: usize| {
            let joined = name.concat();
            let claims = specs.iter().filter_map(|spec| self.claim_to(spec, name, &joined));
            let best = claims.min_by_key(|claim| (claim.rank >= WEAK, !claim.is_usable(), claim.unit.len()))?;
            Some(Claim { rank: base + best.rank, ..best })
        };
        best(&self.name, 0).or_else(|| best(&without_fillers(&self.name), LOOSE)).or_else(|| self.family(specs))
    }

    /// The known column that this may have been meant for.
    pub fn resembles<'s>(&self, specs: impl IntoIterator<Item = &'s Spec>) -> Option<&'s Spec> {
        let stems: Vec<String> = (1..=self.name.len()).map(|count| self.name[..count].concat()).collect();
        let is_near = |known: &str| {
            let slips = if known.len() < 7 { 1 } else { 2 };
            stems.iter().any(|stem| stem == known || known.len() > 3 && strsim::osa_distance(stem, known) <= slips)
        };
        specs.into_iter().find(|spec| spec.headings.split(' ').any(is_near) || is_near(&words(spec.name).concat()))
    }

    fn claim_to(&self, spec: &Spec, name: &[String], joined: &str) -> Option<Claim> {
        spec.headings.split(' ').enumerate().filter(|_| !spec.name.ends_with('_')).find_map(|(rank, heading)| {
            let (heading, weak) = heading.strip_suffix('+').map_or((heading, false), |heading| (heading, true));
            let rest = joined.strip_prefix(heading)?;
            // "Aged" is not an age in days, and "Unit price" is not a unit.
            let is_word = rest.len() > 1 || name.last().is_some_and(|last| last == rest);
            let is_unit = || is_word && spec.quantity != Quantity::Text && Measure::parse(rest).is_some();
            if !(rest.is_empty() || is_unit()) {
                return None;
            }
            let bracketed = self.bracketed.concat();
            // Of "Start date (dd/mm/yyyy)", "Start date (week)" and "capacity_mw (MW)", the bracket says it all.
            let repeats =
                !bracketed.is_empty() && (rest == "date" || Measure::parse(rest) == Measure::parse(&bracketed));
            let unit = if repeats { bracketed } else { format!("{rest}{bracketed}") };
            let measure = Some(&unit).filter(|unit| !unit.is_empty()).and_then(|unit| measure_for(spec.quantity, unit));
            let rank = if weak { WEAK + rank } else { rank };
            let claim = Claim { name: spec.name.into(), quantity: spec.quantity, rank, unit, measure };
            (!weak || claim.measure.is_some() && claim.is_usable()).then_some(claim)
        })
    }

    fn family(&self, specs: &[Spec]) -> Option<Claim> {
        let (first, member) = self.name.split_first().filter(|(_, member)| !member.is_empty())?;
        let spec = specs.iter().find(|spec| spec.name.strip_suffix('_') == Some(first))?;
        let name = format!("{}{}", spec.name, member.join("_"));
        Some(Claim { name, quantity: spec.quantity, rank: 0, unit: self.bracketed.concat(), measure: None })
    }
}

/// The unit that a heading or a cell names for this quantity.
pub(super) fn measure_for(quantity: Quantity, unit: &str) -> Option<Measure> {
    match (quantity, unit) {
        (Quantity::Span | Quantity::Moment, "w") | (Quantity::Moment, "kw" | "cw") => Measure::parse("week"),
        // People are counted in each period anyway.
        (Quantity::Count, _) if unit.ends_with("perweek") || unit.ends_with("perday") => Some(Measure::Count),
        _ => Measure::parse(unit),
    }
}

fn without_fillers(words: &[String]) -> Vec<String> {
    let is_year = |word: &str| word.parse().is_ok_and(|year: u16| (1990..2100).contains(&year));
    words.iter().filter(|word| !is_year(word) && !FILLERS.split(' ').any(|filler| filler == *word)).cloned().collect()
}
