//! The `status` of a unit or an outage: whether its row counts.

use std::collections::BTreeMap;

use crate::input::table::{Row, Table};
use crate::input::value::words;

/// Each is a status's words, joined. RE and CN are the codes of the US Energy Information Administration.
const GONE: &str = "retired mothballed cancelled canceled withdrawn decommissioned dismissed rejected closed shutdown \
    demolished dismantled scrapped re cn shelved stillgelegt vorläufigstillgelegt annulé annulée retirada cancelada";
const PRESENT: &str = "operating operational inoperation inservice active available existing commissioned online running \
    standby op sb inbetrieb actif enservice approved confirmed requested scheduled";
/// For an outage only: a unit that is merely planned is no capacity.
const PRESENT_OUTAGE: &str = "planned unplanned forced proposed submitted pending accepted inprogress ongoing underway \
    completed complete closed firm provisional tentative";

/// Leaves out the rows whose status says that they do not count, and warns of each status that is not known.
/// `left_out` is told of each such row.
pub(in crate::input::system) fn apply(table: &mut Table, is_of_outages: bool, mut left_out: impl FnMut(Row)) {
    let is_in = |list: &str, status: &str| list.split(' ').any(|known| known == status);
    // The user has already said which rows count.
    let is_chosen = table.mapping.keep.iter().any(|entry| entry.key.eq_ignore_ascii_case(table.heading("status")));
    if !table.has("status") || is_chosen {
        return;
    }
    let mut unknown = BTreeMap::<String, (usize, usize)>::new();
    table.leave_out_and_warn(|row| {
        let field = row.get("status");
        let status = plain(field.text());
        if field.is_blank() || is_in(PRESENT, &status) || is_of_outages && is_in(PRESENT_OUTAGE, &status) {
            None
        } else if is_in(GONE, &status) {
            left_out(row);
            Some(format!("for the status {:?}", field.text()))
        } else {
            unknown.entry(field.text().into()).or_insert((row.number(), 0)).1 += 1;
            None
        }
    });
    for (status, (row, count)) in unknown {
        let rows = if count == 1 { "its row is".into() } else { format!("its {count} rows are") };
        let lines = table.mapping.drop_lines(table.heading("status"), &status);
        let message = format!("this status is not known, and {rows} kept; to leave such rows out, write {lines}");
        table.notes.warn(table.note("status", message).in_row(row).about(&status));
    }
}

/// The words of a status, without a code in brackets, a year, an emphasis or a remark after it:
/// "(RE) Permanently retired 2019" and "Retired - sold" are both "retired".
fn plain(status: &str) -> String {
    let outside = status.split(['(', ')']).step_by(2).collect::<Vec<_>>().join(" ");
    let head = [" - ", " – ", ":", "/"].iter().fold(&*outside, |text, mark| text.split(mark).next().unwrap_or(text));
    let is_idle = |word: &String| word.parse::<u32>().is_ok() || ["permanently", "endgültig"].contains(&word.as_str());
    words(head).into_iter().filter(|word| !is_idle(word)).collect()
}
