//! The columns of any table: those that a synonym names beyond doubt, and the candidates for the others.

use std::collections::HashSet;

use crate::input::part::Part;
use crate::input::table::mapping::toml_list;
use crate::input::table::{Content, Mapping, Schema, Table};
use crate::input::value::is_nothing;
use crate::input::value::names::folded;

use super::{Choice, Found, Offer, TableProposal};

const PREVIEW_ROWS: usize = 5;
/// The columns that mark one tool's layout, which no user would choose from a list.
const UNLISTED: [&str; 2] = ["actual_capacity", "previous_maintenance_date"];

/// For a table that needs nothing but its columns.
pub(super) fn propose(part: Part, found: &Found) -> Option<TableProposal> {
    found.survey(part.schema(), &Mapping::default(), |table| {
        let mut proposal = by_synonyms(part, part.schema(), table);
        for column in ["demand_mw", "load_mw"] {
            proposal.widen(column, table, figures(table));
        }
        proposal.widen(
            "period",
            table,
            table.unread().into_iter().filter(|&at| table.content(at) != Content::Nothing).take(1),
        );
        Some(proposal)
    })
}

pub(super) fn by_synonyms(part: Part, schema: &Schema, table: &Table) -> TableProposal {
    let names = schema.specs.iter().filter(|spec| !UNLISTED.contains(&spec.name)).flat_map(|spec| {
        match spec.name.ends_with('_') {
            true => table.family(spec.name).into_iter().map(|own| format!("{}{own}", spec.name)).collect(),
            false => vec![spec.name.to_owned()],
        }
    });
    let choice = |column: String| {
        let chosen = table.sure(&column);
        let others =
            table.claimants(&column).into_iter().chain(table.candidates(&column)).filter(|&at| Some(at) != chosen);
        let is_required = schema.required.iter().any(|any| {
            let is_likely = |name: &&&str| table.has(name) || !table.candidates(name).is_empty();
            *any.iter().find(is_likely).unwrap_or(&any[0]) == column
        });
        Choice {
            chosen: headings(table, chosen),
            candidates: others.map(|at| headings(table, [at])).collect(),
            is_required,
            column,
        }
    };
    let cells = |row: crate::input::table::Row| (0..table.headings().len()).map(|at| row.cell(at).into()).collect();
    TableProposal {
        table: part.name().into(),
        headings: table.headings().to_vec(),
        preview: table.rows().take(PREVIEW_ROWS).map(cells).collect(),
        rows: table.rows().len(),
        columns: names.map(choice).collect(),
        ..TableProposal::default()
    }
}

impl TableProposal {
    pub(super) fn choice(&mut self, column: &str) -> Option<&mut Choice> {
        self.columns.iter_mut().find(|choice| choice.column == column)
    }

    /// Where a required column has no candidate by its heading, offers these.
    pub(super) fn widen(&mut self, column: &str, table: &Table, others: impl IntoIterator<Item = usize>) {
        if let Some(choice) = self.choice(column).filter(|choice| choice.is_open() && choice.candidates.is_empty()) {
            choice.candidates = others.into_iter().map(|at| headings(table, [at])).collect();
        }
    }

    /// Offers to say what a duration counts, where neither its heading nor its cells do.
    pub(super) fn offer_duration_measure(&mut self, table: &Table) {
        let is_bare =
            |row: crate::input::table::Row| !row.get("duration").is_blank() && !row.get("duration").has_measure();
        if table.sure("duration").is_some() && table.rows().any(is_bare) {
            let reason = "A duration counts periods, unless this says that it counts days, weeks or hours.";
            self.offers.push(Offer::new(reason, "measures.duration", toml_list(&["days"])));
        }
    }
}

pub(super) fn headings(table: &Table, positions: impl IntoIterator<Item = usize>) -> Vec<String> {
    positions.into_iter().map(|at| table.headings()[at].clone()).collect()
}

/// The unread columns that hold numbers.
pub(super) fn figures(table: &Table) -> Vec<usize> {
    table.unread().into_iter().filter(|&at| table.content(at) == Content::Numbers).collect()
}

/// The columns with a heading whose cells are mostly of this content.
pub(super) fn holding(table: &Table, content: Content) -> Vec<usize> {
    (0..table.headings().len()).filter(|&at| !table.headings()[at].is_empty() && table.content(at) == content).collect()
}

/// The different values of these columns together, as names are compared.
pub(super) fn values(table: &Table, positions: &[usize]) -> HashSet<String> {
    let value = |row: crate::input::table::Row| positions.iter().map(|&at| row.cell(at)).collect::<Vec<_>>().join(" ");
    table.rows().map(value).filter(|value| !is_nothing(value.trim())).map(|value| folded(&value)).collect()
}
