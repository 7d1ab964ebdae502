//! The dominance rules, cuts and bounds of the forward search, against enumeration.

use crate::problem::{Job, Need, Problem};
use crate::search::samples::{self, at_most};
use crate::search::{Method, Race, Search, drawn};

use super::model::Model;
use super::pass::Pass;
use super::root::Root;
use super::{Forward, Prepared};

/// In an audit, the known optimum must have a label in each period, unless the pass owns to having dropped one so cheap.
pub(super) fn audit(model: &Model, pass: &Pass, race: &Race<'_>) {
    let Some(cost) = race.auditor().get().map(|audit| (audit.cost - model.base) / model.unit) else { return };
    let clocks = |optimum: &[usize]| {
        let clocks = pass.stage.live.iter().map(|live| {
            let (task, period) = (&model.tasks[live.task], pass.stage.period);
            let start =
                if model.is_mirrored { model.horizon - task.duration - optimum[task.job] } else { optimum[task.job] };
            if start < period { (start + task.memory).saturating_sub(period) as i16 } else { -1 }
        });
        clocks.collect::<Vec<_>>()
    };
    if f64::from(pass.cut_off) > cost {
        race.audit("labels", |optimum| {
            let own = clocks(optimum);
            (0..pass.layer.len())
                .any(|label| pass.layer.clocks_of(label).iter().zip(&own).all(|(&a, &b)| a.max(-1) == b))
        });
    }
}

/// Searches after some rounds of cuts, from a first pass of this width.
fn search(problem: &Problem, race: &Race<'_>, is_mirrored: bool, rounds: usize, width: usize) {
    let is_linear = problem.periods.is_empty();
    let prepared = if is_linear { Prepared::in_direction(problem, is_mirrored) } else { Prepared::new(problem, race) };
    let prepared = prepared.unwrap();
    Forward { rounds, pass: Some(Pass::new(&prepared.model, width)), ..prepared.search() }.run(race).unwrap();
}

/// With no schedule and no multipliers to prune by, only the dominance rules can lose the optimum.
#[test]
fn dominance_loses_no_optimum() {
    for (is_mirrored, seeds) in [(false, 0..400), (true, 400..800)] {
        drawn::proves_each(drawn::random, seeds, |problem, race| search(problem, race, is_mirrored, 0, 100_000));
    }
}

#[test]
fn narrow_passes_and_their_bounds_lead_to_the_optimum() {
    for (is_mirrored, seeds) in [(false, 800..1000), (true, 1000..1200)] {
        drawn::proves_each(drawn::random, seeds, |problem, race| search(problem, race, is_mirrored, 3, 1));
    }
}

/// With no multipliers, periods have enough labels for threads to share.
#[test]
fn two_threads_agree_with_the_graph_search() {
    let mut feasible = 0;
    for seed in 0..16 {
        let problem = drawn::midsize(seed);
        let (expected, _) = drawn::outcome(&problem, seed, drawn::by(Method::Graph));
        let (found, is_proven) = drawn::outcome(&problem, seed, |problem, race| {
            let prepared = Prepared::new(problem, race).unwrap();
            let pass = Some(Pass::new(&prepared.model, 5000));
            Forward { rounds: seed as usize % 2, pass, ..prepared.search() }.run(&race.on(2)).unwrap();
        });
        assert!(is_proven && at_most(found, expected) && at_most(expected, found), "seed {seed}: {found}, {expected}");
        feasible += usize::from(found.is_finite());
    }
    assert!(feasible >= 6, "only {feasible} problems have a schedule");
}

#[test]
fn costs_of_periods_lose_no_optimum() {
    let with_copies = |seed| {
        let mut problem = drawn::with_period_costs(seed);
        (1..3).for_each(|j| problem.jobs[j] = Job { outage: j, ..problem.jobs[0].clone() });
        problem.periods.terms.clear();
        problem.links.clear();
        drawn::charge_squares(&mut problem);
        problem
    };
    drawn::proves_each(with_copies, 0..60, |problem, race| search(problem, race, false, 3, 1));
    drawn::proves_each(drawn::with_period_costs, 0..100, |problem, race| search(problem, race, false, 0, 100_000));
    drawn::proves_each(drawn::with_period_costs, 100..250, |problem, race| search(problem, race, false, 9, 1));
}

