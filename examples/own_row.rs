//! Adds a rule of your own to the MILP: at most three outages may start in any four weeks running.
//!
//! Run it with `cargo run --release --example own_row`.

use overhaul::{Formulation, Milp, Objective, Period, Relation, Settings};

const SPAN: usize = 4;
const MOST_STARTS: f64 = 3.0;

fn main() -> overhaul::Result<()> {
    let system = overhaul::read("aldermere")?;
    let mut milp = Milp::new(&system, Objective::Risk, Formulation::Compact)?;
    let without = milp.solve(&Settings::default())?;

    for first in 1..=system.horizon() {
        let mut terms = Vec::new();
        for week in (first..first + SPAN).filter_map(Period::new) {
            let starts = (0..system.outages().len()).filter_map(|outage| milp.start(outage, week));
            terms.extend(starts.map(|start| (start, 1.0)));
        }
        milp.add_row(&format!("starts from week {first}"), terms, Relation::AtMost, MOST_STARTS)?;
    }
    let with = milp.solve(&Settings::default())?;

    for (title, outcome) in [("Without the rule", &without), ("With it", &with)] {
        println!("{title}: {}, risk {:.4}", outcome.status, outcome.value.unwrap_or(f64::NAN));
    }
    for (outage, start) in system.outages().iter().zip(with.schedule.iter().flat_map(|schedule| schedule.starts())) {
        println!("  {} starts in week {start}", system.units()[outage.unit].name);
    }
    Ok(())
}
