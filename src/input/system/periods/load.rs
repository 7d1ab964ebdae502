//! A load table whose rows are equal slices, such as hours, of the period that each names.

use crate::input::table::{Frame, Moment, Table};
use crate::input::value::consensus;
use crate::system::Calendar;

use super::demand::key;

/// A slice's load, with what places it in its period.
struct Slice {
    time: (Option<Moment>, Option<u32>),
    mw: f64,
}

/// The last period that it names.
pub(super) fn horizon(table: &mut Table, calendar: Calendar) -> Option<usize> {
    let horizon = table.rows().len().min(crate::system::limits::MAX_PERIODS / 5);
    table.frame = Frame { calendar, horizon };
    let key = key(table);
    table.rows().filter_map(|row| row.get(key).required("a period").period()).max()
}

/// With `is_cut`, the user has set the horizon, and knows that rows lie past it.
pub(super) fn read(table: &Table, is_cut: bool) -> Vec<Vec<f64>> {
    let (key, frame) = (key(table), table.frame);
    let mut periods: Vec<Vec<Slice>> = (0..frame.horizon).map(|_| Vec::new()).collect();
    let (has_hour, mut previous) = (table.has("hour"), ("", None));
    for row in table.rows() {
        let field = row.get(key);
        // Most rows are of the same period as the row above.
        if previous.1.is_none() || previous.0 != field.text() {
            previous = (field.text(), field.required("a period").period().zip(field.moment()));
        }
        let mw = row.get("load_mw").required("the load in MW").figure().unwrap_or(0.0);
        let Some((period, moment)) = previous.1 else { continue };
        let day = if key == "date" { Some(moment) } else { row.get("date").peek_moment(None).or(Some(moment)) };
        let hour = has_hour.then(|| row.get("hour").text().split(':').next()?.parse().ok()).flatten();
        match periods.get_mut(period - 1) {
            Some(slices) => slices.push(Slice { time: (day, hour), mw }),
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
fn in_order(mut slices: Vec<Slice>) -> Vec<f64> {
    let mut times: Vec<_> = slices.iter().map(|slice| slice.time).collect();
    times.sort_unstable();
    // Hours that recur in a period are hours of the day, and say nothing of which day.
    let distinct = times.windows(2).all(|pair| pair[0] != pair[1]);
    slices.sort_by_key(|slice| (slice.time.0, slice.time.1.filter(|_| distinct)));
    slices.into_iter().map(|slice| slice.mw).collect()
}
