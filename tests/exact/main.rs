//! Holds the library against a second, naive statement of the model, on seeded random systems.
//!
//! `OVERHAUL_TEST_SYSTEMS=5000` draws more systems than the usual few hundred, and `OVERHAUL_TEST_SEED=17` tries one alone.

#[path = "../support/oracle/mod.rs"]
mod oracle;
#[path = "../support/routes.rs"]
mod routes;

mod judge;
mod sample;

mod adequacy;
mod annealing;
mod area_risk;
mod bounds;
mod checker;
mod delivered;
mod each_rule;
mod extremes;
mod failures;
mod grid_faults;
mod grids;
mod methods;
mod midsize;
mod options;
mod ratings;
mod requests;
mod simulation;
mod starts;
mod stores;
mod ties;
mod together;
mod tolerances;
