//! Each unit's capacity by period, from its seasons, the ratings table, its fixed partial outages and its time in service.
//!
//! All of these go by the day. Later ones override or lower earlier ones, and a period takes the lowest of its days.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::input::table::{Field, Frame, MINUTES_A_DAY, Table, is_total};
use crate::system::Depth;
use crate::system::limits::MAX_RATINGS;

use super::outages::Derate;
use super::roster::Roster;
use super::seasons::Season;
use super::units::Entry;

/// A figure by day: each day on which it changes, with its value from then on.
#[derive(Clone, Default)]
pub(super) struct Steps(BTreeMap<i64, Option<f64>>);

impl Steps {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn on(&self, day: i64) -> Option<f64> {
        *self.0.range(..=day).next_back()?.1
    }

    fn set(&mut self, days: Range<i64>, value: f64) {
        if !days.is_empty() {
            let afterwards = self.on(days.end);
            let covered: Vec<i64> = self.0.range(days.clone()).map(|(&day, _)| day).collect();
            covered.iter().for_each(|day| _ = self.0.remove(day));
            self.0.extend([(days.start, Some(value)), (days.end, afterwards)]);
        }
    }
}

/// A unit's MW by day, where they are not those of its own row.
#[derive(Clone, Default)]
pub(super) struct Rated {
    pub capacity: Steps,
    pub inflow: Steps,
}

/// The days that these minutes touch.
fn days(minutes: &Range<i64>) -> Range<i64> {
    minutes.start.div_euclid(MINUTES_A_DAY)..(minutes.end - 1).div_euclid(MINUTES_A_DAY) + 1
}

/// By unit, the rating and the inflow that its seasons and the ratings table give it.
pub(super) fn read(entries: &[Entry], seasons: &[Season], table: Option<&Table>, roster: &Roster) -> Vec<Rated> {
    let mut ratings = vec![Rated::default(); entries.len()];
    let mut count = 0;
    let mut has_room = |more: usize, field: Field| {
        count += more;
        if count > MAX_RATINGS {
            field.refuse(format!(
                "this makes more than {MAX_RATINGS} ratings of one unit for one stretch, which is the limit"
            ));
        }
        count <= MAX_RATINGS
    };
    for (entry, rated) in entries.iter().zip(&mut ratings) {
        for (name, stretches) in seasons {
            let Some(&(_, mw)) = entry.seasonal.iter().find(|(season, _)| season == name) else { continue };
            if !has_room(stretches.len(), entry.rows[0].get("unit")) {
                return Vec::new();
            }
            stretches.iter().for_each(|days| rated.capacity.set(days.clone(), mw));
        }
    }
    let Some(table) = table else { return ratings };
    table.check_rows(Some("units"));
    for row in table.rows() {
        let (field, horizon) = (row.get("units"), table.frame.end());
        if is_total(field.text()) && roster.find(field.text()).is_none() && row.get("from").is_blank() {
            row.pass_over("as totals");
            continue;
        }
        let units = if roster.means_all(field) { (0..entries.len()).collect() } else { roster.listed(field, |_| None) };
        let edge =
            |name: &str, open: Range<i64>| if row.get(name).is_blank() { Some(open) } else { row.get(name).extent() };
        let (from, to) = (edge("from", i64::MIN / 2..0), edge("to", 0..i64::MAX / 2));
        let (mw, share, inflow) = (row.get("capacity_mw"), row.get("share"), row.get("inflow_mw"));
        let has_only_inflow =
            mw.is_blank() && share.is_blank() && (!inflow.is_blank() || mw.position().or(share.position()).is_none());
        let rating = if has_only_inflow { None } else { figures(mw, share) };
        let inflow_mw = if has_only_inflow { inflow.required("the inflow in MW") } else { inflow }.figure();
        let (Some(from), Some(mut to), true) = (from, to, rating.is_some() || inflow_mw.is_some()) else { continue };
        if let Some(&unit) = units.iter().find(|&&unit| inflow_mw > Some(0.0) && !entries[unit].unit.is_store()) {
            inflow.refuse(format!(
                "{:?} is no store, as it has no `energy_mwh`; only a store has an inflow",
                entries[unit].unit.name
            ));
        }
        // A table with a row for each day may write the day as its midnight.
        if to == from && to.is_empty() && to.end % MINUTES_A_DAY == 0 {
            to.end += MINUTES_A_DAY;
        }
        if to.end <= from.start {
            row.get("to")
                .refuse(format!("the rating ends before it begins; expected {} or later", row.get("from").raw()));
        } else if to.end <= 0 || from.start >= horizon {
            row.skip("as the rating lies outside the horizon");
        } else if has_room(units.len(), field) {
            let days = days(&(from.start.max(0)..to.end.min(horizon)));
            for unit in units {
                let (own, rated) = (&entries[unit].unit, &mut ratings[unit]);
                rating.inspect(|(mw, share)| rated.capacity.set(days.clone(), mw + share * own.capacity_mw));
                inflow_mw.filter(|_| own.is_store()).inspect(|&mw| rated.inflow.set(days.clone(), mw));
            }
        } else {
            return Vec::new();
        }
    }
    ratings
}

