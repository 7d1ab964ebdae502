//! The horizon, and the figures of each period: from the demand table, the load table, or both, with any renewables.

mod demand;
mod figures;
mod load;
mod series;
mod source;
mod strand;
mod track;

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::parts::Parts;
use crate::input::settings::Settings;
use crate::input::table::{Frame, Table};
use crate::system::limits::MAX_PERIODS;
use crate::system::{AreaDemand, Calendar, System};

use super::draft::Draft;
use figures::Block;
use source::Source;
use track::{Pick, Track};

pub(super) struct Periods<'a> {
    pub frame: Frame,
    demand: Option<Source<'a>>,
    load: Option<Source<'a>>,
    renewables: Option<Source<'a>>,
    /// Whether some table gave the horizon. If none did, a long one lets the other tables be checked all the same.
    is_known: bool,
}

/// The peak in each period of the whole system, or of an area.
type Peaks = (Option<String>, Vec<f64>);

impl<'a> Periods<'a> {
    /// Opens the tables and settles the frame. `units` may lend its way of writing figures and dates.
    pub fn open(parts: &'a Parts, units: Option<&Table>, notes: &'a Notes) -> Self {
        let settings = &parts.settings;
        let mut demand = Source::open(Part::Demand, parts, units, notes);
        let mut load = Source::open(Part::Load, parts, demand.as_ref().map(Source::table).or(units), notes);
        let mut renewables = open_renewables(
            parts,
            load.as_ref().or(demand.as_ref().filter(|demand| matches!(demand, Source::Series(_)))),
            notes,
        );
        let mut calendar = Calendar { length: settings.length.unwrap_or_default(), start: settings.start };
        let is_led_by_load = parts.get(Part::Demand).is_none();
        if let Some(Source::Periods(table)) = if is_led_by_load { &mut load } else { &mut demand } {
            calendar = demand::calendar(table, settings);
        }
        for source in [&demand, &load, &renewables] {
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
        if horizon.is_none() && !notes.has_errors() {
            let file = parts.get(Part::Load).map_or(parts.place.as_str(), |grid| &grid.file);
            notes.error(Diagnostic::new(file, "there are no periods; expected rows of load, or of demand"));
        }
        let frame = Frame { calendar, horizon: horizon.unwrap_or(MAX_PERIODS / 5) };
        demand.iter_mut().chain(&mut load).chain(&mut renewables).for_each(|source| source.table_mut().frame = frame);
        Self { frame, demand, load, renewables, is_known: horizon.is_some() }
    }

    /// Starts the system with all that goes by period.
    /// A figure that cannot be read is noted, and 0 stands in for it so that the rest is still checked.
    pub fn draft(&self, name: &str, settings: &Settings) -> Draft<'_> {
        let (horizon, is_cut) = (self.frame.horizon, settings.states_horizon());
        let [demand, load, renewables] =
            [&self.demand, &self.load, &self.renewables].map(|source| source.as_ref().filter(|_| self.is_known));
        let blocks = demand.map(blocks).unwrap_or_default();
        // A series of demand is the load too, where there is no other.
        let (peaks, load) = match demand {
            Some(Source::Periods(table)) => (stated_peaks(table, &blocks), load),
            Some(series) if load.is_some() => (series.tracks(is_cut).map(|tracks| highest(&tracks)), load),
            _ => (Some(Vec::new()), load.or(demand)),
        };
        let tracks: Option<Vec<_>> = load.into_iter().chain(renewables).map(|source| source.tracks(is_cut)).collect();
        let series = tracks.and_then(|tracks| track::series(tracks.into_iter().flatten().collect()));
        let is_whole =
            peaks.as_ref().zip(series.as_ref()).is_some_and(|(peaks, series)| !peaks.is_empty() || !series.is_empty());
        let (peaks, series) =
            peaks.zip(series).filter(|_| is_whole).unwrap_or((vec![(None, vec![0.0; horizon])], Vec::new()));

        if let Some(table) = self.tables().next().filter(|table| !is_whole && !table.notes.has_errors()) {
            table.notes.error(table.note("", "there is no demand; expected `demand_mw`, or rows of load"));
        }
        let of_system = peaks.iter().find(|(area, _)| area.is_none()).map(|(_, mw)| mw.clone());
        let mut builder = System::builder(name, of_system.unwrap_or_default()).safety_margin(settings.safety_margin);
        builder.calendar = self.frame.calendar;
        let limits = self.demand.as_ref().map(|source| source.table().family("limit_")).unwrap_or_default();
        let mut draft = Draft::new(figures::of_system(builder, &blocks, &limits, horizon, settings), is_whole);
        draft.periods = Block::by_period(blocks.iter().find(|block| block.area.is_none()).or(blocks.first()), horizon);
        let mut areas: Vec<&String> = Vec::new();
        for area in blocks
            .iter()
            .map(|block| &block.area)
            .chain(peaks.iter().map(|(area, _)| area))
            .flatten()
            .filter(|_| is_whole)
        {
            if areas.contains(&area) {
                continue;
            }
            areas.push(area);
            let block = blocks.iter().find(|block| block.area.as_ref() == Some(area));
            let mut own = block.and_then(|block| block.area(horizon)).unwrap_or_else(|| AreaDemand::new(area));
            own.demand_mw = peaks.iter().find(|peaks| peaks.0.as_ref() == Some(area)).map(|(_, mw)| mw.clone());
            draft.add_area(own, Block::by_period(block.or(blocks.first()), horizon));
        }
        draft.add_load(series);
        draft
    }

