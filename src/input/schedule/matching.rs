//! Which of a unit's outages each of its rows is.

use crate::system::System;

use super::rows::Entry;

/// For a schedule: rows go by their numbers, and those without one take the remaining outages in order of start.
pub(super) fn by_number<'e, 'a>(system: &System, unit: usize, entries: &'e [Entry<'a>]) -> Vec<(usize, &'e Entry<'a>)> {
    let outages = system.outages_of(unit);
    let mut taken = vec![false; outages.len()];
    let (numbered, others): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.number.is_some());
    let (mut matched, mut next) = (Vec::new(), 0);
    for entry in numbered.into_iter().chain(others) {
        while taken.get(next) == Some(&true) {
            next += 1;
        }
        let position = entry.number.map_or(Some(next), |number| number.checked_sub(1));
        let field = entry.row.get(if entry.row.get("outage").is_blank() { "unit" } else { "outage" });
        match (position.filter(|&position| position < taken.len()), taken.len()) {
            (Some(position), _) if taken[position] => {
                field.refuse("another row gives this outage too; expected one row for each")
            }
            (Some(position), _) => {
                taken[position] = true;
                matched.push((outages.start + position, entry));
            }
            (None, 0) => field.refuse("the system has no outage of this unit; expected no row for it"),
            (None, 1) => field.refuse("the system has only one outage of this unit; expected one row, for outage 1"),
            (None, count) => {
                field.refuse(format!("the system has {count} outages of this unit; expected outages 1 to {count}"))
            }
        }
    }
    matched
}

/// The cost of a row whose outage is gone, or of an outage that is new.
const UNMATCHED: u64 = 1_000_000;
/// Beyond this many pairs, rows and outages are simply matched in order.
const MOST_PAIRS: usize = 4_000_000;

/// For a plan, whose numbers shift when an outage is added: the outage of each row, keeping the order of both, at the least [`misfit`].
pub(super) fn by_fit(system: &System, unit: usize, entries: &[Entry]) -> Vec<Option<usize>> {
    let outages = system.outages_of(unit);
    let (rows, count) = (entries.len(), outages.len());
    if rows * count > MOST_PAIRS {
        return (0..rows).map(|row| (row < count).then_some(outages.start + row)).collect();
    }
    // least[r][o] is the least cost of the rows from r on with the outages from o on.
    let mut least = vec![vec![0; count + 1]; rows + 1];
    let paired =
        |least: &[Vec<u64>], r: usize, o: usize| least[r + 1][o + 1] + misfit(system, outages.start + o, &entries[r]);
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
            matched.push(Some(outages.start + o));
            o += 1;
        } else if o < count && least[r][o] == UNMATCHED + least[r][o + 1] {
            o += 1;
        } else {
            matched.push(None);
        }
    }
    matched
}

/// Always less than one outage gone and one new, so an outage that has merely changed is still itself.
/// The window weighs most, then the duration, the distance from the window and the number.
fn misfit(system: &System, outage: usize, entry: &Entry) -> u64 {
    let (outage, start) = (&system.outages[outage], entry.start.map_or(0, |start| start.number()));
    let distance = outage.earliest.number().saturating_sub(start).max(start.saturating_sub(outage.latest.number()));
    let resized = entry.end.is_some_and(|(end, _)| end + 1 != start + outage.duration);
    let renumbered = entry.number.is_some_and(|number| number != outage.number);
    u64::from(distance > 0) * 1_100_000 + u64::from(resized) * 600_000 + 2 * distance as u64 + u64::from(renumbered)
}
