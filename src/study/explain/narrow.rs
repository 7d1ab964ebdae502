//! Two searches by yes-or-no questions, for a minimal set and for a least number.
//!
//! Each question is a search for a schedule, and may run out of time. It is then put off, and asked again in a later
//! round with more patience. So both searches always hold a valid answer, and say whether it is proven to be the least.

use super::oracle::{Answer, Oracle};

/// A step so large that it stands for lifting a rule altogether.
pub(super) const UNBOUNDED: usize = usize::MAX / 4;

/// What came of trying to do without some items.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Removal {
    /// They were not needed, and are gone.
    Done,
    /// At least one of them is needed.
    Refused,
    /// The question ran out of time.
    Open,
}

/// Removes every item that can go: a deletion filter that halves its lists, as QuickXplain does (Junker, 2004).
///
/// A list that cannot go as a whole is tried in halves, so k needed items among n take about k·log n questions. If
/// only F is needed of A to H, then A–H stays, A–D goes, E–H stays, E–F stays, E goes, F stays and G–H goes.
/// Returns whether each item that is left is proven to be needed.
pub(super) fn remove_needless<T: Copy>(
    oracle: &mut Oracle,
    lists: Vec<Vec<T>>,
    mut remove: impl FnMut(&mut Oracle, &[T]) -> Removal,
) -> bool {
    // A stack, with the next list on top.
    let mut pending: Vec<_> = lists.into_iter().filter(|list| !list.is_empty()).rev().collect();
    loop {
        let mut put_off = Vec::new();
        while let Some(mut items) = pending.pop() {
            if oracle.is_spent() {
                return false;
            }
            match remove(oracle, &items) {
                Removal::Done => {}
                Removal::Refused | Removal::Open if items.len() > 1 => {
                    let second_half = items.split_off(items.len() / 2);
                    pending.extend([second_half, items]);
                }
                Removal::Refused => {}
                Removal::Open => put_off.insert(0, items),
            }
        }
        if put_off.is_empty() {
            return true;
        }
        if !oracle.next_round() {
            return false;
        }
        pending = put_off;
    }
}

/// What [`fewest_steps`] found.
#[derive(Debug)]
pub(super) struct Least<T> {
    /// The fewest steps that are known to do, and what shows it.
    pub best: Option<(usize, T)>,
    /// Whether one step fewer is proven not to do; with no `best`, whether no number of steps does.
    pub proven: bool,
}

/// Finds by bisection the fewest steps that give a schedule, given that no steps give none.
///
/// `attempt` allows so many steps, and says how many of them its schedule needs. That is often the least already, so
/// every second question is for just one step fewer than the best.
pub(super) fn fewest_steps<T>(
    oracle: &mut Oracle,
    mut best: Option<(usize, T)>,
    mut attempt: impl FnMut(&mut Oracle, usize) -> Answer<(usize, T)>,
) -> Least<T> {
    // The most steps that are proven too few, and the most that gave no schedule in this round.
    let (mut too_few, mut tried) = (0, 0);
    let mut bisects = true;
    loop {
        let enough = best.as_ref().map_or(UNBOUNDED + 1, |&(steps, _)| steps);
        let proven = too_few + 1 >= enough;
        if proven || oracle.is_spent() {
            return Least { best, proven };
        }
        if tried + 1 >= enough {
            if !oracle.next_round() {
                return Least { best, proven };
            }
            tried = too_few;
        }
        let steps = if bisects && best.is_some() { tried.midpoint(enough) } else { enough - 1 };
        bisects = !bisects || best.is_none();
        match attempt(oracle, steps) {
            Answer::Yes((needed, witness)) => best = Some((needed.min(steps), witness)),
            Answer::No => (too_few, tried) = (steps, steps),
            Answer::Unknown => tried = steps,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Settings;

    #[test]
    fn one_needed_item_among_eight_takes_seven_questions() {
        let (settings, mut asked) = (Settings::default(), Vec::new());
        let proven = remove_needless(&mut Oracle::new(&settings), vec![Vec::from_iter('A'..='H')], |_, items| {
            asked.push(String::from_iter(items));
            if items.contains(&'F') { Removal::Refused } else { Removal::Done }
        });
        assert!(proven);
        assert_eq!(asked, ["ABCDEFGH", "ABCD", "EFGH", "EF", "E", "F", "GH"]);
    }
}
