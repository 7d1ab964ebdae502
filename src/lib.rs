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

// A module imports only from those above it.
mod error;

mod names;

mod system;

mod schedule;

mod objective;

mod piecewise;

mod problem;

mod milp;

mod solver;

mod search;

mod study;

mod input;

mod report;

mod web;

#[doc(hidden)]
pub mod cli;

pub use error::{Diagnostic, Error, Fault, Place, Result};
pub use milp::{Formulation, Milp, Relation, Variable};
pub use objective::{Adequacy, Indices, Objective, Scores, Sense};
pub use schedule::{Rule, Schedule, Violation};
pub use search::{Annealing, Control, Progress};
pub use solver::Solver;
pub use study::{Assessment, Method, Outcome, Settings, Status, Stop, check, solve};
pub use system::{Outage, OutageRequest, Period, PeriodLength, Plan, Scenario, System, SystemBuilder, Unit, Windows};

pub use input::*;
pub use piecewise::*;
pub use study::explain::*;
pub use study::sweep::{Case, Headroom, headroom, sweep};
pub use study::tradeoff::{Tradeoff, tradeoff};
