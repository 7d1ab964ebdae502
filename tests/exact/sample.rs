//! Which cases and objectives a route gets. A MILP solve takes a hundred times as long as a graph search.

use overhaul::{Method, Objective, Settings};
use rand::RngExt;

use crate::oracle::{CORPUS, Case, dice};
use crate::routes::route_name;

/// The objectives of the case that these settings take.
pub fn objectives(case: &Case, settings: &Settings) -> Vec<Objective> {
    let has_milp = |objective| objective != Objective::Lole;
    case.objectives().filter(|&objective| settings.method != Method::Milp || has_milp(objective)).collect()
}

pub fn one_objective(case: &Case, settings: &Settings) -> Objective {
    let objectives = objectives(case, settings);
    objectives[lot(case, &route_name(settings), objectives.len())]
}

/// A third of the corpus, or a thirtieth for a MILP. Each route gets other cases.
pub fn cases(settings: &Settings) -> impl Iterator<Item = &'static Case> + use<> {
    let (name, parts) = (route_name(settings) + " cases", if settings.method == Method::Milp { 30 } else { 3 });
    CORPUS.iter().filter(move |case| lot(case, &name, parts) == 0)
}

/// A number below `count` that depends on the case and the purpose alone.
pub fn lot(case: &Case, purpose: &str, count: usize) -> usize {
    let seed = purpose.bytes().fold(case.seed, |seed, byte| seed.wrapping_mul(131).wrapping_add(byte.into()));
    dice(seed).random_range(0..count)
}
