//! Outages with a `start`: cut to the horizon, merged where they overlap, and turned into ratings where they are partial.
//! One that may be declined stays as it is asked for, and a tie has no ratings.

use std::ops::Range;

use crate::input::table::{Frame, Row};
use crate::input::value::date::interval;
use crate::system::limits::MAX_PERIODS;
use crate::system::{Depth, OutageRequest, Unit};

use super::{Request, days, in_minutes};

/// A fixed outage that leaves some of its unit in service.
pub(in crate::input::system) struct Derate {
    /// From the start of the horizon.
    pub minutes: Range<i64>,
    pub depth: Depth,
}

/// The minutes of a row's fixed outage, from the start of the horizon.
pub(super) fn minutes(row: Row) -> Option<Range<i64>> {
    let (start, end, duration) = (row.get("start"), row.get("end"), row.get("duration"));
    let (begins, frame) = (start.extent()?.start, row.table().frame);
    let lasts = duration.figure().map(|periods| if periods > 0.0 { in_minutes(periods, row) } else { 0 });
    let ends = match (end.extent(), lasts) {
        (Some(until), _) => until.end,
        (None, Some(lasts)) => begins + lasts,
        (None, None) if end.is_blank() && interval(start.raw()).is_some() => {
            start.refuse(format!(
                "this gives the end too; to read it, state {:?} as both `start` and `end` under `columns` in [{}]",
                start.heading(),
                row.table().mapping.section
            ));
            return None;
        }
        (None, None) if end.is_blank() && duration.is_blank() => {
            if begins < frame.end() {
                let unit = row.get("unit").joined();
                start.warn(format!(
                    "the outage of {unit} has no `end` or `duration`, so it runs to the end of the horizon"
                ));
            }
            frame.end().max(begins + 1)
        }
        (None, None) => return None,
    };
    if ends < begins || ends == begins && end.extent().is_some_and(|until| !until.is_empty()) {
        end.refuse(format!("the outage ends before it begins; expected {} or later", start.raw()));
        return None;
    }
    // A stated duration may be rounded, or count only working days, so only a gross difference is worth a word.
    if lasts.is_some_and(|lasts| duration.is_given() && (ends - begins - lasts).abs() >= frame.length().max(2 * 1440)) {
        duration.warn(format!("`start` and `end` are {} apart, and they are taken", days(ends - begins)));
    }
    if let Some(window) =
        ["earliest", "latest", "latest_end"].iter().map(|name| row.get(name)).find(|field| field.is_given())
    {
        let lines = row.table().mapping.column_lines("preferred_start", &[start.heading()]);
        let message = format!(
            "a row with a `start` is fixed there, whatever its {:?}; if that start is only a wish, write {lines}",
            window.heading()
        );
        row.table().notes.warn(row.table().note("start", message));
    }
    Some(begins..ends)
}

/// Settles a unit's fixed outages, and leaves the others as they are. `service` has the periods in which the unit exists.
pub(super) fn settle<'a>(
    requests: Vec<Request<'a>>,
    unit: &Unit,
    service: &Range<usize>,
    frame: Frame,
) -> (Vec<Request<'a>>, Vec<Derate>) {
    let (mut kept, mut derates) = (Vec::new(), Vec::new());
    for mut request in requests {
        let Some(minutes) = request.minutes.clone() else {
            kept.push(request);
            continue;
        };
        let (row, touched) = (request.row, frame.touched(&minutes));
        let end = if request.may_cross && service.end == frame.horizon { MAX_PERIODS } else { service.end } as i64;
        let inside = touched.start.max(service.start as i64)..touched.end.min(end);
        let is_partial = is_partial(&mut request, unit);
        if minutes.is_empty() {
            row.skip_outage("as the outage takes no time");
        } else if request.outage.optional && !(0..frame.horizon as i64).contains(&touched.start) {
            // Only a plan can tell whether one that was to begin earlier is under way.
            place(&mut request.outage, &touched, &touched, row);
            request.outage.outside = Some((touched.start + 1, touched.start + 1));
            kept.push(request);
        } else if touched.end <= 0 || touched.start >= frame.horizon as i64 {
            row.skip_outage("as the outage lies outside the horizon");
            let (name, minor) = (request.outage.name.take(), request.outage.minor);
            let outside = Some((touched.start + 1, touched.end));
            request.outage = OutageRequest { name, minor, outside, ..OutageRequest::new("", 1).fixed(1) };
            kept.extend((!is_partial || unit.is_tie()).then_some(request));
        } else if inside.is_empty() {
            row.skip_outage("as the unit is not in service then");
        } else if is_partial && !request.outage.optional && !unit.is_tie() {
            if request.outage.needs.iter().any(|(_, profile)| profile.iter().any(|&need| need > 0.0)) {
                row.get("start")
                    .warn("a fixed partial outage acts as a rating, so its crew and other needs do not count");
            }
            derates.push(Derate { minutes, depth: request.outage.depth });
        } else {
            place(&mut request.outage, &touched, &inside, row);
            if minutes != (inside.start * frame.length()..inside.end * frame.length()) {
                row.get("start").rounded(format!("the outage covers periods {} to {}", inside.start + 1, inside.end));
            }
            kept.push(request);
        }
    }
    (merged(kept, unit), derates)
}

