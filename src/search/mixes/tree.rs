//! Finds a period's mixes of least reduced cost, which is their cost less their multipliers, by branch and bound.
//!
//! A node is a mix of kinds, and its children add a kind that is no dearer than its last. The cost never falls on the way
//! down. So nothing below a node can beat its cost, less its own best multipliers and all those that could still join.
//! Only where a node itself may be among the best are its jobs and their phases chosen, within every limit.
//! The tree keeps its nodes' costs from one search to the next.

use super::costs::Costs;
use super::period::{Period, Stock};
use super::tuning::TUNING;

pub(super) struct Tree {
    /// By node; not a number until it is needed.
    costs: Vec<f64>,
    /// By node: its first child, or 0 while it has none. It has one for its last stock and for each after that.
    children: Vec<u32>,
}

pub(super) struct Request<'a> {
    pub multipliers: &'a [f64],
    /// The reduced cost of some mix.
    pub known: f64,
    /// Mixes that miss the best by no more than this are wanted too.
    pub within: f64,
    pub should_stop: &'a dyn Fn() -> bool,
}

pub(super) struct Mix {
    pub cells: Vec<u32>,
    pub cost: f64,
    pub reduced_cost: f64,
}

/// A stock at the present multipliers. A job with no positive multiplier would gain nothing, and is left out.
struct Offer {
    /// Each job's highest multiplier and its position, the highest first.
    jobs: Vec<(f64, usize)>,
    /// By how many of it are taken: the most that the others, and all later stocks, can bring.
    rest: Vec<f64>,
    /// By shared limit: the most that any of it, or of a later stock, brings for each unit of the room.
    rates: Vec<f64>,
}

struct Search<'a, 'c> {
    tree: &'a mut Tree,
    period: &'a Period,
    costs: &'a mut Costs<'c>,
    nodes: &'a mut usize,
    request: &'a Request<'a>,
    offers: &'a [Offer],
    /// The stocks of the present node, and by depth what its least needs leave of each shared limit.
    path: Vec<usize>,
    left: Vec<f64>,
    /// The cells that are chosen for it so far, and what those leave of every room.
    cells: Vec<u32>,
    rooms: Vec<f64>,
    /// The best first. A mix is wanted if its reduced cost is below the cutoff.
    found: Vec<Mix>,
    cutoff: f64,
    steps: usize,
}

impl Tree {
    pub fn new(empty_cost: f64) -> Self {
        Self { costs: vec![empty_cost], children: vec![0] }
    }

    pub fn len(&self) -> usize {
        self.costs.len()
    }

    /// No mix is better than the first of these and the known one. `nodes` counts those of all trees.
    /// `None` if it was stopped, or ran out of room.
    pub fn search(
        &mut self,
        period: &Period,
        costs: &mut Costs<'_>,
        nodes: &mut usize,
        request: &Request<'_>,
    ) -> Option<Vec<Mix>> {
        let mut offers = Vec::<Offer>::new();
        for stock in period.stocks.iter().rev() {
            offers.push(Offer::new(period, stock, request.multipliers, offers.last()));
        }
        offers.reverse();
        let mut search = Search {
            tree: self,
            period,
            costs,
            nodes,
            request,
            offers: &offers,
            path: Vec::new(),
            left: period.shared.iter().map(|&room| period.rooms[room]).collect(),
            cells: Vec::new(),
            rooms: period.rooms.clone(),
            found: Vec::new(),
            cutoff: request.known + request.within,
            steps: TUNING.steps_a_reading,
        };
        search.visit(0, 0, 0.0)?;
        Some(search.found)
    }
}

impl Offer {
    fn new(period: &Period, stock: &Stock, multipliers: &[f64], next: Option<&Self>) -> Self {
        let highest = |job: usize| stock.jobs[job].iter().map(|c| multipliers[c.cell as usize]).fold(0.0, f64::max);
        let mut jobs: Vec<_> = (0..stock.jobs.len()).map(|job| (highest(job), job)).filter(|job| job.0 > 0.0).collect();
        jobs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut rest = vec![next.map_or(0.0, |next| next.rest[0]); jobs.len().min(stock.most) + 1];
        (1..rest.len()).rev().for_each(|taken| rest[taken - 1] = rest[taken] + jobs[taken - 1].0);
        let rate = |(at, &room): (usize, &usize)| {
            let own = stock.jobs.iter().flatten().map(|choice| multipliers[choice.cell as usize] / choice.need(room));
            own.fold(next.map_or(0.0, |next| next.rates[at]), f64::max)
        };
        Self { jobs, rest, rates: period.shared.iter().enumerate().map(rate).collect() }
    }
}

