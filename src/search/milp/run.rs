//! Solves a problem's MILP, sharing schedules and bounds with the race.

use std::sync::Arc;

use crate::error::Result;
use crate::milp::{Encoding, Model};
use crate::problem::Problem;
use crate::solver::{Choice, End, Event, Options, Solver, Watcher};

use crate::search::{Method, Race};

use super::tuning::TUNING;

/// The model must hold the optimum: it may lack only schedules that are no better than the race's best.
pub(crate) struct MilpRun<'a> {
    pub problem: &'a Problem,
    pub model: Model,
    pub encoding: Encoding,
    pub solver: Choice,
    /// Whether the solver should look for schedules as well as for the bound.
    pub heuristics: bool,
}

impl MilpRun<'_> {
    /// Solves, and solves again as long as the model turns out to lack a row.
    pub(in crate::search) fn run(self, race: &Race<'_>) -> Result<()> {
        self.run_until(race, &|| false)
    }

    pub(super) fn run_until(mut self, race: &Race<'_>, should_stop: &dyn Fn() -> bool) -> Result<()> {
        self.cut_relaxation(race)?;
        let Self { problem, model, mut encoding, mut solver, heuristics } = self;
        let (mut model, mut presolve, mut may_restart) = (Arc::new(model), true, problem.periods.has_milp());
        let (mut lacks_checked, mut is_second_opinion) = (false, false);
        while !race.is_over() && !should_stop() {
            let best = race.best().filter(|_| !lacks_checked);
            if let Some((starts, _)) = &best {
                encoding.refine(Arc::make_mut(&mut model), problem, starts);
            }
            let options = Options {
                start: best.as_ref().and_then(|(starts, _)| encoding.point(&model, starts)),
                threads: race.budget.threads,
                verbose: race.budget.verbose,
                presolve,
                heuristics,
                ..race.solver_options()
            };
            let mut relay = Relay {
                race,
                should_stop,
                model: &model,
                encoding: &encoding,
                known: if lacks_checked { f64::NEG_INFINITY } else { race.cost() },
                lacks_checked,
                found: Vec::new(),
                bound: f64::NEG_INFINITY,
                may_restart,
                underrated: f64::INFINITY,
                refuted: false,
            };
            let end = solver.run(&model, options, &mut relay)?;
            // No schedule can check a claim that there is none. So the build's own solver must find the same without
            // its presolve, which is where most false claims arise.
            if end == End::Infeasible && (lacks_checked || race.best().is_none()) && !is_second_opinion {
                race.log(format_args!("{solver} finds no schedule; seeking a second opinion"));
                (solver, presolve, is_second_opinion) = (Solver::best().into(), false, true);
                continue;
            }
            if end == End::Infeasible {
                relay.event(Event::Bound(f64::INFINITY));
            }
            let (is_spent, Relay { found, refuted, .. }) = (relay.is_spent(), relay);
            if end == End::Failed || (end == End::Stopped && !is_spent) {
                return Ok(());
            }
            let mut again = refuted && std::mem::take(&mut presolve);
            for (starts, passed) in &found {
                if *passed {
                    again |= encoding.refine(Arc::make_mut(&mut model), problem, starts);
                } else {
                    again |= encoding.exclude(Arc::make_mut(&mut model), problem, starts);
                }
            }
            // Under a steep cut, a solver's tolerance can make a schedule seem cheaper than it is. The race has
            // checked that schedule, so the model can do without it.
            let is_open = race.cost().is_finite() && !race.standing().is_optimal();
            if let Some((starts, _)) = found.last().filter(|_| !again && !is_spent && !refuted && is_open)
                && problem.periods.has_milp()
                && !problem.periods.is_empty()
            {
                again = encoding.exclude(Arc::make_mut(&mut model), problem, starts);
                lacks_checked |= again;
            }
            // HiGHS's presolve can give a start a cost that it does not have, and then stops at that.
            let ends_short = !again && end == End::Finished && !race.is_settled() && problem.periods.has_milp();
            again |= ends_short && std::mem::take(&mut presolve);
            if !again && !is_spent {
                return Ok(());
            }
            may_restart &= again;
        }
        Ok(())
    }

    /// Kelley's cutting-plane method: solves the relaxation, adds the cuts that its point breaks, and does so again.
    pub(super) fn cut_relaxation(&mut self, race: &Race<'_>) -> Result<()> {
        if !self.encoding.lacks_cuts() {
            return Ok(());
        }
        if let Some((starts, _)) = race.best() {
            self.encoding.refine(&mut self.model, self.problem, &starts);
        }
        let mut bound = f64::NEG_INFINITY;
        for _ in 0..TUNING.cut_rounds {
            let Some(point) = solve_relaxation(&self.model, &self.solver, race)? else { break };
            let last = std::mem::replace(&mut bound, self.model.cost(&point));
            race.raise(bound, Method::Milp);
            let is_cut = self.encoding.separate(&mut self.model, self.problem, &point);
            if !is_cut || bound - last < TUNING.cut_gain * (race.cost() - bound) {
                break;
            }
        }
        Ok(())
    }
}

