//! How every output names a system, its outages and the objectives.

use std::collections::HashSet;

use crate::objective::{EXTRA_COST, Objective, Sense};
use crate::schedule::Schedule;
use crate::system::{Blackout, System};

use super::number;

/// The system's name, without a closing bracket that only gives counts of its summary, which stands beside it.
pub(crate) fn title(system: &System) -> &str {
    let summary = system.summary();
    let repeats =
        |counts: &str| counts.split(", ").all(|count| summary.split([',', ';']).any(|own| own.trim() == count));
    let parts = system.name().strip_suffix(')').and_then(|name| name.rsplit_once(" ("));
    parts.filter(|(_, counts)| repeats(counts)).map_or(system.name(), |(name, _)| name)
}

/// What reading the system warned of, and then any further warnings, each once.
pub(crate) fn warnings(system: &System, further: &[String]) -> Vec<String> {
    let mut seen = HashSet::new();
    let all = system.warnings().iter().map(ToString::to_string).chain(further.iter().cloned());
    all.filter(|warning| seen.insert(warning.clone())).collect()
}

/// "Saltmarsh 1#2", or "Saltmarsh 1#2 (Boiler survey)" where the outage has a name.
pub(crate) fn outage(system: &System, outage: usize) -> String {
    match &system.outages[outage].name {
        Some(name) => format!("{} ({name})", system.label(outage)),
        None => system.label(outage),
    }
}

pub(crate) fn has_names(system: &System) -> bool {
    system.outages.iter().any(|outage| outage.name.is_some())
}

/// The most MW that an outage takes out in any of its periods; with no start, in any period of its window.
pub(crate) fn mw_out(system: &System, schedule: Option<&Schedule>, outage: usize) -> f64 {
    let own = &system.outages[outage];
    if system.unit_of(outage).is_tie() {
        return own.lost_mw;
    }
    let running = schedule.map(|schedule| schedule.running(system, outage)).filter(|periods| !periods.is_empty());
    let periods = running.unwrap_or(own.earliest.index()..own.end(own.latest).number());
    let ratings =
        system.ratings_of(own.unit).filter(|of| of.periods.start < periods.end && periods.start < of.periods.end);
    ratings.map(|rating| own.depth.of(rating.mw)).fold(0.0, f64::max)
}

/// A need by period as it is typed: one figure where all are the same, and nothing where there is none.
pub(crate) fn profile(needs: &[f64]) -> String {
    let shown = if needs.windows(2).all(|pair| pair[0] == pair[1]) { &needs[..needs.len().min(1)] } else { needs };
    Vec::from_iter(shown.iter().map(f64::to_string)).join(" ")
}

/// "no outage of any unit from week 51 to week 52".
pub(crate) fn blackout(system: &System, blackout: usize) -> String {
    const MOST_NAMED: usize = 30;
    let Blackout { units, from, to, of_starts } = &system.blackouts[blackout];
    let named = |units: &[usize]| some_of(units.iter().map(|&u| system.units[u].name.clone()), MOST_NAMED);
    let units = units.as_deref().map_or("any unit".into(), named);
    let what = if *of_starts { "start" } else { "outage" };
    format!("no {what} of {units} from {} to {}", system.calendar.describe(*from), system.calendar.describe(*to))
}

/// An objective in two or three plain words.
pub(crate) fn plain_name(objective: Objective) -> &'static str {
    words(objective).0
}

/// What an objective measures, to follow its name and a colon.
pub(crate) fn meaning(objective: Objective) -> &'static str {
    words(objective).1
}

/// The plain name and the meaning of any score that [`Scores::listed`](crate::Scores::listed) names.
pub(crate) fn score_words(name: &str) -> (&'static str, &'static str) {
    match name.parse() {
        Ok(objective) => words(objective),
        Err(_) if name == EXTRA_COST => ("extra cost", "what the outages that can move add to the cost of production"),
        Err(_) if name == "clashes" => ("expected clashes", "the expected number of outages that outrun their slack"),
        Err(_) => ("hours of lost load", "the expected hours in which demand cannot be met"),
    }
}

fn words(objective: Objective) -> (&'static str, &'static str) {
    match objective {
        Objective::Risk => {
            ("failure risk", "the hazard that units fail before their maintenance, weighted by capacity")
        }
        Objective::Energy => ("energy score", "the published score of the energy that units are expected to give"),
        Objective::Reserve => ("uneven reserve", "the sum of the squared reserves, least when the reserve is level"),
        Objective::Delivered => {
            ("energy delivered", "the expected energy when a failed unit stays down until its next outage")
        }
        Objective::Lole => ("days of lost load", "the expected days on which demand cannot be met"),
        Objective::AreaLole => {
            ("days lost, with areas", "the expected days of lost load in the whole system, plus those in each area")
        }
        Objective::Eue => ("energy not served", "the expected energy of the demand that cannot be met"),
        Objective::Cost => ("lost earnings", "what units would have earned above their costs while they are out"),
        Objective::Production => {
            ("cost of production", "the cost of serving the load from the cheapest units in service")
        }
        Objective::Failures => {
            ("expected failures", "the failures that wear is expected to cause, each times its unit's MW")
        }
        Objective::Deviation => {
            ("moves from the plan", "how far outages move from the standing plan or their preferred starts")
        }
        Objective::Own => ("own costs", "what the table of costs gives for the outages' starts"),
        Objective::Sum => ("weighted sum", "the system's own weighted sum of objectives"),
    }
}

/// What [`System::net_demand`] is: "demand", "demand less renewables".
pub(crate) fn net_demand(system: &System) -> String {
    system.less_offsets().map_or("demand".into(), |less| format!("demand {less}"))
}

/// "less" or "more": which is better.
pub(crate) fn better(sense: Sense) -> &'static str {
    if sense == Sense::Minimise { "less" } else { "more" }
}

/// A figure that is already written, with the objective's unit: "17 weeks", "1 week", "47 154 240 GBP".
pub(crate) fn measured(system: &System, objective: Objective, figure: &str) -> String {
    let unit = objective.unit(system);
    let unit = if figure.trim_start_matches(['+', '-']) == "1"
        && !matches!(objective, Objective::Cost | Objective::Production)
    {
        unit.trim_end_matches('s')
    } else {
        &unit
    };
    format!("{figure} {unit}").trim_end().into()
}

/// "energy 180 441.49 MW·weeks".
pub(crate) fn score(system: &System, objective: Objective, value: f64) -> String {
    format!("{objective} {}", measured(system, objective, &number::value(value)))
}

/// The first few items, "and 12 more".
pub(crate) fn some_of(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = Some(items.len().saturating_sub(most)).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    Vec::from_iter(items.take(most)).join(", ") + &more.unwrap_or_default()
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
