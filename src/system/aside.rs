//! The outages that lie beyond the horizon's edges: requests that cannot start inside it, and those that have ended.
//!
//! They are no part of the system, but are kept beside it with their numbers and the rules that name them. A plan's rows
//! are matched with them too, and may show that one is under way after all.

use std::borrow::Cow;
use std::sync::Arc;

use jiff::civil::Date;

use crate::error::{Error, Result};

use super::{Calendar, Outage, Period, Precedence, System, Together};

/// What tells the warning of the requests that are left out from all others.
pub(crate) const LEFT_OUT: &str = "cannot start inside the horizon";
const MOST_NAMED: usize = 12;

/// The rules name outages by their positions in the [whole](System::whole) system.
#[derive(Debug, Clone, Default)]
pub(crate) struct Aside {
    /// Each with its cells in the user's own columns.
    pub outages: Vec<(Outage, Vec<String>)>,
    pub precedences: Vec<Precedence>,
    pub together: Vec<Together>,
}

impl Outage {
    pub(crate) fn is_aside(&self) -> bool {
        self.outside.is_some() || self.began.is_some() && self.carried_over == 0
    }

    /// The first and last period of a fixed outage outside the horizon. Its number comes after all of its unit's others.
    pub(crate) fn fixed_outside(&self) -> Option<(i64, i64)> {
        self.outside.filter(|_| self.fixed && !self.optional)
    }

    /// The first and last day of one that a plan has as history.
    pub(crate) fn history(&self, calendar: Calendar) -> Option<(Date, Date)> {
        let (first, days) = (self.began.filter(|_| self.carried_over == 0)?, calendar.length.days() as i64);
        let last = match self.fixed_outside() {
            Some((_, last)) => last * days,
            None => calendar.offset(first)? + self.duration as i64 * days,
        };
        Some((first, calendar.day(last - 1)?))
    }

    /// The periods between its end and the horizon, where it is known to be over.
    pub(super) fn over_since(&self, calendar: Calendar) -> Option<f64> {
        match self.fixed_outside() {
            Some((_, last)) => (last < 1).then_some(0.0 - last as f64),
            None => Some((-1 - calendar.offset(self.history(calendar)?.1)?) as f64 / calendar.length.days() as f64),
        }
    }
}

impl System {
    /// The outages that ended before the horizon by the standing plan, each with its first and last day.
    pub(crate) fn history(&self) -> impl Iterator<Item = (&Outage, (Date, Date))> {
        self.remarks.aside.outages.iter().filter_map(|(outage, _)| Some((outage, outage.history(self.calendar)?)))
    }

    /// The position of a unit's outage by its number, which may have gaps.
    pub(crate) fn numbered(&self, unit: usize, number: usize) -> Option<usize> {
        self.outages.binary_search_by_key(&(unit, number), |outage| (outage.unit, outage.number)).ok()
    }

