//! The rules that hold from one date to another: blackouts, caps and the costs of starts.

use crate::input::part::Part;
use crate::input::source::Grid;
use crate::input::table::{Choices, Field, Moment, Row, Table};
use crate::system::{CapOf, CapPer, CapRequest};

use super::rules::Rules;

/// Whether a blackout is only of starts.
const APPLIES_TO: Choices<bool> = &[("starts start", true), ("running", false)];
const OF: Choices<CapOf> =
    &[("mw mwout", CapOf::Mw), ("units unit unitsout", CapOf::Units), ("starts start", CapOf::Starts)];
const PER: Choices<CapPer> =
    &[("period", CapPer::Period), ("week", CapPer::Week), ("month", CapPer::Month), ("all", CapPer::All)];

pub(super) fn prepare_blackouts(table: &mut Table) {
    table.set_aside_unless("applies_to", |field| field.peek_choice(APPLIES_TO).is_some(), "`starts` or `running`");
}

/// Whether a line has a heading that a table of other caps, as on prices, would not have.
pub(super) fn heads_caps(grid: &Grid, line: usize) -> bool {
    let named = Part::Caps.schema().named_in(grid, line);
    named.contains("of") || named.contains("per") && named.contains("limit")
}

/// Whether a line has the heading that a table of other costs, as of fuels, would not have.
pub(super) fn heads_costs(grid: &Grid, line: usize) -> bool {
    let named = Part::Costs.schema().named_in(grid, line);
    named.contains("outage") && (named.contains("from") || named.contains("to"))
}

impl<'a> Rules<'_, 'a> {
    pub fn blackouts(&mut self, table: &'a Table<'a>) {
        table.check_rows(Some("units"));
        for row in table.rows() {
            let units = self.listed_or_all(row.get("units"));
            let [from, to] = ["from", "to"].map(|column| row.get(column).required("a period").period_or_earlier());
            let of_starts = row.get("applies_to").choice(APPLIES_TO, "`starts` or `running`").unwrap_or(false);
            let periods = from.zip(to).and_then(|(from, to)| stretch(row, "blackout", from, to));
            let Some((units, (from, to))) = units.zip(periods) else { continue };
            self.draft.blackouts.push(row);
            self.draft.change(|builder| match of_starts {
                true => builder.blackout_of_starts(units, from, to),
                false => builder.blackout(units, from, to),
            });
        }
    }

    pub fn start_costs(&mut self, table: &'a Table<'a>) {
        table.check_rows(None);
        for row in table.rows() {
            let outages = self.outages(row.get("outage"), row.get("outage").text());
            let cost = row.get("cost").required("what such a start costs").signed();
            let Some((cost, (from, to))) = cost.zip(open_stretch(row, "cost")) else { continue };
            if !self.has_room(outages.len(), row.get("outage")) {
                return;
            }
            for outage in outages {
                self.draft.start_costs.push(row);
                self.draft.change(|builder| builder.start_cost(outage, from, to, cost));
            }
        }
    }

    pub fn caps(&mut self, table: &'a Table<'a>) {
        table.check_rows(None);
        if let Some(unit) = table.denomination("limit") {
            let message = format!("each limit is counted in what `of` says; take {unit:?} out of the heading");
            table.notes.error(table.note("limit", message));
        }
        let own_period = (table.frame.calendar.length.name(), CapPer::Period);
        let pers = [PER, &[own_period]].concat();
        for row in table.rows() {
            let units = self.listed_or_all(row.get("units"));
            let of = row.get("of").required("`mw`, `units` or `starts`").choice(OF, "`mw`, `units` or `starts`");
            let per = row.get("per").choice(&pers, "`period`, `week`, `month` or `all`").unwrap_or_default();
            let limit = row.get("limit").required("the most that the sum may be").figure();
            let periods = open_stretch(row, "cap");
            let (Some(units), Some(of), Some(limit), Some((first, last))) = (units, of, limit, periods) else {
                continue;
            };
            if row.get("from").period_or_earlier().is_some_and(|from| from < 1) && per == CapPer::All {
                row.get("from")
                    .warn("only what lies inside the horizon counts; lower the limit by what is already used");
            }
            let name = Some(row.get("cap").text().into()).filter(|name: &String| !name.is_empty());
            let cap = CapRequest::new(name.unwrap_or(format!("row {}", row.number())), of, limit);
            self.draft.caps.push(row);
            self.draft.change(|builder| builder.cap(cap.per(per).units(units).between(first, last)));
        }
    }

    /// No names stand for every unit. `None` where the cell lists only units that the system lacks.
    fn listed_or_all(&mut self, field: Field) -> Option<Vec<String>> {
        if self.roster.means_all(field) {
            return Some(Vec::new());
        }
        Some(self.listed(field)).filter(|units| !units.is_empty())
    }
}

/// A rule's first and last period, from the horizon's start on. `None` where it is wrong, or its dates lie outside.
fn stretch(row: Row, rule: &str, from: i64, to: i64) -> Option<(usize, usize)> {
    let is_dated = matches!(row.get("from").peek_moment(None), Some(Moment::Date(_)));
    if from <= to && (to < 1 || is_dated && from > row.table().frame.horizon as i64) {
        let field = row.get(if row.get("from").is_blank() { "to" } else { "from" });
        field.warn(format!("the {rule} lies outside the horizon, and has no effect"));
        return None;
    } else if to < from {
        row.get("to").refuse(format!("the {rule} ends before it begins; expected {} or later", row.get("from").text()));
        return None;
    }
    Some((from.max(1) as usize, to as usize))
}

/// As [`stretch`], of a row in which a blank `from` or `to` is the horizon's edge.
fn open_stretch(row: Row, rule: &str) -> Option<(usize, usize)> {
    let [from, to] = ["from", "to"].map(|column| row.get(column).period_or_earlier());
    let from = from.unwrap_or(to.unwrap_or(1).min(1));
    stretch(row, rule, from, to.unwrap_or(from.max(row.table().frame.horizon as i64)))
}
