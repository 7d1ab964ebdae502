//! Chooses the weights: each objective alone, then the ends' ties, then the widest hole in the front again and again.

use std::time::Instant;

use crate::error::Result;
use crate::objective::{Objective, Scores, Terms};
use crate::problem::Goal;
use crate::schedule::Schedule;
use crate::study::{Outcome, Settings, Status, Stop, pursue};
use crate::system::System;

use super::Tradeoff;
use super::front::{Front, Pair, Point, Support, level_weights, weighted};

/// To break an end's ties, the other objective gets this share of the weight that would level the end with its
/// neighbour. A vanishing share would do in exact arithmetic, but would be lost in a solver's tolerances.
const TILT: f64 = 0.02;
/// How often an end's ties are tried again after the tilt has found another point instead.
const TILTS: usize = 4;
/// Weights are scaled so that the weighted terms add up to about this, which suits the solvers' tolerances.
const SCALE: f64 = 1e5;

pub(super) struct Search<'a> {
    system: &'a System,
    objectives: [Objective; 2],
    terms: [Terms<'a>; 2],
    settings: &'a Settings,
    on_points: &'a dyn Fn(usize),
    front: Front,
    warnings: Vec<String>,
}

impl<'a> Search<'a> {
    pub fn new(
        system: &'a System,
        objectives: [Objective; 2],
        settings: &'a Settings,
        on_points: &'a dyn Fn(usize),
    ) -> Result<Self> {
        let terms = [objectives[0].terms(system)?, objectives[1].terms(system)?];
        Ok(Self { system, objectives, terms, settings, on_points, front: Front::default(), warnings: Vec::new() })
    }

    /// `first` is the outcome by the first objective alone.
    pub fn run(mut self, first: Outcome, points: usize) -> Result<Tradeoff> {
        let Outcome { schedule: Some(schedule), method, stop, seconds, status, bound, .. } = first.clone() else {
            let complete = first.status == Status::Infeasible;
            return Ok(Tradeoff { objectives: self.objectives, points: vec![first], complete });
        };
        self.warnings = first.warnings;
        let point = Point { costs: self.costs(&schedule), schedule, method, stop, seconds };
        self.learn([1.0, 0.0], point, bound.map(|bound| self.objectives[0].sense().sign() * bound), status);
        self.minimise([0.0, 1.0])?;
        self.break_ties(0)?;
        self.break_ties(1)?;
        self.fill(points)?;

        let complete = self.front.points.len() <= points && self.is_complete();
        self.front.thin(points);
        let mut points: Vec<_> = self.front.points.iter().map(|point| self.outcome(point)).collect();
        points[0].warnings = self.warnings;
        Ok(Tradeoff { objectives: self.objectives, points, complete })
    }

    /// Among the best schedules by one objective, finds the best by the other.
    fn break_ties(&mut self, objective: usize) -> Result<()> {
        for _ in 0..TILTS {
            let Some((end, neighbour)) = self.front.end(objective).filter(|(end, _)| !self.front.is_proven(*end))
            else {
                break;
            };
            let mut weights = level_weights(end, neighbour).map(f64::abs);
            weights[1 - objective] *= TILT;
            if self.minimise(weights)? != Status::Optimal {
                break;
            }
        }
        Ok(())
    }

    /// Looks between the neighbours that are furthest apart, until there are enough points or no hole is left.
    fn fill(&mut self, points: usize) -> Result<()> {
        let mut tried = Vec::new();
        // An exact method needs fewer than two searches a point. One that is not may keep replacing its points.
        while self.front.points.len() < points && tried.len() < 2 * points {
            let open = self.holes().filter(|hole| !tried.contains(hole));
            let width = |&(left, right): &(Pair, Pair)| self.front.distance(left, right);
            let Some((left, right)) = open.max_by(|a, b| width(a).total_cmp(&width(b))) else { break };
            tried.push((left, right));
            self.minimise(level_weights(left, right))?;
        }
        Ok(())
    }

