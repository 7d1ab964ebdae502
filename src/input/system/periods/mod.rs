//! The horizon, and the figures of each period: from the demand table, the load table, or both.

mod demand;
mod load;
mod series;

use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::parts::Parts;
use crate::input::series::Layout;
use crate::input::settings::Settings;
use crate::input::table::{Frame, Row, Table};
use crate::system::limits::MAX_PERIODS;
use crate::system::{Calendar, PeriodLength, System, SystemBuilder};

use series::Series;

/// The demand or the load table.
pub(super) enum Source<'a> {
    /// Its rows go by period.
    Periods(Table<'a>),
    /// Its rows have times.
    Series(Series<'a>),
}

impl<'a> Source<'a> {
    fn open(part: Part, parts: &'a Parts, sibling: Option<&Table>, notes: &'a Notes) -> Option<Self> {
        let (grid, settings) = (parts.get(part)?, &parts.settings);
        let (mapping, schema) = (settings.sections.of(part), part.series_schema()?);
        let prepare = |table: &mut Table| {
            table.known_habits = settings.habits;
            sibling.inspect(|sibling| table.learn_from(sibling));
        };
        // With no `period` setting, a demand table with a row for each day makes the periods days.
        let takes_days = part == Part::Load || settings.length == Some(PeriodLength::Week);
        let trial = Notes::default();
        let surveyed = Table::surveyed(grid, schema, mapping, &trial);
        let layout = surveyed.as_ref().and_then(|table| Layout::of(table, takes_days));
        let lacks_time = surveyed.as_ref().is_some_and(|table| !table.has_required(0) && part == Part::Load);
        drop(surveyed);
        if layout.is_some() || lacks_time || mapping.columns.iter().any(|entry| entry.key == "time") {
            let mut table = Table::mapped(grid, schema, mapping, notes)?;
            prepare(&mut table);
            return Series::new(table, layout, if part == Part::Load { "load_mw" } else { "demand_mw" })
                .map(Self::Series);
        }
        let mut table = Table::mapped(grid, part.schema(), mapping, notes)?;
        prepare(&mut table);
        demand::drop_summaries(&mut table);
        table.check_rows(None);
        (part == Part::Demand || table.rows().len() > 0).then_some(Self::Periods(table))
    }

    pub fn table(&self) -> &Table<'a> {
        match self {
            Self::Periods(table) => table,
            Self::Series(series) => &series.table,
        }
    }

    fn table_mut(&mut self) -> &mut Table<'a> {
        match self {
            Self::Periods(table) => table,
            Self::Series(series) => &mut series.table,
        }
    }
}

pub(super) struct Periods<'a> {
    pub frame: Frame,
    pub demand: Option<Source<'a>>,
    pub load: Option<Source<'a>>,
    /// Whether some table gave the horizon. If none did, a long one lets the other tables be checked all the same.
    is_known: bool,
}

impl<'a> Periods<'a> {
    /// Opens both tables and settles the frame. `units` may lend its way of writing figures and dates.
    pub fn open(parts: &'a Parts, units: Option<&Table>, notes: &'a Notes) -> Self {
        let settings = &parts.settings;
        let mut demand = Source::open(Part::Demand, parts, units, notes);
        let mut load = Source::open(Part::Load, parts, demand.as_ref().map(Source::table).or(units), notes);
        let mut calendar = Calendar { length: settings.length.unwrap_or_default(), start: settings.start };
        let is_led_by_load = parts.get(Part::Demand).is_none();
        if let Some(Source::Periods(table)) = if is_led_by_load { &mut load } else { &mut demand } {
            calendar = demand::calendar(table, settings);
        }
        for source in [&demand, &load] {
            if let (None, Some(Source::Series(series))) = (calendar.start, source) {
                calendar.start = series.first_day();
            }
        }
        let stated = settings.horizon(calendar, notes);
        let horizon = match if is_led_by_load { &mut load } else { &mut demand } {
            Some(Source::Periods(table)) if is_led_by_load => stated.or_else(|| load::horizon(table, calendar)),
            Some(Source::Periods(table)) => demand::horizon(table, calendar, stated),
            Some(Source::Series(series)) => stated.or_else(|| series.horizon(calendar)),
            None => None,
        };
        if let Some(grid) = parts.get(Part::Load).filter(|_| horizon.is_none() && is_led_by_load && !notes.has_errors())
        {
            notes.error(crate::error::Diagnostic::new(
                &grid.file,
                "there are no periods; expected rows of load, or a demand table",
            ));
        }
        let frame = Frame { calendar, horizon: horizon.unwrap_or(MAX_PERIODS / 5) };
        demand.iter_mut().chain(&mut load).for_each(|source| source.table_mut().frame = frame);
        Self { frame, demand, load, is_known: horizon.is_some() }
    }

