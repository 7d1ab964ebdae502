//! A register of units: which columns name them, and which rows are no firm capacity.

use std::collections::{BTreeSet, HashSet};

use crate::input::doubts::{NOT_FIRM, are_hours_of_storage, sorting_columns, version_columns};
use crate::input::part::Part;
use crate::input::table::mapping::{toml_array, toml_key, toml_list};
use crate::input::table::{Content, Mapping, SEASONAL, Table};
use crate::input::value::{has_word, words};

use super::columns::{by_synonyms, figures, headings, holding, values};
use super::kind::spans_outages;
use super::{Found, Offer, TableProposal};

/// Words for plant that is often listed, and that a planner would leave out, beside wind, sun and batteries.
const NO_SUPPLY: &str = "storage sync condenser";
/// Round figures for the weeks of an overhaul, by a word of the technology, for the user to replace.
const USUAL_WEEKS: [(&str, usize); 4] =
    [(NOT_FIRM, 0), ("nuclear", 5), ("coal lignite steam biomass", 4), ("ccgt cc combined", 3)];
const OTHER_WEEKS: usize = 2;
/// A column with more values than this does not sort plant into kinds.
const MOST_KINDS: usize = 40;

/// `names` gets the names of the units under each likely reading, by which a list of outages is matched.
pub(super) fn propose(
    found: &Found,
    outages: Option<&Found>,
    names: &mut Vec<HashSet<String>>,
) -> Option<TableProposal> {
    let unstated = Mapping::default();
    let listed: Option<Vec<_>> = outages.and_then(|list| {
        let each = |table: &Table| {
            let texts = holding(table, Content::Text);
            texts.chunks(1).chain(texts.windows(2)).map(|naming| values(table, naming)).collect()
        };
        list.survey(Part::Outages.schema(), &unstated, |table| Some(each(table)))
    });
    found.survey(Part::Units.schema(), &unstated, |table| {
        let mut proposal = by_synonyms(Part::Units, Part::Units.schema(), table);
        let (namings, is_sure) = namings(table, &listed.unwrap_or_default());
        let each = namings.iter().map(|naming| values(table, naming));
        // One value for all rows, as their area may be, is no name to match by.
        names.extend(each.filter(|names| names.len() > 1 || table.rows().len() == 1));
        proposal.offers.extend(history(table, namings.first()));
        let unit = proposal.choice("unit")?;
        unit.candidates = namings.into_iter().map(|naming| headings(table, naming)).collect();
        unit.chosen = if is_sure { unit.candidates.remove(0) } else { Vec::new() };
        proposal.widen("capacity_mw", table, figures(table));
        if are_hours_of_storage(table) {
            let reason = "This gives the hours of a store, and not the length of an outage.";
            proposal.offers.push(Offer::new(reason, "ignore", toml_array(&[table.heading("duration")])).taken());
            proposal.choice("duration")?.chosen.clear();
            table.set_aside("duration", None);
        }
        unsettle_doubtful(&mut proposal, table);
        proposal.offer_duration_measure(table);
        let has_outages = outages.is_some() || table.has("start") || table.has("duration");
        if !has_outages && proposal.choice("duration")?.candidates.is_empty() {
            proposal.offers.push(durations(table).pressing());
        }
        proposal.offers.extend(per_cent(table).into_iter().chain(kinds(table)));
        proposal.seasons = table.family(SEASONAL).into_iter().map(season).collect();
        Some(proposal)
    })
}

