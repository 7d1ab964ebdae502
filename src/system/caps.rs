//! Caps: limits on the MW out, the units out or the starts, summed over a period, a week, a month or a season.

use std::ops::Range;

use crate::names::named_enum;

use super::{Period, System, SystemBuilder};

named_enum! {
    /// What a cap sums.
    pub enum CapOf {
        /// The MW that are out in each period.
        Mw = "mw",
        /// The units that are out in each period.
        Units = "units",
        /// The outages that start.
        Starts = "starts",
    }
}

named_enum! {
    /// The stretches of time in each of which a cap's sum keeps its limit. A period belongs where its first day does.
    #[derive(Default)]
    pub enum CapPer {
        /// Each period.
        #[default]
        Period = "period",
        /// Each week, from Monday.
        Week = "week",
        /// Each month of the calendar.
        Month = "month",
        /// All of the cap's periods together.
        All = "all",
    }
}

/// A cap as it is asked for. Periods count from 1.
#[derive(Debug, Clone, PartialEq)]
pub struct CapRequest {
    pub(crate) name: String,
    pub(crate) of: CapOf,
    pub(crate) per: CapPer,
    pub(crate) limit: f64,
    pub(crate) units: Vec<String>,
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
}

impl CapRequest {
    /// A cap on every unit, and no tie, in each period of the horizon.
    pub fn new(name: impl Into<String>, of: CapOf, limit: f64) -> Self {
        Self { name: name.into(), of, per: CapPer::Period, limit, units: Vec::new(), from: None, to: None }
    }

    /// Sums over each week, each month or all of its periods.
    pub fn per(self, per: CapPer) -> Self {
        Self { per, ..self }
    }

    /// Counts only these units or ties.
    pub fn units(self, units: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { units: units.into_iter().map(Into::into).collect(), ..self }
    }

    /// Counts only the periods from `from` to `to`.
    pub fn between(self, from: usize, to: usize) -> Self {
        Self { from: Some(from), to: Some(to), ..self }
    }
}

impl SystemBuilder {
    /// Adds a cap. One by the week or the month needs a [start date](Self::start_date).
    pub fn cap(mut self, cap: CapRequest) -> Self {
        self.caps.push(cap);
        self
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cap {
    pub name: String,
    pub of: CapOf,
    pub per: CapPer,
    pub limit: f64,
    /// `None` stands for every unit, and no tie.
    pub units: Option<Vec<usize>>,
    pub from: Period,
    pub to: Period,
}

impl System {
    /// The indices of the periods that a cap sums together with this one; none where the cap does not hold in it.
    pub(crate) fn cap_stretch(&self, cap: &Cap, period: usize) -> Range<usize> {
        let (whole, days) = (cap.from.index()..cap.to.number(), self.calendar.length.days());
        // The days of its week or month that lie before the period's first, and those from that day on.
        let (before, rest) = match (cap.per, self.calendar.first_day(Period::at(period))) {
            _ if !whole.contains(&period) => return period..period,
            (CapPer::All, _) => return whole,
            (CapPer::Week, Some(day)) => {
                (day.weekday().to_monday_zero_offset(), 7 - day.weekday().to_monday_zero_offset())
            }
            (CapPer::Month, Some(day)) => (day.day() - 1, day.days_in_month() + 1 - day.day()),
            _ => (0, 1),
        };
        let (first, end) = (period.saturating_sub(before as usize / days), period + (rest as usize).div_ceil(days));
        first.max(whole.start)..end.min(whole.end)
    }

    /// What a cap's sum is counted in: "MW", "MW-days", "starts".
    pub(crate) fn cap_measure(&self, cap: &Cap) -> String {
        match (cap.of, cap.per) {
            (CapOf::Starts, _) => "starts".into(),
            (CapOf::Mw, CapPer::Period) => "MW".into(),
            (CapOf::Units, CapPer::Period) => "units".into(),
            (CapOf::Mw, _) => format!("MW-{}s", self.calendar.length),
            (CapOf::Units, _) => format!("unit-{}s", self.calendar.length),
        }
    }

    /// The MW that an outage takes out of its unit or its tie in the period at this index.
    pub(crate) fn mw_out(&self, outage: usize, period: usize) -> f64 {
        if self.unit_of(outage).is_tie() { self.outages[outage].lost_mw } else { self.lost(outage, period) }
    }

    /// The stretches of a cap that reach into these periods, in order.
    pub(crate) fn cap_stretches(&self, cap: &Cap, periods: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let from = move |period: usize| {
            (period < periods.end).then(|| self.cap_stretch(cap, period)).filter(|stretch| !stretch.is_empty())
        };
        std::iter::successors(from(periods.start.max(cap.from.index())), move |stretch| from(stretch.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::{PeriodLength, Unit};

    #[test]
    fn weeks_run_from_monday_and_a_period_belongs_to_the_month_of_its_first_day() {
        let stretches = |length, periods, cap: CapRequest| {
            let thursday = "2027-01-21".parse().unwrap();
            let builder = System::builder("", vec![0.0; periods]).unit(Unit::new("A", 1.0)).period(length);
            let system = builder.start_date(thursday).cap(cap).build().unwrap();
            Vec::from_iter(system.cap_stretches(&system.caps[0], 0..periods))
        };
        let cap = |per| CapRequest::new("", CapOf::Starts, 1.0).per(per);
        assert_eq!(stretches(PeriodLength::Day, 14, cap(CapPer::Week)), [0..4, 4..11, 11..14]);
        assert_eq!(stretches(PeriodLength::Day, 14, cap(CapPer::Month).between(3, 13)), [2..11, 11..13]);
        assert_eq!(stretches(PeriodLength::Week, 8, cap(CapPer::Month)), [0..2, 2..6, 6..8]);
        assert_eq!(stretches(PeriodLength::Week, 2, cap(CapPer::Week)), [0..1, 1..2]);
    }
}
