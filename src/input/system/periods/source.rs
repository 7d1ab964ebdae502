//! The demand, load or renewables table, whether its rows go by period or have times.

use crate::input::columns::DEMAND_BESIDE_LOAD;
use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::parts::Parts;
use crate::input::series::Layout;
use crate::input::table::{Schema, Table};
use crate::system::PeriodLength;

use super::series::Series;
use super::strand::{self, Strand};
use super::track::{Pick, Track};
use super::{demand, load};

pub(super) enum Source<'a> {
    Periods(Table<'a>),
    Series(Series<'a>),
}

impl<'a> Source<'a> {
    /// `sibling` may lend its way of writing figures and dates.
    pub fn open(part: Part, parts: &'a Parts, sibling: Option<&Table>, notes: &'a Notes) -> Option<Self> {
        let (grid, settings) = (parts.get(part)?, &parts.settings);
        let (mapping, schema) = (settings.sections.of(part), part.series_schema()?);
        let open = |schema: &'a Schema| {
            let mut table = Table::mapped(grid, schema, mapping, notes)?;
            sibling.inspect(|sibling| table.learn_from(sibling));
            Some(table)
        };
        // With no `period` setting, a demand table with a row for each day makes the periods days.
        let trial = Notes::default();
        let surveyed = Table::surveyed(grid, schema, mapping, &trial);
        let has_only_times = |table: &Table| table.has("time") && !part.schema().knows(table.heading("time"));
        let takes_days = part != Part::Demand
            || settings.length == Some(PeriodLength::Week)
            || surveyed
                .as_ref()
                .is_some_and(|table| has_only_times(table) && !table.has("period") && !table.has("date"));
        let layout = surveyed.as_ref().and_then(|table| Layout::of(table, takes_days));
        let lacks_time = surveyed.as_ref().is_some_and(|table| {
            !table.has_required(0) && part != Part::Demand
                || table.rows().len() == 0 && table.has("time") && !table.has("period")
        });
        let is_beside_load = part == Part::Demand
            && parts.get(Part::Load).is_some()
            && surveyed.as_ref().is_some_and(has_only_other_figures);
        drop(surveyed);
        if layout.is_some() || lacks_time || mapping.columns.iter().any(|entry| entry.key == "time") {
            return Series::new(open(schema)?, layout, part.megawatts()).map(Self::Series);
        }
        let mut table = open(if is_beside_load { &DEMAND_BESIDE_LOAD } else { part.schema() })?;
        demand::drop_summaries(&mut table);
        table.check_rows(None);
        let is_usable = if part == Part::Demand { demand::check_years(&table) } else { table.rows().len() > 0 };
        is_usable.then_some(Self::Periods(table))
    }

    pub fn table(&self) -> &Table<'a> {
        match self {
            Self::Periods(table) => table,
            Self::Series(series) => &series.table,
        }
    }

    pub fn table_mut(&mut self) -> &mut Table<'a> {
        match self {
            Self::Periods(table) => table,
            Self::Series(series) => &mut series.table,
        }
    }

    /// The MW in each slice of each period, for each column of load or renewables, area and weather year.
    /// With `is_cut`, the user has set the horizon, and knows that rows lie past it.
    pub fn tracks(&self, is_cut: bool) -> Option<Vec<Track<'_>>> {
        let picks = Pick::all(self.table())?;
        match self {
            Self::Periods(table) => {
                let strands: Vec<Strand> = strand::of(table)?;
                load::tracks(table, &strands, &picks, is_cut)
            }
            Self::Series(series) => series.tracks(&picks, is_cut),
        }
    }
}

/// Whether a demand table gives prices or limits, and has nothing that could be a demand.
fn has_only_other_figures(table: &Table) -> bool {
    super::figures::has_any(table) && !table.has("demand_mw") && table.candidates("demand_mw").is_empty()
}
