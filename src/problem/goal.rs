//! What a search minimises, and the judge of the schedules that it finds.

use crate::error::Result;
use crate::objective::{Objective, Terms};
use crate::schedule::{Schedule, violations};
use crate::system::{System, Tier, Tolerance};

/// A cost to minimise. An objective that is maximised enters it negated.
#[derive(Debug, Clone)]
pub(crate) enum Goal {
    /// The sum of these objectives, each times a positive weight. With none, any schedule is optimal.
    Weighted(Vec<(Objective, f64)>),
    /// `energy` through each outage's knots: (period number, value), in order, reaching over its whole window.
    Piecewise(Vec<Vec<(f64, f64)>>),
    /// The priority that is declined.
    Declined(Tier),
}

impl Goal {
    pub const FEASIBILITY: Self = Self::Weighted(Vec::new());

    /// The goal of one objective, approximated to the `piecewise` tolerance if there is one.
    pub fn of(system: &System, objective: Objective, piecewise: Option<f64>) -> Result<Self> {
        match (piecewise, objective) {
            (None, _) => Ok(Self::Weighted(vec![(objective, 1.0)])),
            (Some(tolerance), Objective::Energy) => {
                crate::piecewise::energy_knots(system, tolerance).map(Self::Piecewise)
            }
            (Some(_), _) => Err(crate::error::Error::Request(format!(
                "only the energy objective has a piecewise form, and the objective is {objective}; choose the objective `energy`"
            ))),
        }
    }

    pub fn knots(&self) -> Option<&[Vec<(f64, f64)>]> {
        match self {
            Self::Weighted(_) | Self::Declined(_) => None,
            Self::Piecewise(knots) => Some(knots),
        }
    }

    /// The factor that turns a cost back into the value that users see.
    pub fn sign(&self) -> f64 {
        match self {
            Self::Weighted(parts) if parts.len() == 1 => parts[0].0.sense().sign(),
            Self::Weighted(_) | Self::Declined(_) => 1.0,
            Self::Piecewise(_) => -1.0,
        }
    }
}

/// The piece of a curve that holds `k`, and how far along that piece it lies, from 0 to 1.
pub(crate) fn piece(knots: &[(f64, f64)], k: f64) -> (usize, f64) {
    let piece = knots.partition_point(|&(at, _)| at < k).clamp(1, (knots.len() - 1).max(1)) - 1;
    let along = knots.get(piece + 1).map_or(0.0, |&(end, _)| (k - knots[piece].0) / (end - knots[piece].0));
    (piece, along)
}

/// Checks and scores schedules from the system itself, not from a [`Problem`](super::Problem).
pub(crate) struct Judge<'a> {
    pub system: &'a System,
    /// Each with the factor by which it enters the cost.
    pub terms: Vec<(Terms<'a>, f64)>,
}

impl<'a> Judge<'a> {
    pub fn new(system: &'a System, goal: &'a Goal) -> Result<Self> {
        let terms = match goal {
            Goal::Weighted(parts) => {
                let parts = parts.iter().filter(|&&(_, weight)| weight != 0.0);
                let terms = |&(objective, weight): &(Objective, f64)| {
                    Ok(objective.terms(system)?.flattened(weight * objective.sense().sign()))
                };
                parts.map(terms).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect()
            }
            Goal::Piecewise(knots) => {
                let through_knots = |o: usize, start: usize| {
                    let (i, along) = piece(&knots[o], (start + 1) as f64);
                    knots[o][i].1 * (1.0 - along) + knots[o].get(i + 1).map_or(0.0, |knot| knot.1 * along)
                };
                vec![(Terms::table(Objective::Energy.terms(system)?.constant, through_knots), -1.0)]
            }
            &Goal::Declined(tier) => {
                vec![(Terms { declined: Some(Box::new(move |o| system.weight(tier, o))), ..Terms::default() }, 1.0)]
            }
        };
        Ok(Self { system, terms })
    }

    /// The cost of a schedule, or `None` if it breaks a rule or declines more than is held.
    pub fn cost(&self, schedule: &Schedule) -> Option<f64> {
        let parts = self.terms.iter().map(|(terms, factor)| factor * terms.score(self.system, schedule));
        let mut held = Tier::BOTH.into_iter().zip(self.system.held.declined);
        let declines_more =
            held.any(|(tier, most)| most.is_some_and(|most| exceeds(schedule.declined_in(self.system, tier), most)));
        (!declines_more && violations(self.system, schedule).is_empty()).then(|| parts.sum::<f64>() + 0.0)
    }
}

/// Whether one total of priorities is above another.
pub(super) fn exceeds(priority: f64, most: f64) -> bool {
    priority - most > Tolerance::RESOURCE.at(most)
}
