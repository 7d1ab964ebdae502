//! What each start costs, as a heat map in characters that needs no colour.

use console::{Style, measure_text_width};

use crate::report::options::{Heat, Report};
use crate::report::shades::SHADES;
use crate::report::{number, wording};
use crate::study::Status;
use crate::study::options::{OutageOptions, StartOption};

use super::Align::{Left, Right};
use super::gantt::Gantt;
use super::page::page;
use super::table::{lines, table};
use super::{Screen, infeasible};

/// The starts of up to this many outages are listed one by one.
const LISTED_OUTAGES: usize = 3;
/// About the width of the columns before a reason.
const FIGURES: usize = 58;
/// From yellow to red, among a terminal's 256 colours.
const COLOURS: [u8; SHADES] = [185, 178, 208, 202, 160];

pub(crate) fn options(screen: Screen, report: &Report) -> String {
    let (outcome, outages) = (&report.options.outcome, &report.options.outages);
    let mut body = outcome.explanation.as_ref().map(|why| infeasible::explanation(screen, why)).unwrap_or_default();
    if outcome.value.is_some() && !outages.is_empty() {
        body += &heat_map(screen, report);
        body.extend(outages.iter().filter(|_| outages.len() <= LISTED_OUTAGES).map(|row| starts(screen, report, row)));
    }
    page(screen, report.system, &report.verdict(), None, &body)
}

fn heat_map(screen: Screen, report: &Report) -> String {
    let (system, mut rows) = (report.system, Vec::from_iter(&report.options.outages));
    let rest = screen.cut(&mut rows);
    let chosen = |row: &OutageOptions| report.options.outcome.schedule.as_ref()?.start(row.outage);
    let labels = rows.iter().map(|row| {
        let start = chosen(row).map(|start| start.to_string()).unwrap_or_default();
        vec![screen.clip(&wording::outage(system, row.outage), screen.width / 4), start]
    });
    let lines = lines(&[("Unit", Left), ("Start", Right)], labels);
    let gantt = Gantt::fit_whole(system.horizon(), screen.width.saturating_sub(measure_text_width(&lines[0]) + 2));
    let mut text = screen.heading("What each start costs");
    text += &screen.paint(Style::new().dim(), &format!("{}  {}", lines[0], gantt.axis()));
    for (line, row) in lines[1..].iter().zip(&rows) {
        let marks = gantt.periods().map(|periods| {
            let cells = row.starts.iter().filter(|cell| periods.contains(&cell.start.index()));
            let best = cells.map(|cell| (report.heat(cell), Some(cell.start) != chosen(row), !cell.is_proven())).min();
            best.map_or(" ".into(), |(heat, is_other, is_open)| mark(screen, heat, !is_other, is_open))
        });
        text += format!("\n{line}  {}", String::from_iter(marks)).trim_end();
    }
    text + "\n" + &legend(screen, report, gantt) + &rest
}

fn mark(screen: Screen, heat: Heat, is_chosen: bool, is_open: bool) -> String {
    let (style, glyph) = match heat {
        Heat::Best => (Style::new().green(), if is_chosen { '█' } else { '0' }),
        Heat::Dearer(shade) => {
            (Style::new().color256(COLOURS[shade]), char::from(if is_open { b'a' } else { b'1' } + shade as u8))
        }
        Heat::Unknown => (Style::new().dim(), '?'),
        Heat::Barred => (Style::new().dim(), '×'),
    };
    screen.paint(style, &glyph.to_string())
}

fn legend(screen: Screen, report: &Report, gantt: Gantt) -> String {
    let has = |status| report.options.cells().any(|cell| cell.status == status);
    let classes: Vec<_> = report.legend().iter().map(|entry| format!("{}: {}", entry.shade + 1, entry.label)).collect();
    let marks = [
        Some("█ the plan's start  0 costs nothing more"),
        has(Status::Infeasible).then_some("× barred"),
        has(Status::Unknown).then_some("? no plan yet"),
    ];
    let notes = [
        Some(Vec::from_iter(marks.into_iter().flatten()).join("  ")),
        (!classes.is_empty()).then(|| format!("{}  {}", classes.join("  "), report.scale())),
        has(Status::Feasible).then(|| "a to e stand for 1 to 5 where a better plan may exist.".into()),
        gantt.periods().any(|periods| periods.len() > 1).then(|| "Each column shows the best of its starts.".into()),
    ];
    notes.into_iter().flatten().map(|note| screen.paragraph("  ", &note)).collect()
}

fn starts(screen: Screen, report: &Report, row: &OutageOptions) -> String {
    let calendar = report.system.calendar;
    let mut columns = vec![("Start", Right)];
    columns.extend(calendar.start.map(|_| ("First day", Left)));
    columns.extend([("Status", Left), ("Value", Right), ("Worse by", Right), ("Bound or reason", Left)]);
    // The rule's name stands in for a sentence that has no room.
    let why = |cell: &StartOption| {
        let fits = |message: &String| !screen.is_terminal || measure_text_width(message) + FIGURES <= screen.width;
        cell.message.clone().filter(fits).or(cell.reason.map(|rule| rule.to_string()))
    };
    let rows = row.starts.iter().map(|cell| {
        let mut cells = vec![cell.start.to_string()];
        cells.extend(calendar.first_day(cell.start).map(|day| day.to_string()));
        let bound = cell.bound.filter(|_| !cell.is_proven()).map(number::value);
        let figures = [
            Some(cell.status.to_string()),
            cell.value.map(number::value),
            report.extra(cell).map(|extra| report.brief(extra)),
            why(cell).or(bound),
        ];
        cells.into_iter().chain(figures.map(Option::unwrap_or_default)).collect()
    });
    screen.heading(&format!("Unit {}", wording::outage(report.system, row.outage))) + &table(screen, &columns, rows)
}
