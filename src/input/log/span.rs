//! The time over which a log is taken to be complete.

use std::ops::Range;

use crate::rates::log::{Log, Time, spelt};

/// Fewer events than this say nothing of where a log is thin.
const LEAST_EVENTS: usize = 20;
/// One event in so many may begin before the time that a log covers, having lasted into it.
const STRAGGLERS: usize = 100;

/// The span between the ends that are stated, or else the log's own; or what is wrong with it.
pub(super) fn settle(log: &Log, from: Option<Time>, to: Option<Time>) -> Result<Range<Time>, String> {
    let own = log.span().ok_or("the log has no event")?;
    let span = from.unwrap_or(own.start)..to.unwrap_or(own.end);
    if span.is_empty() {
        let [from, to] = [span.start, span.end].map(spelt);
        return Err(format!("the span from {from} to {to} is empty; expected `from` before `to`"));
    }
    Ok(span)
}

/// A warning where the log's events begin in less than two thirds of the span. Time that a log does not cover counts
/// as service with no failure, and a single outage that is booked until 2099 would make decades of it.
pub(super) fn doubt(log: &Log, span: &Range<Time>) -> Option<String> {
    let mut starts: Vec<_> = log.events().map(|event| event.start).collect();
    let count = starts.len();
    let last = *starts.iter().max().filter(|_| count >= LEAST_EVENTS)?;
    let first = *starts.select_nth_unstable(count / STRAGGLERS).1;
    let covered = last.min(span.end) - first.max(span.start);
    let [from, to, first, last] = [span.start, span.end, first, last].map(spelt);
    (3 * covered < 2 * (span.end - span.start)).then(|| {
        format!(
            "the span runs from {from} to {to}, but nearly all events begin between {first} and {last}; \
             if the log does not cover the rest, the rates are too low: set `from` and `to` to the time that it covers"
        )
    })
}
