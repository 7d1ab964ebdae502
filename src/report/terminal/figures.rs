//! A schedule's tightest periods, its scores and its risk of losing load.

use console::measure_text_width;

use crate::objective::{Adequacy, Indices, Objective, Scores};
use crate::report::margin::Margins;
use crate::report::summary::Table;
use crate::report::{areas, number, verdict, wording};
use crate::schedule::{Schedule, Usage};
use crate::system::{CREW, Period, System};

use super::Align::{Left, Right};
use super::Screen;
use super::table::{lines, table};

const TIGHTEST: usize = 5;

pub(super) fn all(screen: Screen, system: &System, schedule: &Schedule, scores: &Scores) -> String {
    let adequacy = scores.adequacy().map(|adequacy| loss_of_load(screen, system, adequacy));
    tightest(screen, system, schedule)
        + &by_area(screen, system, schedule, scores)
        + &objectives(screen, system, scores)
        + &adequacy.unwrap_or_default()
}

fn by_area(screen: Screen, system: &System, schedule: &Schedule, scores: &Scores) -> String {
    let Table { columns, rows } = areas::table(system, schedule, Some(scores));
    if rows.is_empty() {
        return String::new();
    }
    let columns: Vec<_> = columns.iter().map(|(heading, align)| (heading.as_str(), *align)).collect();
    let notes: String = areas::notes(system, Some(scores)).iter().map(|note| screen.paragraph("  ", note)).collect();
    screen.heading("Areas") + &table(screen, &columns, rows) + &notes
}

/// The periods with the least capacity to spare above demand and margin.
fn tightest(screen: Screen, system: &System, schedule: &Schedule) -> String {
    let (usage, calendar) = (Usage::new(system, schedule), system.calendar);
    let least = Margins::new(system, &usage).least;
    let spare = |p: usize| least[p].spare_mw;
    let mut periods: Vec<_> = (system.now().index()..system.horizon()).collect();
    periods.sort_by(|&a, &b| spare(a).total_cmp(&spare(b)));
    periods.truncate(TIGHTEST);

    let limit = &system.resources[CREW].limit;
    let crewed = periods.iter().any(|&p| limit[p].is_finite());
    let period = wording::capitalised(calendar.length.name());
    let mut columns = vec![(period.as_str(), Right)];
    columns.extend(calendar.start.map(|_| ("First day", Left)));
    columns.extend(system.has_area_rule().then_some(("Where", Left)));
    columns.extend([("Required MW", Right), ("Spare MW", Right)]);
    columns.extend(crewed.then_some(("Crew", Right)));
    let row = |&p: &usize| {
        let mut row = vec![Period::at(p).to_string()];
        row.extend(calendar.first_day(Period::at(p)).map(|day| day.to_string()));
        let place = Some(system.grid.names(least[p].set).join(", ")).filter(|names| !names.is_empty());
        row.extend(system.has_area_rule().then(|| screen.clip(place.as_deref().unwrap_or("all"), screen.width / 5)));
        row.extend([number::amount(least[p].required_mw), number::amount(spare(p))]);
        let of = if limit[p].is_finite() { format!(" of {}", number::amount(limit[p])) } else { String::new() };
        row.extend(crewed.then(|| number::amount(usage.resources[CREW][p]) + &of));
        row
    };
    let mut rows: Vec<_> = periods.iter().map(row).collect();

    let room = screen.width.saturating_sub(measure_text_width(&lines(&columns, rows.clone())[0]) + 2);
    columns.push(("Out", Left));
    for (row, &p) in rows.iter_mut().zip(&periods) {
        let out = usage.running[p].iter().copied().filter(|&o| match system.unit_of(o).tie {
            Some(tie) => system.grid.ties[tie].entering(least[p].set).is_some(),
            None => system.is_in(system.outages[o].unit, least[p].set),
        });
        row.push(names(system, p, out.collect(), room));
    }
    screen.heading(&format!("Tightest {}s", calendar.length)) + &table(screen, &columns, rows)
}

/// As many of the outages as fit, the largest first: "A, B and 3 more".
fn names(system: &System, period: usize, mut outages: Vec<usize>, room: usize) -> String {
    outages.sort_by(|&a, &b| system.mw_out(b, period).total_cmp(&system.mw_out(a, period)));
    let labels: Vec<_> = outages.iter().take(room).map(|&o| system.label(o)).collect();
    let listed = |shown: usize| match outages.len() - shown {
        0 => labels.join(", "),
        more => format!("{} and {more} more", labels[..shown].join(", ")),
    };
    let fitting = (1..=labels.len()).rev().map(listed).find(|text| measure_text_width(text) <= room);
    fitting.unwrap_or_else(|| if outages.is_empty() { "none".into() } else { number::count(outages.len(), "unit") })
}

fn objectives(screen: Screen, system: &System, scores: &Scores) -> String {
    let listed = Objective::ALL.iter().filter(|objective| !matches!(objective, Objective::Lole | Objective::Eue));
    let rows = listed.filter_map(|&objective| {
        let (value, better) = (number::value(scores.get(objective)?), wording::better(objective.sense()));
        Some(vec![
            objective.to_string(),
            wording::plain_name(objective).into(),
            value,
            objective.unit(system),
            better.into(),
        ])
    });
    let extra = scores.extra_cost().map(|cost| {
        let (unit, meaning) = (Objective::Production.unit(system), "of which extra cost");
        vec![String::new(), meaning.into(), number::value(cost), unit, "less".into()]
    });
    let clashes = scores.clashes().map(|clashes| {
        vec![String::new(), "expected clashes".into(), number::significant(clashes, 3), "outages".into(), "less".into()]
    });
    let rows: Vec<_> = rows.chain(extra).chain(clashes).collect();
    if rows.is_empty() {
        return String::new();
    }
    let columns = [("Objective", Left), ("Meaning", Left), ("Value", Right), ("Unit", Left), ("Better", Left)];
    screen.heading("Scores") + &table(screen, &columns, rows)
}

fn loss_of_load(screen: Screen, system: &System, adequacy: &Adequacy) -> String {
    let row = |name: &str, index: fn(&Indices) -> f64, unit: &str| {
        let [with, without] = [&adequacy.total, &adequacy.no_maintenance].map(|of| number::significant(index(of), 6));
        vec![name.into(), with, without, unit.into()]
    };
    let rows = [row("LOLE", |i| i.lole, "days"), row("LOLH", |i| i.lolh, "hours"), row("EUE", |i| i.eue, "MWh")];
    let columns = [("Index", Left), ("This schedule", Right), ("No maintenance", Right), ("Unit", Left)];
    screen.heading(&format!("Loss of load, over {}", system.calendar.length.count(system.horizon())))
        + &table(screen, &columns, rows)
        + &screen.paragraph("  ", &verdict::adequacy_basis(system, adequacy))
}
