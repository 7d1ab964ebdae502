//! A series' rows in even steps, and its figures cut into periods.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::civil::Weekday;

use crate::input::doubts::{local_clock, strays, version_columns};
use crate::input::limits::MAX_CELLS;
use crate::input::table::mapping::toml_list;
use crate::input::table::{Content, Field, MINUTES_A_DAY, Row, Table};
use crate::input::value::zone::Zone;

use super::layout::Source;
use super::times::{Point, Times, day_of};

const SHORTEST_STEP: i64 = 5;
/// The longest gap that is interpolated, in minutes.
const LONGEST_GAP: i64 = 6 * 60;
/// Times that come twice mostly have one cause, and so one cure.
const MOST_REPEATS: usize = 3;
/// A row that lies further than this from all others has a mistyped year.
const FARTHEST: i64 = 300 * MINUTES_A_DAY;

#[derive(Debug)]
pub(in crate::input) struct Timeline {
    /// In minutes. It divides a day.
    pub step: i64,
    /// In order, each at the beginning of its step.
    points: Vec<Point>,
    is_dated: bool,
    source: Source,
}

impl Timeline {
    /// The timeline of some of a table's rows; `None`, with the reason noted, where they do not go in even steps.
    pub fn new(table: &Table, times: &Times, mut points: Vec<Point>, has_figure: impl Fn(Row) -> bool) -> Option<Self> {
        points.sort_by_key(|point| point.minute);
        let points = without_rows_between_steps(table, points, has_figure);
        let mut line = Self { step: step(&points), points, is_dated: times.is_dated, source: times.source };
        if !line.check_strays(table) {
            return None;
        }
        let (first, last, step) = (*line.points.first()?, *line.points.last()?, line.step);
        if step < SHORTEST_STEP || MINUTES_A_DAY % step != 0 {
            let message = format!(
                "the rows are {step} minutes apart; expected a step from five minutes to a day, that divides the day"
            );
            line.field(table, first).refuse(message);
            return None;
        }
        // A day's row may bear any time, such as that of its peak.
        let is_off = |point: &&Point| {
            step < MINUTES_A_DAY && (point.minute - line.points[line.points.len() / 2].minute) % step != 0
        };
        if let Some(&point) = line.points.iter().find(is_off) {
            line.field(table, point)
                .refuse(format!("the other rows are {step} minutes apart, and this time falls between them"));
            return None;
        }
        let fits_ends =
            step < MINUTES_A_DAY && first.minute % MINUTES_A_DAY == step && last.minute % MINUTES_A_DAY == 0;
        if times.are_ends.is_none() && fits_ends {
            let lines = table.mapping.lines("stamps", "\"ending\"");
            let message = format!(
                "the times run from just after midnight to midnight, so each is taken to end its step; to confirm it, write {lines}"
            );
            table.notes.warn(table.note(times.source.name(), message));
        }
        let back = i64::from(times.are_ends.unwrap_or(fits_ends));
        line.points.iter_mut().for_each(|point| point.minute = (point.minute - back).div_euclid(step) * step);
        table.zone.iter().filter(|_| step < MINUTES_A_DAY).for_each(|zone| line.move_to(zone));
        Some(line)
    }

    /// A mistyped year would make a gap of all the time in between, so its own row is blamed.
    fn check_strays(&self, table: &Table) -> bool {
        let kept = strays(&self.points, |point| point.minute, FARTHEST);
        for &point in self.points[..kept.start].iter().chain(&self.points[kept.end..]) {
            let field = self.field(table, point);
            let (from, to) = (day_of(self.points[kept.start].minute), day_of(self.points[kept.end - 1].minute));
            let cause =
                format!("this time lies far from all the others, which run from {from} to {to}; correct its year");
            field.refuse(match table.rows().filter(|&row| self.source.of(row).raw() == field.raw()).count() {
                1 => format!(
                    "{cause}, or to leave the row out, write {}",
                    table.mapping.drop_lines(field.heading(), field.raw())
                ),
                _ => cause,
            });
        }
        kept.len() == self.points.len()
    }

