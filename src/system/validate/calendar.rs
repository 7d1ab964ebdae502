//! Checks what goes by the calendar or by chance: start days, caps, overruns and the confidence.

use crate::error::Place;
use crate::system::scenario::CONFIDENCE;
use crate::system::{Cap, CapPer, Delay, Overrun, Period, PeriodLength, Weekdays};

use super::Review;

impl Review<'_> {
    pub(super) fn start_days(&mut self, place: Place, days: Option<Weekdays>) {
        let Some(days) = days.filter(|&days| days != Weekdays::ALL) else { return };
        let message = match self.parts.calendar.start {
            _ if days.days().next().is_none() => "no day is named; expected some, such as `Mon Tue`".into(),
            None => "the periods have no days of the week without a `start_date`; give one".into(),
            Some(first) if self.parts.calendar.length == PeriodLength::Week && !days.has(first.weekday()) => format!(
                "each period is a week from {}, so no outage could start; add that day, or plan by the day",
                first.strftime("%A")
            ),
            Some(_) => return,
        };
        self.fault(place, "start_days", message);
    }

    pub(super) fn caps(&mut self) -> Vec<Cap> {
        let (calendar, mut caps) = (self.parts.calendar, Vec::new());
        for (i, request) in self.parts.caps.iter().enumerate() {
            let (place, per) = (Place::Cap(i), request.per);
            self.figure(place, "limit", request.limit);
            let needs_dates = per == CapPer::Month || (per == CapPer::Week && calendar.length != PeriodLength::Week);
            if needs_dates && calendar.start.is_none() {
                self.fault(place, "per", format!("the periods belong to no {per} without a `start_date`; give one"));
            }
            let units = (!request.units.is_empty()).then(|| self.unit_set(place, &request.units));
            let (from, to) =
                (request.from.unwrap_or(1), request.to.unwrap_or(self.horizon().max(request.from.unwrap_or(1))));
            if let Some((from, to)) = self.stretch(place, "cap", from, to) {
                caps.push(Cap {
                    name: request.name.clone(),
                    of: request.of,
                    per,
                    limit: request.limit,
                    units,
                    from,
                    to,
                });
            }
        }
        caps
    }

    /// A rule's first period and its last within the horizon.
    pub(super) fn stretch(&mut self, place: Place, rule: &str, from: usize, to: usize) -> Option<(Period, Period)> {
        let (from, to) = (self.period(place, "from", from), self.period(place, "to", to));
        let (from, to, last) = (from?, to?, Period::at(self.horizon() - 1));
        if to < from {
            self.fault(place, "to", format!("the {rule} ends before it begins; expected period {from} or later"));
        } else if last < from {
            self.fault(place, "from", format!("expected a period from 1 to {last}"));
        }
        Some((from, to.min(last)))
    }

    pub(super) fn overrun(&mut self, place: Place, overrun: Option<Overrun>) {
        let Some(Overrun { chance, scale: Delay::Periods(scale) | Delay::Share(scale) }) = overrun else { return };
        if !(0.0..=1.0).contains(&chance) {
            self.fault(place, "overrun_chance", "expected a probability from 0 to 1, such as 0.3 or 30%");
        }
        if scale == 0.0 && chance > 0.0 {
            self.fault(place, "overrun", "expected a figure above 0, since the outage has a chance to run late");
        }
        self.figure(place, "overrun", scale);
    }

    pub(super) fn confidence(&mut self) {
        if self.parts.confidence.is_some_and(|confidence| !(0.0..1.0).contains(&confidence)) {
            self.fault(Place::System, "confidence", CONFIDENCE);
        }
    }
}