/// The optimum of a model's relaxation, unless it has none or the solver was stopped.
fn solve_relaxation(model: &Model, solver: &Choice, race: &Race<'_>) -> Result<Option<Vec<f64>>> {
    struct LastPoint<'a>(Option<Vec<f64>>, &'a Race<'a>);

    impl Watcher for LastPoint<'_> {
        fn event(&mut self, event: Event) {
            if let Event::Point(point) = event {
                self.0 = Some(point);
            }
        }

        fn should_stop(&self) -> bool {
            self.1.is_over()
        }
    }

    if race.is_over() {
        return Ok(None);
    }
    let mut last = LastPoint(None, race);
    let end = solver.run(&Arc::new(model.relaxed()), race.solver_options(), &mut last)?;
    Ok(last.0.filter(|_| end == End::Finished))
}

struct Relay<'a> {
    race: &'a Race<'a>,
    should_stop: &'a dyn Fn() -> bool,
    model: &'a Model,
    encoding: &'a Encoding,
    /// The cost of the best schedule that the solver knows.
    known: f64,
    /// Whether the model has lost schedules that passed the checker, so that its bound may pass their cost.
    lacks_checked: bool,
    /// The solver's schedules, and whether each passed the checker.
    found: Vec<(Vec<usize>, bool)>,
    bound: f64,
    /// Whether the solver may be stopped so that the model can be refined.
    may_restart: bool,
    /// The least cost that the model gave a checked schedule. Its bound cannot pass that.
    underrated: f64,
    /// Whether a checked schedule beats one of the solver's claims.
    refuted: bool,
}

impl Relay<'_> {
    /// Whether the bound has little more to gain until the model has more cuts.
    fn is_spent(&self) -> bool {
        let error = self.race.target() - self.underrated;
        self.may_restart
            && self.encoding.lacks_cuts()
            && error > 0.0
            && self.underrated - self.bound < TUNING.cuts_spent * error
    }
}

impl Watcher for Relay<'_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Point(point) => {
                if let Some(starts) = self.encoding.schedule(&point) {
                    let cost = self.race.offer(&starts);
                    self.known = self.known.min(cost.unwrap_or(f64::INFINITY));
                    if cost.is_some() {
                        self.underrated = self.underrated.min(self.model.cost(&point));
                    }
                    self.found.push((starts, cost.is_some()));
                }
            }
            Event::Bound(bound) if bound > self.bound && !self.refuted => {
                self.bound = bound;
                let bound = if self.lacks_checked { bound.min(self.race.cost()) } else { bound };
                self.refuted = !self.race.raise(bound, Method::Milp);
            }
            Event::Bound(_) => {}
        }
    }

    fn should_stop(&self) -> bool {
        self.race.is_over() || (self.should_stop)() || self.is_spent()
    }

    fn remark(&mut self, remark: String) {
        self.race.warn(remark);
    }

    fn hint(&mut self) -> Option<Vec<f64>> {
        let (starts, cost) = (self.race.cost() < self.known).then(|| self.race.best())??;
        self.known = cost;
        self.encoding.point(self.model, &starts)
    }
}
