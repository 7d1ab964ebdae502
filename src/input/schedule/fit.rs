//! Guesses which outage each row stands for, by sequence alignment (Needleman and Wunsch, 1970).
//!
//! A unit's rows and its outages are both in order of time, and the alignment keeps that order. Of all that do, it
//! takes the one with the least [`misfit`], where a row or an outage that is left over costs [`UNMATCHED`].

use crate::system::{Outage, System};

use super::rows::Entry;

/// The cost of a row whose outage is gone, or of an outage that is new.
const UNMATCHED: u64 = 1_000_000;
/// The parts of a misfit. Together they are less than one outage gone and one new, so an outage that has merely
/// changed is still itself.
const OUTSIDE_WINDOW: u64 = 1_100_000;
const OTHER_DURATION: u64 = 600_000;
const OTHER_NAME: u64 = 200_000;
/// A row that is history, where the window is not known to have been open then.
const EARLY: u64 = 1000;
/// From the window, and from the preferred start.
const PERIOD_AWAY: u64 = 2;
const OTHER_NUMBER: u64 = 1;
/// Beyond this many pairs, rows and outages are simply matched in order.
pub(super) const MOST_PAIRS: usize = 4_000_000;

/// For each row, one of these outages or none.
pub(super) fn align(system: &System, outages: &[usize], entries: &[&Entry]) -> Vec<Option<usize>> {
    let (rows, count) = (entries.len(), outages.len());
    if rows * count > MOST_PAIRS {
        return (0..rows).map(|row| outages.get(row).copied()).collect();
    }
    // least[r][o] is the least cost of the rows from r on with the outages from o on.
    let mut least = vec![vec![0; count + 1]; rows + 1];
    let paired =
        |least: &[Vec<u64>], r: usize, o: usize| least[r + 1][o + 1] + misfit(&system.outages[outages[o]], entries[r]);
    for (r, o) in (0..=rows).rev().flat_map(|r| (0..=count).rev().map(move |o| (r, o))) {
        least[r][o] = match r == rows || o == count {
            true => (rows - r + count - o) as u64 * UNMATCHED,
            false => paired(&least, r, o).min(UNMATCHED + least[r + 1][o].min(least[r][o + 1])),
        };
    }
    let (mut matched, mut o) = (Vec::new(), 0);
    while matched.len() < rows {
        let r = matched.len();
        if o < count && least[r][o] == paired(&least, r, o) {
            matched.push(Some(outages[o]));
            o += 1;
        } else if o < count && least[r][o] == UNMATCHED + least[r][o + 1] {
            o += 1;
        } else {
            matched.push(None);
        }
    }
    matched
}

fn misfit(outage: &Outage, entry: &Entry) -> u64 {
    if !entry.may_be(outage) {
        return 3 * UNMATCHED;
    }
    let (distance, resized) = (entry.distance_from_window(outage), entry.has_other_length_than(outage));
    let from_wish = entry
        .first()
        .zip(outage.preferred_start)
        .map_or(0, |(start, wish)| start.max(1).abs_diff(wish.number() as i64));
    let renumbered = entry.number.is_some_and(|number| number != outage.number);
    u64::from(distance > 0) * OUTSIDE_WINDOW
        + u64::from(resized) * OTHER_DURATION
        + u64::from(entry.has_other_name_than(outage)) * OTHER_NAME
        + (distance as u64 + from_wish) * PERIOD_AWAY
        + u64::from(entry.is_history(outage.duration) && outage.outside.is_none()) * EARLY
        + u64::from(renumbered) * OTHER_NUMBER
}
