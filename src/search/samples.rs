//! Small random systems with every kind of rule, for the searches' unit tests.

use std::time::Instant;

use crate::objective::Objective;
use crate::problem::{Goal, Judge, Problem};
use crate::schedule::Schedule;
use crate::system::{OutageRequest, Period, Plan, System, Unit};

use super::local::Dice;
use super::{Budget, Control, Race};

const HORIZON: usize = 9;

fn system(seed: u64) -> System {
    let mut dice = Dice::new(seed, 0);
    let sizes = [(); 5].map(|()| dice.pick(&[20.0, 35.5, 50.0, 50.0, 120.0]));
    let capacity: f64 = sizes.iter().sum();
    let mut series = |choices: &[f64], factor: f64| [(); HORIZON].map(|()| factor * dice.pick(choices));
    let mut builder = System::builder("sample", series(&[0.1, 0.3, 0.4, 0.5, 0.7], capacity))
        .crew(series(&[4.0, 5.5, 9.0], 1.0))
        .resource("crane", series(&[1.0, 2.0], 1.0))
        .price(series(&[10.0, 30.0, 75.0], 1.0));
    for (u, mw) in sizes.into_iter().enumerate() {
        let unit = Unit::new(format!("u{u}"), mw).failure_rate(dice.between(0.01, 0.3)).age(dice.below(20) as f64);
        builder = builder.unit(unit.forced_outage_rate(dice.pick(&[0.0, 0.05, 0.05, 0.6])).marginal_cost(20.0));
    }
    for (unit, spacing) in [(0, 0), (0, dice.below(3)), (1, 0), (2, 0), (3, 0)] {
        let duration = 1 + dice.below(3);
        let outage = OutageRequest::new(format!("u{unit}"), duration)
            .window(1 + dice.below(3), HORIZON + 1 - duration - dice.below(2))
            .crew((0..duration).map(|_| dice.pick(&[0.0, 1.5, 3.0])))
            .need("crane", vec![dice.pick(&[0.0, 1.0]); duration])
            .lost_mw(sizes[unit] * dice.pick(&[0.5, 1.0, 1.0]));
        builder = builder.outage(outage.min_spacing(spacing));
    }
    if dice.chance(0.5) {
        builder = builder.exclusion("site", 1, ["u1", "u2"]).blackout(["u3"], 4, 4);
    }
    if dice.chance(0.5) {
        builder = builder.precedence("u1", "u3", dice.below(2), dice.pick(&[None, Some(2)]));
    }
    let plan = Plan::new([0, 5, 1, 3, 5].map(|start| Some(Period::at(start + dice.below(2)))));
    builder.build().unwrap().with_plan(plan, dice.pick(&[None, None, Period::new(3)])).unwrap()
}

/// A problem, not tightened, with the independent checker.
pub(super) struct Sample<'a> {
    pub name: String,
    pub problem: Problem,
    pub checker: &'a (dyn Fn(&[usize]) -> Option<f64> + Sync),
}

impl Sample<'_> {
    pub fn race(&self, threads: usize) -> Race<'_> {
        let (began, control) = (Instant::now(), Control::default());
        let budget = Budget { began, deadline: None, gap: 0.0, threads, seed: 0, verbose: false, control, sign: 1.0 };
        Race::new(&self.problem, self.checker, budget)
    }

    /// Every schedule that passes the checker, cheapest first.
    pub fn enumerate(&self) -> Vec<(Vec<usize>, f64)> {
        let all = self.problem.jobs.iter().fold(vec![Vec::new()], |heads, job| {
            heads.iter().flat_map(|head| job.window().map(move |start| [head, &[start][..]].concat())).collect()
        });
        let checked = all.into_iter().filter_map(|starts| (self.checker)(&starts).map(|cost| (starts, cost)));
        let mut schedules: Vec<_> = checked.collect();
        schedules.sort_by(|a, b| a.1.total_cmp(&b.1));
        schedules
    }
}

/// Calls `test` with this many samples for each objective, and for a blend of every shape of cost.
pub(super) fn for_each(count: u64, mut test: impl FnMut(&Sample<'_>)) {
    let blend =
        [(Objective::Delivered, 1.0), (Objective::Reserve, 0.01), (Objective::Eue, 0.1), (Objective::Lole, 9.0)];
    let goals = Objective::ALL.iter().map(|&objective| vec![(objective, 1.0)]).chain([blend.to_vec()]);
    for (g, goal) in (0..).zip(goals.map(Goal::Weighted)) {
        for seed in g * count..(g + 1) * count {
            let system = system(seed);
            let judge = Judge::new(&system, &goal).unwrap();
            let checker = |starts: &[usize]| judge.cost(&Schedule::from_indices(starts));
            test(&Sample {
                name: format!("{goal:?}, seed {seed}"),
                problem: Problem::new(&judge).unwrap(),
                checker: &checker,
            });
        }
    }
}

/// Whether `low` is no more than `high`, but for rounding.
pub(super) fn at_most(low: f64, high: f64) -> bool {
    low <= high + 1e-9 * high.abs().max(1.0)
}