    /// This system with the outages that were set aside among the others. It can be neither solved nor checked.
    pub(crate) fn whole(&self) -> Cow<'_, System> {
        if self.remarks.aside.outages.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut whole = self.clone();
        let remarks = Arc::make_mut(&mut whole.remarks);
        let Aside { outages: mut all, precedences, together } = std::mem::take(&mut remarks.aside);
        let cells = |o: usize| self.remarks.own_cells.get(o).cloned().unwrap_or_default();
        all.extend(self.outages.iter().enumerate().map(|(o, outage)| (outage.clone(), cells(o))));
        all.sort_by_key(|(outage, _)| (outage.unit, outage.number));
        (whole.outages, remarks.own_cells) = all.into_iter().unzip();
        let positions = Vec::from_iter(self.outages.iter().map(|outage| whole.numbered(outage.unit, outage.number)));
        whole.follow(&positions);
        whole.together.retain(|group| together.iter().all(|full| full.name != group.name));
        whole.together.extend(together);
        whole.precedences.extend(precedences);
        Cow::Owned(whole)
    }

    /// A [whole](Self::whole) system without the outages that lie beyond its edges.
    pub(crate) fn trimmed(mut self) -> Result<System> {
        if !self.outages.iter().any(Outage::is_aside) {
            return Ok(self);
        }
        self.precedences.clone().iter().try_for_each(|rule| self.limit_start(rule))?;
        let is_aside = |&o: &usize| self.outages[o].is_aside();
        let (out, kept): (Vec<_>, Vec<_>) = (0..self.outages.len()).partition(is_aside);
        let cells = |&o: &usize| self.remarks.own_cells.get(o).cloned().unwrap_or_default();
        let precedences = self.precedences.iter().filter(|rule| is_aside(&rule.before) || is_aside(&rule.after));
        let aside = Aside {
            outages: out.iter().map(|o| (self.outages[*o].clone(), cells(o))).collect(),
            precedences: precedences.cloned().collect(),
            together: self.together.iter().filter(|group| group.outages.iter().any(is_aside)).cloned().collect(),
        };
        let own_cells = kept.iter().map(cells).filter(|_| !self.remarks.own_columns.is_empty()).collect();
        let positions = Vec::from_iter((0..self.outages.len()).map(|o| kept.binary_search(&o).ok()));
        self.outages.retain(|outage| !outage.is_aside());
        self.follow(&positions);
        let remarks = Arc::make_mut(&mut self.remarks);
        (remarks.aside, remarks.own_cells) = (aside, own_cells);
        Ok(self)
    }

    /// Lets the rules and the plan follow each outage to its new position, or go with it where it has none.
    pub(super) fn follow(&mut self, positions: &[Option<usize>]) {
        self.precedences.retain_mut(|rule| {
            let both = positions[rule.before].zip(positions[rule.after]);
            both.map(|both| (rule.before, rule.after) = both).is_some()
        });
        for group in &mut self.together {
            group.outages = group.outages.iter().filter_map(|&old| positions[old]).collect();
        }
        self.together.retain(|group| !group.outages.is_empty());
        if !self.remarks.latest_ends.is_empty() {
            let ends = &mut Arc::make_mut(&mut self.remarks).latest_ends;
            *ends = moved(ends, positions, self.outages.len());
        }
        if let Some(replan) = &mut self.replan {
            replan.plan.starts = moved(&replan.plan.starts, positions, self.outages.len());
        }
    }

    /// A precedence on an outage that is over limits the start of the one that follows.
    fn limit_start(&mut self, rule: &Precedence) -> Result<()> {
        let Some(since) = self.outages[rule.before].over_since(self.calendar) else { return Ok(()) };
        if self.outages[rule.after].is_aside() || self.begun(rule.after).is_some() {
            return Ok(());
        }
        let after = |gap: usize| 1 + gap as i64 - since.floor() as i64;
        let (first, last) = (after(rule.min_gap), rule.max_gap.map_or(i64::MAX, after));
        let (horizon, outage) = (self.horizon() as i64, &mut self.outages[rule.after]);
        let within = |from: Period, to: Period| {
            let (from, to) = (first.max(from.number() as i64), last.min(to.number() as i64));
            (from <= to).then(|| Period::at(from as usize - 1)..=Period::at(to as usize - 1))
        };
        match within(outage.earliest, outage.latest).zip(within(*outage.widest.start(), *outage.widest.end())) {
            Some((window, widest)) => ((outage.earliest, outage.latest), outage.widest) = (window.into_inner(), widest),
            None if !outage.fixed && (last < 1 || first > horizon) => {
                outage.outside = Some((first, last.min(first.max(0))))
            }
            None => {
                return Err(Error::Request(format!(
                    "{} ended before the horizon, and no start in the window of {} keeps the gap that their precedence asks for; change the window or the gap",
                    self.title(rule.before),
                    self.title(rule.after)
                )));
            }
        }
        Ok(())
    }

    /// The warning of the requests that are set aside and not known to be history.
    pub(crate) fn left_out(&self) -> Option<String> {
        let outages = self.remarks.aside.outages.iter().map(|(outage, _)| outage);
        let left = Vec::from_iter(outages.filter(|outage| outage.began.is_none() && outage.fixed_outside().is_none()));
        let names = left.iter().take(MOST_NAMED).map(|outage| match (&outage.name, &self.units[outage.unit].name) {
            (Some(name), unit) => format!("{name} ({unit})"),
            (None, unit) => format!("{unit}#{}", outage.number),
        });
        let names = Vec::from_iter(names.chain((left.len() > MOST_NAMED).then(|| "and more".into()))).join(", ");
        match left.len() {
            0 => None,
            1 => Some(format!("1 request {LEFT_OUT}, and is left out with any rule that names it: {names}")),
            count => {
                Some(format!("{count} requests {LEFT_OUT}, and are left out with any rule that names them: {names}"))
            }
        }
    }
}

/// A list by outage, once each has gone to its new position among so many.
fn moved(periods: &[Option<Period>], positions: &[Option<usize>], count: usize) -> Vec<Option<Period>> {
    let mut moved = vec![None; count];
    positions.iter().zip(periods).for_each(|(new, &period)| new.iter().for_each(|&o| moved[o] = period));
    moved
}
