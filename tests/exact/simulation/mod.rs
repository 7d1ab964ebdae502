//! The simulation, against systems that are small or plain enough to solve exactly.

mod chain;
mod dispatch;
mod overruns;

use overhaul::{Estimate, Period, Schedule, Simulation, SimulationSettings, System};

fn settings(years: u64, seed: u64) -> SimulationSettings {
    let mut settings = SimulationSettings::default();
    (settings.years, settings.seed, settings.threads, settings.time_limit) = (Some(years), seed, Some(1), None);
    settings
}

fn play(system: &System, starts: &[usize], settings: &SimulationSettings) -> Simulation {
    overhaul::simulate(system, Some(&schedule(starts)), settings).unwrap()
}

fn schedule(starts: &[usize]) -> Schedule {
    Schedule::new(starts.iter().map(|&start| Period::new(start).unwrap()))
}

/// Chance alone passes four errors once in 16 000 times.
#[track_caller]
fn assert_meets(found: Estimate, exact: f64, what: &str) {
    assert!((found.value - exact).abs() <= 4.0 * found.error + 1e-9, "{what} is {found:?}, and exactly {exact}");
}
