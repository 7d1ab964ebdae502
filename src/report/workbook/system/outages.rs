//! The sheet of outages. Those that are history or lie outside the horizon have rows too, so that all keep their numbers.

use crate::report::wording;
use crate::report::workbook::{Cell, Columns};
use crate::system::{CREW, Delay, Depth, Outage, Period, System};

use super::fleet::own_columns;
use super::{Tables, yes};

pub(super) fn add(tables: &mut Tables, system: &System) {
    let system = &*system.whole();
    let listed = system.outages.iter().enumerate().filter(|(_, outage)| outage.fixed_outside().is_none());
    let outages = Vec::from_iter(listed.map(|(o, outage)| (o, uncut(system, outage))));
    let mut columns = Columns::of(&outages);
    let days = system.calendar.length.days() as i64;
    let moment = |number: i64| match Period::new(number.max(0) as usize) {
        Some(period) if number <= system.horizon() as i64 || system.calendar.start.is_none() => period.into(),
        _ => Cell::from(system.calendar.day((number - 1) * days).map(Cell::Date)),
    };
    let window = |outage: &Outage| {
        let (first, last) = outage.outside.unwrap_or((outage.earliest.number() as i64, outage.latest.number() as i64));
        (moment(first), moment(last))
    };
    columns.always("unit", |&(o, _)| system.unit_of(o).name.as_str().into());
    columns.add("name", |(_, outage)| outage.name.clone().into());
    columns.always("duration", |(_, outage)| outage.duration.into());
    columns.add("earliest", |(_, outage)| (!outage.fixed).then(|| window(outage).0).into());
    columns.add("latest", |(_, outage)| (!outage.fixed).then(|| window(outage).1).into());
    columns.add("latest_end", |&(o, _)| {
        let end = system.latest_end(o).filter(|end| end.number() <= system.horizon() && system.begun(o).is_none());
        end.into()
    });
    columns.add("start", |(_, outage)| match outage.began {
        Some(day) if outage.fixed => Cell::Date(day),
        _ => outage.fixed.then(|| window(outage).0).into(),
    });
    columns.add("standing_start", |(o, outage)| outage.began.map_or(system.planned(*o).into(), Cell::Date));
    columns.add("preferred_start", |(_, outage)| outage.preferred_start.into());
    columns.add("priority", |(_, outage)| Some(outage.priority).filter(|&priority| priority != 1.0).into());
    columns.add("lost_mw", |(_, outage)| if let Depth::Takes(mw) = outage.depth { mw.into() } else { Cell::Blank });
    columns
        .add("available_mw", |(_, outage)| if let Depth::Leaves(mw) = outage.depth { mw.into() } else { Cell::Blank });
    columns.add("min_spacing", |(_, outage)| Some(outage.min_spacing).filter(|&periods| periods > 0).into());
    for (r, resource) in system.resources.iter().enumerate() {
        let heading = if r == CREW { "crew".into() } else { format!("need_{}", resource.name) };
        columns.add(&heading, |(_, outage)| match &outage.needs[r][..] {
            [] => Cell::Blank,
            [first, rest @ ..] if rest.iter().all(|need| need == first) => (*first).into(),
            needs => wording::profile(needs).into(),
        });
    }
    columns.add("optional", |(_, outage)| yes(outage.optional));
    columns.add("minor", |(_, outage)| yes(outage.minor && !outage.optional));
    columns.add("start_days", |(_, outage)| outage.start_days.map(|days| days.to_string()).into());
    columns.add("overrun_chance", |(_, outage)| outage.overrun.map(|overrun| overrun.chance).into());
    columns.add("overrun", |(_, outage)| match outage.overrun.map(|overrun| overrun.scale) {
        Some(Delay::Periods(periods)) => periods.into(),
        scale => scale.map(|share| share.to_string()).into(),
    });
    let cell = |&(o, _): &(usize, _), at: usize| Some(&**system.remarks.own_cells.get(o)?.get(at)?);
    own_columns(tables, "outages", &mut columns, system, cell);
    tables.add("outages", columns);
}

/// An outage with the periods that it ran before the horizon, which the reader cuts off again.
fn uncut(system: &System, outage: &Outage) -> Outage {
    let began = outage.began.filter(|_| outage.carried_over > 0).and_then(|day| system.calendar.offset(day));
    let cut = began.map_or(0, |offset| offset.unsigned_abs() as usize / system.calendar.length.days());
    let whole = |rest: &Vec<f64>| rest.first().into_iter().cycle().take(cut).chain(rest).copied().collect();
    Outage { duration: cut + outage.duration, needs: outage.needs.iter().map(whole).collect(), ..outage.clone() }
}