/// The columns, alone or in pairs, that could name the units, and whether the first is sure.
/// `listed` has the values of each column of the outage list.
fn namings(table: &Table, listed: &[HashSet<String>]) -> (Vec<Vec<usize>>, bool) {
    let mut likely = [table.claimants("unit"), table.candidates("unit")].concat();
    // A heading in a language that is not known gives no hint, so any text may then be the name.
    if !likely.iter().any(|&at| values(table, &[at]).len() > 1 || table.rows().len() == 1) {
        likely = holding(table, Content::Text);
    }
    likely.truncate(12);
    // A note or a total under the table is a row too, so a few may lack a name.
    let is_distinct = |naming: &[usize]| {
        let named = table.rows().filter(|row| naming.iter().all(|&at| !row.cell(at).is_empty())).count();
        named * 10 >= table.rows().len() * 9 && values(table, naming).len() >= named
    };
    let is_text = |at: usize| table.content(at) == Content::Text;
    let mut namings: Vec<Vec<usize>> = likely.iter().map(|&at| vec![at]).filter(|naming| is_distinct(naming)).collect();
    if !namings.iter().any(|naming| is_text(naming[0])) {
        let pairs = likely.iter().flat_map(|&a| likely.iter().filter(move |&&b| a < b).map(move |&b| vec![a, b]));
        namings.extend(
            pairs
                .filter(|pair| {
                    is_distinct(pair) && !namings.contains(&vec![pair[0]]) && !namings.contains(&vec![pair[1]])
                })
                .collect::<Vec<_>>(),
        );
    }
    let is_listed = |naming: &Vec<usize>| {
        let own = values(table, naming);
        listed.iter().any(|names| names.intersection(&own).count() * 2 > names.len())
    };
    namings.sort_by_cached_key(|naming| (!is_listed(naming), !is_text(naming[0])));
    let is_documented = table.heading("unit").eq_ignore_ascii_case("unit");
    let is_synonym = |naming: &Vec<usize>| naming.iter().all(|at| table.claimants("unit").contains(at));
    let is_only_one = |first: &Vec<usize>| is_text(first[0]) && namings[1..].iter().all(|other| !is_text(other[0]));
    let is_sure = namings
        .first()
        .is_some_and(|first| is_listed(first) || is_synonym(first) || is_only_one(first) && first.len() == 1);
    // Where a name repeats and nothing tells its rows apart, they are further outages of one unit.
    if namings.is_empty() || is_documented && table.has("duration") {
        let is_sure = table.sure("unit").is_some() && (table.has("duration") || table.has("start"));
        let is_told_apart = table.claimants("unit").len() > 1 && !namings.is_empty() && namings[0].len() > 1;
        let alone = likely.iter().map(|&at| vec![at]).filter(|naming| !namings.contains(naming));
        let mut all: Vec<_> = namings.iter().cloned().chain(alone).collect();
        all.sort_by_key(|naming| naming[..] != likely[..1.min(likely.len())]);
        return (all, is_sure && !is_told_apart);
    }
    (namings, is_sure)
}

/// The reader takes a stated column without question, so those that it would question are left open.
fn unsettle_doubtful(proposal: &mut TableProposal, table: &Table) {
    let mut reopen = |column: &str, instead: &str| {
        let chosen = proposal
            .choice(column)
            .map(|choice| std::mem::take(&mut choice.chosen))
            .filter(|chosen| !chosen.is_empty());
        proposal
            .choice(instead)
            .into_iter()
            .zip(chosen)
            .for_each(|(choice, chosen)| choice.candidates.insert(0, chosen));
    };
    let is_outage = match (table.position("start"), table.position("end")) {
        (Some(start), Some(end)) => table.content(start) != Content::Dates || spans_outages(table, start, end),
        (start, _) => start.is_some() && table.has("duration"),
    };
    if !is_outage {
        reopen("start", "in_service_from");
        reopen("end", "retires");
    }
    if table.has("count") && words(table.heading("capacity_mw")).contains(&"total".into()) {
        reopen("capacity_mw", "capacity_mw");
    }
}

fn per_cent(table: &Table) -> Option<Offer> {
    let rates = table.rows().map(|row| row.get("forced_outage_rate"));
    rates.filter(|field| !field.has_measure()).find(|field| field.peek().is_some_and(|rate| rate >= 1.0))?;
    let reason = "Some forced outage rates are 1 or more, so they seem to be in per cent.";
    Some(Offer::new(reason, "measures.forced_outage_rate", toml_list(&["%"])).pressing())
}

