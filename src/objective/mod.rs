//! What makes one schedule better than another. Each objective is a file that returns its [`Terms`].

mod adequacy;
mod cost;
mod data;
mod delivered;
mod deviation;
pub(crate) mod energy;
#[cfg(test)]
pub(crate) mod example;
mod failures;
mod own;
pub(crate) mod period;
mod production;
mod reserve;
mod risk;
mod scores;
mod sum;
mod terms;

pub use adequacy::{Adequacy, AreaIndices, Indices};
pub(crate) use scores::EXTRA_COST;
pub use scores::Scores;
pub(crate) use sum::respelt;
pub(crate) use terms::Terms;

use crate::error::Result;
use crate::names::named_enum;
use crate::schedule::Schedule;
use crate::system::{System, SystemBuilder, Turns};

named_enum! {
    /// What a schedule is judged by.
    #[derive(Default)]
    pub enum Objective {
        /// The capacity-weighted hazard of failing before maintenance. Needs failure rates and ages.
        #[default]
        Risk = "risk",
        /// The published score of expected energy. Needs failure rates and ages.
        Energy = "energy",
        /// The sum of squared reserves, which is least when the reserve is level.
        Reserve = "reserve",
        /// The expected energy when a failed unit stays down until its next outage. Needs failure rates.
        Delivered = "delivered",
        /// The expected days on which load is lost. Needs forced outage rates.
        Lole = "lole",
        /// The expected energy not served. Needs forced outage rates.
        Eue = "eue",
        /// The margin lost while units are out. Needs prices and marginal costs.
        Cost = "cost",
        /// The periods by which outages move from a standing plan or from their preferred starts. Needs one of those.
        Deviation = "deviation",
        /// The cost of serving the load in merit order. Needs marginal costs.
        Production = "production",
        /// The capacity that is expected to fail, for plant that wears. Needs Weibull shapes and scales, and ages.
        Failures = "failures",
        /// The system's `lole` plus that of each area, with the ties into it full. Needs areas and forced outage rates.
        AreaLole = "area_lole",
        /// The user's own costs of starts. Needs those.
        Own = "own",
        /// The weighted sum that the system has [for its own objective](System::with_objective).
        Sum = "sum",
    }
}

named_enum! {
    /// Whether less or more is better.
    pub enum Sense {
        /// Less is better.
        Minimise = "minimise",
        /// More is better.
        Maximise = "maximise",
    }
}

impl Sense {
    /// The factor that turns a value into a cost to minimise, and back.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Minimise => 1.0,
            Self::Maximise => -1.0,
        }
    }
}

impl SystemBuilder {
    /// Sets the [objective for a user who names none](System::usual_objective).
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = Some(objective.name().into());
        self
    }
}

impl Objective {
    /// Whether less or more is better.
    pub fn sense(self) -> Sense {
        match self {
            Self::Energy | Self::Delivered => Sense::Maximise,
            _ => Sense::Minimise,
        }
    }

    /// The unit of its values; empty for a pure number, and for money that has no name.
    pub(crate) fn unit(self, system: &System) -> String {
        let period = system.calendar.length;
        match self {
            Self::Risk | Self::Sum => String::new(),
            Self::Energy | Self::Delivered => format!("MW·{period}s"),
            Self::Reserve => "MW²".into(),
            Self::Failures => "MW".into(),
            Self::Lole | Self::AreaLole => "days".into(),
            Self::Eue => "MWh".into(),
            Self::Cost | Self::Production | Self::Own => system.remarks.currency.clone().unwrap_or_default(),
            Self::Deviation => format!("{period}s"),
        }
    }

    /// The objective's formula for a system, or the column that the system lacks.
    pub(crate) fn terms(self, system: &System) -> Result<Terms<'_>> {
        self.terms_with(system, &|| system.turns())
    }

    /// A schedule's value, in whatever order it has a unit's dated outages.
    pub(crate) fn score(self, system: &System, schedule: &Schedule) -> Result<f64> {
        Ok(self.terms_with(system, &|| system.turns_by(|o| schedule.start(o)))?.score(system, schedule) + 0.0)
    }

    /// Whether it goes by each unit's age, so that a search keeps the outages that renew a unit in their turn.
    pub(crate) fn goes_by_age(self, system: &System) -> bool {
        [Self::Risk, Self::Energy, Self::Delivered, Self::Failures].into_iter().any(|part| self.includes(part, system))
    }

    /// Whether it depends on which outages run together.
    fn goes_by_period(self) -> bool {
        matches!(self, Self::Reserve | Self::Lole | Self::Eue | Self::Production | Self::AreaLole)
    }

    fn terms_with<'a>(self, system: &'a System, turns: &dyn Fn() -> Turns) -> Result<Terms<'a>> {
        let data = data::Data { system, objective: self.name() };
        match self {
            Self::Risk => risk::terms(data, turns()),
            Self::Energy => energy::terms(data, turns()),
            Self::Reserve => Ok(reserve::terms(data)),
            Self::Delivered => delivered::terms(data, turns()),
            Self::Lole => adequacy::terms(data, adequacy::Measure::Lole),
            Self::Eue => adequacy::terms(data, adequacy::Measure::Eue),
            Self::AreaLole => adequacy::area_terms(data),
            Self::Cost => cost::terms(data),
            Self::Deviation => deviation::terms(data),
            Self::Production => production::terms(data),
            Self::Failures => failures::terms(data, turns()),
            Self::Own => own::terms(data),
            Self::Sum => {
                let part = |(part, factor): (Self, f64)| Ok((part.terms_with(system, turns)?, factor));
                Ok(Terms {
                    parts: sum::factors(data)?.into_iter().map(part).collect::<Result<_>>()?,
                    ..Terms::default()
                })
            }
        }
    }
}
