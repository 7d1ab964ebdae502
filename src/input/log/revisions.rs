//! Of the rows that speak of one event, only its last revision counts.

use std::collections::HashSet;

use crate::input::table::{Row, Table};
use crate::rates::log::Time;

use super::labels::Labels;
use super::times::Times;

/// Leaves out the rows that a later one replaces, and then the events that were cancelled.
pub(super) fn keep_standing(table: &mut Table, times: &Times, labels: &mut Labels) {
    let is_ordered = table.has("revision") || table.has("updated");
    let (mut replaced, mut cancelled) = (HashSet::new(), HashSet::new());
    let mut rows: Vec<_> = table.rows().enumerate().filter_map(|(at, row)| Some((identity(row)?, at))).collect();
    rows.sort_unstable();
    for event in rows.chunk_by(|a, b| a.0 == b.0).filter(|event| event.len() > 1) {
        let rank = |at: usize| -> (Option<usize>, Option<Time>, usize) {
            let row = table.row(at);
            (row.get("revision").whole(), times.start(row.get("updated")), if is_ordered { 0 } else { at })
        };
        let ranked: Vec<_> = event.iter().map(|&(_, at)| (rank(at), at)).collect();
        let last = ranked.iter().map(|&(rank, _)| rank).max();
        // One revision may have several rows, one for each step of the capacity.
        let (standing, earlier): (Vec<_>, Vec<_>) = ranked.into_iter().partition(|&(rank, _)| Some(rank) == last);
        replaced.extend(earlier.into_iter().map(|(_, at)| at));
        if standing.iter().any(|&(_, at)| labels.is_cancelled(table.row(at))) {
            cancelled.extend(standing.into_iter().map(|(_, at)| at));
        }
    }
    drop(rows);
    let mut positions = 0..;
    table.leave_out(|row| match positions.next()? {
        at if replaced.contains(&at) => Some("as a later revision replaces them".into()),
        at if cancelled.contains(&at) || labels.is_cancelled(row) => Some("as cancelled".into()),
        _ => None,
    });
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
