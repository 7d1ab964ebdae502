//! A unit's outages as a whole: inside its time in service, and in the order that numbers them.

use std::ops::Range;

use crate::input::table::Frame;
use crate::system::{OutageRequest, Unit};

use super::{Derate, Request, fixed, recurring};

/// The outages of a unit that exists in the periods `service`, in order, and its fixed partial outages apart.
pub(in crate::input::system) fn settle<'a>(
    mut requests: Vec<Request<'a>>,
    unit: &Unit,
    service: &Range<usize>,
    frame: Frame,
) -> (Vec<Request<'a>>, Vec<Derate>) {
    recurring::interleave(&mut requests);
    let (requests, derates) = fixed::settle(requests, unit, service, frame);
    let (spare, mut requests): (Vec<_>, Vec<_>) = requests.into_iter().partition(Request::is_spare);
    if service.len() < frame.horizon {
        requests.retain_mut(|request| {
            request.outage.fixed || request.outage.outside.is_some() || keep_in_service(request, service, frame.horizon)
        });
    }
    if requests.len() > 1 {
        put_in_order(&mut requests, frame.horizon);
    }
    requests.extend(spare);
    (requests, derates)
}

/// Narrows the window to the unit's time in service. Returns false where the outage does not fit in it.
fn keep_in_service(request: &mut Request, service: &Range<usize>, horizon: usize) -> bool {
    let given = Window::of(request, horizon);
    let end = if service.end == horizon { given.last + given.duration } else { service.end + 1 };
    let (first, last) = (given.first.max(service.start + 1), given.last.min(end.saturating_sub(given.duration)));
    // A window that is wrong in itself is left to be refused.
    if given.first <= given.last {
        if last < first {
            request.row.skip_outage("as the outage does not fit in the unit's time in service");
            return false;
        }
        request.outage = OutageRequest { within: Some((service.start + 1, service.end)), ..request.outage.clone() }
            .window(first, last);
    }
    true
}

#[derive(Clone, Copy)]
struct Window {
    first: usize,
    last: usize,
    duration: usize,
}

impl Window {
    fn of(request: &Request, horizon: usize) -> Self {
        let OutageRequest { earliest, latest, duration, .. } = request.outage;
        let last =
            latest.unwrap_or(horizon).min((horizon + 1).saturating_sub(if request.may_cross { 1 } else { duration }));
        Self { first: earliest.unwrap_or(1), last, duration }
    }
}

/// Whether outages with these windows can follow each other.
fn is_possible(windows: impl IntoIterator<Item = Window>) -> bool {
    let next_free = |free: usize, window: Window| {
        Some(free.max(window.first)).filter(|&start| start <= window.last).map(|start| start + window.duration)
    };
    windows.into_iter().try_fold(1, next_free).is_some()
}

/// Outages are numbered in the order of the starts that they ask for, if all do, and else in that of their rows.
/// Where their windows rule that out, as after a sheet is sorted, they go by their windows.
fn put_in_order(requests: &mut Vec<Request>, horizon: usize) {
    let windows: Vec<_> = requests.iter().map(|request| Window::of(request, horizon)).collect();
    let sorted_by = |key: &dyn Fn(usize) -> (usize, usize)| {
        let mut order: Vec<usize> = (0..windows.len()).collect();
        order.sort_by_key(|&at| key(at));
        order
    };
    let wishes: Option<Vec<_>> = requests.iter().map(wish).collect();
    let mut by_wish = Vec::from_iter(0..requests.len());
    by_wish.sort_by_key(|&at| wishes.as_ref().map(|wishes| wishes[at]));
    let packed = around_fixed(requests, &windows);
    let orders = [
        by_wish,
        sorted_by(&|at| (at, 0)),
        sorted_by(&|at| (packed[at], at)),
        sorted_by(&|at| (windows[at].first, windows[at].last)),
        sorted_by(&|at| (windows[at].last + windows[at].duration, windows[at].first)),
    ];
    // What may be history does not count, so that numbers stay as they are when the horizon moves on.
    let must_run = |at: &&usize| {
        let request = &requests[**at];
        !request.outage.optional && request.outage.outside.is_none() && wish(request).is_none_or(|period| period > 0)
    };
    let fits = |order: &Vec<usize>| is_possible(order.iter().filter(must_run).map(|&at| windows[at]));
    let Some(chosen) = orders.iter().position(fits) else { return };
    // The others may pass each other, so that only their numbers change.
    let keeps_turn = |at: &&usize| {
        let outage = &requests[**at].outage;
        !(outage.fixed || outage.preferred_start.is_some() || outage.minor || outage.optional)
    };
    let binds = !orders[chosen].iter().filter(keeps_turn).is_sorted()
        || requests.iter().any(|request| request.outage.min_spacing > 0);
    *requests = orders[chosen].iter().map(|&at| requests[at].clone()).collect();
    if chosen > 2 && binds {
        let rows: Vec<_> = requests.iter().map(|request| request.row.number().to_string()).collect();
        let message = format!(
            "the unit's outages cannot happen in the order of their rows, and are taken as rows {}",
            rows.join(", ")
        );
        requests[0].row.get("unit").warn(message);
    }
}

/// The number of the period in which it asks to start, which may lie before the horizon.
fn wish(Request { outage, row, turn, .. }: &Request) -> Option<i64> {
    let earlier = || row.get("preferred_start").period_or_earlier().filter(|&period| period < 1 && *turn == 0);
    match outage.preferred_start {
        Some(period) => earlier().or(Some(period as i64)),
        None if outage.fixed => outage.outside.map(|(first, _)| first).or(outage.earliest.map(|first| first as i64)),
        None => None,
    }
}

/// Each outage's first possible start, where those that may move keep their order and step over the fixed ones.
fn around_fixed(requests: &[Request], windows: &[Window]) -> Vec<usize> {
    let mut fixed =
        requests.iter().zip(windows).filter(|(request, _)| request.outage.fixed).map(|(_, window)| window).peekable();
    let mut free = 1;
    let start = |(request, window): (&Request, &Window)| {
        if request.outage.fixed {
            return window.first;
        }
        let mut start = free.max(window.first);
        while let Some(taken) = fixed.next_if(|taken| taken.first < start + window.duration) {
            start = start.max(taken.first + taken.duration);
        }
        free = start + window.duration;
        start
    };
    requests.iter().zip(windows).map(start).collect()
}
