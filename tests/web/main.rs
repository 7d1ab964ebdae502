//! `overhaul serve`, over HTTP. Each test starts its own server on loopback.

mod desk;
mod document;
mod editing;
mod guards;
mod keeping;
mod matching;
mod opening;
mod planning;
mod round_trip;
mod server;
#[path = "../support/mod.rs"]
mod support;
