//! Of the rows that speak of one event, only its last revision counts.
//!
//! With a `revision` column, that is plain. Without one, rows may also share an `event` because they are its steps, or
//! because the column holds a cause such as "Tube leak". Their times tell these apart.

use std::collections::HashSet;

use crate::input::table::mapping::toml_array;
use crate::input::table::{Row, Table};
use crate::rates::log::{Kind, LONGEST_BREAK, OPEN, Time};

use super::labels::Labels;
use super::times::Times;

/// Leaves out the rows that a later one replaces, and then the events that were cancelled.
pub(super) fn keep_standing(table: &mut Table, times: &Times, labels: &mut Labels) {
    let mut events = events_in_several_rows(table, times, labels);
    // A planned outage may be moved, but a revision seldom takes a forced one wholly elsewhere.
    let total = |of: fn(&Layout) -> usize| events.iter().map(|event| of(&event.layout)).sum::<usize>();
    if !table.is_stated("event") && total(|layout| layout.forced_gaps) > total(|layout| layout.overlaps) {
        let lines = table.mapping.column_lines("event", &[table.heading("event")]);
        let cause = "since forced outages at different times share its values; \
            if it names events and the last row of each counts, write";
        table.set_aside("event", Some(format!("{cause} {lines}")));
        events.clear();
    }
    let (mut replaced, mut cancelled) = (HashSet::new(), HashSet::new());
    for event in &events {
        let (standing, earlier) = event.standing(table, times);
        replaced.extend(earlier);
        if standing.iter().any(|&at| labels.is_cancelled(table.row(at))) {
            cancelled.extend(standing);
        } else if event.layout.gaps > 0 && !table.has("updated") && !table.is_stated("event") {
            let lines = table.mapping.lines("ignore", &toml_array(&[table.heading("event")]));
            table.row(standing[0]).get("event").warn(format!(
                "this row replaces the earlier ones of its event, though they lie at other times; \
                 if the column does not name events, write {lines}"
            ));
        }
    }
    let mut positions = 0..;
    table.leave_out(|row| match positions.next()? {
        at if replaced.contains(&at) => Some("as a later revision replaces them".into()),
        at if cancelled.contains(&at) || labels.is_cancelled(row) => Some("as cancelled".into()),
        _ => labels.is_harmless(row).then(|| "as they take nothing out".into()),
    });
    table.leave_out_and_warn(|row| {
        labels.is_replaced(row).then(|| format!("for the status {:?}", row.get("status").raw()))
    });
}

struct Event {
    /// Their positions in the table, in order.
    rows: Vec<usize>,
    /// Empty where the log numbers its revisions.
    layout: Layout,
}

impl Event {
    /// The rows of its last revision, which has one for each step of the capacity, and the others.
    fn standing(&self, table: &Table, times: &Times) -> (Vec<usize>, Vec<usize>) {
        if self.layout.steps == self.rows.len() - 1 {
            return (self.rows.clone(), Vec::new());
        }
        let is_ordered = table.has("revision") || table.has("updated");
        let rank = |at: usize| -> (Option<usize>, Option<Time>, usize) {
            let row = table.row(at);
            (row.get("revision").whole(), times.start(row.get("updated")), if is_ordered { 0 } else { at })
        };
        let ranks: Vec<_> = self.rows.iter().map(|&at| rank(at)).collect();
        let last = ranks.iter().max().copied();
        let mut ranks = ranks.into_iter();
        self.rows.iter().partition(|_| ranks.next() == last)
    }
}

/// How each of an event's rows lies to the one that begins before it.
#[derive(Default)]
struct Layout {
    overlaps: usize,
    /// It begins as that one ends.
    steps: usize,
    gaps: usize,
    forced_gaps: usize,
}

impl Layout {
    fn of<'a>(rows: impl Iterator<Item = Row<'a>>, times: &Times, labels: &mut Labels) -> Self {
        let extent = |row: Row| {
            let start = times.peek(row.get("start")).filter(|_| !labels.is_cancelled(row))?;
            let end = if row.table().has("end") { times.peek(row.get("end")).unwrap_or(OPEN) } else { start };
            Some((start, end, labels.peek_kind(row) == Some(Kind::Forced)))
        };
        let (mut extents, mut layout) = (Vec::from_iter(rows.filter_map(extent)), Self::default());
        extents.sort_unstable();
        for (&(first, end, was_forced), &(start, _, is_forced)) in extents.iter().zip(extents.iter().skip(1)) {
            if start == first || start < end {
                layout.overlaps += 1;
            } else if start - end <= LONGEST_BREAK {
                layout.steps += 1;
            } else {
                layout.gaps += 1;
                layout.forced_gaps += usize::from(was_forced && is_forced);
            }
        }
        layout
    }
}

fn events_in_several_rows(table: &Table, times: &Times, labels: &mut Labels) -> Vec<Event> {
    let mut rows: Vec<_> = table.rows().enumerate().filter_map(|(at, row)| Some((identity(row)?, at))).collect();
    rows.sort_unstable();
    let events = rows.chunk_by(|a, b| a.0 == b.0).filter(|event| event.len() > 1).map(|event| {
        let rows: Vec<_> = event.iter().map(|&(_, at)| at).collect();
        let layout = match table.has("revision") {
            true => Layout::default(),
            false => Layout::of(rows.iter().map(|&at| table.row(at)), times, labels),
        };
        Event { rows, layout }
    });
    events.collect()
}

/// What the rows of one event share: its identifier and its unit. With revisions and no identifier, its start.
fn identity(row: Row<'_>) -> Option<[std::borrow::Cow<'_, str>; 2]> {
    let table = row.table();
    let key = match (table.has("event"), table.has("revision")) {
        (true, _) => row.get("event"),
        (false, true) => row.get("start"),
        (false, false) => return None,
    };
    (!key.is_blank()).then(|| [key.joined(), row.get("unit").joined()])
}