    /// The figures of 28 February, for a gap that is the 29th: many a typical year has 365 days.
    fn leap_day(&self, gap: &Range<i64>, known: &[(Point, f64)]) -> Option<Vec<f64>> {
        let day = day_of(gap.start);
        let is_leap_day = self.is_dated && (day.month(), day.day()) == (2, 29);
        let end = known.partition_point(|(point, _)| point.minute < gap.start);
        let before = &known[end.checked_sub((MINUTES_A_DAY / self.step) as usize)?..end];
        let is_whole = gap.start % MINUTES_A_DAY == 0 && gap.end - gap.start == MINUTES_A_DAY;
        (is_leap_day && is_whole && before[0].0.minute == gap.start - MINUTES_A_DAY)
            .then(|| before.iter().map(|&(_, figure)| figure).collect())
    }

    /// Puts the times that have an offset from UTC on this clock.
    fn move_to(&mut self, zone: &Zone) {
        for point in &mut self.points {
            let Some(own) = point.offset else { continue };
            let offset = zone.offset(point.minute - i64::from(own));
            point.minute = (point.minute + i64::from(offset - own)).div_euclid(self.step) * self.step;
            point.offset = Some(offset);
        }
        self.points.sort_by_key(|point| point.minute);
    }

    /// The clock that its offsets from UTC show, if it has any.
    pub fn zone(&self) -> Option<Zone> {
        let points = self.points.iter().filter(|_| self.step < MINUTES_A_DAY);
        Zone::observed(points.filter_map(|point| Some((point.minute - i64::from(point.offset?), point.offset?))))
    }

    /// The minutes from the first row that `has_figure` to the end of the last.
    pub fn span(&self, table: &Table, has_figure: impl Fn(Row) -> bool) -> Option<Range<i64>> {
        let mut filled = self.points.iter().filter(|point| has_figure(table.row(point.row as usize)));
        let first = filled.next()?;
        Some(first.minute..filled.next_back().unwrap_or(first).minute + self.step)
    }

