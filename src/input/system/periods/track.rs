//! Load and renewables by area and weather year, from the columns of a long or a wide table to the system's series.

use crate::input::columns::RENEWABLE;
use crate::input::table::{Field, Row, Table};
use crate::system::LoadSeries;
use crate::system::limits::MAX_SLICES;

use super::strand::Strand;

/// MW in each slice of each period.
pub(super) type Slices = Vec<Vec<f64>>;

/// A column of MW, or one of those that the settings give for it by area.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Pick {
    pub column: String,
    pub area: Option<String>,
}

impl Pick {
    /// The table's columns of demand, load and renewables.
    pub fn all(table: &Table) -> Option<Vec<Self>> {
        let renewables = table.family(RENEWABLE).into_iter().map(|name| format!("{RENEWABLE}{name}"));
        let columns = ["demand_mw", "load_mw"].into_iter().filter(|name| table.has(name)).map(String::from);
        let mut picks = Vec::new();
        for column in columns.chain(renewables) {
            let areas = table.labels(&column);
            if areas.is_empty() {
                picks.push(Self { column, area: None });
            } else if table.has("area") {
                let message =
                    format!("the settings give `{column}` by area too; expected a column for each area, or this one");
                table.notes.error(table.note("area", message));
                return None;
            } else {
                picks.extend(areas.into_iter().map(|area| Self { column: column.clone(), area: Some(area.into()) }));
            }
        }
        picks.iter().all(|pick| pick.check_sum(table)).then_some(picks)
    }

    /// A list of headings is summed, which is right for places and wrong for the hours of a day.
    fn check_sum(&self, table: &Table) -> bool {
        let Some(field) = table.rows().next().map(|row| self.of(row)) else { return true };
        let number = |part: Field| {
            let from_digits = part.heading().trim_start_matches(|c: char| !c.is_ascii_digit());
            from_digits.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
        };
        let numbers: Vec<_> = field.parts().map_while(number).collect();
        let are_hours = matches!(numbers.len(), 24 | 25 | 48 | 96)
            && numbers.is_sorted()
            && numbers[0] <= 1
            && table.rows().take(2).all(|row| !row.texts().any(|text| text.contains(':') && !text.contains("00:00")))
            && !table.has("hour");
        if are_hours {
            let message =
                "these columns seem to be the hours of a day, which cannot be summed; expected a row for each hour";
            table.notes.error(table.note(&self.column, message));
        }
        !are_hours
    }

    pub fn of<'a>(&self, row: Row<'a>) -> Field<'a> {
        match &self.area {
            Some(area) => row.labelled(&self.column, area),
            None => row.get(&self.column),
        }
    }

    pub fn is_renewable(&self) -> bool {
        self.column.starts_with(RENEWABLE)
    }

    /// A cell's MW, where 0 stands in for what cannot be read. Idle wind and solar plant draws a little, and gives 0.
    pub fn megawatts(&self, field: Field) -> f64 {
        if !self.is_renewable() {
            return field.figure().unwrap_or(0.0);
        }
        let mw = field.signed().unwrap_or(0.0);
        if mw < 0.0 {
            field.rounded("renewables cannot draw power, so this is taken as 0");
            field.warn_of_column("some figures are negative, and are taken as 0");
        }
        mw.max(0.0)
    }
}

/// The figures of one column, for one area and weather year.
#[derive(Clone)]
pub(super) struct Track<'a> {
    pub area: Option<String>,
    pub year: Option<String>,
    pub is_renewable: bool,
    /// Its first cell.
    pub field: Field<'a>,
    pub mw: Slices,
}

impl<'a> Track<'a> {
    pub fn new(table: &'a Table<'a>, strand: &Strand, pick: &Pick, mw: Slices) -> Self {
        Self {
            area: pick.area.as_ref().map(|area| table.notes.area(area)).or(strand.area.clone()),
            year: strand.year.clone(),
            is_renewable: pick.is_renewable(),
            field: pick.of(table.row(strand.rows[0] as usize)),
            mw,
        }
    }

    pub fn peaks(&self) -> impl Iterator<Item = f64> {
        self.mw.iter().map(|slices| slices.iter().copied().fold(0.0, f64::max))
    }

    fn size(&self) -> usize {
        self.mw.iter().map(Vec::len).sum()
    }

    fn is_of_column(&self, other: &Self) -> bool {
        let column = |track: &Self| (track.field.row().table().mapping.section, track.field.position());
        self.area == other.area && column(self) == column(other)
    }
}

/// Whether these tracks are within the limit on slices. If not, that is noted.
pub(super) fn fit(tracks: &[Track], copies: usize) -> bool {
    let size = tracks.iter().map(Track::size).sum::<usize>().saturating_mul(copies);
    if let Some(last) = tracks.last().filter(|_| size > MAX_SLICES) {
        last.field.refuse(format!(
            "all areas and weather years come to more than {MAX_SLICES} slices, which is the limit; use fewer years or a longer step"
        ));
    }
    size <= MAX_SLICES
}

