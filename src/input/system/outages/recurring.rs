//! Rows that stand for several outages: one that comes again `every` so long, and a unit's `maintenance_rate`.

use crate::input::table::{Field, MINUTES_A_DAY, Row};
use crate::schedule::figure;
use crate::system::OutageRequest;
use crate::system::limits::MAX_OUTAGES;

use super::{Reader, Request};

impl<'a> Reader<'a> {
    /// All the outages that a row asks for.
    pub fn requests(&mut self, unit: &str, row: Row<'a>) -> Vec<Request<'a>> {
        let Some(first) = self.request(unit, row).filter(|_| self.copies <= MAX_OUTAGES) else { return Vec::new() };
        let (every, rate) = (row.get("every"), row.get("maintenance_rate"));
        let (field, all) = match (every.figure().filter(|&every| every > 0.0), share(rate)) {
            (Some(periods), share) => {
                if share.is_some() && rate.is_given() && !row.get("duration").is_blank() {
                    rate.warn("this has no effect, as `duration` and `every` give the outages");
                }
                (every, recurrences(first, periods))
            }
            (None, Some(share)) if first.minutes.is_none() => (rate, self.by_rate(unit, first, share)),
            (None, _) => return vec![first],
        };
        self.copies += all.len();
        if self.copies > MAX_OUTAGES {
            field.refuse(format!("this makes more than {MAX_OUTAGES} outages, which is the limit"));
        }
        all
    }

    /// As many of this outage as come nearest to a share of the horizon.
    fn by_rate(&mut self, unit: &str, first: Request<'a>, share: f64) -> Vec<Request<'a>> {
        let (row, frame, duration) = (first.row, self.table.frame, first.outage.duration);
        let wanted = share * frame.horizon as f64;
        let count = if row.get("duration").is_blank() { 1 } else { (wanted / duration as f64).round() as usize };
        let count = count.min(frame.horizon / duration);
        if (wanted - (count * duration) as f64).abs() > 1e-6 {
            let how = format!("{} {}s to {count} × {duration}", figure(wanted), frame.calendar.length);
            row.get("maintenance_rate").rounded(format!("rounded from {how}"));
            self.rated.push((row.get("maintenance_rate"), format!("{unit} ({how})")));
        }
        (0..count).map(|turn| Request { turn, ..first.clone() }).collect()
    }
}

/// The whole periods that a row with no `duration` is out by its `maintenance_rate`: in the horizon, or in each cycle.
pub(super) fn length_by_rate(row: Row) -> Option<f64> {
    let cycle = row.get("every").peek().filter(|&every| every > 0.0);
    let wanted = share(row.get("maintenance_rate")).filter(|&share| share > 0.0)?
        * cycle.unwrap_or(row.table().frame.horizon as f64);
    let periods = wanted.round().max(1.0);
    if cycle.is_some() && (periods - wanted).abs() > 1e-6 {
        let how = format!("{} {}s are rounded to {periods}", figure(wanted), row.table().frame.calendar.length);
        row.get("maintenance_rate").rounded(&how);
        row.get("maintenance_rate").warn(how);
    }
    Some(periods)
}

fn share(field: Field) -> Option<f64> {
    let share = field.figure()?;
    if share >= 1.0 {
        let lines = field.row().table().mapping.measure_lines("maintenance_rate", "%");
        let cure = if field.has_measure() { String::new() } else { format!("; if it is in per cent, write {lines}") };
        field.refuse(format!("this would keep the unit out all the time{cure}"));
    }
    (share < 1.0).then_some(share)
}

/// The outage, and the same again after each cycle of so many periods, while it fits the horizon.
fn recurrences(mut first: Request, every: f64) -> Vec<Request> {
    let (row, frame) = (first.row, first.row.table().frame);
    let lasts = first.minutes.as_ref().map_or(first.outage.duration as i64 * frame.length(), |own| own.end - own.start);
    if every * (frame.length() as f64) < lasts.max(MINUTES_A_DAY) as f64 {
        row.get("every")
            .refuse("the outage would come again before it has ended; expected a longer time, of a day or more");
        return vec![first];
    }
    // A date before the horizon was taken for period 1, and its cycles count from the date itself.
    let before = |column: &str| row.get(column).period_or_earlier().map_or(0, |period| (period - 1).min(0));
    let own = first.outage.earliest.unwrap_or(1) as i64 + before("earliest");
    let opens = first.outage.outside.map_or(own, |(opens, _)| opens);
    let within_cycle = (opens + every.round() as i64 - first.outage.duration as i64).max(opens);
    let closes = first.outage.outside.map(|(_, closes)| closes).or(first.outage.latest.map(|latest| latest as i64));
    let closes = closes.unwrap_or(within_cycle);
    let place = |outage: &mut OutageRequest, later: i64| {
        let (first, last) = (opens + later, closes + later);
        (outage.earliest, outage.latest) = (Some(first.max(1) as usize), Some(last.max(1) as usize));
        outage.outside = Some((first, last)).filter(|_| last < 1);
    };
    let wish = first.outage.preferred_start.map(|period| period as i64 + before("preferred_start"));
    if first.minutes.is_none() {
        if first.outage.outside.is_none() {
            place(&mut first.outage, 0);
        }
        if every.fract() != 0.0 {
            row.get("every").rounded(format!("each cycle begins in the nearest {}", frame.calendar.length));
        }
    }
    let nth = |turn: usize| {
        let mut next = Request { turn, ..first.clone() };
        if let Some(minutes) = &mut next.minutes {
            let days = (every * turn as f64 * frame.calendar.length.days() as f64).round() as i64;
            *minutes = minutes.start + days * MINUTES_A_DAY..minutes.end + days * MINUTES_A_DAY;
            if minutes.start >= frame.end() {
                return None;
            }
        } else {
            let moved = |period: i64| (period + (every * turn as f64).round() as i64).max(1) as usize;
            place(&mut next.outage, (every * turn as f64).round() as i64);
            next.outage.preferred_start = wish.map(moved);
            if moved(opens.max(wish.unwrap_or(opens))) + first.outage.duration > frame.horizon + 1 {
                return None;
            }
        }
        next.outage.name = first.outage.name.as_ref().map(|name| format!("{name} ({})", turn + 1));
        next.names = next.outage.name.iter().cloned().collect();
        Some(next)
    };
    let later: Vec<_> = (1..=MAX_OUTAGES).map_while(nth).collect();
    [vec![first], later].concat()
}

/// Where a unit's rows recur, their outages take turns, and so go by their first starts and not by their rows.
pub(super) fn interleave(requests: &mut [Request]) {
    if requests.iter().any(|request| request.turn > 0 && !request.row.get("every").is_blank()) {
        requests.sort_by_key(|request| match &request.minutes {
            Some(minutes) => request.row.table().frame.touched(minutes).start + 1,
            None => request.outage.outside.map_or(request.outage.earliest.unwrap_or(1) as i64, |(opens, _)| opens),
        });
    }
}
