//! The load that one year loses: in all, and by area, period and hour of the day.

use std::ops::Range;

use crate::schedule::Rule;

/// Hours, days, MWh and events.
pub(in crate::simulation) type Loss = [f64; 4];
pub(in crate::simulation) const LOLH: usize = 0;
pub(in crate::simulation) const LOLD: usize = 1;
pub(in crate::simulation) const EUE: usize = 2;
pub(in crate::simulation) const EVENTS: usize = 3;

pub(in crate::simulation) const DAY: usize = 24;

/// The order of a ledger's accounts.
#[derive(Debug, Clone, Copy)]
pub(in crate::simulation) struct Accounts {
    pub areas: usize,
    pub periods: usize,
}

impl Accounts {
    pub const TOTAL: usize = 0;

    pub fn area(self, area: usize) -> usize {
        1 + area
    }

    pub fn period(self, period: usize) -> usize {
        self.area(self.areas) + period
    }

    pub fn hour(self, hour: usize) -> usize {
        self.period(self.periods) + hour
    }

    /// Its first figure is 1 in a year in which the rule is broken.
    pub fn rule(self, rule: Rule) -> usize {
        self.hour(DAY) + rule as usize
    }

    pub fn count(self) -> usize {
        self.hour(DAY) + Rule::ALL.len()
    }
}

/// A slice in which load is lost.
pub(super) struct Shortfall {
    pub period: usize,
    pub slice: usize,
    /// From the horizon's start.
    pub hours: Range<f64>,
}

#[derive(Debug, Clone)]
pub(in crate::simulation) struct Ledger {
    accounts: Accounts,
    losses: Vec<Option<Loss>>,
    /// The accounts that have a loss.
    open: Vec<usize>,
    /// For the total and each area: the slice after its last loss, and the first day that it has not counted.
    seen: Vec<(Option<usize>, usize)>,
}

impl Ledger {
    pub fn new(accounts: Accounts) -> Self {
        let seen = vec![(None, 0); 1 + accounts.areas];
        Self { accounts, losses: vec![None; accounts.count()], open: Vec::new(), seen }
    }

    pub fn add(&mut self, account: usize, loss: Loss) {
        let sum = self.losses[account].get_or_insert_with(|| {
            self.open.push(account);
            Loss::default()
        });
        sum.iter_mut().zip(loss).for_each(|(sum, more)| *sum += more);
    }

    pub fn breach(&mut self, rule: Rule) {
        self.add(self.accounts.rule(rule), [1.0, 0.0, 0.0, 0.0]);
    }

    /// Notes the MW that the whole system does not serve. An event belongs to the period in which it begins.
    pub(super) fn lose(&mut self, when: &Shortfall, mw: f64) {
        let loss = self.count(Accounts::TOTAL, when, mw);
        self.add(self.accounts.period(when.period), loss);
        let mut hour = when.hours.start as usize;
        while (hour as f64) < when.hours.end {
            let hours = when.hours.end.min(hour as f64 + 1.0) - when.hours.start.max(hour as f64);
            self.add(self.accounts.hour(hour % DAY), [hours, 0.0, hours * mw, 0.0]);
            hour += 1;
        }
    }

    /// Notes that an area is short, and the MW that it does not serve.
    pub(super) fn lose_in(&mut self, area: usize, when: &Shortfall, mw: f64) {
        self.count(self.accounts.area(area), when, mw);
    }

    /// A slice that straddles midnight counts in both days.
    fn count(&mut self, account: usize, when: &Shortfall, mw: f64) -> Loss {
        let (first_day, end_day) = (when.hours.start as usize / DAY, (when.hours.end.ceil() as usize).div_ceil(DAY));
        let (next, uncounted) = std::mem::replace(&mut self.seen[account], (Some(when.slice + 1), end_day));
        let (hours, days) = (when.hours.end - when.hours.start, end_day - first_day.max(uncounted));
        let loss = [hours, days as f64, hours * mw, f64::from(next != Some(when.slice))];
        self.add(account, loss);
        loss
    }

    /// Hands over each account that has a loss, and begins a new year.
    pub fn close(&mut self) -> impl Iterator<Item = (usize, Loss)> {
        self.seen.fill((None, 0));
        self.open.drain(..).filter_map(|account| Some((account, self.losses[account].take()?)))
    }
}
