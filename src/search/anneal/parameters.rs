//! The annealer's parameters.

use crate::error::{Error, Result};

/// The five parameters of the published annealer, and a limit on its moves.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Annealing {
    /// γ: how hard broken limits are penalised; 1 by default.
    pub severity: f64,
    /// χ: the share of worsening moves accepted at first; 0.6 by default.
    pub acceptance: f64,
    /// α: cooling multiplies the temperature by this; 0.9 by default.
    pub cooling: f64,
    /// ξ: reheating divides the temperature by this; 0.75 by default.
    pub reheating: f64,
    /// ψ: an epoch ends after 12n/ψ accepted moves or 100n/ψ tries; 2 by default.
    pub epoch: f64,
    /// The moves that each chain tries. With it, the same seed and threads give the same schedule.
    pub iterations: Option<u64>,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { severity: 1.0, acceptance: 0.6, cooling: 0.9, reheating: 0.75, epoch: 2.0, iterations: None }
    }
}

impl Annealing {
    pub(crate) fn validate(&self) -> Result<()> {
        let ranges = [
            ("severity", self.severity, 1e6),
            ("acceptance", self.acceptance, 1.0),
            ("cooling", self.cooling, 1.0),
            ("reheating", self.reheating, 1.0),
            ("epoch", self.epoch, 1e6),
        ];
        match ranges.iter().find(|&&(_, value, limit)| !(value > 0.0 && value < limit)) {
            Some((name, value, limit)) => {
                Err(Error::Request(format!("{name} is {value}; expected a number above 0 and below {limit}")))
            }
            None => Ok(()),
        }
    }
}
