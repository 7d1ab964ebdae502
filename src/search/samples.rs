//! Small random systems with every kind of rule, for the searches' unit tests.

use crate::objective::{Objective, example};
use crate::problem::{Goal, Judge, Problem};
use crate::schedule::Schedule;
use crate::system::{OutageRequest, Period, Plan, System, Unit};

use super::local::Rng;
use super::{Race, drawn};

const HORIZON: usize = 9;

fn system(seed: u64) -> System {
    let mut rng = Rng::new(seed, 0);
    let sizes = [(); 5].map(|()| rng.pick(&[20.0, 35.5, 50.0, 50.0, 120.0]));
    let capacity: f64 = sizes.iter().sum();
    let mut series = |choices: &[f64], factor: f64| [(); HORIZON].map(|()| factor * rng.pick(choices));
    let mut builder = System::builder("sample", series(&[0.1, 0.3, 0.4, 0.5, 0.7], capacity))
        .crew(series(&[4.0, 5.5, 9.0], 1.0))
        .resource("crane", series(&[1.0, 2.0], 1.0))
        .price(series(&[10.0, 30.0, 75.0], 1.0));
    for (u, mw) in sizes.into_iter().enumerate() {
        let unit = Unit::new(format!("u{u}"), mw).failure_rate(rng.between(0.01, 0.3)).age(rng.below(20) as f64);
        let unit = unit.weibull([0.5, 2.0, 1.0][(seed as usize + u) % 3], 6.0);
        builder = builder
            .unit(unit.forced_outage_rate(rng.pick(&[0.0, 0.05, 0.05, 0.6])).marginal_cost(10.0 * (u % 3) as f64));
    }
    for (unit, spacing) in [(0, 0), (0, rng.below(3)), (1, 0), (2, 0), (3, 0)] {
        let duration = 1 + rng.below(3);
        let outage = OutageRequest::new(format!("u{unit}"), duration)
            .window(1 + rng.below(3), HORIZON + 1 - duration - rng.below(2))
            .crew((0..duration).map(|_| rng.pick(&[0.0, 1.5, 3.0])))
            .need("crane", vec![rng.pick(&[0.0, 1.0]); duration])
            .lost_mw(sizes[unit] * rng.pick(&[0.5, 1.0, 1.0]));
        builder = builder.outage(outage.min_spacing(spacing));
    }
    if rng.chance(0.5) {
        builder = builder.exclusion("site", 1, ["u1", "u2"]).blackout(["u3"], 4, 4);
    }
    if rng.chance(0.5) {
        builder = builder.precedence("u1", "u3", rng.below(2), rng.pick(&[None, Some(2)]));
    }
    for _ in 0..rng.pick(&[0, 2, 4]) {
        let (unit, from) = (rng.below(sizes.len()), 1 + rng.below(HORIZON));
        let to = HORIZON.min(from + rng.below(4));
        builder = builder.rating(format!("u{unit}"), from, to, sizes[unit] * rng.pick(&[0.0, 0.6, 0.9, 1.1]));
    }
    let plan = Plan::new([0, 5, 1, 3, 5].map(|start| Some(Period::at(start + rng.below(2)))));
    builder.build().unwrap().with_plan(plan, rng.pick(&[None, None, Period::new(3)])).unwrap()
}

/// A problem, not tightened, with the independent checker.
pub(super) struct Sample<'a> {
    pub name: String,
    pub problem: Problem,
    pub checker: &'a (dyn Fn(&[usize]) -> Option<f64> + Sync),
}

impl Sample<'_> {
    pub fn race(&self, threads: usize) -> Race<'_> {
        drawn::race(&self.problem, self.checker, 0).on(threads)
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

/// Calls `test` with this many samples for each objective, for a blend of every shape of cost,
/// and for the example objective with its cuts.
pub(super) fn for_each(count: u64, mut test: impl FnMut(&Sample<'_>)) {
    let blend =
        [(Objective::Delivered, 1.0), (Objective::Reserve, 0.01), (Objective::Eue, 0.1), (Objective::Lole, 9.0)];
    // A sample has one area, and neither costs of its own nor a sum.
    let known = Objective::ALL.iter().filter(|of| !matches!(of, Objective::AreaLole | Objective::Own | Objective::Sum));
    let goals = known.map(|&objective| vec![(objective, 1.0)]).chain([blend.to_vec()]);
    for (g, goal) in (0..).zip(goals.map(Goal::Weighted)) {
        for seed in g * count..(g + 1) * count {
            let system = system(seed);
            with_judge(format!("{goal:?}, seed {seed}"), &Judge::new(&system, &goal).unwrap(), &mut test);
        }
    }
    for_each_example(count, true, test);
}

/// Calls `test` with this many samples of the example objective.
pub(super) fn for_each_example(count: u64, cuts: bool, mut test: impl FnMut(&Sample<'_>)) {
    for seed in 0..count {
        let system = system(seed);
        let judge = Judge { system: &system, terms: vec![(example::terms(&system, cuts), 1.0)] };
        with_judge(format!("the example, seed {seed}"), &judge, &mut test);
    }
}

fn with_judge(name: String, judge: &Judge<'_>, test: &mut impl FnMut(&Sample<'_>)) {
    let checker = |starts: &[usize]| judge.cost(&Schedule::from_indices(starts));
    test(&Sample { name, problem: Problem::new(judge).unwrap(), checker: &checker });
}

/// Whether `low` is no more than `high`, but for rounding.
pub(super) fn at_most(low: f64, high: f64) -> bool {
    low <= high + 1e-9 * high.abs().max(1.0)
}
