//! The breakpoint fit, model and solution files, sweeps and trade-offs, held against enumeration, other solvers and
//! published figures.

mod common;
#[path = "../support/oracle/mod.rs"]
mod oracle;
mod solvers;
#[path = "../support/mod.rs"]
mod support;

mod charts;
mod export;
mod fit;
mod grids;
mod headroom;
mod models;
mod own;
mod parameters;
#[cfg(target_os = "linux")]
mod programs;
mod provenance;
mod rates;
mod resume;
mod solutions;
mod stored;
mod sweep;
mod sweep_command;
mod tradeoff;
mod tradeoff_command;
