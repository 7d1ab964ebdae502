//! Solves a grid of scenarios.
