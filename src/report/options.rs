//! What each start costs: as the classes of a heat map, in words, and as JSON and CSV.

use serde_json::{Value, json};

use crate::objective::Objective;
use crate::study::Status;
use crate::study::options::{Options, StartOption};
use crate::system::System;

use super::shades::{Entry, Shades};
use super::summary::csv_of;
use super::verdict::{self, Tone, Verdict};
use super::{csv, json, number, wording};

/// Values that differ by no more than this share are the same plan's worth.
const SAME: f64 = 1e-9;

/// How a heat map shows a start, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Heat {
    /// It costs nothing more than the best plan.
    Best,
    /// The darker the shade, the more it costs.
    Dearer(usize),
    Unknown,
    Barred,
}

pub(crate) struct Report<'a> {
    pub system: &'a System,
    pub options: &'a Options,
    shades: Shades,
}

impl<'a> Report<'a> {
    pub fn new(system: &'a System, options: &'a Options) -> Self {
        let mut report = Self { system, options, shades: Shades::new([].into_iter()) };
        report.shades = Shades::new(options.cells().filter_map(|cell| report.extra(cell)).filter(|&extra| extra > 0.0));
        report
    }

    /// How much worse than the best plan a start's own is, in the objective's unit.
    pub fn extra(&self, cell: &StartOption) -> Option<f64> {
        let (best, sign) = (self.options.outcome.value?, self.options.outcome.objective.sense().sign());
        Some(sign * (cell.value.filter(|_| cell.declined_priority.is_none())? - best))
            .map(|extra| if extra > SAME * best.abs() { extra } else { 0.0 })
    }

    pub fn heat(&self, cell: &StartOption) -> Heat {
        match self.extra(cell) {
            Some(0.0) => Heat::Best,
            Some(extra) => Heat::Dearer(self.shades.of(extra)),
            None if cell.status == Status::Infeasible => Heat::Barred,
            None => Heat::Unknown,
        }
    }

    /// The best plan's value, where an extra cost says more as a share of it.
    pub fn base(&self) -> Option<f64> {
        let outcome = &self.options.outcome;
        outcome.value.map(f64::abs).filter(|&value| value > 0.0 && outcome.objective != Objective::Deviation)
    }

    /// An extra cost in brief: "0.31%", or "3" where it counts periods.
    pub fn brief(&self, extra: f64) -> String {
        match self.base() {
            Some(base) => format!("{}%", number::significant(100.0 * extra / base, 2)),
            None => number::significant(extra, 3),
        }
    }

    pub fn legend(&self) -> Vec<Entry> {
        self.shades.legend(|extra| self.brief(extra))
    }

    /// What the legend's figures are: "worse by risk".
    pub fn scale(&self) -> String {
        let objective = self.options.outcome.objective;
        let unit = if self.base().is_some() { String::new() } else { objective.unit(self.system) };
        format!("{unit} worse by {objective}").trim_start().into()
    }

    /// What a start costs, or why it is barred, in a sentence or two.
    pub fn describe(&self, cell: &StartOption) -> String {
        let (system, objective) = (self.system, self.options.outcome.objective);
        let bound = cell.bound.filter(|_| !cell.is_proven());
        let room =
            bound.map(|bound| format!(" No plan with it is {} {}.", verdict::side(objective), number::value(bound)));
        let Some((value, extra)) = cell.value.zip(self.extra(cell)) else {
            return match (cell.status, &cell.message) {
                (Status::Infeasible, Some(message)) => format!("Barred. {message}"),
                (_, Some(message)) => message.clone(),
                (Status::Infeasible, None) => "Barred. The other outages cannot then keep every rule.".into(),
                _ => format!("No plan with it was found in time.{}", room.unwrap_or_default()),
            };
        };
        let by = wording::measured(system, objective, &number::significant(extra, 4));
        let cost = match self.base() {
            _ if extra == 0.0 => "Costs nothing more".into(),
            Some(_) => format!("Worse by {} ({by})", self.brief(extra)),
            None => format!("Worse by {by}"),
        };
        let doubt = if cell.is_proven() { "" } else { ", not proven best" };
        format!("{cost}: {}{doubt}.{}", wording::score(system, objective, value), room.unwrap_or_default())
    }

