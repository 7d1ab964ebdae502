//! Judges a plan by sequential Monte Carlo: the horizon is played slice by slice, many times over.
//!
//! `play/` plays one year on plain numbers, which `grid` and `plan` make of a system and a schedule. `years` plays each
//! plan on the same draws, `run` shares the years among threads, and `tally` turns them into figures.

mod figures;
mod grid;
mod lateness;
mod plan;
mod play;
mod run;
mod settings;
mod tally;
mod years;

pub use figures::{Estimate, LostLoad, PlanRisk, Simulation, SimulationStop};
pub use settings::SimulationSettings;

use std::time::Instant;

use crate::error::Result;
use crate::schedule::Schedule;
use crate::system::System;

use plan::Plan;
use play::{Accounts, DAY, EUE, EVENTS, LOLD, LOLH};
use run::{Run, Sums};
use years::{Case, Model};

/// The years in a hundred whose EUE is given.
const QUANTILES: [u8; 4] = [50, 90, 95, 99];
/// With losses in fewer years than this, the standard errors are themselves unsure.
const FEW_LOSSES: u64 = 30;

/// Plays a plan many times over, with forced outages that last, ties, stores, weather years and overruns.
/// With no schedule, only the outages that cannot move are out.
///
/// ```
/// use overhaul::SimulationSettings;
///
/// let system = overhaul::read("ieee-rts")?;
/// let mut settings = SimulationSettings::default();
/// settings.years = Some(2000);
/// let lolh = overhaul::simulate(&system, None, &settings)?.plan.total.lolh;
///
/// // By convolution it is 9.39 hours.
/// assert!((lolh.value - 9.39).abs() < 3.0 * lolh.error);
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// [`Error::Request`](crate::Error::Request) where the system has no load series, a unit has no forced outage rate,
/// a schedule is that of another system, or a setting is out of range.
pub fn simulate(system: &System, schedule: Option<&Schedule>, settings: &SimulationSettings) -> Result<Simulation> {
    let (began, aim, threads) = (Instant::now(), settings.aim()?, settings.thread_count()?);
    schedule.into_iter().chain(&settings.compare).try_for_each(|schedule| schedule.belongs_to(system))?;
    let settled = |o: usize| system.settled(o).or(system.outages[o].fixed.then_some(system.outages[o].earliest));
    let fixed = Schedule::partial(Vec::from_iter((0..system.outages.len()).map(settled)));
    let model = Model::new(system, schedule.unwrap_or(&fixed), settings.compare.as_ref())?;

    let sums = Run { model: &model, settings, aim, began }.on(threads);
    let found = Found { system, model: &model, sums: &sums };
    let mut simulation = Simulation {
        years: sums.tally.years(),
        years_with_loss: sums.eue[0].above_zero(),
        seed: settings.seed,
        seconds: began.elapsed().as_secs_f64(),
        stop: sums.stop.unwrap_or(SimulationStop::Years),
        plan: found.risk(Case::Plan, &model.plan),
        no_maintenance: found
            .lost(if model.plan.is_empty() { Case::Plan } else { Case::NoMaintenance }, Accounts::TOTAL),
        compared: model.compared.as_ref().map(|plan| found.risk(Case::Compared, plan)),
        difference: model.compared.as_ref().map(|plan| found.risk(Case::Difference, plan)),
        warnings: assumptions(system),
    };
    for (name, schedule) in [("schedule", schedule), ("compared schedule", settings.compare.as_ref())] {
        simulation.warnings.extend(schedule.and_then(|schedule| left_out(system, name, schedule)));
    }
    simulation.warnings.extend(doubts(&simulation, model.grid.weather.len() as u64));
    Ok(simulation)
}

/// Reads the figures off the sums.
struct Found<'a> {
    system: &'a System,
    model: &'a Model,
    sums: &'a Sums,
}

