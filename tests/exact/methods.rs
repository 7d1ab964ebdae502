//! Every exact method against enumeration.

use overhaul::{Error, Formulation, Method, Objective, Settings, Solver, solve};

use crate::judge::proven;
use crate::oracle::{CORPUS, Case, for_all};
use crate::routes::{by, by_milp, milp_routes};

pub fn has_milp(objective: Objective) -> bool {
    !matches!(objective, Objective::Lole | Objective::Eue)
}

/// The objectives of the case that these settings take.
pub fn objectives(case: &Case, settings: &Settings) -> Vec<Objective> {
    case.objectives().filter(|&objective| settings.method != Method::Milp || has_milp(objective)).collect()
}

/// One of those objectives, by turns.
pub fn one_objective(case: &Case, settings: &Settings) -> Objective {
    let objectives = objectives(case, settings);
    // The seed's remainder by 3 already chooses the features.
    objectives[(case.seed / 3 + case.seed / 18) as usize % objectives.len()]
}

#[track_caller]
fn agrees_with_enumeration(settings: &Settings) {
    for_all(&*CORPUS, |case| {
        objectives(case, settings).into_iter().try_for_each(|objective| proven(case, objective, settings).map(drop))
    });
}

#[test]
fn the_corpus_is_varied() {
    let share = |test: &dyn Fn(&Case) -> bool| 100 * CORPUS.iter().filter(|case| test(case)).count() / CORPUS.len();
    let (infeasible, rich) = (share(&|case| case.feasible.is_empty()), share(&|case| case.feasible.len() >= 10));
    assert!((8..=35).contains(&infeasible), "{infeasible}% are infeasible");
    assert!(rich >= 45, "only {rich}% have ten schedules or more");
    let replanned = share(&|case| case.fleet.now() > 1 && case.feasible.len() > 1);
    assert!(replanned >= 5, "only {replanned}% are re-plans with a choice");
}

#[test]
fn graph() {
    agrees_with_enumeration(&by(Method::Graph));
}

#[test]
fn auto() {
    agrees_with_enumeration(&by(Method::Auto));
}

#[test]
fn auto_and_graph_on_several_threads() {
    for method in [Method::Auto, Method::Graph] {
        let mut settings = by(method);
        settings.threads = Some(3);
        for_all(&*CORPUS, |case| proven(case, one_objective(case, &settings), &settings).map(drop));
    }
}

macro_rules! milp_tests {
    ($($(#[$feature:meta])? $name:ident: $formulation:ident, $solver:ident;)+) => {$(
        #[test]
        $(#[$feature])?
        fn $name() {
            agrees_with_enumeration(&by_milp(Formulation::$formulation, Solver::$solver));
        }
    )+};
}

milp_tests! {
    #[cfg(feature = "highs")] compact_on_highs: Compact, Highs;
    #[cfg(feature = "highs")] xy_on_highs: Xy, Highs;
    #[cfg(feature = "cbc")] compact_on_cbc: Compact, Cbc;
    #[cfg(feature = "cbc")] xy_on_cbc: Xy, Cbc;
    compact_on_microlp: Compact, Microlp;
    xy_on_microlp: Xy, Microlp;
}

#[test]
fn the_milp_refuses_loss_of_load_and_names_a_method_that_takes_it() {
    let case = CORPUS.iter().find(|case| case.feasible.len() > 1).unwrap();
    for settings in milp_routes() {
        for objective in [Objective::Lole, Objective::Eue] {
            let result = solve(&case.system, objective, &settings);
            assert!(matches!(&result, Err(Error::Request(message)) if message.contains("graph")), "{result:?}");
        }
    }
}
