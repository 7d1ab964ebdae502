//! A schedule's outages, and how they differ from the standing plan.

use console::{Style, measure_text_width};

use crate::objective::Scores;
use crate::report::{areas, listing, number, wording};
use crate::schedule::Schedule;
use crate::study::moves::{Start, moves};
use crate::system::System;

use super::Align::{Left, Right};
use super::gantt::{Bar, Gantt};
use super::table::{lines, table};
use super::{LONGEST_LIST, SHORT_LIST, Screen, printable};

/// The outages by area and in order of time, each with its own cost in `costs`, and its bar where the screen has room.
pub(super) fn outages(screen: Screen, system: &System, schedule: &Schedule, costs: Option<&Scores>) -> String {
    let (calendar, starts) = (system.calendar, schedule.starts());
    if starts.is_empty() {
        return screen.heading("Schedule") + &screen.paragraph("  ", "No unit has an outage.");
    }
    let mw = |o: usize| wording::mw_out(system, Some(schedule), o);
    let mut order: Vec<_> = schedule.placed().map(|(o, _)| o).collect();
    let (count, slack) = (order.len(), listing::slack(system, schedule));
    if count == 0 {
        return screen.heading("Schedule") + &screen.paragraph("  ", "No outage runs.");
    }
    if screen.is_terminal && order.len() > LONGEST_LIST {
        order.sort_by(|&a, &b| mw(b).total_cmp(&mw(a)));
        order.truncate(SHORT_LIST);
    }
    order.sort_by_key(|&o| (areas::position(system, o), starts[o], o));

    let named = wording::has_names(system);
    let mut columns = vec![("Unit", Left)];
    columns.extend(named.then_some(("Outage", Left)));
    columns.extend([("MW", Right), ("Start", Right), ("End", Right)]);
    columns.extend(calendar.start.iter().flat_map(|_| [("First day", Left), ("Last day", Left)]));
    columns.extend(system.confidence.map(|_| ("Buffer", Right)));
    columns.extend(slack.as_ref().map(|_| ("Slack", Right)));
    let is_costed = costs.and_then(Scores::own_costs).is_some();
    columns.extend(is_costed.then_some(("Own cost", Right)));
    let rows = order.iter().map(|&o| {
        let (outage, start) = (&system.outages[o], starts[o]);
        let days = <[_; 2]>::from(system.days_of(o, start).unzip());
        let clip = |text: &str| screen.clip(text, screen.width / if named { 5 } else { 3 });
        let mut cells = vec![clip(&system.label(o))];
        cells.extend(named.then(|| clip(outage.name.as_deref().unwrap_or_default())));
        cells.extend([number::amount(mw(o)), start.to_string(), outage.end(start).to_string()]);
        cells
            .into_iter()
            .chain(days.iter().flatten().map(ToString::to_string))
            .chain(listing::buffer(system, o).map(|buffer| buffer.to_string()))
            .chain(slack.as_ref().map(|slack| slack[o].map_or("-".into(), |slack| slack.to_string())))
            .chain(areas::own_cost(costs, o))
            .collect()
    });
    let lines = lines(&columns, rows);

    let gantt = Gantt::fit(system.horizon(), screen.width.saturating_sub(measure_text_width(&lines[0]) + 2));
    let beside =
        |line: &str, chart: Option<String>| format!("{line}  {}", chart.unwrap_or_default()).trim_end().to_owned();
    let mut text =
        screen.heading("Schedule") + &screen.paint(Style::new().dim(), &beside(&lines[0], gantt.map(Gantt::axis)));
    let mut group = None;
    for (line, &o) in lines[1..].iter().zip(&order) {
        let area = areas::name(system, o).or(system.unit_of(o).is_tie().then_some("Ties"));
        if let Some(area) = area.filter(|&area| group.replace(area) != Some(area)) {
            text +=
                &format!("\n {}", screen.paint(Style::new().bold(), &screen.clip(&printable(area), screen.width - 1)));
        }
        text += "\n";
        text += &beside(line, gantt.map(|gantt| gantt.draw(screen, &bar(system, schedule, o))));
    }
    let planned = if system.replan.is_some() { "  ░ as planned" } else { "" };
    let fixed = if order.iter().any(|&o| system.outages[o].fixed) { "  ▓ fixed" } else { "" };
    let legend = gantt.map(|gantt| {
        let scale = if gantt.is_exact() { "" } else { "  (bars are rounded up)" };
        screen.paint(Style::new().dim(), &format!("  █ out{fixed}  · window{planned}{scale}")) + "\n"
    });
    let rest = (order.len() < count).then(|| {
        let all = number::count(count, "outage");
        screen.paragraph("  ", &format!("These are the {} largest of {all}. A saved file has them all.", order.len()))
    });
    let own_cost = is_costed.then(|| screen.paragraph("  ", areas::OWN_COST_MEANS));
    let slack = slack.map(|_| {
        let length = calendar.length;
        screen.paragraph(
            "  ",
            &format!("An outage's slack is how many {length}s longer it alone could run and break no rule."),
        )
    });
    text + "\n" + &String::from_iter([legend, rest, slack, own_cost].into_iter().flatten())
}

