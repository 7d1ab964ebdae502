//! What `inspect` prints: how each table was read, and then the units, outages and periods that came of it.

use crate::input::reading::{ColumnReading, Filled, Reading, TableReading};
use crate::report::inspection::{settled_capacity, start_days};
use crate::report::{listing, number, wording};
use crate::system::{Cap, CapPer, Period, Store, System, Unit};

use super::Align::{Left, Right};
use super::{Align, Screen, table};

pub(crate) fn inspection(screen: Screen, system: &System, reading: &Reading) -> String {
    let mut text: String = reading.tables.iter().map(|own| table_reading(screen, own)).collect();
    text += &from_log(screen, reading);
    text += &unread(screen, reading);
    text += &units(screen, system);
    text += &outages(screen, system);
    text += &caps(screen, system);
    text += &periods(screen, system);
    text + &doubts(screen, reading)
}

/// What is odd, in short. The warnings that follow say what to write.
fn doubts(screen: Screen, reading: &Reading) -> String {
    let lines = reading.doubts.iter().map(|doubt| {
        let odd = doubt.message.lines().next().unwrap_or_default();
        screen.paragraph("  ", &format!("{}: {odd}", doubt.warning.file))
    });
    if reading.doubts.is_empty() { String::new() } else { screen.heading("Doubts") + &String::from_iter(lines) }
}

fn table_reading(screen: Screen, own: &TableReading) -> String {
    let row = |column: &ColumnReading| {
        let default = column.default.as_ref().map(|default| format!("{default} where blank"));
        vec![column.headings.join(" + "), column.column.clone(), column.measure.clone(), default.unwrap_or_default()]
    };
    let columns = [("heading", Left), ("read as", Left), ("in", Left), ("default", Left)];
    let mut text = screen.heading(&format!("The {} table: {}", own.table, own.file));
    text += &filled(screen, &columns, own.columns.iter().map(row).collect());
    text += &screen.paragraph("  ", &format!("{} used.", number::count(own.rows_used, "row")));
    for rows in &own.left_out {
        let count = number::count(rows.count, "row");
        text += &screen.paragraph("  ", &format!("{count} left out {}: {}.", rows.reason, rows.places()));
    }
    let mut roundings: Vec<_> = own.roundings.iter().collect();
    let more = screen.cut(&mut roundings);
    for note in roundings {
        let place = [note.row.map(|row| format!("Row {row}")), note.column.clone(), note.text.clone()];
        let place: Vec<_> = place.into_iter().flatten().collect();
        text += &screen.paragraph("  ", &format!("{}: {}.", place.join(", "), note.message));
    }
    text + &more
}

fn from_log(screen: Screen, reading: &Reading) -> String {
    const MOST_NAMES: usize = 12;
    let Some(Filled { file, from, to, .. }) = reading.filled.first() else { return String::new() };
    let lines = reading.filled.iter().map(|Filled { column, units, .. }| {
        screen.paragraph("  ", &format!("{column} of {}", wording::some_of(units.iter().cloned(), MOST_NAMES)))
    });
    screen.heading(&format!("Filled from {file}, over {from} to {to} (UTC)")) + &String::from_iter(lines)
}

fn unread(screen: Screen, reading: &Reading) -> String {
    if reading.unread.is_empty() {
        return screen.heading("Everything was read.");
    }
    let mut text = screen.heading("Not read");
    for same in reading.unread.chunk_by(|a, b| (&a.file, &a.sheet) == (&b.file, &b.sheet)) {
        let sheet = same[0].sheet.as_ref().map(|sheet| format!(", sheet {sheet}")).unwrap_or_default();
        let columns: Vec<_> = same.iter().filter_map(|unread| Some(format!("{:?}", unread.column.as_ref()?))).collect();
        let what = if columns.is_empty() { "all of it".into() } else { columns.join(", ") };
        text += &screen.paragraph("  ", &format!("{}{sheet}: {what}", same[0].file));
    }
    text
}

fn units(screen: Screen, system: &System) -> String {
    let row = |(at, unit): (usize, &Unit)| {
        let (least, most) = system
            .given_ratings_of(at)
            .fold((f64::INFINITY, 0.0), |(least, most), rating| (rating.mw.min(least), rating.mw.max(most)));
        let rated = (least != unit.capacity_mw || most != least)
            .then(|| format!("{} to {}", number::amount(least), number::amount(most)));
        let figures = [
            unit.forced_outage_rate,
            unit.failure_rate,
            unit.age,
            unit.weibull_shape,
            unit.weibull_scale,
            unit.marginal_cost,
            unit.repair_hours,
        ];
        let figures = figures.map(|figure| figure.map(number::value).unwrap_or_default());
        [
            unit.name.clone(),
            unit.area.clone().unwrap_or_default(),
            number::amount(unit.capacity_mw),
            rated.unwrap_or_default(),
        ]
        .into_iter()
        .chain(figures)
        .collect()
    };
    let columns = [
        ("unit", Left),
        ("area", Left),
        ("MW", Right),
        ("rated MW", Right),
        ("forced outage rate", Right),
        ("failure rate", Right),
        ("age", Right),
        ("Weibull shape", Right),
        ("Weibull scale", Right),
        ("marginal cost", Right),
        ("repair hours", Right),
    ];
    screen.heading("Units")
        + &filled(screen, &columns, system.units[..system.plants()].iter().enumerate().map(row).collect())
        + &stores(screen, system)
}