/// Three jobs share two periods, which cost the square of their number. The optimum is 4 + 1, and halves would cost 4.5.
#[test]
fn charges_for_mixes_count_whole_jobs() {
    let mut problem = drawn::problem(&[9.0; 2], vec![drawn::job(1, &[0.0, 0.0], Need::Flat(1.0)); 3]);
    drawn::charge_squares(&mut problem);
    let Prepared { model, cells } = Prepared::new(&problem, &drawn::race(&problem, &|_| None, 0)).unwrap();
    let mut root = Root::new(&model, &cells);
    (0..10).for_each(|_| root.round(1.0, &|| true));
    assert!((4.98..=5.0).contains(&(model.base + model.unit * root.bound)), "{}", root.bound);
}

#[test]
fn it_agrees_with_the_checker_on_systems_with_every_rule() {
    let mut searched = 0;
    samples::for_each(40, |sample| {
        let mut problem = sample.problem.clone();
        if !problem.tighten() || Prepared::new(&problem, &sample.race(1)).is_err() {
            return;
        }
        let optimum = sample.enumerate().first().map_or(f64::INFINITY, |&(_, cost)| cost);
        for is_mirrored in [false, true] {
            let race = sample.race(1);
            search(&problem, &race, is_mirrored, 2, 2);
            let is_right = at_most(race.cost(), optimum) && race.is_settled() && race.standing().warnings.is_empty();
            assert!(is_right, "{}", sample.name);
        }
        searched += 1;
    });
    assert!(searched >= 80, "only {searched} samples were searched");
}

#[test]
fn every_schedule_keeps_every_cut() {
    let mut cuts = 0;
    for seed in 0..150 {
        let mut problem = drawn::random(seed);
        if !problem.tighten() {
            continue;
        }
        let Prepared { model, cells } = Prepared::in_direction(&problem, false).unwrap();
        let (mut root, mut rows) = (Root::new(&model, &cells), Vec::new());
        for _ in 0..4 {
            root.round(1.0, &|| true);
            rows.extend_from_slice(&root.lp.rows[cells.knapsacks.len()..]);
        }
        cuts += rows.len();
        let mut count = 0;
        drawn::each_schedule(&problem, &mut |starts| {
            // All of the first thousand, and a sample of the rest.
            count += 1;
            if count > 1000 && count % 53 != 0 {
                return;
            }
            let mut running = vec![0.0; cells.count];
            for (task, phases) in model.tasks.iter().zip(&cells.phases) {
                for phase in phases {
                    running[phase.first_cell + starts[task.job] - task.first..][..phase.steps.len()].fill(1.0);
                }
            }
            for row in &rows {
                let taken: f64 =
                    row.entries.iter().map(|&(cell, weight)| f64::from(weight) * running[cell as usize]).sum();
                assert!(taken <= row.room.into(), "seed {seed}: {starts:?} breaks {row:?}");
            }
        });
    }
    assert!(cuts > 500, "only {cuts} cuts");
}

/// Two jobs that need 8 of a crew of 14 both want period 1. The LP delays a quarter of one, and the cut a whole one.
#[test]
fn a_cut_closes_the_gap_of_two_jobs_that_do_not_fit_together() {
    let problem = drawn::problem(&[14.0; 2], vec![drawn::job(1, &[0.0, 1.0], Need::Flat(8.0)); 2]);
    let Prepared { model, cells } = Prepared::new(&problem, &drawn::race(&problem, &|_| None, 0)).unwrap();
    let mut root = Root::new(&model, &cells);
    root.round(1.0, &|| true);
    assert!((0.24..=0.25).contains(&(model.unit * root.bound)), "{}", root.bound);
    (0..3).for_each(|_| root.round(1.0, &|| true));
    assert!((0.98..=1.0).contains(&(model.unit * root.bound)), "{}", root.bound);
}
