//! `overhaul serve`, over HTTP. Each test starts its own server on loopback.

mod editing;
mod guards;
mod matching;
mod planning;
mod round_trip;
mod server;
#[path = "../support/mod.rs"]
mod support;
