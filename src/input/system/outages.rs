//! A unit's outages, and the order in which they happen.

use crate::input::table::{Row, Table};
use crate::system::OutageRequest;

/// An outage with its row. Its unit's name is still to be filled in.
pub(super) struct Request<'a> {
    pub outage: OutageRequest,
    pub row: Row<'a>,
}

pub(super) fn read<'a>(table: &Table, rows: &[Row<'a>]) -> Vec<Request<'a>> {
    let mut requests: Vec<_> =
        rows.iter().filter_map(|&row| Some(Request { outage: outage(table, row)?, row })).collect();
    for pair in requests.windows(2).filter(|pair| pair[0].row.texts().eq(pair[1].row.texts())) {
        pair[1]
            .row
            .get("unit")
            .warn(format!("the row repeats row {}, and is read as a further outage", pair[0].row.number()));
    }
    put_in_order(&mut requests, table.frame.horizon);
    requests
}

fn outage(table: &Table, row: Row) -> Option<OutageRequest> {
    let field = row.get("duration");
    let duration = field.whole();
    if field.is_blank() || duration == Some(0) {
        if field.text().is_empty() && !(row.get("earliest").is_blank() && row.get("latest").is_blank()) {
            field.warn("the row has a window but no duration, so it is no outage; write 0 to confirm it");
        }
        return None;
    }
    // One period stands in for a duration that could not be read, so that the rest of the row is still checked.
    let mut outage = OutageRequest::new("", duration.unwrap_or(1));
    outage.earliest = row.get("earliest").period_or_earlier().map(|period| period.max(1) as usize);
    outage.latest = row.get("latest").period();
    if let Some(end) = row.get("latest_end").period() {
        match (end + 1).checked_sub(outage.duration).filter(|&start| start >= outage.earliest.unwrap_or(1)) {
            Some(start) => outage.latest = Some(outage.latest.map_or(start, |latest| latest.min(start))),
            None => row.get("latest_end").refuse(format!(
                "the window cannot hold the outage; expected period {} or later",
                outage.earliest.unwrap_or(1) + outage.duration - 1
            )),
        }
    }
    if let Some(mw) = row.get("lost_mw").figure() {
        outage = outage.lost_mw(mw);
    }
    outage.min_spacing = row.get("min_spacing").whole().unwrap_or(0);
    let needs = table.family("need_").into_iter().map(|name| (name, format!("need_{name}")));
    for (resource, column) in [("crew", "crew".into())].into_iter().chain(needs) {
        if let Some(profile) = row.get(&column).profile(outage.duration).filter(|_| duration.is_some()) {
            outage = outage.need(resource, profile);
        }
    }
    Some(outage)
}

/// Outages happen in the order of their rows, unless their windows rule that out, as after a sheet is sorted.
fn put_in_order(requests: &mut [Request], horizon: usize) {
    let window = |request: &Request| {
        let OutageRequest { earliest, latest, duration, .. } = request.outage;
        (earliest.unwrap_or(1), latest.unwrap_or(horizon).min((horizon + 1).saturating_sub(duration)), duration)
    };
    let is_possible = |requests: &[Request]| {
        let next_free = |free: usize, (earliest, latest, duration): (usize, usize, usize)| {
            Some(free.max(earliest)).filter(|&start| start <= latest).map(|start| start + duration)
        };
        requests.iter().map(window).try_fold(1, next_free).is_some()
    };
    if requests.len() < 2 || is_possible(requests) {
        return;
    }
    let by_opening: fn((usize, usize, usize)) -> _ = |(earliest, latest, _)| (earliest, latest);
    let by_deadline: fn((usize, usize, usize)) -> _ = |(earliest, latest, duration)| (latest + duration, earliest);
    for key in [by_opening, by_deadline] {
        requests.sort_by_key(|request| key(window(request)));
        if is_possible(requests) {
            let rows: Vec<_> = requests.iter().map(|request| request.row.number().to_string()).collect();
            let message = format!(
                "the unit's outages cannot happen in the order of their rows, and are taken as rows {}",
                rows.join(", ")
            );
            return requests[0].row.get("unit").warn(message);
        }
    }
    requests.sort_by_key(|request| request.row.number());
}
