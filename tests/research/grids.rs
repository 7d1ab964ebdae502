//! The cost of production on random grids in model files, sweeps and trade-offs, against enumeration.

use overhaul::Objective::{Production, Reserve};
use overhaul::{Formulation, Milp, tradeoff};

use crate::common::*;
use crate::oracle::{Case, Feature, Scorer, Size, random_fleet};
use crate::solvers;

fn grids(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Case> {
    seeds.map(|seed| {
        let features = [Feature::Areas(1 + seed as usize % 4), Feature::Ratings, Feature::Partial, Feature::Crew];
        let size = Size { jobs: 3..=5, horizon: 6..=8, schedules: 300.0 };
        Case::new(seed, random_fleet(800_000 + seed, &size, &features))
    })
}

#[test]
fn other_solvers_reach_the_enumerated_cost_from_a_file() {
    let (scratch, solvers, mut solved) = (Scratch::new(), solvers::all(), 0);
    for case in grids(0..16) {
        let milp = Milp::new(&case.system, Production, Formulation::ALL[case.seed as usize / 4 % 2]).unwrap();
        for file in [scratch.write("model.lp", &milp.to_lp()), scratch.write("model.mps", &milp.to_mps())] {
            for (name, solve) in &solvers {
                let (found, optimum) = (solve(&file, &scratch.path("model.sol")), case.optimum(Production));
                assert_eq!(found.is_some(), optimum.is_some(), "{name}, seed {}", case.seed);
                assert_close(found.unwrap_or(0.0), optimum.unwrap_or(0.0), (case.seed, name, &file));
            }
        }
        solved += usize::from(!case.feasible.is_empty());
    }
    assert!(solved >= 8, "only {solved} grids have a schedule");
}

#[test]
fn a_tradeoff_ends_at_both_optima_and_no_schedule_beats_a_point() {
    let mut fronts = 0;
    for case in grids(16..32).filter(|case| !case.feasible.is_empty()) {
        let (objectives, mut scorer) = ([Production, Reserve], Scorer::new(&case.fleet));
        let all = Vec::from_iter(case.feasible.iter().map(|starts| objectives.map(|by| scorer.score(by, starts))));
        let found = tradeoff(&case.system, objectives, 20, &quiet()).unwrap();
        let points =
            Vec::from_iter(found.points.iter().map(|point| objectives.map(|by| point.scores.get(by).unwrap())));
        assert_close(points[0][0], case.optimum(Production).unwrap(), case.seed);
        assert_close(points[points.len() - 1][1], case.optimum(Reserve).unwrap(), case.seed);
        let beats = |a: &[f64; 2], b: &[f64; 2]| (0..2).all(|i| a[i] < b[i] && !is_close(a[i], b[i]));
        assert!(!points.iter().any(|point| all.iter().any(|other| beats(other, point))), "seed {}", case.seed);
        fronts += usize::from(points.len() > 1);
    }
    assert!(fronts >= 3, "only {fronts} grids have a trade-off");
}

/// At 150%, 100 MW of load less 40 of wind are 110 MW. While Cheap is out, Dear makes up to 50 MW of that for 20 more.
#[test]
fn a_sweep_scales_the_load_but_not_the_wind_and_lists_the_extra_cost() {
    let scratch = Scratch::new();
    scratch.write("fleet/units.csv", "unit,capacity_mw,duration,marginal_cost\nCheap,50,1,10\nDear,200,,30\n");
    scratch.write("fleet/load.csv", "period,load_mw,renewable_mw\n1,100,40\n2,100,80\n");
    let line = "sweep --objective production --demand 100,150 --output";
    overhaul(line, &[&scratch.path("sweep.csv"), &scratch.path("fleet")]).exits(0);
    let figures = |row: &std::collections::HashMap<String, String>| {
        ["production", "extra_cost"].map(|column| row[column].parse::<f64>().unwrap() / 168.0)
    };
    let expected = [[800.0 + 600.0, 400.0], [2300.0 + 2100.0, 1000.0]];
    assert_eq!(Vec::from_iter(table(scratch.path("sweep.csv")).iter().map(figures)), expected);
}