    /// Starts the system with all that goes by period, and gives each period's row of the demand table.
    /// A figure that cannot be read is noted, and 0 stands in for it so that the rest is still checked.
    pub fn builder(&self, name: &str, settings: &Settings) -> (SystemBuilder, Vec<Option<Row<'_>>>) {
        let (horizon, is_cut) = (self.frame.horizon, settings.states_horizon());
        let known = |source: &'_ Option<Source<'a>>| self.is_known && source.is_some();
        let slices = |source: &Option<Source>| match source.as_ref().filter(|_| self.is_known)? {
            Source::Periods(table) => Some(load::read(table, is_cut)),
            Source::Series(series) => series.slices(is_cut),
        };
        let (rows, by_demand) = match &self.demand {
            Some(Source::Periods(table)) if known(&self.demand) => (demand::rows_by_period(table), None),
            _ => (vec![None; horizon], slices(&self.demand)),
        };
        let load = slices(&self.load);
        let peaks = |slices: &Vec<Vec<f64>>| slices.iter().map(|mw| mw.iter().copied().fold(0.0, f64::max)).collect();
        let demand_mw: Vec<f64> = match by_demand.as_ref().or(load.as_ref().filter(|_| self.demand.is_none())) {
            Some(slices) => peaks(slices),
            None => rows
                .iter()
                .map(|row| {
                    row.and_then(|row| row.get("demand_mw").required("the demand in MW").figure()).unwrap_or(0.0)
                })
                .collect(),
        };
        let mut builder = System::builder(name, demand_mw).safety_margin(settings.safety_margin);
        builder.calendar = self.frame.calendar;
        if let Some(load) = load.or(by_demand) {
            builder = builder.load(load);
        }
        (self.with_other_figures(builder, &rows, settings), rows)
    }

    /// In a series, a period takes its least limit and imports, its greatest reserve, and its mean price.
    fn with_other_figures(
        &self,
        mut builder: SystemBuilder,
        rows: &[Option<Row>],
        settings: &Settings,
    ) -> SystemBuilder {
        let all: Vec<(usize, Row)> = match &self.demand {
            Some(Source::Series(series)) if self.is_known && series.has_other_figures() => {
                series.rows_by_period().collect()
            }
            _ => rows.iter().enumerate().filter_map(|(period, row)| Some((period, (*row)?))).collect(),
        };
        let each = |column: &str, combine: fn(f64, f64) -> f64, otherwise: f64| {
            let mut figures = vec![None; self.frame.horizon];
            for (period, figure) in all.iter().filter_map(|(period, row)| Some((*period, row.get(column).figure()?))) {
                figures[period] = Some(figures[period].map_or(figure, |other| combine(other, figure)));
            }
            figures.into_iter().map(move |figure| figure.unwrap_or(otherwise))
        };
        builder = builder.reserve_mw(each("reserve_mw", f64::max, settings.reserve_mw));
        builder = builder.imports_mw(each("imports_mw", f64::min, settings.imports_mw));
        if all.iter().any(|(_, row)| !row.get("price").is_blank()) {
            let mut sums = vec![(0.0, 0); self.frame.horizon];
            for (period, row) in &all {
                let price = row.get("price").required("a price, as other periods have").signed().unwrap_or(0.0);
                sums[*period] = (sums[*period].0 + price, sums[*period].1 + 1);
            }
            builder = builder.price(sums.into_iter().map(|(sum, count)| sum / f64::from(count.max(1))));
        }
        let by_period = self.demand.as_ref().map(|source| source.table().family("limit_")).unwrap_or_default();
        for name in ["crew"].into_iter().chain(by_period).chain(settings.limits.iter().map(|(name, _)| &**name)) {
            let column = if name == "crew" { name.into() } else { format!("limit_{name}") };
            let otherwise =
                settings.limits.iter().find(|(known, _)| known == name).map_or(f64::INFINITY, |limit| limit.1);
            builder = builder.resource(name, each(&column, f64::min, otherwise));
        }
        builder
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table<'a>> {
        self.demand.iter().chain(&self.load).map(Source::table)
    }
}
