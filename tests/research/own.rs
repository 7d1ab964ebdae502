//! Costs of one's own and weighted sums, held against enumeration.

use overhaul::{Formulation, Method, Milp, Objective, Schedule, Status, System};

use crate::common::*;
use crate::oracle::{Case, Scorer};

/// A case's system with costs on stretches of starts that overlap, and the cost of a schedule by a plain sum.
fn with_costs(case: &Case) -> (System, impl Fn(&[usize]) -> f64) {
    let (outages, horizon) = (case.system.outages(), case.system.horizon());
    let row = |at: usize| {
        let draw = (case.seed as usize * 31 + at * 17) % 23;
        (at % outages.len(), 1 + draw % horizon, (1 + draw % horizon + draw % 4).min(horizon), draw as f64 * 1.5 - 9.0)
    };
    let rows: Vec<_> = (0..3 * outages.len()).map(row).collect();
    let builder = rows.iter().fold(case.fleet.builder(), |builder, &(o, from, to, cost)| {
        let name = format!("{}#{}", case.system.units()[outages[o].unit].name, outages[o].number);
        builder.start_cost(name, from, to, cost)
    });
    let cost = move |starts: &[usize]| {
        rows.iter().filter(|&&(o, from, to, _)| (from..=to).contains(&starts[o])).map(|row| row.3).sum()
    };
    (case.fleet.finish(builder), cost)
}

#[test]
fn own_costs_and_weighted_sums_agree_with_enumeration_by_every_method() {
    use Objective::{Delivered, Energy, Lole, Own, Production, Reserve, Risk};
    let sums: [&[(Objective, f64)]; 6] = [
        &[(Own, 1.0)],
        &[(Risk, 1.0), (Energy, 0.001)],
        &[(Lole, 40.0), (Own, 0.5)],
        &[(Reserve, 0.001), (Delivered, 0.1), (Own, 1.0)],
        &[(Energy, 2.0)],
        &[(Production, 1e-5), (Risk, 0.0), (Own, 3.0)],
    ];
    let mut proven = 0;
    for (seed, parts) in (0..48).zip(sums.iter().cycle()) {
        let case = random_case(seed);
        let (system, own) = with_costs(&case);
        let formula = Vec::from_iter(parts.iter().map(|(part, weight)| format!("{weight}*{part}"))).join(" + ");
        let (system, mut scorer) = (system.with_objective(&formula).unwrap(), Scorer::new(&case.fleet));
        let mut value = |starts: &[usize]| -> f64 {
            let mut score = |part| if part == Own { own(starts) } else { sign(part) * scorer.score(part, starts) };
            parts.iter().map(|&(part, weight)| weight * score(part)).sum()
        };
        let Some(least) = case.feasible.iter().map(|starts| value(starts)).reduce(f64::min) else { continue };
        let objective = if parts[0].0 == Own { Own } else { Objective::Sum };
        for method in [Method::Auto, Method::Graph, Method::Milp, Method::Anneal] {
            if method == Method::Milp && parts[0].0 == Lole {
                continue;
            }
            let mut settings = quiet();
            (settings.method, settings.threads, settings.annealing.iterations) = (method, Some(1), Some(2000));
            let outcome = overhaul::solve(&system, objective, &settings).unwrap();
            let Some(schedule) =
                outcome.schedule.as_ref().or_else(|| (method != Method::Anneal).then(|| panic!("{seed}")))
            else {
                continue;
            };
            assert_close(outcome.value.unwrap(), value(&numbers(schedule)), (seed, method));
            assert!(outcome.bound.is_none_or(|bound| bound <= least + 1e-6 * least.abs().max(1.0)), "{seed} {method}");
            if method != Method::Anneal {
                assert_eq!(outcome.status, Status::Optimal, "{seed} {method}");
                assert!(outcome.value.unwrap() - least <= 1e-6 * least.abs().max(1.0), "{seed} {method}: {least}");
                proven += 1;
            }
        }
    }
    assert!(proven >= 60, "only {proven} were proven");
}

