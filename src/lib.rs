//! Generator maintenance scheduling: decide when each power plant is taken out of service, and prove that no plan is better.
//!
//! Build a system in code, or [`read`] one from CSV files or a workbook, and [`solve`] it:
//!
//! ```
//! use overhaul::{Objective, OutageRequest, Settings, Status, System, Unit};
//!
//! let system = System::builder("Two stations", [150.0, 90.0, 80.0, 95.0, 160.0])
//!     .unit(Unit::new("North", 100.0).failure_rate(0.1).age(30.0))
//!     .unit(Unit::new("South", 100.0).failure_rate(0.2).age(10.0))
//!     .outage(OutageRequest::new("North", 2))
//!     .outage(OutageRequest::new("South", 1))
//!     .build()?;
//!
//! let outcome = overhaul::solve(&system, Objective::Risk, &Settings::default())?;
//!
//! // Only weeks 2 to 4 can spare a unit, and South fails more often, so it goes first.
//! assert_eq!(outcome.status, Status::Optimal);
//! let starts: Vec<_> = outcome.schedule.unwrap().starts().iter().map(|start| start.number()).collect();
//! assert_eq!(starts, [3, 2]);
//! # Ok::<(), overhaul::Error>(())
//! ```

#![warn(missing_docs)]
#![deny(unsafe_code)]

// From the bottom up: a module imports only from those before it in this order.
// error, logging, names, system, rates, schedule, objective, piecewise, problem, milp, solver, search, simulation, study, input, report, web, cli
#[doc(hidden)]
pub mod cli;
mod error;
mod input;
mod logging;
mod milp;
mod names;
mod objective;
mod piecewise;
mod problem;
mod rates;
mod report;
mod schedule;
mod search;
mod simulation;
mod solver;
mod study;
mod system;
mod web;

pub use error::{Diagnostic, Error, Fault, Place, Result};
#[doc(hidden)]
pub use input::Stored;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use input::fuzzing;
pub use input::{Cell, RateSettings, Source, Table, Tables, rates, read, read_plan, read_schedule, read_with_warnings};
/// A day of the calendar, from the `jiff` crate: `"2027-01-04".parse()` makes one.
#[doc(no_inline)]
pub use jiff::civil::Date;
/// A day of the week, from the `jiff` crate.
#[doc(no_inline)]
pub use jiff::civil::Weekday;
pub use milp::{Formulation, Milp, Relation, StartColumn, Variable};
pub use objective::{Adequacy, AreaIndices, Indices, Objective, Scores, Sense};
pub use piecewise::{Fit, fit};
pub use rates::{Overruns, Rates, Trend, UnitRates};
pub use report::{Format, Report};
pub use schedule::{Rule, Schedule, Violation};
pub use search::{Annealing, Control, Progress};
pub use simulation::{Estimate, LostLoad, PlanRisk, Simulation, SimulationSettings, SimulationStop, simulate};
pub use solver::Solver;
pub use study::answers::{Answer, OutageName, Reason, Verdict, answers};
pub use study::explain::{Change, Explanation, Repair, Requirement};
pub use study::options::{Options, OutageOptions, StartOption, options};
pub use study::sweep::{Case, Headroom, headroom, sweep};
pub use study::tradeoff::{Tradeoff, tradeoff};
pub use study::{Assessment, Method, Outcome, Settings, Status, Stop, TieBreak, check, solve};
pub use system::{AreaDemand, CapOf, CapPer, CapRequest, LoadSeries};
pub use system::{Outage, OutageRequest, Period, PeriodLength, Plan, Scenario, System, SystemBuilder, Unit, Windows};