/// A row's MW and its share of the unit's capacity, of which one is 0.
fn figures(mw: Field, share: Field) -> Option<(f64, f64)> {
    match (mw.is_blank(), share.is_blank()) {
        (false, true) => return Some((mw.figure()?, 0.0)),
        (true, false) if share.figure()? > 2.0 && !share.has_measure() => {
            share.refuse(format!("this is {0} times the capacity; if per cent is meant, write {0}%", share.raw()))
        }
        (true, false) => return Some((0.0, share.figure()?)),
        (true, true) if mw.position().is_some() => mw.refuse("nothing is given; expected `capacity_mw` or `share`"),
        (true, true) => share.refuse("nothing is given; expected `capacity_mw` or `share`"),
        (false, false) => share.refuse("expected `capacity_mw` or `share`, and not both"),
    }
    None
}

/// A unit's ratings as stretches of period indices with their MW. Where they overlap, the last counts.
pub(super) fn by_period(
    entry: &Entry,
    rated: &Steps,
    mut derates: Vec<Derate>,
    frame: Frame,
) -> Vec<(Range<usize>, f64)> {
    let capacity = entry.unit.capacity_mw;
    // The deepest derate is set last, and so counts.
    derates.sort_by(|a, b| a.depth.of(capacity).total_cmp(&b.depth.of(capacity)));
    let (mut taken, mut left) = (Steps::default(), Steps::default());
    for Derate { minutes, depth } in derates {
        match depth {
            Depth::Takes(mw) => taken.set(days(&minutes), mw),
            Depth::Leaves(mw) => left.set(days(&minutes), mw),
            Depth::Whole => left.set(days(&minutes), 0.0),
        }
    }
    let end = frame.end() / MINUTES_A_DAY;
    let changes = [rated, &taken, &left].into_iter().flat_map(|steps| steps.0.keys());
    let mut cuts: Vec<i64> = changes.map(|&day| day.clamp(0, end)).chain([0, end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let stretch = |pair: &[i64]| {
        let rating = rated.on(pair[0]).unwrap_or(capacity);
        let mw = (rating - taken.on(pair[0]).unwrap_or(0.0)).max(0.0).min(left.on(pair[0]).unwrap_or(rating));
        let periods = frame.touched(&(pair[0] * MINUTES_A_DAY..pair[1] * MINUTES_A_DAY));
        (periods.start as usize..periods.end as usize, mw)
    };
    let mut stretches: Vec<_> = cuts.windows(2).map(stretch).collect();
    stretches.sort_by(|a, b| b.1.total_cmp(&a.1));
    // The highest come first, and where they are the unit's own capacity they change nothing.
    stretches.drain(..stretches.iter().take_while(|stretch| stretch.1 == capacity).count());
    stretches.extend([(0..entry.service.start, 0.0), (entry.service.end..frame.horizon, 0.0)]);
    stretches.retain(|(periods, _)| !periods.is_empty());
    stretches
}