fn is_doubtful(kind: &str) -> bool {
    has_word(kind, NOT_FIRM) || has_word(kind, NO_SUPPLY)
}

/// The column that best sorts plant into kinds, with those kinds.
fn sorting<'a>(table: &'a Table<'a>) -> Option<(usize, BTreeSet<&'a str>)> {
    let kinds = sorting_columns(table)
        .into_iter()
        .map(|at| (at, table.rows().map(|row| row.cell(at)).filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>()));
    let doubted = |at: usize| table.rows().filter(|row| is_doubtful(row.cell(at))).count();
    kinds.filter(|(_, kinds)| (2..=MOST_KINDS).contains(&kinds.len())).rev().max_by_key(|(at, _)| doubted(*at))
}

/// Offers an outage for each unit of a register that gives none.
fn durations(table: &Table) -> Offer {
    let Some((at, kinds)) = sorting(table) else {
        let reason = "No column gives the length of an outage. This gives every unit one of so many periods.";
        return Offer::new(reason, "defaults.duration", OTHER_WEEKS.to_string());
    };
    let weeks =
        |kind: &str| USUAL_WEEKS.iter().find(|(words, _)| has_word(kind, words)).map_or(OTHER_WEEKS, |usual| usual.1);
    let each = kinds
        .iter()
        .filter(|kind| **kind != "by")
        .map(|kind| format!(", {} = \"{} weeks\"", toml_key(kind), weeks(kind)));
    let value = format!("{{ by = {}{} }}", toml_list(&[&table.headings()[at]]), String::from_iter(each));
    let reason =
        "No column gives the length of an outage. This gives each unit one by its kind; put in your own figures.";
    Offer::new(reason, "defaults.duration", value)
}

/// Offers to keep only the last version of each unit, where the register seems to hold their history.
fn history(table: &Table, naming: Option<&Vec<usize>>) -> Option<Offer> {
    let by = headings(table, version_columns(table));
    let repeats = values(table, naming?).len() * 10 < table.rows().len() * 9;
    let reason = "Names repeat, as in a register with its history. This keeps the last version of each.";
    (repeats && !by.is_empty()).then(|| Offer::new(reason, "latest_by", toml_list(&by)).pressing())
}

/// Whether each row has a name of its own, as those of a summary by year or fuel have not.
pub(super) fn has_own_names(found: &Found) -> bool {
    let look = |table: &mut Table| {
        let is_named = |naming: &Vec<usize>| values(table, naming).len() * 10 >= table.rows().len() * 9;
        let is_plain = |naming: &Vec<usize>| naming.iter().all(|at| !sorting_columns(table).contains(at));
        Some(namings(table, &[]).0.iter().any(|naming| is_named(naming) && is_plain(naming)))
    };
    found.survey(Part::Units.schema(), &Mapping::default(), look).unwrap_or_default()
}

/// Offers to leave out the kinds of plant that are not firm, or else to choose among the kinds.
fn kinds(table: &Table) -> Option<Offer> {
    let (at, kinds) = &sorting(table)?;
    let (doubtful, firm): (Vec<&str>, Vec<&str>) = kinds.iter().partition(|kind| is_doubtful(kind));
    let key = toml_key(&table.headings()[*at]);
    Some(match doubtful[..] {
        [] => Offer::new(
            "Every row counts as capacity. To count only some kinds, shorten this list.",
            format!("keep.{key}"),
            toml_array(&firm),
        ),
        _ => {
            let reason = format!(
                "Every row counts as firm capacity, which these kinds are not. The others are {}.",
                firm.join(", ")
            );
            Offer::new(reason, format!("drop.{key}"), toml_array(&doubtful)).pressing()
        }
    })
}

fn season(name: &str) -> Offer {
    let reason = format!("The {name} capacity is read once the season has its days; put in your own.");
    Offer::new(reason, toml_key(name), toml_list(&[crate::input::system::example_season(name)])).pressing()
}