    /// Each row with its minutes from `origin`.
    pub fn rows<'t>(&self, table: &'t Table, origin: i64) -> impl Iterator<Item = (i64, Row<'t>)> {
        self.points.iter().map(move |point| (point.minute - origin, table.row(point.row as usize)))
    }

    /// The figure of each step of each period, where the horizon begins at `origin`. `read` gives `None` for a gap.
    /// `whose` follows "has no figures" in a message. With `is_first`, this is the first column that is read of these rows.
    pub fn slices(
        &self,
        table: &Table,
        origin: i64,
        whose: &str,
        is_first: bool,
        read: impl Fn(Row) -> Option<f64>,
    ) -> Option<Vec<Vec<f64>>> {
        let frame = table.frame;
        let horizon = origin..origin + frame.end();
        let known = self.known(table, &horizon, is_first, read);
        let (&(first, _), &(last, _)) = known.first().zip(known.last()).or_else(|| {
            self.report_gap(table, *self.points.first()?, horizon.clone(), whose, "");
            None
        })?;
        let steps = (frame.end() / self.step) as usize;
        // At an end of the horizon there is nothing to interpolate from, so the nearest figure stands in.
        let before = (first.minute > origin).then(|| (Point { minute: origin - self.step, ..first }, known[0].1));
        let after = (last.minute + self.step < horizon.end)
            .then(|| (Point { minute: horizon.end, ..last }, known[known.len() - 1].1));
        let all = || before.into_iter().chain(known.iter().copied()).chain(after);
        let (mut figures, mut is_whole) = (Vec::with_capacity(steps.min(known.len() + 100)), true);
        let mut filled: Vec<(Point, Range<i64>)> = Vec::new();
        for ((point, figure), next) in all().zip(all().skip(1).map(Some).chain([None])) {
            if horizon.contains(&point.minute) {
                figures.push(figure);
            }
            let Some((next, then)) = next else { break };
            let gap = point.minute + self.step..next.minute;
            let inside = gap.start.max(origin)..gap.end.min(horizon.end);
            if inside.is_empty() {
                continue;
            }
            if let Some(day) = self.leap_day(&gap, &known) {
                figures.extend(day);
                self.field(table, next).warn("29 February is missing, and takes the figures of the 28th");
                continue;
            }
            if gap.end - gap.start > LONGEST_GAP || figures.len() > MAX_CELLS {
                let cure = match (gap.start == origin, gap.end == horizon.end) {
                    (true, _) => "; or set a later `start_date`",
                    (_, true) => "; or set a shorter `horizon`",
                    _ => "",
                };
                self.report_gap(table, next, gap, whose, cure);
                is_whole = false;
                continue;
            }
            let share = |minute: i64| (minute - point.minute) as f64 / (next.minute - point.minute) as f64;
            figures.extend(inside.step_by(self.step as usize).map(|minute| figure + (then - figure) * share(minute)));
            if gap.end - gap.start == 60 && self.changes_clocks(gap.start, point, next) {
                self.field(table, next)
                    .rounded(format!("the hour that clocks skip at {} is interpolated", self.shown(gap.start)));
            } else {
                self.field(table, next).rounded(format!("{} is interpolated", self.stretch(&gap)));
                filled.push((next, gap));
            }
        }
        self.warn_of_gaps(table, &filled);
        is_whole.then(|| figures.chunks((frame.length() / self.step) as usize).map(<[f64]>::to_vec).collect())
    }

    /// One figure for each step in and near the horizon that has any.
    fn known(
        &self,
        table: &Table,
        horizon: &Range<i64>,
        is_first: bool,
        read: impl Fn(Row) -> Option<f64>,
    ) -> Vec<(Point, f64)> {
        let near = horizon.start - LONGEST_GAP - self.step..horizon.end + LONGEST_GAP + self.step;
        let mut known: Vec<(Point, f64)> = Vec::new();
        // By day, the minutes that came twice; clocks go back by one hour, once.
        let mut doubled = BTreeMap::<i64, i64>::new();
        let mut repeats = 0;
        for &point in self.points.iter().filter(|point| near.contains(&point.minute)) {
            let Some(figure) = read(table.row(point.row as usize)) else { continue };
            let Some((first, earlier)) = known.last_mut().filter(|last| last.0.minute == point.minute) else {
                known.push((point, figure));
                continue;
            };
            let minutes = doubled
                .entry(point.minute.div_euclid(MINUTES_A_DAY))
                .and_modify(|m| *m += self.step)
                .or_insert(self.step);
            let field = self.field(table, point);
            if *minutes <= 60 && self.changes_clocks(point.minute, *first, point) {
                field.rounded("this time comes twice as clocks go back, and the higher figure counts");
                *earlier = earlier.max(figure);
            } else if *earlier == figure {
                if is_first {
                    table.row(point.row as usize).skip("as repeats of another");
                }
            } else if horizon.contains(&point.minute) && repeats < MOST_REPEATS {
                repeats += 1;
                field.refuse(repeat_message(table, table.row(first.row as usize), table.row(point.row as usize)));
            }
        }
        known
    }

    fn changes_clocks(&self, minute: i64, one: Point, other: Point) -> bool {
        self.is_dated && one.offset.zip(other.offset).map_or_else(|| may_change_clocks(minute), |(a, b)| a != b)
    }

    fn report_gap(&self, table: &Table, beside: Point, gap: Range<i64>, whose: &str, cure: &str) {
        let message = format!(
            "{} has no figures{whose}; only gaps of up to six hours are interpolated, so fill it in{cure}",
            self.stretch(&gap)
        );
        self.field(table, beside).refuse(message);
    }

    fn warn_of_gaps(&self, table: &Table, gaps: &[(Point, Range<i64>)]) {
        let Some(&(first, _)) = gaps.first() else { return };
        let listed: Vec<_> = gaps.iter().take(5).map(|(_, gap)| self.stretch(gap)).collect();
        let more =
            if gaps.len() > listed.len() { format!(", and {} more", gaps.len() - listed.len()) } else { String::new() };
        self.field(table, first)
            .warn(format!("figures are missing, and are interpolated: {}{more}", listed.join(", ")));
    }

    fn field<'t>(&self, table: &'t Table, point: Point) -> Field<'t> {
        self.source.of(table.row(point.row as usize))
    }

    fn stretch(&self, minutes: &Range<i64>) -> String {
        match self.is_dated {
            true => format!("the time from {} to {}", self.shown(minutes.start), self.shown(minutes.end)),
            false => format!("the time from {} to {} hours after the start", minutes.start / 60, minutes.end / 60),
        }
    }

    fn shown(&self, minute: i64) -> String {
        let within = minute.rem_euclid(MINUTES_A_DAY);
        format!("{} {:02}:{:02}", day_of(minute), within / 60, within % 60)
    }
}

