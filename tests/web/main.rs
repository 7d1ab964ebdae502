//! `overhaul serve`, over HTTP. Each test starts its own server on loopback.

mod guards;
mod planning;
mod server;
#[path = "../support/mod.rs"]
mod support;
