//! Scenario flags that give a schedule with no edit to the files.

use crate::problem::LimitKind;
use crate::schedule::{Schedule, Usage, covered_share, figure, violations};
use crate::study::cause::part::Part;
use crate::study::explain::narrow::fewest_steps;
use crate::study::explain::oracle::{Answer, Oracle};
use crate::system::{CREW, Scenario, System, Windows};

use super::Remedy;

/// A margin and a demand are given in hundredths of a per cent.
const HUNDREDTHS: f64 = 100.0;

/// A flag's new value, which replaces any that the command had.
#[derive(Debug, Clone, Copy)]
pub(super) enum Flag {
    /// In per cent, as is the demand.
    Margin(f64),
    Demand(f64),
    Crew(f64),
    Windows(usize),
}

impl Flag {
    pub fn words(self) -> Vec<String> {
        let (flag, value) = match self {
            Self::Margin(percent) => ("--margin", format!("{}%", figure(percent))),
            Self::Demand(percent) => ("--demand", format!("{}%", figure(percent))),
            Self::Crew(people) => ("--crew", figure(people)),
            Self::Windows(periods) => ("--windows", format!("+{periods}")),
        };
        vec![flag.into(), value]
    }

    /// The system already has the command's scenario, so this applies the difference.
    fn applied(self, system: &System) -> Option<System> {
        let (old, mut more) = (system.scenario, Scenario::default());
        match self {
            Self::Margin(percent) => more.safety_margin = Some(percent / 100.0),
            Self::Demand(percent) => more.demand_percent = 100.0 * percent / old.demand_percent,
            Self::Crew(people) => more.crew = Some(people),
            Self::Windows(periods) => more.windows = Windows::Widened(periods - old.windows.periods()),
        }
        system.with_scenario(&more).ok()
    }

    fn allows(self, system: &System, schedule: &Schedule) -> bool {
        self.applied(system).is_some_and(|system| violations(&system, schedule).is_empty())
    }
}

/// The flag that loosens every window, or a level crew limit, as far as a remedy does any.
pub(super) fn loosen_all(system: &System, remedy: &Remedy) -> Option<Flag> {
    let most = remedy.gives.iter().max_by_key(|give| give.steps())?;
    let flag = match most.part {
        Part::Outage(_) => Flag::Windows(system.scenario.windows.periods().checked_add(most.steps())?),
        Part::Row(LimitKind::Resource(CREW), p) => {
            let limit = &system.resources[CREW].limit;
            let people = ((limit[p] + most.amount(system)) * HUNDREDTHS - 1e-8).ceil() / HUNDREDTHS;
            limit.iter().all(|&other| other == limit[p]).then_some(Flag::Crew(people))?
        }
        _ => return None,
    };
    flag.allows(system, &remedy.schedule).then_some(flag)
}

/// The highest margin that has a schedule or, where none has, the highest demand.
/// `schedule` breaks no rule but the demand.
pub(super) fn lower_demand(system: &System, oracle: &mut Oracle, schedule: &Schedule) -> Option<Flag> {
    let (margin, demand) = (system.safety_margin, system.scenario.demand_percent);
    highest(system, &mut oracle.share(2), schedule, Flag::Margin, |share| ((1.0 + margin) * share - 1.0) * 100.0)
        .or_else(|| highest(system, oracle, schedule, Flag::Demand, |share| demand * share))
}

/// `percent` gives the flag's value at which this share of the present demand and margin is required.
fn highest(
    system: &System,
    oracle: &mut Oracle,
    schedule: &Schedule,
    flag: fn(f64) -> Flag,
    percent: impl Fn(f64) -> f64,
) -> Option<Flag> {
    let present = (percent(1.0) * HUNDREDTHS - 1e-6).ceil() as usize;
    let lowered = |steps: usize| flag(present.saturating_sub(steps) as f64 / HUNDREDTHS);
    let needed = |schedule: Schedule| {
        let share = covered_share(system, &Usage::buffered(system, &schedule), 1.0);
        (present.saturating_sub((percent(share) * HUNDREDTHS) as usize), schedule)
    };
    let known = Some(needed(schedule.clone())).filter(|&(steps, _)| lowered(steps).allows(system, schedule));
    let found = fewest_steps(oracle, known, |oracle, steps| match lowered(steps).applied(system) {
        Some(lower) => oracle.ask(&lower).map(needed),
        None => Answer::Unknown,
    });
    found.best.filter(|(steps, schedule)| lowered(*steps).allows(system, schedule)).map(|(steps, _)| lowered(steps))
}