/// Gives each track of load the sum of its renewables. Each series comes with its first row.
///
/// Load or renewables with no weather year are the same in every year of the other.
pub(super) fn series<'a>(tracks: Vec<Track<'a>>) -> Option<Vec<(LoadSeries, Row<'a>)>> {
    let (renewables, mut load): (Vec<_>, Vec<_>) = tracks.into_iter().partition(|track| track.is_renewable);
    let years = distinct(renewables.iter().filter_map(|track| track.year.as_ref()));
    if !years.is_empty() && load.iter().all(|track| track.year.is_none()) {
        if !fit(&load, years.len()) {
            return None;
        }
        let in_year = |year: &&String| {
            load.iter().map(|track| Track { year: Some((*year).clone()), ..track.clone() }).collect::<Vec<_>>()
        };
        load = years.iter().flat_map(in_year).collect();
    }
    let mut sums: Vec<Option<Slices>> = vec![None; load.len()];
    for track in &renewables {
        for at in served_by(track, &load, &renewables)? {
            let sum =
                sums[at].get_or_insert_with(|| load[at].mw.iter().map(|slices| vec![0.0; slices.len()]).collect());
            add(sum, track)?;
        }
    }
    let series = load.into_iter().zip(sums).map(|(track, renewable_mw)| {
        (LoadSeries { area: track.area, weather_year: track.year, load_mw: track.mw, renewable_mw }, track.field.row())
    });
    Some(series.collect())
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        seen.extend(Some(item).filter(|item| !seen.contains(item)));
        seen
    })
}

/// The positions of the load that a track of renewables stands beside.
fn served_by(track: &Track, load: &[Track], renewables: &[Track]) -> Option<Vec<usize>> {
    let (row, areas) = (track.field.row(), distinct(load.iter().filter_map(|load| load.area.as_ref())));
    let cell = |name: &str| if row.table().has(name) { row.get(name) } else { track.field };
    let in_area = |load: &&Track| areas.is_empty() || track.area.is_none() || load.area == track.area;
    let lacks = |load: &&Track| !renewables.iter().any(|other| other.year == load.year && other.is_of_column(track));
    let is_first =
        || renewables.iter().find(|other| other.is_of_column(track)).is_some_and(|first| first.year == track.year);
    let own: Vec<usize> = (0..load.len())
        .filter(|&at| in_area(&&load[at]) && (track.year.is_none() || load[at].year == track.year))
        .collect();
    match (&track.area, &track.year) {
        (None, _) if areas.len() > 1 => {
            cell("area").refuse(format!("the load is by area, and these renewables are not; expected one of {areas:?}"))
        }
        (Some(area), _) if !areas.is_empty() && !areas.contains(&area) => cell("area").refuse(format!(
            "area {area:?} has renewables and no load; expected one of {areas:?}, or give it a load of 0"
        )),
        (_, Some(year)) if own.is_empty() => {
            cell("weather_year").refuse(format!("weather year {year} has renewables and no load"))
        }
        (_, Some(_)) if is_first() && load.iter().filter(in_area).any(|load| lacks(&load)) => {
            let year = load.iter().filter(in_area).find(lacks)?.year.as_deref().unwrap_or_default();
            track.field.refuse(format!(
                "these renewables have no figures in weather year {year}; expected them in every year of the load"
            ))
        }
        _ => return Some(own),
    }
    None
}

/// Adds renewables in the slices of the load. Shorter steps are averaged, and longer ones repeated.
fn add(sum: &mut Slices, track: &Track) -> Option<()> {
    for (period, (sum, own)) in sum.iter_mut().zip(&track.mw).enumerate().filter(|(_, (sum, _))| !sum.is_empty()) {
        let (wanted, given) = (sum.len(), own.len());
        if given == 0 || wanted % given != 0 && given % wanted != 0 {
            let whose = track.year.as_ref().map(|year| format!(" of weather year {year}")).unwrap_or_default();
            track.field.refuse(format!(
                "in period {}{whose}, these renewables have {given} figures and the load {wanted}; expected the same steps",
                period + 1
            ));
            return None;
        }
        if given != wanted {
            let how = if given > wanted { "averaged" } else { "repeated" };
            track
                .field
                .warn_of_column(format!("the figures go in other steps than the load, and are {how} to fit its steps"));
        }
        for (slice, sum) in sum.iter_mut().enumerate() {
            let within = &own[slice * given / wanted..][..(given / wanted).max(1)];
            *sum += within.iter().sum::<f64>() / within.len() as f64;
        }
    }
    if track.mw.iter().flatten().all(|&mw| mw <= 1.0) && track.mw.iter().flatten().any(|&mw| mw > 0.0) {
        track.field.warn_of_column(
            "no figure is above 1, and they are read as MW; if they are shares, multiply them by the capacity",
        );
    }
    Some(())
}