fn numbers(schedule: &Schedule) -> Vec<usize> {
    schedule.starts().iter().map(|start| start.number()).collect()
}

#[test]
fn a_sum_is_proven_from_the_command_and_its_export_has_the_same_optimum() {
    let found = overhaul("solve unit21 --json --objective", &["risk+0.0001*energy"]).exits(0).json();
    assert!(
        found["status"] == "optimal" && found["objective"] == "risk + 0.0001*energy" && found["sense"] == "minimise"
    );
    let parts = number(&found["scores"]["risk"]) - 0.0001 * number(&found["scores"]["energy"]);
    assert_close(number(&found["value"]), parts, "the sum of the scores");

    let (scratch, system) =
        (Scratch::new(), overhaul::read(SMALL).unwrap().with_objective("risk + 0.01*energy").unwrap());
    let sums = feasible_scores(&system)
        .into_iter()
        .map(|of| of.get(Objective::Risk).unwrap() - 0.01 * of.get(Objective::Energy).unwrap());
    let least = sums.fold(f64::INFINITY, f64::min);
    Milp::new(&system, Objective::Sum, Formulation::Compact).unwrap().save(scratch.path("sum.lp")).unwrap();
    for (name, solve) in crate::solvers::all() {
        assert_close(solve(&scratch.path("sum.lp"), &scratch.path("sum.sol")).unwrap(), least, name);
    }
}

#[test]
fn a_sweep_solves_again_for_other_weights_and_takes_one_sum_at_a_time() {
    let scratch = Scratch::new();
    let sweep = |sum: &str| overhaul(&format!("sweep {SMALL} --objective"), &[sum, "--output", &scratch.path("study")]);
    let reuses = ["risk + 2*energy", "risk+2*energy", "risk + 3*energy"]
        .map(|sum| sweep(sum).exits(0).stderr.contains("Reusing"));
    assert_eq!(reuses, [false, true, false]);
    assert!(sweep("2*risk,3*risk").exits(2).stderr.contains("one at a time"));
}

/// Two units, of which only one can be out, with these rows of costs.
fn fleet(scratch: &Scratch, costs: &str) -> String {
    scratch.write("fleet/system.toml", "start_date = 2027-01-04\nobjective = \"own + 0*reserve\"\n");
    scratch.write("fleet/units.csv", "unit,capacity_mw,duration\nAsh,100,1\nBirch,100,1\n");
    scratch.write("fleet/demand.csv", "period,demand_mw\n1,50\n2,50\n3,50\n");
    scratch.write("fleet/costs.csv", &format!("outage,from,to,cost\n{costs}"));
    scratch.path("fleet")
}

#[test]
fn rows_of_costs_add_up() {
    // By week, Ash costs 5, 3 and 1, and Birch 0, 4 and -2.5. The best is Ash in 2 and Birch in 3.
    let (scratch, rows) =
        (Scratch::new(), "Ash,1,2,2\nAsh#1,,,1\nAsh,2027-01-04,2027-01-10,2\nBirch,2,2,4\nBirch,3,9,-2.5\n");
    let fleet = fleet(&scratch, rows);
    for flags in ["solve --json", "solve --json --objective own"] {
        let found = overhaul(flags, &[&fleet]).exits(0).json();
        assert_eq!((number(&found["value"]), number(&found["scores"]["own"])), (0.5, 0.5), "{flags}");
    }
}

#[test]
fn a_bad_row_of_costs_is_refused_with_its_place() {
    for (rows, cause) in [
        ("Cedar,1,2,5\n", "row 2, column outage"),
        ("Ash#2,1,2,5\n", "row 2, column outage"),
        ("Ash,1,2,5\nAsh,3,2,5\n", "row 3, column to"),
        ("Ash,1,2,dear\n", "row 2, column cost"),
        ("Ash,1,2,\n", "row 2, column cost"),
        ("", "the own objective needs `cost`"),
    ] {
        let scratch = Scratch::new();
        let said = overhaul("solve", &[&fleet(&scratch, rows)]).exits(2).stderr;
        assert!(said.contains(cause), "{rows}: {said}");
    }
}