fn bar(system: &System, schedule: &Schedule, o: usize) -> Bar {
    let (outage, begun) = (&system.outages[o], system.begun(o).is_some());
    Bar {
        out: schedule.running(system, o),
        window: if begun {
            0..0
        } else {
            outage.earliest.max(system.now()).index()..outage.end(outage.latest).number()
        },
        planned: system.planned(o).map_or(0..0, |start| start.index()..outage.end(start).number()),
        begun,
        fixed: outage.fixed,
    }
}

/// What moved and by how much, and the outages that are new or gone. Nothing where there is no standing plan.
pub(super) fn changes(screen: Screen, system: &System, schedule: &Schedule) -> String {
    let Some(moves) = moves(system, schedule) else { return String::new() };
    let (calendar, count) = (system.calendar, |periods: u64| system.calendar.length.count(periods as usize));
    let total = moves.moved.iter().map(|moved| moved.by.unsigned_abs()).sum();
    let tally = [
        (moves.moved.len(), format!("moved, by {} in all", count(total))),
        (moves.new.len(), "new".into()),
        (moves.gone.len(), "gone".into()),
        (moves.declined.len(), "declined".into()),
        (moves.kept, "as planned".into()),
    ];
    let tally: Vec<_> =
        tally.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}")).collect();

    let name = |label: &str, name: &Option<String>| {
        screen.clip(&name.as_ref().map_or(label.into(), |name| format!("{label} ({name})")), screen.width / 4)
    };
    let moved = moves.moved.iter().map(|moved| {
        let by = format!("{} {}", count(moved.by.unsigned_abs()), if moved.by < 0 { "earlier" } else { "later" });
        vec![name(&moved.label, &moved.name), calendar.describe(moved.from), calendar.describe(moved.to), by]
    });
    let new =
        |new: &Start| vec![name(&new.label, &new.name), String::new(), calendar.describe(new.start), "new".into()];
    let dropped = [(&moves.gone, "gone"), (&moves.declined, "declined")].into_iter().flat_map(|(all, change)| {
        all.iter().map(move |was| {
            vec![name(&was.label, &was.name), calendar.describe(was.start), String::new(), change.into()]
        })
    });
    let mut rows: Vec<_> = moved.chain(moves.new.iter().map(new)).chain(dropped).collect();
    let rest = screen.cut(&mut rows);

    let heading = screen.heading("Changes from the plan");
    if rows.is_empty() {
        return heading + &screen.paragraph("  ", "None: every outage starts as planned.");
    }
    let columns = [("Unit", Left), ("Planned start", Left), ("Start", Left), ("Change", Left)];
    heading
        + &table(screen, &columns, rows)
        + &rest
        + &screen.paragraph("  ", &format!("Outages: {}.", tally.join("; ")))
}
