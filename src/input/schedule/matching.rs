//! Which of a unit's outages each of its rows is: by its name, else by its number, else by a guess that is owned up to.

use std::collections::HashMap;
use std::ops::Range;

use crate::input::value::names::folded;
use crate::system::System;

use super::fit::{MOST_PAIRS, align};
use super::rows::Entry;

const REPEATED: &str = "another row gives this outage too; expected one row for each";

/// The outage of each row of a schedule. A row that is none of the system's outages is an error.
pub(super) fn of_schedule(system: &System, unit: usize, entries: &[Entry]) -> Vec<Option<usize>> {
    let mut matching = Matching::by_name(system, unit, entries);
    matching.by_number();
    matching.by_length_and_window();
    let (rows, free) = (matching.open_rows(), matching.free_outages());
    if rows.len() < free.len() {
        matching.by_fit();
    } else {
        // Nothing says that the unit's outages have passed each other.
        rows.iter().zip(&free).for_each(|(&row, &outage)| matching.pair(row, outage));
        rows[free.len()..].iter().for_each(|&row| matching.refuse_surplus(row));
    }
    matching.outage_of
}

/// The outage of each row of a plan, which may be older than the system's list of outages. `None` where it is gone.
pub(super) fn of_plan(system: &System, unit: usize, entries: &[Entry]) -> Vec<Option<usize>> {
    let mut matching = Matching::by_name(system, unit, entries);
    if matching.numbers_fit() {
        matching.by_number();
    }
    matching.by_length_and_window();
    matching.by_fit();
    matching.outage_of
}

struct Matching<'m, 'a> {
    system: &'m System,
    outages: Range<usize>,
    entries: &'m [Entry<'a>],
    /// By row.
    outage_of: Vec<Option<usize>>,
    /// By row: whether it has been paired or refused.
    settled: Vec<bool>,
    /// By outage of the unit.
    taken: Vec<bool>,
}