    pub fn verdict(&self) -> Verdict {
        let (outcome, plan) = (&self.options.outcome, verdict::outcome(self.system, &self.options.outcome));
        let Some(value) = outcome.value else { return plan };
        let count = |status| self.options.cells().filter(|cell| cell.status == status).count();
        let kinds = [
            (Status::Optimal, "proven"),
            (Status::Infeasible, "barred"),
            (Status::Feasible, "with a plan that is not proven best"),
            (Status::Unknown, "with no plan yet"),
        ];
        let tally = kinds.iter().filter(|(status, _)| count(*status) > 0);
        let tally: Vec<_> =
            tally.map(|(status, kind)| format!("{} {kind}", number::amount(count(*status) as f64))).collect();
        let starts = number::count(self.options.cells().count(), "start");
        let outages = number::count(self.options.outages.len(), "outage");
        let settled = self.options.cells().all(StartOption::is_proven);
        let proof = if outcome.status == Status::Optimal { "" } else { " found" };
        let score = wording::score(self.system, outcome.objective, value);
        let mut details =
            vec![format!("The best plan{proof} has {score}. It all took {}.", number::seconds(outcome.seconds))];
        details.extend(outcome.then.and_then(|then| verdict::tie_break(self.system, then)));
        let tally = if tally.is_empty() { "nothing to price".into() } else { tally.join(", ") };
        Verdict {
            tone: if settled { Tone::Good } else { Tone::Open },
            headline: format!("{starts} of {outages}: {tally}."),
            details,
        }
    }

    /// The plan's own document, with `outages`.
    pub fn json(&self) -> Value {
        let mut document = json::solve(self.system, &self.options.outcome);
        let outages = self.options.outages.iter().map(|row| {
            let mut entry = self.outage(row.outage);
            entry["starts"] = row.starts.iter().map(|cell| self.start(cell)).collect();
            entry
        });
        document["outages"] = outages.collect();
        document
    }

    /// A row for each start.
    pub fn csv(&self) -> Vec<u8> {
        let mut keys = vec!["unit", "outage", "start", "status", "value", "bound", "extra", "reason"];
        keys.extend(
            self.system
                .calendar
                .start
                .map(|_| "start_date")
                .into_iter()
                .chain(wording::has_names(self.system).then_some("name")),
        );
        let rows = self.options.outages.iter().flat_map(|row| row.starts.iter().map(move |cell| (row.outage, cell)));
        let rows = rows.map(|(o, cell)| {
            let (mut row, outage) = (self.start(cell), &self.system.outages[o]);
            row["unit"] = csv::text(&self.system.unit_of(o).name).into();
            row["outage"] = outage.number.into();
            json::add(&mut row, "name", outage.name.as_deref().map(csv::text));
            row
        });
        csv_of(&keys, rows)
    }

    fn outage(&self, o: usize) -> Value {
        let mut entry = json!({ "unit": self.system.unit_of(o).name, "outage": self.system.outages[o].number });
        json::add(&mut entry, "name", self.system.outages[o].name.as_ref());
        entry
    }

    fn start(&self, cell: &StartOption) -> Value {
        let StartOption { start, status, value, bound, reason, message, .. } = cell;
        let mut entry =
            json!({ "start": start, "status": status, "value": value, "bound": bound, "extra": self.extra(cell) });
        json::add(&mut entry, "start_date", self.system.calendar.first_day(*start));
        json::add(&mut entry, "declined_priority", cell.declined_priority);
        json::add(&mut entry, "reason", *reason);
        json::add(&mut entry, "message", message.as_ref());
        entry
    }
}
