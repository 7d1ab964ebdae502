//! What may run in one period, and within which limits.

use crate::problem::{Limit, Problem};
use crate::search::math::rounding;

use super::cells::{Cells, uses};
use super::costs::Costs;

pub(super) struct Period {
    pub index: usize,
    /// The dearest kind first.
    pub stocks: Vec<Stock>,
    /// The problem's limits, and then a room of 1 for each pair of jobs that a link keeps apart.
    pub rooms: Vec<f64>,
    /// The positions of the limits of which every job needs some.
    pub shared: Vec<usize>,
}

/// The jobs of one kind.
pub(super) struct Stock {
    pub kind: usize,
    /// The period's cost with one of them.
    pub alone: f64,
    /// By job, each phase in which it may be.
    pub jobs: Vec<Vec<Choice>>,
    /// The most that fit together.
    pub most: usize,
    /// By shared limit, the least that any needs.
    pub least: Vec<f64>,
}

pub(super) struct Choice {
    pub cell: u32,
    /// Each with the position of its room.
    pub needs: Vec<(usize, f64)>,
}

impl Choice {
    pub fn need(&self, room: usize) -> f64 {
        self.needs.iter().find(|need| need.0 == room).map_or(0.0, |need| need.1)
    }
}

impl Period {
    pub fn new(problem: &Problem, cells: &Cells, costs: &mut Costs<'_>, index: usize) -> Self {
        let jobs = &problem.jobs;
        let reaches = |j: usize| jobs[j].reach().contains(&index);
        let links = problem.links.iter().filter(|link| reaches(link.before) && reaches(link.after));
        let apart: Vec<_> = links.filter(|link| link.least >= jobs[link.before].duration as i64).collect();
        let room = |limit: &Limit| limit.row(index).map_or(f64::INFINITY, |row| limit.room[row]);
        let rooms = problem.limits.iter().map(room).chain(apart.iter().map(|_| 1.0));
        // Room is widened, so that no order of summing can turn away a mix that fits.
        let rooms: Vec<_> = rooms.map(|room| room + rounding::SUM * room.abs()).collect();

        let mut stocks = Vec::<Stock>::new();
        for (j, job) in jobs.iter().enumerate() {
            let mut choices = Vec::<Choice>::new();
            for start in job.starts_covering(index) {
                let is_new = |cell: &u32| choices.iter().all(|choice| choice.cell != *cell);
                let Some(cell) = cells.find(problem, j, start, index).filter(is_new) else { continue };
                let uses = uses(problem, job).map(|used| (used.limit, used.need.at(start, index)));
                let links =
                    (problem.limits.len()..).zip(&apart).filter(|(_, link)| link.before == j || link.after == j);
                let needs = uses.chain(links.map(|(room, _)| (room, 1.0)));
                choices.push(Choice { cell, needs: needs.filter(|&(room, _)| rooms[room].is_finite()).collect() });
            }
            match stocks.iter_mut().find(|stock| stock.kind == job.kind) {
                _ if choices.is_empty() => {}
                Some(stock) => stock.jobs.push(choices),
                None => {
                    let alone = costs.of(index, &[job.kind]);
                    stocks.push(Stock { kind: job.kind, alone, jobs: vec![choices], most: 0, least: Vec::new() });
                }
            }
        }
        stocks.sort_by(|a, b| b.alone.total_cmp(&a.alone));

        let is_shared = |&room: &usize| stocks.iter().all(|stock| stock.least_need(room) > 0.0);
        let shared: Vec<_> = (0..rooms.len()).filter(is_shared).collect();
        for stock in &mut stocks {
            stock.least = shared.iter().map(|&room| stock.least_need(room)).collect();
            let needs = stock.jobs[0][0].needs.iter().map(|&(room, _)| (rooms[room], stock.least_need(room)));
            let counts = needs.filter(|&(_, need)| need > 0.0).map(|(room, need)| (room / need) as usize);
            stock.most = counts.fold(stock.jobs.len(), usize::min);
        }
        Self { index, stocks, rooms, shared }
    }

    pub fn fits_alone(&self, choice: &Choice) -> bool {
        choice.needs.iter().all(|&(room, need)| need <= self.rooms[room])
    }
}

impl Stock {
    fn least_need(&self, room: usize) -> f64 {
        self.jobs.iter().flatten().map(|choice| choice.need(room)).fold(f64::INFINITY, f64::min)
    }
}