impl<'m, 'a> Matching<'m, 'a> {
    /// Pairs each row whose name is that of just one of the unit's outages.
    fn by_name(system: &'m System, unit: usize, entries: &'m [Entry<'a>]) -> Self {
        let outages = system.outages_of(unit);
        let mut named = HashMap::new();
        let listed = outages.clone().filter(|&o| system.outages[o].fixed_outside().is_none());
        for (o, name) in listed.filter_map(|o| Some((o, system.outages[o].name.as_deref()?))) {
            named.entry(folded(name)).and_modify(|only| *only = None).or_insert(Some(o));
        }
        let (outage_of, settled) = (vec![None; entries.len()], vec![false; entries.len()]);
        let mut matching = Self { system, taken: vec![false; outages.len()], outages, entries, outage_of, settled };
        matching.by_fixed_dates();
        // A name that two rows share tells them apart no better than one that two outages share.
        let mut rows_named: HashMap<&str, usize> = HashMap::new();
        entries
            .iter()
            .filter_map(|entry| entry.label.as_deref())
            .for_each(|name| *rows_named.entry(name).or_default() += 1);
        for (row, name) in entries.iter().enumerate().filter_map(|(row, entry)| Some((row, entry.label.as_deref()?))) {
            if let Some(&Some(outage)) = named.get(name).filter(|_| rows_named[name] == 1 && !matching.settled[row])
                && matching.is_free(outage)
                && entries[row].may_be(&system.outages[outage])
            {
                matching.pair(row, outage);
            }
        }
        matching
    }

    /// A fixed outage that is over has the row that starts within its dates, and no other.
    fn by_fixed_dates(&mut self) {
        for outage in self.outages.clone() {
            let Some((first, last)) = self.system.outages[outage].fixed_outside() else { continue };
            let distance = |row: usize| {
                let (start, leeway) = (self.entries[row].first()?, i64::from(self.entries[row].is_off_the_grid));
                (first - leeway..=last.min(0)).contains(&start).then(|| (start.abs_diff(first), row))
            };
            let nearest = self.open_rows().into_iter().filter_map(distance).min();
            nearest.into_iter().for_each(|(_, row)| self.pair(row, outage));
            self.taken[outage - self.outages.start] = true;
        }
    }

    /// Outages with dates may pass each other. Where the rows' order does not fit theirs, each row that fits one alone is that one.
    fn by_length_and_window(&mut self) {
        let (rows, free, outages) = (self.open_rows(), self.free_outages(), &self.system.outages);
        let fits = |row: usize, o: usize| {
            let entry = &self.entries[row];
            // To take a request for history is to drop it, so that needs more than a fit.
            let is_doubtful =
                entry.is_history(outages[o].duration) && entry.number.is_some_and(|own| own != outages[o].number);
            let differs = entry.has_other_length_than(&outages[o]) || entry.has_other_name_than(&outages[o]);
            self.is_inside(row, o) && !differs && !is_doubtful
        };
        let may_pass = free.iter().any(|&o| outages[o].is_dated() || outages[o].minor);
        if !may_pass || rows.len() * free.len() > MOST_PAIRS || rows.iter().zip(&free).all(|(&row, &o)| fits(row, o)) {
            return;
        }
        let only = |row: usize| {
            let mut fitting = free.iter().copied().filter(|&o| fits(row, o));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let pairs = Vec::from_iter(rows.iter().filter_map(|&row| Some((row, only(row)?))));
        for &(row, outage) in pairs.iter().filter(|pair| pairs.iter().filter(|other| other.1 == pair.1).count() == 1) {
            self.pair(row, outage);
        }
    }

    fn by_number(&mut self) {
        for row in self.open_rows() {
            match self.numbered(row) {
                _ if self.entries[row].number.is_none() => {}
                Some(outage) if self.is_free(outage) => self.pair(row, outage),
                Some(_) => self.refuse(row, REPEATED.into()),
                None => self.refuse_surplus(row),
            }
        }
    }

    /// Whether the plan numbers the unit's outages as the system does.
    fn numbers_fit(&self) -> bool {
        let agrees = |row: usize| match (self.numbered(row), self.outage_of[row]) {
            (None, _) => false,
            (Some(numbered), Some(named)) => numbered == named,
            (Some(o), None) => self.is_free(o) && !self.entries[row].has_other_name_than(&self.system.outages[o]),
        };
        (0..self.entries.len()).filter(|&row| self.entries[row].number.is_some()).all(agrees) && !self.has_shifted()
    }

    /// Whether the unit has gained an outage ahead of the plan's, which shows in rows that lie in later windows than their own.
    fn has_shifted(&self) -> bool {
        if self.entries.iter().any(|entry| entry.number.is_none_or(|number| number == self.listed())) {
            return false;
        }
        let rows = self.open_rows();
        let all_inside = |outages: Vec<Option<usize>>| {
            rows.iter().zip(outages).all(|(&row, outage)| outage.is_some_and(|outage| self.is_inside(row, outage)))
        };
        !all_inside(rows.iter().map(|&row| self.numbered(row)).collect()) && all_inside(self.aligned(&rows))
    }

    /// Pairs the rows that are left with the outages that they fit best, and warns where that is a guess.
    fn by_fit(&mut self) {
        let (rows, free) = (self.open_rows(), self.free_outages());
        let is_plain = |(&row, &outage): (&usize, &usize)| {
            (free.len() == 1 && self.entries[row].may_be(&self.system.outages[outage]) || self.is_inside(row, outage))
                && !self.entries[row].has_other_name_than(&self.system.outages[outage])
        };
        if rows.len() == free.len() && rows.iter().zip(&free).all(is_plain) {
            return rows.iter().zip(&free).for_each(|(&row, &outage)| self.pair(row, outage));
        }
        for (&row, outage) in rows.iter().zip(self.aligned(&rows)) {
            let Some(outage) = outage else { continue };
            self.pair(row, outage);
            let (entry, label) = (&self.entries[row], self.system.label(outage));
            let doubt = match entry.number {
                _ if entry.has_other_name_than(&self.system.outages[outage]) => {
                    "the row's name does not tell its outage"
                }
                Some(_) => "the unit's outages are no longer numbered as here",
                None => "the row has no outage number",
            };
            entry.identifier().warn(format!(
                "{doubt}, so it is guessed to be {label:?}, which it fits best; give each row its outage's number or name"
            ));
        }
    }

    fn aligned(&self, rows: &[usize]) -> Vec<Option<usize>> {
        align(self.system, &self.free_outages(), &Vec::from_iter(rows.iter().map(|&row| &self.entries[row])))
    }

    fn numbered(&self, row: usize) -> Option<usize> {
        let outage = self.outages.clone().nth(self.entries[row].number?.checked_sub(1)?)?;
        let own = &self.system.outages[outage];
        (own.fixed_outside().is_none() && self.entries[row].may_be(own)).then_some(outage)
    }

    fn is_inside(&self, row: usize, outage: usize) -> bool {
        let (entry, outage) = (&self.entries[row], &self.system.outages[outage]);
        entry.distance_from_window(outage) == 0 && entry.may_be(outage)
    }

    /// How many outages the unit has, but for the fixed ones outside the horizon.
    fn listed(&self) -> usize {
        self.system.outages[self.outages.clone()].partition_point(|outage| outage.fixed_outside().is_none())
    }

    fn is_free(&self, outage: usize) -> bool {
        !self.taken[outage - self.outages.start]
    }

    fn open_rows(&self) -> Vec<usize> {
        (0..self.entries.len()).filter(|&row| !self.settled[row]).collect()
    }

    fn free_outages(&self) -> Vec<usize> {
        self.outages.clone().filter(|&outage| self.is_free(outage)).collect()
    }

    fn pair(&mut self, row: usize, outage: usize) {
        (self.outage_of[row], self.settled[row], self.taken[outage - self.outages.start]) = (Some(outage), true, true);
    }

    fn refuse(&mut self, row: usize, cause: String) {
        self.settled[row] = true;
        self.entries[row].identifier().refuse(cause);
    }

    fn refuse_surplus(&mut self, row: usize) {
        if self.entries[row].is_history(1) {
            return self.settled[row] = true;
        }
        let cause = match self.listed() {
            0 => "the system has no outage of this unit; expected no row for it".into(),
            1 => "the system has only one outage of this unit; expected one row, for outage 1".into(),
            count => format!("the system has {count} outages of this unit; expected outages 1 to {count}"),
        };
        self.refuse(row, cause);
    }
}
