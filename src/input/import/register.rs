//! A register of units: which columns name them, and which rows are no firm capacity.

use std::collections::{BTreeSet, HashSet};

use crate::input::part::Part;
use crate::input::table::mapping::{toml_array, toml_key, toml_list};
use crate::input::table::{Content, Mapping, SEASONAL, Table};
use crate::input::value::words;

use super::columns::{by_synonyms, figures, headings, holding, values};
use super::kind::spans_outages;
use super::{Found, Offer, TableProposal};

/// Words of a heading that sorts plant into kinds.
const SORTING: &str = "type fuel technology category source carrier mover energieträger filière";
/// Words that show it to sort them by something other than their main fuel.
const SECONDARY: &str = "2 3 4 5 6 second secondary backup startup cofire";
/// Words for plant whose capacity cannot be counted on at the peak.
const NOT_FIRM: &str =
    "wind pv rtpv solar sun csp photovoltaic photovoltaics storage battery batteries sync condenser wnd";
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
        let each = |table: &Table| holding(table, Content::Text).into_iter().map(|at| values(table, &[at])).collect();
        list.survey(Part::Outages.schema(), &unstated, |table| Some(each(table)))
    });
    found.survey(Part::Units.schema(), &unstated, |table| {
        let mut proposal = by_synonyms(Part::Units, Part::Units.schema(), table);
        let (namings, is_sure) = namings(table, &listed.unwrap_or_default());
        names.extend(namings.iter().map(|naming| values(table, naming)));
        let unit = proposal.choice("unit")?;
        unit.candidates = namings.into_iter().map(|naming| headings(table, naming)).collect();
        unit.chosen = if is_sure { unit.candidates.remove(0) } else { Vec::new() };
        proposal.widen("capacity_mw", table, figures(table));
        unsettle_doubtful(&mut proposal, table);
        proposal.offer_duration_measure(table);
        let has_outages = outages.is_some() || table.has("start") || table.has("duration");
        if !has_outages && proposal.choice("duration")?.candidates.is_empty() {
            let reason = "No column gives the length of an outage. This gives every unit one of so many periods.";
            proposal.offers.push(Offer::new(reason, "defaults.duration", "2").pressing());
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
    if likely.is_empty() {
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

/// Offers to leave out the kinds of plant that are not firm, or else to choose among the kinds.
fn kinds(table: &Table) -> Option<Offer> {
    let has = |text: &str, listed: &str| words(text).iter().any(|word| listed.split(' ').any(|own| own == word));
    let sorting = holding(table, Content::Text)
        .into_iter()
        .filter(|&at| has(&table.headings()[at], SORTING) && !has(&table.headings()[at], SECONDARY));
    let kinds = sorting
        .map(|at| (at, table.rows().map(|row| row.cell(at)).filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>()));
    let kinds: Vec<_> = kinds.filter(|(_, kinds)| (2..=MOST_KINDS).contains(&kinds.len())).collect();
    let doubted = |at: usize| table.rows().filter(|row| has(row.cell(at), NOT_FIRM)).count();
    let (at, kinds) = kinds.iter().rev().max_by_key(|(at, _)| doubted(*at))?;
    let (doubtful, firm): (Vec<&str>, Vec<&str>) = kinds.iter().partition(|kind| has(kind, NOT_FIRM));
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