    /// The neighbours between which a weighted sum may still find a schedule.
    fn holes(&self) -> impl Iterator<Item = (Pair, Pair)> {
        let neighbours = self.front.points.windows(2).map(|pair| (pair[0].costs, pair[1].costs));
        neighbours.filter(|&(left, right)| !self.front.is_closed(left, right))
    }

    fn is_complete(&self) -> bool {
        let points = &self.front.points;
        self.front.is_best_by(0, points[0].costs)
            && self.front.is_best_by(1, points[points.len() - 1].costs)
            && self.holes().next().is_none()
    }

    /// Searches by these weights, from the best point known for them.
    fn minimise(&mut self, weights: Pair) -> Result<Status> {
        let by_weights = |a: &&Point, b: &&Point| weighted(weights, a.costs).total_cmp(&weighted(weights, b.costs));
        let Some(start) = self.front.points.iter().min_by(by_weights).filter(|_| !self.settings.control.is_stopped())
        else {
            return Ok(Status::Unknown);
        };
        let size = weighted(weights, [0, 1].map(|i| start.costs[i].abs() + self.front.range()[i]));
        let weights = if weights.contains(&0.0) { weights } else { weights.map(|weight| weight * SCALE / size) };
        let goal = self.objectives.into_iter().zip(weights).filter(|&(_, weight)| weight > 0.0).collect();
        let (start, control) = (Some(start.schedule.clone()), self.settings.control.child());
        let began = Instant::now();
        let found = pursue(self.system, &Goal::Weighted(goal), &Settings { start, control, ..self.settings.clone() })?;
        self.warnings.extend(found.warnings.into_iter().filter(|new| !self.warnings.contains(new)).collect::<Vec<_>>());
        if let Some((schedule, _)) = found.best {
            let (costs, seconds) = (self.costs(&schedule), began.elapsed().as_secs_f64());
            let point = Point { schedule, costs, method: found.method, stop: found.stop, seconds };
            self.learn(weights, point, found.bound, found.status);
        }
        Ok(found.status)
    }

    fn learn(&mut self, weights: Pair, point: Point, bound: Option<f64>, status: Status) {
        let optimum = (status == Status::Optimal).then(|| weighted(weights, point.costs));
        self.front.supports.extend(bound.or(optimum).map(|bound| Support { weights, bound, optimum }));
        self.front.offer(point);
        (self.on_points)(self.front.points.len());
    }

    fn costs(&self, schedule: &Schedule) -> Pair {
        [0, 1].map(|i| self.objectives[i].sense().sign() * self.terms[i].score(self.system, schedule))
    }

    fn outcome(&self, point: &Point) -> Outcome {
        let (objective, proven) = (self.objectives[0], self.front.is_proven(point.costs));
        let scores = Scores::new(self.system, &point.schedule);
        let value = scores.get(objective);
        let cost_bound = self.front.first_cost_bound(point.costs);
        let bound = if proven { value } else { cost_bound.map(|bound| objective.sense().sign() * bound) };
        let gap = value.zip(bound).map(|(value, bound)| if value == bound { 0.0 } else { (1.0 - bound / value).abs() });
        Outcome {
            objective,
            status: if proven { Status::Optimal } else { Status::Feasible },
            stop: match point.stop {
                _ if proven => Stop::Proven,
                Stop::Proven if self.settings.control.is_stopped() => Stop::Interrupted,
                Stop::Proven => Stop::Converged,
                stop => stop,
            },
            schedule: Some(point.schedule.clone()),
            value,
            approximate_value: None,
            bound,
            gap: gap.filter(|gap| gap.is_finite()),
            then: None,
            method: point.method,
            search: crate::study::SearchRecord::of(self.settings, point.method),
            seconds: point.seconds,
            scores,
            explanation: None,
            warnings: Vec::new(),
        }
    }
}
