//! The keys, in the groups in which commands take them.
//!
//! A new one needs a line here and in `docs/commands.md`, and its type in `python/overhaul/_keywords.py`.
//! Tests hold the three together.

use std::time::Duration;

use serde_json::{Value, json};

use crate::milp::Formulation;
use crate::simulation::SimulationSettings;
use crate::solver::Solver;
use crate::study::{Method, Settings};
use crate::system::Scenario;

use super::kind::{LONGEST_SECONDS, NONE};
use super::{Field, Key, Kind, Page, Parsed};

/// A field that serde can read and write, by its path.
macro_rules! field {
    ($owner:ident $(.$path:ident)+) => {
        Field::<$owner> {
            get: |owner| json!(owner$(.$path)+),
            set: |owner, value| read(value).map(|value| owner$(.$path)+ = value),
        }
    };
}

/// The names of an enum.
macro_rules! named {
    ($choice:ty) => {
        Kind::Named(|| <$choice>::ALL.iter().map(|choice| choice.name()).collect())
    };
}

pub(crate) const SCENARIO: &[Key<Scenario>] = &[
    key("demand", "PERCENT", Kind::Demand, field!(Scenario.demand_percent))
        .help("Demand, in per cent of the system's, such as 103")
        .page(Page::As("demand_percent")),
    key("margin", "SHARE", Kind::Margin, MARGIN)
        .help("A safety margin in place of the system's, such as 15%, or `none` to drop the demand rule")
        .page(Page::As("safety_margin")),
    key("crew", "PEOPLE", Kind::Amount { step: 1.0 }, field!(Scenario.crew))
        .help("A crew limit in place of the system's, in every period"),
    key("windows", "WINDOWS", Kind::Windows, WINDOWS)
        .help("`given`, `relaxed`, or `+N` to widen each side by N periods"),
    key("confidence", "SHARE", Kind::Share { step: 0.05 }, field!(Scenario.confidence))
        .help("Give each outage a buffer that covers its overrun with this chance, such as 90%"),
    key("tolerate", "", Kind::Switch, field!(Scenario.tolerate))
        .help("Plan around the breaches that no schedule can avoid, and add nothing to them"),
];

pub(crate) const THEN: &[Key<Settings>] = &[key("then", "OBJECTIVE", Kind::Objective, field!(Settings.then))
    .help("A second objective, to choose among the schedules that are best by the first")];

pub(crate) const MODEL: &[Key<Settings>] = &[
    key("formulation", "FORMULATION", named!(Formulation), field!(Settings.formulation))
        .help("How the MILP writes the rules; selects the MILP [default: compact]"),
    key("piecewise", "TOLERANCE", Kind::SwitchedShare("0.5%"), field!(Settings.piecewise))
        .help("Approximate `energy` by straight pieces, fitted to 0.5% or to TOLERANCE; selects the MILP")
        .page(Page::Never),
];

pub(crate) const SEARCH: &[Key<Settings>] = &[
    key("method", "METHOD", named!(Method), field!(Settings.method)).help("How to find and prove schedules"),
    key("solver", "SOLVER", named!(Solver), field!(Settings.solver)).help("The MILP solver; selects the MILP"),
    key("solver_command", "COMMAND", Kind::Text, field!(Settings.solver_command))
        .help(
            "Any other solver's command, with {model}, {solution}, {seconds} and {threads} filled in; selects the MILP",
        )
        .page(Page::Never),
    key("solver_option", "KEY=VALUE", Kind::Pair, SOLVER_OPTIONS)
        .help("An option for the solver, under its own name; may be repeated; selects the MILP")
        .page(Page::Never),
    key("time_limit", "TIME", Kind::Time, TIME_LIMIT).help("Seconds, a time such as 5m, or `none`"),
    key("gap", "SHARE", Kind::Share { step: 0.01 }, field!(Settings.gap))
        .help("Stop once the schedule is proven this near to the best, such as 0.1%")
        .page(Page::InPercent("gap_percent")),
    key("threads", "N", Kind::Count, field!(Settings.threads))
        .help("How many threads to use [default: all cores]")
        .page(Page::Never),
    key("iterations", "N", Kind::Count, field!(Settings.annealing.iterations))
        .help("The moves that each annealing chain tries; with --seed and --threads, it makes a run repeatable"),
];