impl Found<'_> {
    fn estimate(&self, case: Case, account: usize, figure: usize) -> Estimate {
        self.sums.tally.estimate(self.model.series(case, account), figure)
    }

    fn lost(&self, case: Case, account: usize) -> LostLoad {
        let [lolh, lold, eue, events] = [LOLH, LOLD, EUE, EVENTS].map(|figure| self.estimate(case, account, figure));
        LostLoad { lolh, lold, eue, events }
    }

    fn risk(&self, case: Case, plan: &Plan) -> PlanRisk {
        let (system, accounts) = (self.system, self.model.grid.accounts());
        let areas = system.grid.areas.iter().enumerate().filter(|_| accounts.areas > 1);
        let has_hours =
            |load: &crate::system::Load| (0..accounts.periods).all(|p| load.slices(p) > system.calendar.length.days());
        let hours = (0..DAY).filter(|_| system.load.as_ref().is_some_and(has_hours));
        let eue = [Case::Plan, Case::Compared].into_iter().zip(&self.sums.eue).filter(|(own, _)| *own == case);
        let quantiles = eue.flat_map(|(_, eue)| QUANTILES.map(|years| (years, eue.quantile(f64::from(years) / 100.0))));
        PlanRisk {
            total: self.lost(case, Accounts::TOTAL),
            areas: areas.map(|(a, area)| (area.name.clone(), self.lost(case, accounts.area(a)))).collect(),
            periods: (0..accounts.periods).map(|period| self.lost(case, accounts.period(period))).collect(),
            hours: hours.map(|hour| self.estimate(case, accounts.hour(hour), LOLH)).collect(),
            eue_quantiles: quantiles.collect(),
            broken: plan.rules().into_iter().map(|rule| (rule, self.estimate(case, accounts.rule(rule), 0))).collect(),
        }
    }
}

/// What the system does not say, or says to no effect here.
fn assumptions(system: &System) -> Vec<String> {
    let unknown = system.units.iter().filter(|unit| unit.repair_hours.is_none() && unit.chance_down() > Some(0.0));
    let repair = unknown.clone().next().map(|first| {
        let who = match unknown.count() - 1 {
            0 => format!("unit {} has", first.name),
            others => format!("unit {} and {others} more have", first.name),
        };
        format!("{who} no `repair_hours`, so a forced outage is taken to last {} hours", grid::USUAL_REPAIR_HOURS)
    });
    let as_one = !system.grid.areas.is_empty() && system.load.as_ref().is_some_and(|load| load.areas() == 1);
    let as_one =
        as_one.then(|| "the load is not by area, so the system is played as one, with no limit on the ties".into());
    let imports = system.imports.iter().any(|&mw| mw != 0.0);
    let imports = imports
        .then(|| "`imports_mw` counts only in the demand rule, and is not played; give a purchase as a unit".into());
    [repair, as_one, imports].into_iter().flatten().collect()
}

fn left_out(system: &System, name: &str, schedule: &Schedule) -> Option<String> {
    let mut missing = (0..system.outages.len()).filter(|&o| schedule.start(o).is_none() && !system.may_decline(o));
    let first = system.title(missing.next()?);
    Some(match missing.count() {
        0 => format!("the {name} gives no start to the outage of {first}, which is not played"),
        others => format!("the {name} gives no start to the outage of {first} and {others} more, which are not played"),
    })
}

/// Why the figures may be less sure than their errors say.
fn doubts(simulation: &Simulation, weather_years: u64) -> Vec<String> {
    let Simulation { years, years_with_loss, .. } = *simulation;
    let few = (1..FEW_LOSSES).contains(&years_with_loss) && years_with_loss < years;
    let few = few.then(|| {
        format!("load was lost in only {years_with_loss} of the years, so the errors are themselves unsure; play more")
    });
    let unplayed = (years < weather_years)
        .then(|| format!("only the first {years} of the {weather_years} weather years were played"));
    few.into_iter().chain(unplayed).collect()
}
