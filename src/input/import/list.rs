//! A list of outages: which column names the register's units, and which give the dates.

use std::collections::HashSet;

use crate::input::part::Part;
use crate::input::table::{Content, Mapping, Table};

use super::columns::{by_synonyms, headings, holding, values};
use super::kind::spans_outages;
use super::{Found, TableProposal};

/// `names` has the register's names under each likely reading, the best first.
pub(super) fn propose(found: &Found, names: &[HashSet<String>]) -> Option<TableProposal> {
    found.survey(Part::Outages.schema(), &Mapping::default(), |table| {
        let mut proposal = by_synonyms(Part::Outages, Part::Outages.schema(), table);
        if let Some(naming) = names.first().and_then(|names| naming(table, names)) {
            let naming = headings(table, naming);
            proposal
                .columns
                .iter_mut()
                .filter(|choice| naming.iter().any(|own| choice.chosen.contains(own)))
                .for_each(|choice| choice.chosen.clear());
            proposal.choice("unit")?.chosen = naming;
        }
        proposal.widen("unit", table, holding(table, Content::Text));
        let dated: Vec<usize> = table.unread().into_iter().filter(|&at| table.content(at) == Content::Dates).collect();
        let spans: Vec<_> = dated.windows(2).filter(|pair| spans_outages(table, pair[0], pair[1])).collect();
        for (column, nth) in [("start", 0), ("end", 1)] {
            let choice = proposal.choice(column)?;
            if choice.chosen.is_empty() && choice.candidates.is_empty() {
                choice.candidates = spans.iter().map(|pair| headings(table, [pair[nth]])).collect();
            }
        }
        proposal.offer_duration_measure(table);
        Some(proposal)
    })
}

/// The column, or the two side by side, most of whose values are the register's names.
fn naming(table: &Table, names: &HashSet<String>) -> Option<Vec<usize>> {
    let texts = holding(table, Content::Text).into_iter().take(40);
    let alone = texts.clone().chain(table.claimants("unit")).map(|at| vec![at]);
    let pairs = texts.filter(|at| at + 1 < table.headings().len()).map(|at| vec![at, at + 1]);
    let matched = alone.chain(pairs).filter_map(|naming| {
        let own = values(table, &naming);
        let known = own.intersection(names).count();
        (known * 2 > own.len()).then_some((std::cmp::Reverse(known), naming))
    });
    matched.min_by_key(|(known, _)| *known).map(|(_, naming)| naming)
}
