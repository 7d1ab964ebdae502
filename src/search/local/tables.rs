//! The exact loss of load while given outages run.

use crate::objective::adequacy::{Table, Tail};
use crate::problem::{Job, Loss};

/// Outages of one kind have the same effect on the loss of load: the unit's MW and outage rate, and the MW lost.
pub(in crate::search) type Kind = [u64; 3];

pub(in crate::search) struct Tables<'a> {
    loss: &'a Loss,
    /// The whole fleet's.
    fleet: Table,
    table: Table,
    tail: Tail,
    /// By unit.
    lost: Vec<f64>,
    in_service: f64,
}

impl<'a> Tables<'a> {
    pub fn new(loss: &'a Loss) -> Self {
        let mut fleet = Table::default();
        loss.model.convolve(&mut fleet, |_| 0.0);
        let lost = vec![0.0; loss.model.units.len()];
        Self { loss, table: fleet.clone(), fleet, tail: Tail::default(), lost, in_service: 0.0 }
    }

    pub fn kind(&self, job: &Job) -> Kind {
        let (mw, rate) = self.loss.model.units[self.loss.model.unit_of(job.outage)];
        [mw, rate, job.lost].map(f64::to_bits)
    }

    /// Prepares to score one period, or any, with these jobs running.
    /// It starts from the fleet's table every time, so that the errors of taking units out do not pile up.
    pub fn take_out<'j>(&mut self, jobs: impl IntoIterator<Item = &'j Job>, period: Option<usize>) {
        let model = &self.loss.model;
        self.lost.fill(0.0);
        for job in jobs {
            let unit = model.unit_of(job.outage);
            self.lost[unit] = (self.lost[unit] + job.lost).min(model.units[unit].0);
        }
        self.table.clone_from(&self.fleet);
        let stable = model.units.iter().zip(&self.lost).filter(|(_, lost)| **lost > 0.0).all(|(&(mw, rate), lost)| {
            self.table.add(model.grid.cells(mw - lost), rate);
            self.table.remove(model.grid.cells(mw), rate)
        });
        if !stable {
            model.convolve(&mut self.table, |unit| self.lost[unit]);
        }
        self.in_service = model.capacity() - self.lost.iter().sum::<f64>();
        self.tail.fill(&self.table, period.map_or(0.0, |period| model.least_spare(period, self.in_service)));
    }

    pub fn cost(&self, period: usize) -> f64 {
        self.loss.cost(period, self.in_service, &self.tail)
    }
}
