//! An outage as a user gives it.

use jiff::civil::{Date, Weekday};

use super::builder::replace;
use super::{Delay, Depth, Overrun, Weekdays};

/// An outage as it is asked for. Periods count from 1.
#[derive(Debug, Clone, PartialEq)]
pub struct OutageRequest {
    pub(crate) unit: String,
    pub(crate) duration: usize,
    pub(crate) earliest: Option<usize>,
    pub(crate) latest: Option<usize>,
    pub(crate) name: Option<String>,
    pub(crate) fixed: bool,
    /// The first and last period in which its unit exists.
    pub(crate) within: Option<(usize, usize)>,
    pub(crate) preferred_start: Option<usize>,
    pub(crate) priority: f64,
    pub(crate) optional: bool,
    pub(crate) minor: bool,
    pub(crate) start_days: Option<Weekdays>,
    pub(crate) overrun: Option<Overrun>,
    /// As [`Outage::carried_over`](super::Outage::carried_over).
    pub(crate) carried_over: usize,
    pub(crate) began: Option<Date>,
    /// As [`Outage::outside`](super::Outage::outside). Its window is then not looked at.
    pub(crate) outside: Option<(i64, i64)>,
    pub(crate) depth: Depth,
    pub(crate) min_spacing: usize,
    pub(crate) needs: Vec<(String, Vec<f64>)>,
}

impl OutageRequest {
    /// An outage of a whole unit, or of a [named tie](super::SystemBuilder::named_tie), that may start at any time and needs no resource.
    pub fn new(unit: impl Into<String>, duration: usize) -> Self {
        Self {
            unit: unit.into(),
            duration,
            earliest: None,
            latest: None,
            name: None,
            fixed: false,
            within: None,
            preferred_start: None,
            priority: 1.0,
            optional: false,
            minor: false,
            start_days: None,
            overrun: None,
            carried_over: 0,
            began: None,
            outside: None,
            depth: Depth::Whole,
            min_spacing: 0,
            needs: Vec::new(),
        }
    }

    /// Sets the first and last period in which it may start.
    pub fn window(self, earliest: usize, latest: usize) -> Self {
        Self { earliest: Some(earliest), latest: Some(latest), ..self }
    }

    /// Settles its start, so that no scenario or repair moves it.
    pub fn fixed(self, start: usize) -> Self {
        Self { fixed: true, ..self.window(start, start) }
    }

    /// Gives it a label of its own, by which outputs show it and a precedence may name it.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the start that is asked for, from which `deviation` counts where there is no standing plan.
    pub fn preferred_start(self, start: usize) -> Self {
        Self { preferred_start: Some(start), ..self }
    }

    /// Sets what `deviation` counts for each period that it moves, and what it counts to decline it; 1 by default.
    pub fn priority(self, priority: f64) -> Self {
        Self { priority, ..self }
    }

    /// Lets it be declined. That also makes it [minor](Self::minor).
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Says that it does not renew its unit, so that neither `min_spacing` nor the objectives that go by age see it.
    pub fn minor(self) -> Self {
        Self { minor: true, ..self }
    }

    /// Lets it start only on these days of the week, whatever the system's are.
    pub fn start_days(self, days: impl IntoIterator<Item = Weekday>) -> Self {
        Self { start_days: Some(days.into_iter().collect()), ..self }
    }

    /// Says that it runs into its kth extra period with the probability `chance` × exp(−(k − 1) / `periods`).
    pub fn overrun(self, chance: f64, periods: f64) -> Self {
        Self { overrun: Some(Overrun { chance, scale: Delay::Periods(periods) }), ..self }
    }

    /// As [`overrun`](Self::overrun), with the scale of the delay as a share of its duration, such as 0.15.
    pub fn overrun_share(self, chance: f64, share: f64) -> Self {
        Self { overrun: Some(Overrun { chance, scale: Delay::Share(share) }), ..self }
    }

    /// Sets the people needed: one figure, or one for each period of the outage.
    pub fn crew(self, profile: impl IntoIterator<Item = f64>) -> Self {
        self.need("crew", profile)
    }

    /// Sets the need for a resource: one figure, or one for each period of the outage.
    pub fn need(mut self, resource: impl Into<String>, profile: impl IntoIterator<Item = f64>) -> Self {
        replace(&mut self.needs, resource.into(), profile.into_iter().collect());
        self
    }

    /// Makes it a partial outage that takes only this capacity out of service.
    pub fn lost_mw(self, lost_mw: f64) -> Self {
        Self { depth: Depth::Takes(lost_mw), ..self }
    }

    /// Makes it a partial outage that leaves this capacity in service.
    pub fn available_mw(self, available_mw: f64) -> Self {
        Self { depth: Depth::Leaves(available_mw), ..self }
    }

    /// Sets the least number of periods in service before it. For a unit's first outage, the unit's age counts.
    pub fn min_spacing(self, periods: usize) -> Self {
        Self { min_spacing: periods, ..self }
    }
}