fn stores(screen: Screen, system: &System) -> String {
    let row = |store: &Store| {
        let unit = &system.units[store.unit];
        let figures = [unit.capacity_mw, store.energy_mwh, store.charge_mw, store.mean_inflow()].map(number::amount);
        [unit.name.clone()].into_iter().chain(figures).chain([number::percent(store.efficiency)]).collect()
    };
    let figures = ["gives MW", "holds MWh", "draws MW", "mean inflow MW", "efficiency"].map(|heading| (heading, Right));
    let columns = [&[("store", Left)][..], &figures].concat();
    match &system.stores.all[..] {
        [] => String::new(),
        all => screen.heading("Stores") + &filled(screen, &columns, all.iter().map(row).collect()),
    }
}

fn outages(screen: Screen, system: &System) -> String {
    let shown = |period: Period| match system.calendar.first_day(period) {
        Some(day) => format!("{} ({day})", period.number()),
        None => period.number().to_string(),
    };
    let row = |at: usize| {
        let outage = &system.outages[at];
        vec![
            wording::outage(system, at),
            outage.duration.to_string(),
            shown(outage.earliest),
            if outage.fixed { "fixed".into() } else { shown(outage.latest) },
            number::amount(wording::mw_out(system, None, at)),
            outage.preferred_start.map(shown).unwrap_or_default(),
            [(outage.optional, "optional"), (outage.minor, "minor")]
                .iter()
                .find(|kind| kind.0)
                .map_or("", |kind| kind.1)
                .into(),
            start_days(system, at).unwrap_or_default(),
            system
                .overrun(at)
                .map(|(chance, scale)| format!("{}% by {}", number::value(100.0 * chance), number::value(scale)))
                .unwrap_or_default(),
            listing::buffer(system, at).map(|buffer| buffer.to_string()).unwrap_or_default(),
        ]
    };
    let length = format!("{}s", system.calendar.length);
    let columns = [
        ("outage", Left),
        (&length, Right),
        ("first start", Right),
        ("last start", Right),
        ("MW out", Right),
        ("preferred start", Right),
        ("kind", Left),
        ("start days", Left),
        ("overrun", Left),
        ("buffer", Right),
    ];
    match system.outages.len() {
        0 => screen.heading("There are no outages."),
        count => screen.heading("Outages") + &filled(screen, &columns, (0..count).map(row).collect()),
    }
}

fn caps(screen: Screen, system: &System) -> String {
    const MOST_NAMES: usize = 4;
    let row = |cap: &Cap| {
        let names =
            |units: &[usize]| wording::some_of(units.iter().map(|&unit| system.units[unit].name.clone()), MOST_NAMES);
        let per = if cap.per == CapPer::Period { system.calendar.length.name() } else { cap.per.name() };
        let limit = format!("{} {}", number::amount(cap.limit), system.cap_measure(cap));
        let units = cap.units.as_deref().map_or("all".into(), names);
        vec![cap.name.clone(), limit, per.into(), cap.from.to_string(), cap.to.to_string(), units]
    };
    let columns = [("cap", Left), ("at most", Left), ("per", Left), ("from", Right), ("to", Right), ("units", Left)];
    match system.caps.is_empty() {
        true => String::new(),
        false => screen.heading("Caps") + &filled(screen, &columns, system.caps.iter().map(row).collect()),
    }
}

fn periods(screen: Screen, system: &System) -> String {
    let row = |(index, capacity): (usize, f64)| {
        let day = system.calendar.first_day(Period::at(index)).map(|day| day.to_string()).unwrap_or_default();
        let figures = [system.demand[index], system.required(index), capacity].map(number::amount);
        let levelled = system.levelled_peak(index).map(number::amount).unwrap_or_default();
        [(index + 1).to_string(), day].into_iter().chain(figures).chain([levelled]).collect()
    };
    let length = system.calendar.length.to_string();
    let columns = [
        (&*length, Right),
        ("from", Left),
        ("demand MW", Right),
        ("required MW", Right),
        ("in service MW", Right),
        ("levelled peak MW", Right),
    ];
    screen.heading("Periods")
        + &filled(screen, &columns, settled_capacity(system).into_iter().enumerate().map(row).collect())
        + &screen
            .footnote("In service is what remains after ratings and the outages that have only one possible start.")
}

/// A table without the columns that are blank throughout.
fn filled(screen: Screen, columns: &[(&str, Align)], mut rows: Vec<Vec<String>>) -> String {
    let kept: Vec<usize> = (0..columns.len()).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    let more = screen.cut(&mut rows);
    let columns: Vec<_> = kept.iter().map(|&at| columns[at]).collect();
    table(screen, &columns, rows.iter().map(|row| kept.iter().map(|&at| row[at].clone()).collect())) + &more
}