/// Clocks change in the small hours of a Sunday in spring or autumn.
pub(super) fn may_change_clocks(minute: i64) -> bool {
    let day = day_of(minute + 60);
    let is_night = (minute + 60).rem_euclid(MINUTES_A_DAY) < 5 * 60;
    is_night && day.weekday() == Weekday::Sunday && matches!(day.month(), 3 | 4 | 9 | 10 | 11)
}

/// A table may have a row for each quarter of an hour, for a forecast's sake, and the load only in every other one.
fn without_rows_between_steps(table: &Table, sorted: Vec<Point>, has_figure: impl Fn(Row) -> bool) -> Vec<Point> {
    let row = |point: &Point| table.row(point.row as usize);
    let (filled, blank): (Vec<Point>, Vec<Point>) = sorted.iter().partition(|point| has_figure(row(point)));
    if blank.is_empty() || filled.len() < 2 || step(&filled) <= step(&sorted) {
        return sorted;
    }
    blank.iter().for_each(|point| row(point).pass_over("as they lie between the steps that have figures"));
    filled
}

/// The shortest distance between rows that is more than a stray. Where most days have one row, a day.
fn step(sorted: &[Point]) -> i64 {
    let pairs = || sorted.windows(2).map(|pair| (pair[0].minute, pair[1].minute)).filter(|(a, b)| a != b);
    let mut counts = BTreeMap::<i64, usize>::new();
    pairs().for_each(|(a, b)| *counts.entry(b - a).or_default() += 1);
    let all: usize = counts.values().sum();
    if pairs().filter(|(a, b)| a.div_euclid(MINUTES_A_DAY) == b.div_euclid(MINUTES_A_DAY)).count() * 4 <= all {
        return MINUTES_A_DAY;
    }
    counts
        .iter()
        .find(|&(_, count)| count * 20 >= all)
        .or(counts.first_key_value())
        .map_or(MINUTES_A_DAY, |(&step, _)| step)
}

/// Rows with one time are most often of different places, which another column names. Or else another column has the
/// rest of their times, or they are versions of one forecast.
fn repeat_message(table: &Table, first: Row, again: Row) -> String {
    let differ = |columns: &Vec<usize>| columns.iter().any(|&index| first.cell(index) != again.cell(index));
    let headings = |columns: Vec<usize>| Vec::from_iter(columns.into_iter().map(|index| &table.headings()[index]));
    let is_label = |&index: &usize| first.cell(index) != again.cell(index) && table.content(index) == Content::Text;
    let cure = if let Some(clock) = local_clock(table).filter(differ) {
        format!("if this gives their whole times, write {}", table.mapping.column_lines("time", &headings(clock)))
    } else if let Some(index) = table.unread().into_iter().find(is_label) {
        format!(
            "to take only the like of that row, write {}\n  If the rows are of several areas, write {}",
            table.mapping.keep_lines(&table.headings()[index], first.cell(index)),
            table.mapping.column_lines("area", &[&table.headings()[index]])
        )
    } else if let Some(versions) = Some(version_columns(table)).filter(differ) {
        format!(
            "to take the last version of each, write {}",
            table.mapping.lines("latest_by", &toml_list(&headings(versions)))
        )
    } else {
        "expected one row for each time".into()
    };
    format!("row {} has this time too, with another figure; {cure}", first.number())
}
