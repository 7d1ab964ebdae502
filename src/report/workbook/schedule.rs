//! The sheets that list a schedule, and how it differs from the standing plan.

use crate::error::Result;
use crate::objective::Scores;
use crate::report::listing::{self, Listed};
use crate::report::{areas, wording};
use crate::schedule::Schedule;
use crate::study::moves::Moves;
use crate::system::System;

use super::{Book, Cell, Columns};

/// The columns that a schedule is read back from come first. The newest come after the user's own, which keep their places.
pub(in crate::report) fn add(
    book: &mut Book,
    name: &str,
    system: &System,
    schedule: &Schedule,
    scores: Option<&Scores>,
) -> Result<()> {
    let (mut listed, slack) = (listing::rows(system, schedule), listing::slack(system, schedule));
    listed.sort_by_key(|row| row.position.map_or(usize::MAX, |o| areas::position(system, o)));
    let running = |row: &Listed| row.position.filter(|_| row.start.is_some());
    let mut columns = Columns::of(&listed);
    columns.always("unit", |row| row.unit.into());
    columns.always("outage", |row| row.number().into());
    columns.always("start", |row| row.start.into());
    columns.always("end", |row| row.end().into());
    columns.add("start_date", |row| row.days.map(|(first, _)| Cell::Date(first)).into());
    columns.add("end_date", |row| row.days.map(|(_, last)| Cell::Date(last)).into());
    columns.add("name", |row| row.outage.name.clone().into());
    columns.add("mw_out", |row| running(row).map(|o| wording::mw_out(system, Some(schedule), o)).into());
    columns.add("fixed", |row| row.outage.fixed.then_some("yes").into());
    columns.add("area", |row| row.position.and_then(|o| areas::name(system, o)).into());
    columns.add("own_cost", |row| running(row).and_then(|o| Some(scores?.own_costs()?[o])).into());
    for (at, heading) in system.remarks.own_columns.iter().enumerate() {
        columns.own(heading, |row| Some(system.remarks.own_cells.get(row.position?)?.get(at)?));
    }
    columns.add("buffer", |row| running(row).and_then(|o| listing::buffer(system, o)).into());
    columns.add("slack", |row| running(row).and_then(|o| slack.as_ref()?[o]).into());
    columns.add("not_planned", |row| row.absence().into());
    book.figures(name, &columns.header, columns.rows)
}

pub(super) fn add_moves(book: &mut Book, system: &System, moves: Moves) -> Result<()> {
    let moved =
        moves.moved.into_iter().map(|m| (m.label, m.name, "moved", [Some(m.from), Some(m.to)], Some(m.by as f64)));
    let new = moves.new.into_iter().map(|new| (new.label, new.name, "new", [None, Some(new.start)], None));
    let gone = moves.gone.into_iter().map(|gone| (gone.label, gone.name, "gone", [Some(gone.start), None], None));
    let declined =
        moves.declined.into_iter().map(|was| (was.label, was.name, "declined", [Some(was.start), None], None));
    let changes: Vec<_> = moved.chain(new).chain(gone).chain(declined).collect();
    let mut columns = Columns::of(&changes);
    columns.always("outage", |(label, ..)| label.as_str().into());
    columns.always("change", |&(_, _, change, ..)| change.into());
    columns.always("planned start", |&(.., [from, _], _)| from.into());
    columns.always("new start", |&(.., [_, to], _)| to.into());
    columns.always("moved by", |&(.., by)| by.into());
    for (at, heading) in ["planned first day", "new first day"].into_iter().enumerate() {
        columns.add(heading, |(.., starts, _)| {
            starts[at].and_then(|start| system.calendar.first_day(start)).map(Cell::Date).into()
        });
    }
    columns.add("name", |(_, name, ..)| name.clone().into());
    book.figures("Changes", &columns.header, columns.rows)
}
