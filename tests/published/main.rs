//! Holds the library against figures from outside it: the published systems' optima, scores and adequacy indices.

mod data;
#[path = "../support/routes.rs"]
mod routes;

mod adequacy;
mod grids;
mod optima;
mod replan;
mod scores;
mod small;
mod stores;
