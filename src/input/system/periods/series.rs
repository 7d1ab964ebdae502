//! A table of demand, load or renewables whose rows have times.

use std::ops::Range;

use jiff::civil::Date;

use crate::input::series::{Layout, Timeline, Times, day_of, minute_of};
use crate::input::table::{Field, Frame, MINUTES_A_DAY, Row, Table};
use crate::input::value::is_nothing;
use crate::input::value::measure::Measure;
use crate::system::Calendar;
use crate::system::limits::MAX_PERIODS;

use super::strand::{self, Strand};
use super::track::{self, Pick, Track};

pub(in crate::input::system) struct Series<'a> {
    pub table: Table<'a>,
    lines: Vec<Line>,
    is_dated: bool,
}

/// The rows of one area and weather year, in time.
struct Line {
    strand: Strand,
    timeline: Timeline,
    /// The minutes that have figures.
    span: Range<i64>,
}

impl<'a> Series<'a> {
    /// `column` is the one that the table is for.
    pub fn new(mut table: Table<'a>, layout: Option<Layout>, column: &str) -> Option<Self> {
        let Some(layout) = layout else {
            table.notes.error(table.note("", "there are no rows; expected one for each step of the series"));
            return None;
        };
        layout.prepare(&mut table);
        table.check_rows(None);
        let (times, picks) = (Times::read(&table, layout)?, Pick::all(&table)?);
        let has_load = picks.iter().any(|pick| !pick.is_renewable());
        let has_figure =
            |row: Row| picks.iter().any(|pick| pick.is_renewable() != has_load && !is_missing(pick.of(row)));
        let line = |mut strand: Strand| {
            let points = strand.rows.iter().map(|&at| times.points[at as usize]).collect();
            let timeline = Timeline::new(&table, &times, points, has_figure);
            let span = timeline.as_ref()?.span(&table, has_figure);
            if span.is_none() {
                table
                    .notes
                    .error(table.note(column, format!("the column has no figures{}; expected MW", whose(&strand))));
            }
            // The timeline has the rows from here on.
            strand.rows = strand.rows[..1].to_vec();
            Some(Line { strand, timeline: timeline?, span: span? })
        };
        let strands = strand::of(&table)?.into_iter().filter(|strand| !strand.rows.is_empty());
        let lines: Vec<Line> = strands.map(line).collect::<Option<_>>()?;
        if lines.is_empty() {
            table.notes.error(table.note("", "there are no rows; expected one for each step of the series"));
            return None;
        }
        table.zone = table.zone.take().or_else(|| lines[0].timeline.zone());
        Some(Self { lines, is_dated: times.is_dated, table })
    }

    /// The first day that it covers from midnight, to begin the horizon where the settings do not.
    pub fn first_day(&self) -> Option<Date> {
        let day = self.is_dated.then(|| day_of(self.lines[0].span.start + MINUTES_A_DAY - 1))?;
        self.table.notes.warn(self.table.note("", super::demand::assumed_start(day)));
        Some(day)
    }

    /// The minute of a line at which the horizon begins.
    /// A weather year that has the dates of another year than the plan's begins on the same day of its own year.
    fn origin(&self, line: &Line, calendar: Calendar) -> i64 {
        let Some(start) = calendar.start.filter(|_| self.is_dated) else { return 0 };
        let is_within = |minute: &i64| (line.span.start - MINUTES_A_DAY + 1..line.span.end).contains(minute);
        if line.strand.year.is_none() || is_within(&minute_of(start)) {
            return minute_of(start);
        }
        let first = day_of(line.span.start).year();
        let same_day = |year: i16| Date::new(year, start.month(), start.day()).or(Date::new(year, 3, 1)).ok();
        (first..=first + 1).filter_map(same_day).map(minute_of).find(is_within).unwrap_or(minute_of(start))
    }

    /// The whole periods that it covers. An area or a weather year that ends early has a gap, unless by a leap day.
    pub fn horizon(&self, calendar: Calendar) -> Option<usize> {
        let covered = || self.lines.iter().map(|line| line.span.end - self.origin(line, calendar));
        let (least, most) = (covered().min()?, covered().max()?);
        let minutes = if most - least <= MINUTES_A_DAY { least } else { most };
        let (periods, span) = (minutes.div_euclid(Frame { calendar, horizon: 0 }.length()), &self.lines[0].span);
        let cause = match usize::try_from(periods) {
            Ok(periods @ 1..=MAX_PERIODS) => return Some(periods),
            Ok(1..) => {
                format!("the series covers {periods} periods, and the limit is {MAX_PERIODS}; set a shorter `horizon`")
            }
            _ if self.is_dated => format!(
                "the series runs from {} to {}, which holds no whole {} from `start_date` on; set `start_date` within it",
                day_of(span.start),
                day_of(span.end - 1),
                calendar.length
            ),
            _ => format!("the series has {} hours, which is no whole {}", span.end / 60, calendar.length),
        };
        self.table.notes.error(self.table.note("", cause));
        None
    }

