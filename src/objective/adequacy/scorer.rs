//! The loss of load in one period while given outages run.

use rustc_hash::FxHashMap;

use crate::objective::period::Accuracy;

use super::Measure;
use super::model::LossModel;
use super::table::{Table, Tail};

/// The most cells that are kept in tables of the whole fleet.
const KEPT_CELLS: usize = 1 << 23;

pub(super) struct LossScorer<'a> {
    model: &'a LossModel,
    /// For each unit, the units that have its ratings and forced outage rate.
    twins: &'a Twins,
    accuracy: Accuracy,
    /// By season.
    fleets: FxHashMap<usize, Table>,
    /// The season and the outages that `table` is of.
    held: Option<(usize, Vec<usize>)>,
    table: Table,
    cells: usize,
    tail: Tail,
    /// The least spare capacity that `tail` is good for.
    tail_from: f64,
    /// The MW that each unit has lost.
    lost: Vec<f64>,
}

/// The units in groups that loss of load cannot tell apart.
#[derive(Debug)]
pub(super) struct Twins {
    pub group_of: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Twins {
    pub fn new(model: &LossModel) -> Self {
        let (mut twins, mut numbers) = (Self { group_of: Vec::new(), groups: Vec::new() }, FxHashMap::default());
        for (u, unit) in model.units.iter().enumerate() {
            let key: Vec<_> = unit.rating.key().chain([unit.forced_outage_rate.to_bits()]).collect();
            let group = *numbers.entry(key).or_insert(twins.groups.len());
            twins.groups.resize(twins.groups.len().max(group + 1), Vec::new());
            twins.groups[group].push(u);
            twins.group_of.push(group);
        }
        twins
    }
}

impl<'a> LossScorer<'a> {
    pub fn new(model: &'a LossModel, twins: &'a Twins, accuracy: Accuracy) -> Self {
        Self {
            model,
            twins,
            accuracy,
            fleets: FxHashMap::default(),
            held: None,
            table: Table::default(),
            cells: 0,
            tail: Tail::default(),
            tail_from: f64::INFINITY,
            lost: vec![0.0; model.units.len()],
        }
    }

    pub fn figure(&mut self, measure: Measure, period: usize, running: &[usize]) -> f64 {
        let season = self.model.season_of[period];
        let is_new = self.held.as_ref().is_none_or(|(known, outages)| *known != season || outages != running);
        if is_new {
            self.take_out(period, running);
            (self.held, self.tail_from) = (Some((season, running.to_vec())), f64::INFINITY);
        }
        let spare = self.model.least_spare(period, self.cells as f64).max(0.0);
        if spare < self.tail_from {
            // A table that serves a second period is likely to serve many.
            self.tail_from = if is_new { spare } else { 0.0 };
            self.tail.fill(&self.table, self.tail_from);
        }
        self.model.figure(measure, period, self.cells as f64, &self.tail)
    }

    /// Puts each outage on the first twin of its unit that is free. More outages than twins are in no schedule.
    fn take_out(&mut self, period: usize, running: &[usize]) {
        let (model, mut out) = (self.model, Vec::with_capacity(running.len()));
        self.cells = model.season(period).cells;
        for outage in running.iter().map(|&outage| &model.outages[outage]) {
            let twins = &self.twins.groups[self.twins.group_of[outage.unit]];
            if let Some(&unit) = twins.iter().find(|&&unit| self.lost[unit] == 0.0) {
                let rating = model.units[unit].rating.at(period);
                self.lost[unit] = outage.depth.of(rating);
                let (before, after) = (model.grid.cells(rating), model.grid.cells(rating - self.lost[unit]));
                self.cells -= before - after;
                out.push((unit, before, after));
            }
        }
        let is_done = self.accuracy == Accuracy::Search && {
            // It starts from the fleet's table every time, so that the errors of taking units out do not pile up.
            self.copy_fleet(period);
            out.iter().all(|&(unit, before, after)| {
                self.table.add(after, model.units[unit].forced_outage_rate);
                self.table.remove(before, model.units[unit].forced_outage_rate)
            })
        };
        if !is_done {
            model.convolve(&mut self.table, period, |unit| self.lost[unit]);
        }
        out.iter().for_each(|&(unit, ..)| self.lost[unit] = 0.0);
    }

    fn copy_fleet(&mut self, period: usize) {
        if self.fleets.len() * self.table.len() > KEPT_CELLS {
            self.fleets.clear();
        }
        let fleet = self.fleets.entry(self.model.season_of[period]).or_insert_with(|| {
            let mut fleet = Table::default();
            self.model.convolve(&mut fleet, period, |_| 0.0);
            fleet
        });
        self.table.clone_from(fleet);
    }
}
