//! A unit's service clock, which runs while it is in no full outage and not idle, and its failures on that clock.
//!
//! Take a span of 100 hours, a planned outage from hour 10 to 30, and forced ones from 30 to 35 and from 60 to 70.
//! The first forced one is an overrun. The second is a failure after 35 hours of service, of 65 in all.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::log::{Event, Kind, LONGEST_BREAK, Time};
use super::tally::{Fate, Tally};

/// All in seconds.
#[derive(Debug)]
pub(super) struct Service {
    pub total: Time,
    /// In full forced outages, outside planned ones.
    pub forced: Time,
    /// The time in service, weighted by the share that the deepest forced derate takes out.
    pub derated: f64,
    /// When each failure came, on the service clock.
    pub failures: Vec<Time>,
    /// From each failure to its repair or to the span's end, summed.
    pub under_repair: Time,
    planned: Vec<Outage>,
}

/// Full events of one kind, merged.
#[derive(Debug, Clone, Copy)]
struct Outage {
    start: Time,
    end: Time,
    events: usize,
}

impl Service {
    pub fn new(events: &[Event], span: &Range<Time>, tally: &mut Tally) -> Self {
        let [planned, forced, idle] = [Kind::Planned, Kind::Forced, Kind::Idle].map(|kind| {
            let full = events.iter().filter(|event| event.kind == kind && event.is_full());
            merged(full.map(|event| Outage { start: event.start, end: event.end, events: 1 }), LONGEST_BREAK)
        });
        let out = merged(planned.iter().chain(&forced).copied(), 0);
        let clock = Clock::new(span, &merged(out.iter().chain(&idle).copied(), 0));
        let is_outside = |start: Time, end: Time| end <= span.start || start >= span.end;
        let mut count = |outage: &Outage, fate: Fate| {
            if is_outside(outage.start, outage.end) {
                return tally.add(Fate::Outside, outage.events);
            }
            tally.add(fate, 1);
            tally.add(Fate::Merged, outage.events - 1);
        };
        planned.iter().for_each(|outage| count(outage, Fate::Planned));
        idle.iter().for_each(|outage| count(outage, Fate::Idle));
        let (mut failures, mut under_repair) = (Vec::new(), 0);
        for outage in &forced {
            if last_begun(&planned, outage.start).is_some_and(|planned| outage.start <= planned.end) {
                count(outage, Fate::Overrun);
            } else if outage.start <= span.start {
                count(outage, Fate::UnderWay);
            } else {
                count(outage, Fate::Failure);
                // The clock stands still between two failures to start, and no test takes a gap of nothing.
                let time = clock.at(outage.start).max(failures.last().map_or(1, |last: &Time| last + 1));
                failures.extend((outage.start < span.end).then_some(time));
                under_repair += outage.end.min(span.end) - outage.start.min(span.end);
            }
        }
        let mut derates = Vec::new();
        for event in events.iter().filter(|event| !event.is_full()) {
            let fate = match event.kind {
                _ if is_outside(event.start, event.end) => Fate::Outside,
                _ if event.share <= 0.0 => Fate::NothingLost,
                Kind::Planned | Kind::Idle => Fate::PlannedDerate,
                Kind::Forced => Fate::Derate,
            };
            tally.add(fate, 1);
            derates.extend((fate == Fate::Derate).then_some(event));
        }
        let total = clock.at(span.end);
        let forced = Clock::new(span, &planned).at(span.end) - Clock::new(span, &out).at(span.end);
        Self { total, forced, derated: derated(derates, &clock), failures, under_repair, planned }
    }

    /// The time since the last planned outage ended: 0 during one, and `None` before the first.
    pub fn age(&self, now: Time) -> Option<Time> {
        last_begun(&self.planned, now - 1).map(|outage| now - outage.end.min(now))
    }

    /// The service time before each failure, since the one before it or the start of the span.
    pub fn gaps(&self) -> Vec<Time> {
        let earlier = [&0].into_iter().chain(&self.failures);
        self.failures.iter().zip(earlier).map(|(time, earlier)| time - earlier).collect()
    }
}

fn merged(outages: impl Iterator<Item = Outage>, longest_break: Time) -> Vec<Outage> {
    let mut outages: Vec<_> = outages.collect();
    outages.sort_unstable_by_key(|outage| outage.start);
    outages.dedup_by(|next, kept| {
        let joins = next.start - longest_break <= kept.end;
        if joins {
            (kept.end, kept.events) = (kept.end.max(next.end), kept.events + next.events);
        }
        joins
    });
    outages
}

fn last_begun(outages: &[Outage], time: Time) -> Option<&Outage> {
    outages[..outages.partition_point(|outage| outage.start <= time)].last()
}

/// Runs through a span, and stands still during outages.
struct Clock {
    span: Range<Time>,
    /// Each outage within the span, with the clock's reading during it.
    stops: Vec<(Range<Time>, Time)>,
}

impl Clock {
    /// The outages are in order, and do not overlap.
    fn new(span: &Range<Time>, outages: &[Outage]) -> Self {
        let (mut stops, mut stood) = (Vec::new(), 0);
        for outage in outages {
            let [start, end] = [outage.start, outage.end].map(|time| time.clamp(span.start, span.end));
            stops.push((start..end, start - span.start - stood));
            stood += end - start;
        }
        Self { span: span.clone(), stops }
    }

    fn at(&self, time: Time) -> Time {
        let time = time.clamp(self.span.start, self.span.end);
        match self.stops[..self.stops.partition_point(|(stop, _)| stop.start <= time)].last() {
            Some((stop, reading)) => reading + (time - stop.end).max(0),
            None => time - self.span.start,
        }
    }
}

/// The integral, over the clock, of the deepest derate's share.
fn derated(mut derates: Vec<&Event>, clock: &Clock) -> f64 {
    derates.sort_unstable_by_key(|derate| derate.start);
    let mut edges: Vec<_> = derates.iter().flat_map(|derate| [derate.start, derate.end]).collect();
    edges.sort_unstable();
    // Positive floats are in the order of their bits.
    let (mut waiting, mut begun, mut sum) = (derates.into_iter().peekable(), BinaryHeap::new(), 0.0);
    for (&from, &to) in edges.iter().zip(edges.iter().skip(1)) {
        while let Some(derate) = waiting.next_if(|derate| derate.start <= from) {
            begun.push((derate.share.to_bits(), derate.end));
        }
        while begun.peek().is_some_and(|&(_, end)| end <= from) {
            begun.pop();
        }
        if let Some(&(share, _)) = begun.peek() {
            sum += f64::from_bits(share) * (clock.at(to) - clock.at(from)) as f64;
        }
    }
    sum
}
