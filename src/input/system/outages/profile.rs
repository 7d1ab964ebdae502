//! What an outage needs in each period that it touches.

use std::ops::Range;

use crate::input::table::Row;
use crate::system::OutageRequest;

/// Reads the crew and the other needs of an outage that runs in these minutes.
///
/// A profile goes by the outage's own weeks. Where it begins in mid-period, a period holds parts of two of them,
/// and needs the greater of the two.
pub(super) fn read(outage: &mut OutageRequest, row: Row, minutes: &Range<i64>) {
    let (table, frame) = (row.table(), row.table().frame);
    let own = frame.touched(&(0..minutes.end - minutes.start)).count();
    let touched = frame.touched(minutes).count();
    let needs = table.family("need_").into_iter().map(|name| (name, format!("need_{name}")));
    for (resource, column) in [("crew", "crew".into())].into_iter().chain(needs) {
        let Some(mut profile) = row.get(&column).profile(own) else { continue };
        if profile.len() == own && own > 1 && minutes.start.rem_euclid(frame.length()) != 0 {
            profile = (0..touched)
                .map(|period| profile[period.min(own - 1)].max(profile[period.saturating_sub(1)]))
                .collect();
        }
        // A start on a given day may be cut short by the end of the horizon.
        if profile.len() == touched && outage.earliest.is_some() {
            profile.truncate(outage.duration);
        }
        outage.needs.push((resource.into(), profile));
    }
}
