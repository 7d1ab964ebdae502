//! The sheet with the answer to each request.

use crate::error::Result;
use crate::objective::Objective;
use crate::schedule::Schedule;
use crate::study::answers::answers;
use crate::system::{Period, System};

use super::{Book, Cell, Columns};

pub(super) fn add(book: &mut Book, system: &System, objective: Objective, schedule: &Schedule) -> Result<()> {
    let answers = answers(system, objective, schedule)?;
    let day = |period: Option<Period>| Cell::from(period.and_then(|at| system.calendar.first_day(at)).map(Cell::Date));
    let mut columns = Columns::of(&answers);
    columns.always("unit", |answer| answer.unit.as_str().into());
    columns.always("outage", |answer| answer.outage.into());
    columns.add("name", |answer| answer.name.clone().into());
    columns.always("verdict", |answer| answer.verdict.name().into());
    columns.always("asked", |answer| answer.asked.into());
    columns.always("start", |answer| answer.start.into());
    columns.always("by", |answer| answer.by.map(|by| by as f64).into());
    columns.add("asked_date", |answer| day(answer.asked));
    columns.add("start_date", |answer| day(answer.start));
    columns.add("nearest_start", |answer| answer.nearest_start.into());
    columns.always("rule", |answer| answer.reason.as_ref().map(|reason| reason.rule.name()).into());
    columns.always("reason", |answer| answer.reason.as_ref().map(|reason| reason.message.as_str()).into());
    if answers.is_empty() { Ok(()) } else { book.figures("Requests", &columns.header, columns.rows) }
}