/// A list may go by another capacity than the register's, so one that takes more than all takes all.
fn is_partial(request: &mut Request, unit: &Unit) -> bool {
    match request.outage.depth {
        Depth::Takes(mw) if mw < unit.capacity_mw => return true,
        Depth::Leaves(mw) if mw > 0.0 => return true,
        Depth::Takes(mw) if mw > unit.capacity_mw => {
            request
                .row
                .get("lost_mw")
                .warn(format!("the unit has only {} MW, so it is taken to be wholly out", unit.capacity_mw));
        }
        _ => {}
    }
    request.outage.depth = Depth::Whole;
    false
}

fn place(outage: &mut OutageRequest, touched: &Range<i64>, inside: &Range<i64>, row: Row) {
    let (skipped, duration) = ((inside.start - touched.start) as usize, (inside.end - inside.start) as usize);
    for (name, profile) in outage.needs.iter_mut().filter(|(_, profile)| profile.len() > 1) {
        if profile.len() as i64 == touched.end - touched.start {
            *profile = profile[skipped..skipped + duration].to_vec();
        } else {
            let message = format!(
                "the profile has {} figures; expected one, or one for each of the outage's {} periods",
                profile.len(),
                touched.end - touched.start
            );
            row.get(&if name == "crew" { name.clone() } else { format!("need_{name}") }).refuse(message);
            profile.truncate(1);
        }
    }
    *outage = OutageRequest { duration, min_spacing: 0, ..outage.clone() }.fixed(inside.start.max(0) as usize + 1);
}

/// Puts the fixed outages in order of time, in the places that they have among the others, and joins those that overlap.
fn merged<'a>(requests: Vec<Request<'a>>, unit: &Unit) -> Vec<Request<'a>> {
    let is_certain = |request: &Request| request.outage.fixed && !request.outage.optional && !request.is_spare();
    let mut fixed: Vec<_> = requests.iter().filter(|request| is_certain(request)).cloned().collect();
    fixed.sort_by_key(|request| request.outage.earliest);
    fixed.dedup_by(|later, first| {
        let overlaps = periods(&later.outage).start < periods(&first.outage).end;
        if overlaps {
            later
                .row
                .get("start")
                .rounded(format!("the outage overlaps that of row {}, and they are one", first.row.number()));
            absorb(first, later, unit);
        }
        overlaps
    });
    let mut fixed = fixed.into_iter();
    requests.into_iter().filter_map(|request| if is_certain(&request) { fixed.next() } else { Some(request) }).collect()
}

fn periods(outage: &OutageRequest) -> Range<usize> {
    outage.earliest.map_or(0..0, |first| first..first + outage.duration)
}

/// In each period, the joined outage needs the most that either does, and it runs late as the last to end does.
fn absorb(first: &mut Request, later: &Request, unit: &Unit) {
    let both = [&first.outage, &later.outage];
    let whole = periods(both[0]).start..periods(both[0]).end.max(periods(both[1]).end);
    let mut needs: Vec<(String, Vec<f64>)> = Vec::new();
    for (outage, (name, profile)) in both.iter().flat_map(|outage| outage.needs.iter().map(move |need| (outage, need)))
    {
        let at = needs.iter().position(|need| need.0 == *name).unwrap_or_else(|| {
            needs.push((name.clone(), vec![0.0; whole.len()]));
            needs.len() - 1
        });
        for (period, &need) in periods(outage).zip(profile.iter().cycle()) {
            needs[at].1[period - whole.start] = need.max(needs[at].1[period - whole.start]);
        }
    }
    let new: Vec<_> = later.names.iter().filter(|name| !first.names.contains(name)).cloned().collect();
    first.names.extend(new);
    let name = (!first.names.is_empty()).then(|| first.names[..first.names.len().min(5)].join(" + "));
    if periods(&later.outage).end == whole.end {
        first.outage.overrun = later.outage.overrun;
    }
    let lost = |request: &Request| request.outage.depth.of(unit.capacity_mw);
    if lost(first) != lost(later) {
        later.row.get("start").warn(format!(
            "the outage overlaps that of row {}, so they are one, which takes {} MW throughout",
            first.row.number(),
            lost(first).max(lost(later))
        ));
        first.outage.depth = if lost(later) > lost(first) { later.outage.depth } else { first.outage.depth };
    }
    first.outage.minor &= later.outage.minor;
    (first.outage.duration, first.outage.needs, first.outage.name) = (whole.len(), needs, name);
}
