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
    /// Words of a heading that make it worth suggesting for this column.
    pub hints: &'static str,
    /// Words that rule a heading out as a suggestion.
    pub vetoes: &'static str,
}

impl Spec {
    /// With no `headings`, only the documented name will do, letter for letter.
    pub const fn new(name: &'static str, quantity: Quantity, headings: &'static str) -> Self {
        Self { name, quantity, headings, hints: "", vetoes: "" }
    }

    pub const fn suggested_by(self, hints: &'static str, vetoes: &'static str) -> Self {
        Self { hints, vetoes, ..self }
    }

    fn has_synonyms(&self) -> bool {
        !self.name.ends_with('_') && !self.headings.is_empty()
    }

    /// Its name as the manual gives it.
    pub fn shown(&self) -> String {
        if self.name.ends_with('_') { format!("{}NAME", self.name) } else { self.name.into() }
    }
}

/// The family of a unit's seasonal ratings.
pub(in crate::input) const SEASONAL: &str = "capacity_mw_";
/// The seasons that a heading such as "Summer Capacity" may name.
const SEASONS: [&str; 7] = ["summer", "winter", "spring", "autumn", "fall", "wet", "dry"];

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
    /// Whether it is too close to the best claim to the same column for that one to be taken unasked.
    pub fn rivals(&self, best: &Self) -> bool {
        let is_label = matches!(self.quantity, Quantity::Text | Quantity::Moment | Quantity::Stamp);
        let is_weaker = self.rank >= WEAK && best.rank < WEAK;
        self.rank == best.rank || !(is_label || is_weaker || best.rank == 0)
    }

    pub fn is_usable(&self) -> bool {
        self.unit.is_empty()
            || matches!(self.quantity, Quantity::Text | Quantity::Amount | Quantity::Stamp)
            || self.measure.as_ref().is_some_and(|measure| measure.suits(self.quantity))
    }
}

/// A heading's words, outside brackets and inside them.
pub(super) struct Heading<'t> {
    text: &'t str,
    name: Vec<String>,
    bracketed: Vec<String>,
}

impl<'t> Heading<'t> {
    pub fn new(text: &'t str) -> Self {
        let (name, bracketed) = text.split_once(['(', '[']).unwrap_or((text, ""));
        Self { text, name: words(name), bracketed: without_fillers(&words(bracketed)) }
    }

    pub fn claim(&self, specs: &[Spec]) -> Option<Claim> {
        let literal = specs.iter().find(|spec| spec.headings.is_empty() && spec.name.eq_ignore_ascii_case(self.text));
        if let Some(&Spec { name, quantity, .. }) = literal {
            return Some(Claim { name: name.into(), quantity, rank: 0, unit: String::new(), measure: None });
        }
        self.seasonal(specs).or_else(|| self.by_synonym(specs)).or_else(|| self.family(specs))
    }

    fn by_synonym(&self, specs: &[Spec]) -> Option<Claim> {
        let best = |name: &[String], base: usize| {
            let joined = name.concat();
            let claims = specs.iter().filter_map(|spec| self.claim_to(spec, name, &joined));
            let best = claims.min_by_key(|claim| (claim.rank >= WEAK, !claim.is_usable(), claim.unit.len()))?;
            Some(Claim { rank: base + best.rank, ..best })
        };
        best(&self.name, 0).or_else(|| best(&without_fillers(&self.name), LOOSE))
    }

