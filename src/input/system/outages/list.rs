//! The table that lists outages apart from the units.

use crate::input::settings::Settings;
use crate::input::system::roster::Roster;
use crate::input::system::units::{Fleet, status};
use crate::input::table::{Table, is_total};

use super::Reader;

/// Whether the table is a schedule that a solve saved, with each outage's number and where it was put.
pub(in crate::input::system) fn is_schedule(table: &Table) -> bool {
    let is_numbered = || table.rows().all(|row| row.cell(1).parse::<u32>().is_ok());
    table.headings().iter().take(2).eq(["unit", "outage"])
        && table.has("start")
        && !table.mapping.is_stated()
        && is_numbered()
}

pub(in crate::input::system) fn prepare(table: &mut Table) {
    status::apply(table, true, |_| {});
    super::terms::set_own_aside(table);
    if table.has("lost_mw")
        && table.has("available_mw")
        && table.is_stated("lost_mw") != table.is_stated("available_mw")
    {
        table.set_aside(if table.is_stated("lost_mw") { "available_mw" } else { "lost_mw" }, None);
    }
    table.check_rows(Some("crew").filter(|_| table.is_padded("crew")));
}

/// Gives each row's outage to its unit, or to each unit of a `count`.
pub(in crate::input::system) fn read<'a>(
    table: &'a Table<'a>,
    fleet: &mut Fleet<'a>,
    roster: &Roster,
    settings: &Settings,
) {
    let mut reader = Reader::new(table, settings);
    for row in table.rows() {
        let (field, name) = (row.get("unit"), row.get("unit").joined());
        let in_full = || roster.find(&row.all("unit").iter().map(|field| field.raw()).collect::<Vec<_>>().join(" "));
        let Some(units) = roster.find(&name).or_else(in_full) else {
            match name.is_empty() {
                _ if row.texts().next().is_some_and(is_total) && row.get("start").is_blank() => {
                    row.pass_over("as totals")
                }
                true => field.refuse("nothing is given; expected a unit's name"),
                false => field.refuse(
                    format!(
                        "there is no unit named {name:?}{}; to leave its rows out, write {}",
                        field.hint(&name, &roster.names),
                        table.mapping.drop_lines(field.heading(), field.raw())
                    )
                    .replace("?; to", "? To"),
                ),
            }
            continue;
        };
        if units.is_empty() {
            row.skip("with their units");
            continue;
        }
        if row.get("start").is_blank() && row.get("duration").is_blank() {
            row.get(if table.has("start") { "start" } else { "duration" }).required("a `start`, or a `duration`");
        }
        for request in reader.requests(&name, row) {
            // Fixed outages may yet be merged or left out, so they are counted once that is done.
            let outages = usize::from(request.minutes.is_none() || units.len() > 1);
            if !fleet.has_room(units.len(), outages, &[row], field) {
                return;
            }
            fleet.entries[units.clone()].iter_mut().for_each(|entry| entry.requests.push(request.clone()));
        }
    }
    reader.finish();
}
