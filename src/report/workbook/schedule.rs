//! The sheets that list a schedule, and how it differs from the standing plan.

use crate::error::Result;
use crate::objective::Scores;
use crate::report::{areas, wording};
use crate::schedule::Schedule;
use crate::study::moves::Moves;
use crate::system::System;

use super::{Book, Cell, Columns};

/// The columns that a schedule is read back from come first, and the user's own columns last.
pub(in crate::report) fn add(
    book: &mut Book,
    name: &str,
    system: &System,
    schedule: &Schedule,
    scores: Option<&Scores>,
) -> Result<()> {
    let (calendar, mut placed) = (system.calendar, Vec::from_iter(schedule.placed()));
    placed.sort_by_key(|&(o, _)| areas::position(system, o));
    let mut columns = Columns::of(&placed);
    columns.always("unit", |&(o, _)| system.unit_of(o).name.as_str().into());
    columns.always("outage", |&(o, _)| system.outages[o].number.into());
    columns.always("start", |&(_, start)| start.into());
    columns.always("end", |&(o, start)| system.outages[o].end(start).into());
    columns.add("start_date", |&(_, start)| calendar.first_day(start).map(Cell::Date).into());
    columns.add("end_date", |&(o, start)| calendar.last_day(system.outages[o].end(start)).map(Cell::Date).into());
    columns.add("name", |&(o, _)| system.outages[o].name.clone().into());
    columns.add("mw_out", |&(o, _)| wording::mw_out(system, Some(schedule), o).into());
    columns.add("fixed", |&(o, _)| system.outages[o].fixed.then_some("yes").into());
    columns.add("area", |&(o, _)| areas::name(system, o).into());
    columns.add("own_cost", |&(o, _)| scores.and_then(Scores::own_costs).map(|costs| costs[o]).into());
    for (at, heading) in system.remarks.own_columns.iter().enumerate() {
        columns.own(heading, |&(o, _)| {
            system.remarks.own_cells.get(o).and_then(|cells| cells.get(at)).map(String::as_str)
        });
    }
    book.figures(name, &columns.header, columns.rows)
}

pub(super) fn add_moves(book: &mut Book, system: &System, moves: Moves) -> Result<()> {
    let moved =
        moves.moved.into_iter().map(|m| (m.label, m.name, "moved", [Some(m.from), Some(m.to)], Some(m.by as f64)));
    let new = moves.new.into_iter().map(|new| (new.label, new.name, "new", [None, Some(new.start)], None));
    let gone = moves.gone.into_iter().map(|gone| (gone.label, gone.name, "gone", [Some(gone.start), None], None));
    let changes: Vec<_> = moved.chain(new).chain(gone).collect();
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