impl Search<'_, '_> {
    /// Searches a node that has `taken` of its last stock, and whose multipliers are at most `paid`, and all below it.
    fn visit(&mut self, node: usize, taken: usize, paid: f64) -> Option<()> {
        let (cost, last) = (self.tree.costs[node], self.path.last().copied().unwrap_or(0));
        self.step(1)?;
        if cost - paid < self.cutoff {
            // Afresh, so that rounding cannot pile up.
            self.rooms.copy_from_slice(&self.period.rooms);
            self.choose(cost, 0, 0, 0, cost - paid)?;
        }
        let (offers, limits) = (self.offers, self.period.shared.len());
        let left = self.path.len() * limits;
        for (at, offer) in offers.iter().enumerate().skip(last) {
            let (stock, taken) = (&self.period.stocks[at], if at == last { taken } else { 0 });
            let by_room = offer.rates.iter().zip(&self.left[left..]).map(|(rate, room)| rate * room);
            let most_paid = paid + by_room.fold(offer.rest[taken], f64::min);
            if cost - most_paid >= self.cutoff {
                break;
            }
            if taken + 1 == offer.rest.len()
                || stock.least.iter().zip(&self.left[left..]).any(|(need, room)| need > room)
            {
                continue;
            }
            self.path.push(at);
            let child = self.child(node, last, at)?;
            if self.tree.costs[child] - most_paid < self.cutoff {
                (0..limits).for_each(|limit| self.left.push(self.left[left + limit] - stock.least[limit]));
                self.visit(child, taken + 1, paid + offer.jobs[taken].0)?;
                self.left.truncate(left + limits);
            }
            self.path.pop();
        }
        Some(())
    }

    /// The node at the end of the path, with its cost.
    fn child(&mut self, parent: usize, last: usize, stock: usize) -> Option<usize> {
        if self.tree.children[parent] == 0 {
            let (first, count) = (self.tree.len(), self.offers.len() - last);
            *self.nodes += count;
            if *self.nodes > TUNING.most_nodes {
                return None;
            }
            self.tree.children[parent] = first as u32;
            self.tree.costs.resize(first + count, f64::NAN);
            self.tree.children.resize(first + count, 0);
        }
        let child = self.tree.children[parent] as usize + stock - last;
        if self.tree.costs[child].is_nan() {
            self.step(TUNING.steps_a_score)?;
            let kinds: Vec<_> = self.path.iter().map(|&stock| self.period.stocks[stock].kind).collect();
            self.tree.costs[child] = self.costs.of(self.period.index, &kinds);
        }
        Some(child)
    }

    /// Gives each stock of the path, from `depth` on, a job and a phase. This stock has `taken` jobs already, all before
    /// the one at `from` in its offer. `hope` is the reduced cost if all that are left get their best.
    fn choose(&mut self, cost: f64, depth: usize, taken: usize, from: usize, hope: f64) -> Option<()> {
        let Some(&at) = self.path.get(depth) else {
            self.keep(cost);
            return Some(());
        };
        self.step(1)?;
        let (offer, stock) = (&self.offers[at], &self.period.stocks[at]);
        for (position, &(_, job)) in offer.jobs.iter().enumerate().skip(from) {
            for choice in &stock.jobs[job] {
                let hope = hope + offer.jobs[taken].0 - self.request.multipliers[choice.cell as usize];
                if hope >= self.cutoff || choice.needs.iter().any(|&(room, need)| need > self.rooms[room]) {
                    continue;
                }
                let (taken, from) =
                    if self.path.get(depth + 1) == Some(&at) { (taken + 1, position + 1) } else { (0, 0) };
                choice.needs.iter().for_each(|&(room, need)| self.rooms[room] -= need);
                self.cells.push(choice.cell);
                self.choose(cost, depth + 1, taken, from, hope)?;
                self.cells.pop();
                choice.needs.iter().for_each(|&(room, need)| self.rooms[room] += need);
            }
        }
        Some(())
    }

    fn keep(&mut self, cost: f64) {
        let reduced_cost = cost - self.cells.iter().map(|&cell| self.request.multipliers[cell as usize]).sum::<f64>();
        let place = self.found.partition_point(|mix| mix.reduced_cost <= reduced_cost);
        self.found.insert(place, Mix { cells: self.cells.clone(), cost, reduced_cost });
        self.found.truncate(TUNING.most_found);
        let worst = self.found.get(TUNING.most_found - 1).map_or(f64::INFINITY, |mix| mix.reduced_cost);
        self.cutoff = self.cutoff.min(reduced_cost + self.request.within).min(worst);
    }

    /// `None` if the search must stop.
    fn step(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        if self.steps >= TUNING.steps_a_reading {
            self.steps = 0;
            if (self.request.should_stop)() {
                return None;
            }
        }
        Some(())
    }
}
