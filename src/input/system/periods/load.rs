//! A table whose rows are equal slices, such as hours, of the period that each names.

use crate::input::table::{Frame, Moment, Table};
use crate::input::value::consensus;
use crate::system::Calendar;
use crate::system::limits::{MAX_PERIODS, MAX_SLICES};

use super::demand::key;
use super::strand::Strand;
use super::track::{Pick, Track};

/// A slice's row, with what places it in its period.
struct Slice {
    time: (Option<Moment>, Option<u32>),
    row: u32,
}

/// The last period that it names.
pub(super) fn horizon(table: &mut Table, calendar: Calendar) -> Option<usize> {
    let horizon = table.rows().len().min(MAX_PERIODS / 5);
    table.frame = Frame { calendar, horizon };
    let key = key(table);
    table.rows().filter_map(|row| row.get(key).required("a period").period()).max()
}

/// With `is_cut`, the user has set the horizon, and knows that rows lie past it.
pub(super) fn tracks<'a>(
    table: &'a Table<'a>,
    strands: &[Strand],
    picks: &[Pick],
    is_cut: bool,
) -> Option<Vec<Track<'a>>> {
    if strands.len() * picks.len() * table.frame.horizon > MAX_SLICES {
        let message = format!("periods × areas × weather years × columns is past the limit of {MAX_SLICES} slices");
        table.notes.error(table.note("", message));
        return None;
    }
    let mut tracks = Vec::new();
    for strand in strands {
        let periods = arranged(table, strand, is_cut);
        // An area may have no wind or no sun, and leave that column blank.
        let is_given = |pick: &&Pick| !pick.is_renewable() || strand.rows(table).any(|row| !pick.of(row).is_blank());
        for pick in picks.iter().filter(is_given) {
            let expected = if pick.is_renewable() { "MW, as other rows have" } else { "the load in MW" };
            let mw = |&at: &u32| pick.megawatts(pick.of(table.row(at as usize)).required(expected));
            tracks.push(Track::new(
                table,
                strand,
                pick,
                periods.iter().map(|rows| rows.iter().map(mw).collect()).collect(),
            ));
        }
    }
    Some(tracks)
}

/// By period, the positions of its rows in order.
fn arranged(table: &Table, strand: &Strand, is_cut: bool) -> Vec<Vec<u32>> {
    let (key, frame) = (key(table), table.frame);
    let mut periods: Vec<Vec<Slice>> = (0..frame.horizon).map(|_| Vec::new()).collect();
    let (has_hour, has_date, mut previous) = (table.has("hour"), table.has("date"), ("", None));
    for (&at, row) in strand.rows.iter().zip(strand.rows(table)) {
        let field = row.get(key);
        // Most rows are of the same period as the row above.
        if previous.1.is_none() || previous.0 != field.text() {
            previous = (field.text(), field.required("a period").period().zip(field.moment()));
        }
        let Some((period, moment)) = previous.1 else { continue };
        let day = (has_date && key != "date").then(|| row.get("date").peek_moment(None)).flatten().or(Some(moment));
        let hour = has_hour.then(|| row.get("hour").text().split(':').next()?.parse().ok()).flatten();
        match periods.get_mut(period - 1) {
            Some(slices) => slices.push(Slice { time: (day, hour), row: at }),
            None if is_cut => row.pass_over("after the last period"),
            None if matches!(moment, Moment::Date(_)) => row.skip("after the last period"),
            None => field.refuse(format!("the demand has no such period; {}", frame.expected())),
        }
    }
    let counts = || periods.iter().map(Vec::len).filter(|&count| count > 0);
    if let (None, Some(least), Some(most)) = (consensus(counts()), counts().min(), counts().max()) {
        let message =
            format!("periods have from {least} to {most} rows; each is cut into as many equal slices as it has rows");
        table.notes.warn(table.note(key, message));
    }
    periods.into_iter().map(in_order).collect()
}

/// Daily peaks depend on the order. It is that of the rows, unless dates or hours say otherwise.
fn in_order(mut slices: Vec<Slice>) -> Vec<u32> {
    let mut times: Vec<_> = slices.iter().map(|slice| slice.time).collect();
    times.sort_unstable();
    // Hours that recur in a period are hours of the day, and say nothing of which day.
    let distinct = times.windows(2).all(|pair| pair[0] != pair[1]);
    slices.sort_by_key(|slice| (slice.time.0, slice.time.1.filter(|_| distinct)));
    slices.iter().map(|slice| slice.row).collect()
}
