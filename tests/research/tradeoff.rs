//! Trade-offs in the library, against the enumerated front.

use overhaul::Objective::{self, Cost, Delivered, Energy, Eue, Lole, Reserve, Risk};
use overhaul::{Method, Scores, Settings, Status, System, Tradeoff, tradeoff};

use crate::common::*;
use crate::oracle::Scorer;

const PAIRS: [[Objective; 2]; 6] =
    [[Risk, Energy], [Energy, Reserve], [Cost, Risk], [Lole, Delivered], [Reserve, Eue], [Eue, Lole]];

type Costs = [f64; 2];

fn costs(objectives: [Objective; 2], scores: &Scores) -> Costs {
    objectives.map(|objective| sign(objective) * scores.get(objective).unwrap())
}

fn dominates(a: Costs, b: Costs) -> bool {
    let better = |a: Costs, b: Costs| (0..2).any(|i| a[i] < b[i] && !is_close(a[i], b[i]));
    better(a, b) && !better(b, a)
}

/// The costs of the points, once it is clear that each keeps the rules and beats the last by the second objective.
#[track_caller]
fn front(system: &System, found: &Tradeoff) -> Vec<Costs> {
    let front = Vec::from_iter(found.points.iter().map(|point| {
        let assessment = overhaul::check(system, point.schedule.as_ref().unwrap()).unwrap();
        assert!(assessment.is_feasible() && assessment.scores == point.scores);
        costs(found.objectives, &point.scores)
    }));
    assert!(front.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]), "{front:?}");
    front
}

/// Each random system that has a schedule, with each pair of objectives and the costs of all its schedules.
fn problems(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (System, [Objective; 2], Vec<Costs>)> {
    let cases = seeds.map(random_case).filter(|case| !case.feasible.is_empty());
    cases.flat_map(|case| {
        let mut scorer = Scorer::new(&case.fleet);
        PAIRS.map(|pair| {
            let all = case.feasible.iter().map(|starts| pair.map(|by| sign(by) * scorer.score(by, starts)));
            (case.system.clone(), pair, all.collect())
        })
    })
}

#[test]
fn a_complete_tradeoff_is_the_lower_hull_of_all_schedules() {
    let mut inner_points = 0;
    for (system, objectives, all) in problems(0..40) {
        let found = tradeoff(&system, objectives, 100, &Settings::default()).unwrap();
        let (front, what) = (front(&system, &found), (system.name(), objectives));
        assert!(found.complete && found.points.iter().all(|point| point.status == Status::Optimal), "{what:?}");
        assert!(!all.iter().any(|&other| front.iter().any(|&point| dominates(other, point))), "{what:?}");

        let edges = front.windows(2).map(|two| [two[0][1] - two[1][1], two[1][0] - two[0][0]]);
        for weights in edges.chain([[1.0, 0.0], [0.0, 1.0]]) {
            let sum = |costs: &Costs| (weights[0] * costs[0] + weights[1] * costs[1]) / (weights[0] + weights[1]);
            let least = |costs: &[Costs]| costs.iter().map(sum).fold(f64::INFINITY, f64::min);
            assert_close(least(&front), least(&all), (what, weights));
        }
        inner_points += front.len().saturating_sub(2);
    }
    assert!(inner_points >= 40, "only {inner_points} points between the ends");
}

#[test]
fn fewer_points_keep_both_ends_and_are_not_called_complete() {
    for (system, objectives, _) in problems(0..12) {
        let [few, many] = [2, 100].map(|points| tradeoff(&system, objectives, points, &Settings::default()).unwrap());
        let (ends, whole) = (front(&system, &few), front(&system, &many));
        assert_eq!(ends.len(), whole.len().min(2));
        for (end, expected) in [(ends[0], whole[0]), (ends[ends.len() - 1], whole[whole.len() - 1])] {
            assert!(is_close(end[0], expected[0]) && is_close(end[1], expected[1]), "{ends:?} {whole:?}");
        }
        assert!(!few.complete || whole.len() <= 2);
    }
}

#[test]
fn a_weak_search_claims_only_what_holds() {
    let (mut settings, mut unproven) = (Settings::default(), 0);
    (settings.method, settings.threads, settings.annealing.iterations) = (Method::Anneal, Some(1), Some(200));
    for (system, objectives, all) in problems(0..12) {
        let found = tradeoff(&system, objectives, 4, &settings).unwrap();
        if found.points[0].status == Status::Unknown {
            continue;
        }
        for (point, costs) in found.points.iter().zip(front(&system, &found)) {
            let proven = point.status == Status::Optimal;
            assert!(!proven || !all.iter().any(|&other| dominates(other, costs)));
            let rivals = all.iter().filter(|other| other[1] <= costs[1]).map(|other| other[0]);
            let (least, bound) = (rivals.fold(f64::INFINITY, f64::min), point.bound.map(|b| sign(objectives[0]) * b));
            assert!(bound.is_none_or(|bound| bound < least || is_close(bound, least)), "{bound:?} > {least}");
            unproven += usize::from(!proven);
        }
    }
    assert!(unproven > 0);
}