    /// With `is_cut`, the user has set the horizon, and knows that rows lie past it.
    pub fn tracks(&self, picks: &[Pick], is_cut: bool) -> Option<Vec<Track<'_>>> {
        let (table, frame) = (&self.table, self.table.frame);
        let (mut tracks, mut is_whole) = (Vec::new(), true);
        for line in &self.lines {
            let (origin, timeline) = (self.origin(line, frame.calendar), &line.timeline);
            self.count_out_the_rest(line, origin, is_cut);
            // An area may have no wind or no sun, and leave that column blank.
            let is_given =
                |pick: &&Pick| !pick.is_renewable() || timeline.span(table, |row| !is_missing(pick.of(row))).is_some();
            for (nth, pick) in picks.iter().filter(is_given).enumerate() {
                let read = |row: Row| megawatts(pick, pick.of(row), timeline.step);
                let whose = if picks.len() > 1 {
                    format!(" under {:?}", pick.of(table.row(0)).heading())
                } else {
                    String::new()
                } + &whose(&line.strand);
                match timeline.slices(table, origin, &whose, nth == 0, read) {
                    Some(mw) => tracks.push(Track::new(table, &line.strand, pick, mw)),
                    None => is_whole = false,
                }
            }
            if !track::fit(&tracks, 1) {
                return None;
            }
        }
        is_whole.then_some(tracks)
    }

    /// Counts the rows outside the horizon as left out, and says where a weather year is moved to the plan's.
    fn count_out_the_rest(&self, line: &Line, origin: i64, is_cut: bool) {
        let frame = self.table.frame;
        let before = format!("before the first {}", frame.calendar.length);
        let after = format!("after the last whole {}", frame.calendar.length);
        for (minute, row) in line.timeline.rows(&self.table, origin) {
            match minute {
                ..0 if is_cut => row.pass_over(&before),
                ..0 => row.skip(&before),
                _ if minute < frame.end() => {}
                _ if is_cut => row.pass_over(&after),
                _ => row.skip(&after),
            }
        }
        if self.is_dated && frame.calendar.start != Some(day_of(origin)) {
            let first = self.table.row(line.strand.rows[0] as usize);
            first
                .get("weather_year")
                .rounded(format!("this weather year's {} is the plan's first day", day_of(origin)));
        }
    }

    /// By area, the rows inside the horizon, each with the index of its period.
    pub fn rows_by_period(&self) -> impl Iterator<Item = (Option<String>, Vec<(usize, Row<'_>)>)> {
        let frame = self.table.frame;
        self.lines.iter().map(move |line| {
            let rows = line.timeline.rows(&self.table, self.origin(line, frame.calendar));
            let inside = rows.filter(|(minute, _)| (0..frame.end()).contains(minute));
            (line.strand.area.clone(), inside.map(|(minute, row)| ((minute / frame.length()) as usize, row)).collect())
        })
    }
}

/// " for area "North" in weather year 1995", or as much of that as applies.
fn whose(strand: &Strand) -> String {
    let area = strand.area.iter().map(|area| format!(" for area {area:?}"));
    area.chain(strand.year.iter().map(|year| format!(" in weather year {year}"))).collect()
}

/// Any word stands for a gap, as "MISSING" and "n/e" do. A sum of several columns is missing where any of them is.
fn is_missing(field: Field) -> bool {
    let is_word = |text: &str| {
        let is_infinite = || text.parse().is_ok_and(f64::is_infinite);
        text.starts_with(char::is_alphabetic) && !text.contains(char::is_numeric) && !is_infinite()
    };
    field.parts().any(|part| is_nothing(part.raw()) || part.raw().eq_ignore_ascii_case("#n/a") || is_word(part.raw()))
}

/// The mean power over a step of so many minutes; `None` for a gap.
fn megawatts(pick: &Pick, field: Field, step: i64) -> Option<f64> {
    let per_hour = if matches!(field.measure(), Some(Measure::Energy(_))) { 60.0 / step as f64 } else { 1.0 };
    (!is_missing(field)).then(|| pick.megawatts(field) * per_hour)
}