    /// The known column of which this, less its unit, is a misspelling.
    pub fn resembles<'s>(&self, specs: impl IntoIterator<Item = &'s Spec>) -> Option<&'s Spec> {
        let name = without_fillers(&self.name);
        let unit = |count: usize| name[count..].concat();
        let is_whole = |&count: &usize| count == name.len() || Measure::parse(&unit(count)).is_some();
        let stems: Vec<_> =
            (1..=name.len()).filter(is_whole).map(|count| (name[..count].concat(), unit(count))).collect();
        specs.into_iter().find(|spec| {
            let suits = |unit: &str| {
                unit.is_empty() || measure_for(spec.quantity, unit).is_some_and(|m| m.suits(spec.quantity))
            };
            let is_near = |known: &str| {
                let slips = if known.len() < 8 { 1 } else { 2 };
                // "PMin" is two letters from "PMax", and "max_gap" from "min_gap".
                let is_opposite =
                    |stem: &str| ["min", "max"].iter().any(|end| stem.contains(end) != known.contains(end));
                let mut stems = stems.iter().filter(|(stem, unit)| suits(unit) && !is_opposite(stem));
                stems.any(|(stem, _)| stem == known || known.len() > 4 && strsim::osa_distance(stem, known) <= slips)
            };
            !self.has_any(spec.vetoes) && (spec.headings.split(' ').any(is_near) || is_near(&words(spec.name).concat()))
        })
    }

    /// Whether its words and its unit fit the column's meaning.
    pub fn suggests(&self, spec: &Spec) -> bool {
        let unit = Self::unit_in(self.text, spec.quantity);
        let suits =
            unit.is_empty() || measure_for(spec.quantity, &unit).is_some_and(|measure| measure.suits(spec.quantity));
        suits && self.has_any(spec.hints) && !self.has_any(spec.vetoes)
    }

    /// Whether it has one of these words. One of five letters or more may also be part of a word.
    fn has_any(&self, listed: &str) -> bool {
        let own = words(self.text);
        listed
            .split(' ')
            .any(|listed| own.iter().any(|word| word == listed || listed.len() > 4 && word.contains(listed)))
    }

    fn claim_to(&self, spec: &Spec, name: &[String], joined: &str) -> Option<Claim> {
        spec.headings.split(' ').enumerate().filter(|_| spec.has_synonyms()).find_map(|(rank, heading)| {
            let (heading, weak) = heading.strip_suffix('+').map_or((heading, false), |heading| (heading, true));
            let rest = joined.strip_prefix(heading)?;
            // "Aged" is not an age in days, and "Unit price" is not a unit.
            let is_word = rest.len() > 1 || name.last().is_some_and(|last| last == rest);
            let is_unit = || {
                is_word && !matches!(spec.quantity, Quantity::Text | Quantity::Stamp) && Measure::parse(rest).is_some()
            };
            // "Weeks" are a duration, and a "Year" is a date.
            let is_date =
                spec.quantity == Quantity::Span && ["year", "month", "week", "day", "hour", "a", "y"].contains(&joined);
            if is_date || !(rest.is_empty() || is_unit()) {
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
        let name = self.name.join("_");
        let spec = specs.iter().find(|spec| spec.name.ends_with('_') && name.starts_with(spec.name))?;
        let (quantity, unit) = match spec.quantity {
            Quantity::Amount => (Quantity::Amount, self.bracketed.concat()),
            quantity => (quantity, Self::unit_in(self.text, quantity)),
        };
        let measure = Measure::parse(&unit).filter(|_| quantity != Quantity::Amount && !unit.is_empty());
        Some(Claim { name, quantity, rank: 0, unit, measure })
    }

    /// "Summer Capacity (MW)" and "Capacity (winter)" are the capacity, with a season's name somewhere in it.
    fn seasonal(&self, specs: &[Spec]) -> Option<Claim> {
        specs.iter().find(|spec| spec.name == SEASONAL)?;
        let season = self.name.iter().chain(&self.bracketed).find(|word| SEASONS.contains(&word.as_str()))?;
        let without = |words: &[String]| words.iter().filter(|word| *word != season).cloned().collect();
        let rest = Self { text: self.text, name: without(&self.name), bracketed: without(&self.bracketed) };
        let claim = rest.by_synonym(specs).filter(|claim| claim.name == "capacity_mw")?;
        Some(Claim { name: format!("{SEASONAL}{season}"), ..claim })
    }

    /// The unit anywhere in a heading of the user's own, as [`words`] joined; empty where it has none.
    /// A unit of another quantity is given too, so that "Energy (MWh)" is not taken for MW.
    pub fn unit_in(text: &str, quantity: Quantity) -> String {
        if matches!(quantity, Quantity::Text | Quantity::Count | Quantity::Amount) {
            return String::new();
        }
        let brackets = text.split(['(', '[']).skip(1).map(|part| words(part.split([')', ']']).next().unwrap_or(part)));
        let all = words(text);
        let endings = (0..all.len()).map(|from| all[from..].concat());
        // Outside brackets, a single letter is more likely a label than a unit.
        let others = endings.chain(all.iter().cloned()).filter(|unit| unit.len() > 1);
        let units: Vec<String> = brackets.map(|words| without_fillers(&words).concat()).chain(others).collect();
        let measured = |fits: &dyn Fn(Measure) -> bool| {
            units.iter().find(|unit| !unit.is_empty() && measure_for(quantity, unit).is_some_and(fits)).cloned()
        };
        if let Some(scaled) = scaled_unit(text).filter(|_| matches!(quantity, Quantity::Power | Quantity::Load)) {
            return scaled;
        }
        let ratio = all.iter().position(|word| word == "per").map(|at| all[at..].concat());
        match quantity {
            Quantity::Moment | Quantity::Stamp => measured(&|measure| {
                matches!(measure, Measure::Date(Some(_)) | Measure::Time(_) | Measure::CalendarWeek)
            }),
            Quantity::Price if ratio.is_some() => {
                measured(&|measure| measure.suits(quantity)).filter(|unit| unit.contains("per")).or(ratio)
            }
            Quantity::Rate => measured(&|measure| measure.suits(quantity)).or(ratio),
            _ => measured(&|measure| measure.suits(quantity)).or_else(|| {
                measured(&|measure| {
                    matches!(measure, Measure::Power(_) | Measure::Energy(_) | Measure::Percent | Measure::Foreign)
                })
            }),
        }
        .unwrap_or_default()
    }
}

/// A bracket that gives a multiple of a unit, such as "1000 kW", or a unit with a prefix that is not known.
fn scaled_unit(heading: &str) -> Option<String> {
    const MULTIPLES: &str = "000 000s 10 100 1000 x10 x100 x1000 thousand thousands million millions tsd mio lakh";
    let is_scale = |word: &String| {
        let has_prefix = !word.is_ascii() && word.ends_with(['w', 'h']) && word.contains("kw");
        MULTIPLES.split(' ').any(|multiple| multiple == word) || has_prefix && Measure::parse(word).is_none()
    };
    let is_unit = |word: &String| word.ends_with('w') || word.ends_with("wh");
    let mut brackets =
        heading.split(['(', '[']).skip(1).map(|part| words(part.split([')', ']']).next().unwrap_or(part)));
    brackets.find(|words| words.iter().any(is_scale) && words.iter().any(is_unit)).map(|words| words.concat())
}

/// The unit that a heading or a cell names for this quantity.
pub(super) fn measure_for(quantity: Quantity, unit: &str) -> Option<Measure> {
    match (quantity, unit) {
        (Quantity::Span | Quantity::Moment, "w") => Measure::parse("week"),
        (Quantity::Moment, "kw" | "cw") => Some(Measure::CalendarWeek),
        // People are counted in each period anyway.
        (Quantity::Count, _) if unit.ends_with("perweek") || unit.ends_with("perday") => Some(Measure::Count),
        _ => Measure::parse(unit),
    }
}

fn without_fillers(words: &[String]) -> Vec<String> {
    let is_year = |word: &str| word.parse().is_ok_and(|year: u16| (1990..2100).contains(&year));
    words.iter().filter(|word| !is_year(word) && !FILLERS.split(' ').any(|filler| filler == *word)).cloned().collect()
}