/// The seed and the annealer's parameters, of which a sweep takes lists.
pub(crate) const TUNING: &[Key<Settings>] = &[
    key("seed", "N", Kind::Count, field!(Settings.seed)).help("Seeds every random choice"),
    key("severity", "GAMMA", Kind::Amount { step: 1.0 }, field!(Settings.annealing.severity))
        .help("How hard broken limits are penalised"),
    key("acceptance", "CHI", Kind::Share { step: 0.1 }, field!(Settings.annealing.acceptance))
        .help("The share of worsening moves that is accepted at first"),
    key("cooling", "ALPHA", Kind::Amount { step: 0.05 }, field!(Settings.annealing.cooling))
        .help("Cooling multiplies the temperature by this"),
    key("reheating", "XI", Kind::Amount { step: 0.05 }, field!(Settings.annealing.reheating))
        .help("Reheating divides the temperature by this"),
    key("epoch", "PSI", Kind::Amount { step: 1.0 }, field!(Settings.annealing.epoch))
        .help("With n outages, an epoch ends after 12n/PSI accepted moves or 100n/PSI tries"),
];

pub(crate) const SIMULATION: &[Key<SimulationSettings>] = &[
    key("years", "N", Kind::Count, YEARS).help("How many times to play the horizon; lifts the usual time limit"),
    key("precision", "SHARE", Kind::Share { step: 0.01 }, field!(SimulationSettings.precision))
        .help("Or play until the standard errors of LOLH and EUE are this share of them [default: 1%]"),
    key("time_limit", "TIME", Kind::Time, SIMULATION_TIME).help("Seconds, a time such as 5m, or `none`"),
    key("seed", "N", Kind::Count, field!(SimulationSettings.seed)).help("Seeds every draw"),
    key("threads", "N", Kind::Count, field!(SimulationSettings.threads))
        .help("How many threads to use, which changes no figure [default: all cores]")
        .page(Page::Never),
];

/// The command always explains, and its `--verbose` is a flag of the output.
pub(super) const WITHOUT_FLAG: &[Key<Settings>] = &[
    key("explain", "", Kind::Switch, field!(Settings.explain)).page(Page::Never),
    key("verbose", "", Kind::Switch, field!(Settings.verbose)).page(Page::Never),
];

const MARGIN: Field<Scenario> = Field {
    get: |scenario| if scenario.no_demand_rule { json!(NONE) } else { json!(scenario.safety_margin) },
    set: |scenario, value| {
        scenario.no_demand_rule = value == NONE;
        scenario.safety_margin = if scenario.no_demand_rule { None } else { read(value)? };
        Ok(())
    },
};

const WINDOWS: Field<Scenario> = Field {
    get: |scenario| json!(scenario.windows.to_string()),
    set: |scenario, value| {
        scenario.windows = read::<String>(value)?.parse().map_err(|error| format!("{error}"))?;
        Ok(())
    },
};

const SOLVER_OPTIONS: Field<Settings> = Field {
    get: |settings| json!(settings.solver_options),
    set: |settings, value| read(value).map(|option| settings.solver_options.push(option)),
};

const TIME_LIMIT: Field<Settings> = Field {
    get: |settings| json!(settings.time_limit.map(|limit| limit.as_secs_f64())),
    set: |settings, value| time_limit(value).map(|limit| settings.time_limit = limit),
};

/// A count of years that the clock cut short would not be repeatable.
const YEARS: Field<SimulationSettings> = Field {
    get: |settings| json!(settings.years),
    set: |settings, value| read(value).map(|years| (settings.years, settings.time_limit) = (years, None)),
};

const SIMULATION_TIME: Field<SimulationSettings> = Field {
    get: |settings| json!(settings.time_limit.map(|limit| limit.as_secs_f64())),
    set: |settings, value| time_limit(value).map(|limit| settings.time_limit = limit),
};

fn time_limit(value: Value) -> Parsed<Option<Duration>> {
    match read::<Option<f64>>(value)? {
        Some(seconds) if !(0.0..=LONGEST_SECONDS).contains(&seconds) => {
            Err(format!("the time limit is {seconds:?} s; expected from 0 to {LONGEST_SECONDS}"))
        }
        seconds => Ok(seconds.map(Duration::from_secs_f64)),
    }
}

fn read<T: serde::de::DeserializeOwned>(value: Value) -> Parsed<T> {
    serde_json::from_value(value).map_err(|error| error.to_string())
}

const fn key<T>(name: &'static str, value_name: &'static str, kind: Kind, field: Field<T>) -> Key<T> {
    Key { name, kind, value_name, help: "", page: Page::Same, field }
}

impl<T> Key<T> {
    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn page(self, page: Page) -> Self {
        Self { page, ..self }
    }
}