    /// The demand table first, where there is one.
    pub fn tables(&self) -> impl Iterator<Item = &Table<'a>> {
        self.demand.iter().chain(&self.load).chain(&self.renewables).map(Source::table)
    }
}

/// A file or a sheet that is merely called "renewables" may as well list wind farms. If it is no series, or there is no
/// load to set it against, it is left unread with a warning.
fn open_renewables<'a>(parts: &'a Parts, load: Option<&Source>, notes: &'a Notes) -> Option<Source<'a>> {
    let (part, mapping) = (Part::Renewables, parts.settings.sections.of(Part::Renewables));
    let (grid, trial) = (parts.get(part)?, Notes::default());
    let is_series = Table::mapped(grid, part.series_schema()?, mapping, &trial).is_some();
    if load.is_none() && parts.get(Part::Load).is_none() {
        trial.error(Diagnostic::new(
            &grid.file,
            "renewables are set against the load in each slice, and there is no load table",
        ));
    } else if is_series || mapping.is_stated() {
        return Source::open(part, parts, load.map(Source::table), notes);
    }
    super::leave_unread(grid, trial, mapping.is_stated(), notes);
    None
}

/// The rows of the demand table by area, where they give more than a series' MW.
fn blocks<'a>(demand: &'a Source<'a>) -> Vec<Block<'a>> {
    match demand {
        Source::Series(series) if figures::has_any(&series.table) => {
            series.rows_by_period().map(|(area, rows)| Block { area, rows }).collect()
        }
        Source::Series(_) => Vec::new(),
        Source::Periods(table) => {
            let block =
                |strand: strand::Strand| Block { rows: demand::rows_by_period(table, &strand), area: strand.area };
            strand::of(table).into_iter().flatten().map(block).collect()
        }
    }
}

/// The demand of a table with a row for each period, or for each period and area.
fn stated_peaks(table: &Table, blocks: &[Block]) -> Option<Vec<Peaks>> {
    let (picks, mut peaks) = (Pick::all(table)?, Vec::new());
    for (block, pick) in blocks.iter().flat_map(|block| picks.iter().map(move |pick| (block, pick))) {
        // Beside the areas' own rows, those with no area may give only prices and limits.
        if blocks.len() > 1 && block.area.is_none() && block.rows.iter().all(|(_, row)| pick.of(*row).is_blank()) {
            continue;
        }
        let mut mw = vec![0.0; table.frame.horizon];
        block
            .rows
            .iter()
            .for_each(|&(period, row)| mw[period] = pick.megawatts(pick.of(row).required("the demand in MW")));
        peaks.push((pick.area.as_ref().map(|area| table.notes.area(area)).or(block.area.clone()), mw));
    }
    (!blocks.is_empty()).then_some(peaks)
}

/// Each area's peaks, over all weather years.
fn highest(tracks: &[Track]) -> Vec<Peaks> {
    let mut peaks: Vec<Peaks> = Vec::new();
    for track in tracks {
        match peaks.iter_mut().find(|(area, _)| *area == track.area) {
            Some((_, mw)) => mw.iter_mut().zip(track.peaks()).for_each(|(mw, own)| *mw = own.max(*mw)),
            None => peaks.push((track.area.clone(), track.peaks().collect())),
        }
    }
    peaks
}
