//! Two searches over yes-or-no questions that may go unanswered: for a minimal set, and for a least number.

use super::oracle::{Answer, Oracle};

/// A step so large that it stands for lifting a rule altogether.
pub(super) const UNBOUNDED: usize = usize::MAX / 4;

/// Drops every item that can go, whole lists first and then their halves, so k needed items among n cost about
/// k·log n questions. `drop` says whether it dropped the items, or `None` where that is still open.
/// Returns whether each item that is left is proven to be needed.
pub(super) fn pare<T: Copy>(
    oracle: &mut Oracle,
    lists: Vec<Vec<T>>,
    mut drop: impl FnMut(&mut Oracle, &[T]) -> Option<bool>,
) -> bool {
    let mut pending: Vec<_> = lists.into_iter().filter(|list| !list.is_empty()).rev().collect();
    loop {
        let mut open = Vec::new();
        while let Some(mut items) = pending.pop() {
            if oracle.is_spent() {
                return false;
            }
            match (drop(oracle, &items), items.len()) {
                (Some(true), _) | (Some(false), 1) => {}
                (None, 1) => open.insert(0, items),
                (_, count) => pending.extend([items.split_off(count / 2), items]),
            }
        }
        if open.is_empty() || !oracle.next_round() {
            return open.is_empty();
        }
        pending = open;
    }
}

/// What [`least`] found.
#[derive(Debug)]
pub(super) struct Least<T> {
    /// The fewest steps that are known to do, and what shows it.
    pub best: Option<(usize, T)>,
    /// Whether one step fewer is proven not to do; with no `best`, whether no number of steps does.
    pub proven: bool,
}

/// Finds the fewest steps that give a schedule, where none give none. `attempt` allows so many steps,
/// and says how many of them its schedule needs.
pub(super) fn least<T>(
    oracle: &mut Oracle,
    mut best: Option<(usize, T)>,
    mut attempt: impl FnMut(&mut Oracle, usize) -> Answer<(usize, T)>,
) -> Least<T> {
    let (mut ruled_out, mut tried, mut halve) = (0, 0, true);
    loop {
        let enough = best.as_ref().map_or(UNBOUNDED + 1, |&(steps, _)| steps);
        let proven = ruled_out + 1 >= enough;
        if proven || oracle.is_spent() || (tried + 1 >= enough && !oracle.next_round()) {
            return Least { best, proven };
        }
        if tried + 1 >= enough {
            tried = ruled_out;
        }
        // A schedule often needs exactly the least, which one question just below it settles.
        let steps = if halve && best.is_some() { tried.midpoint(enough) } else { enough - 1 };
        halve = !halve || best.is_none();
        match attempt(oracle, steps) {
            Answer::Yes((needed, witness)) => best = Some((needed.min(steps), witness)),
            Answer::No => (ruled_out, tried) = (steps, steps),
            Answer::Unknown => tried = steps,
        }
    }
}
