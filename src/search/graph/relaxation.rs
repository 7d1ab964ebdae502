//! A graph with its multipliers, and the steps that close its gap: search, prune, refine and climb again.

use super::context::Context;
use super::dag::{Dag, Distances};
use super::labels::LabelSearch;
use super::multipliers::{Aim, Multipliers};
use super::refine::Automaton;
use super::rules::OpenRules;
use super::select::{Marks, PathCosts};
use super::tuning::TUNING;

#[derive(Clone)]
pub(super) struct Relaxation {
    /// Holds every schedule of interest that costs less than `cutoff`.
    dag: Dag,
    cutoff: f64,
    /// At the present multipliers.
    to_go: Distances,
    multipliers: Multipliers,
    rules: OpenRules,
    /// No schedule in the graph costs less.
    bound: f64,
    effort: Effort,
}

/// Keeps the work on labels in step with that on the graph.
#[derive(Clone, Copy)]
struct Effort {
    /// The labels that the last search kept in each period.
    width: usize,
    /// The arcs that it followed for each of those.
    work_by_width: f64,
    /// The arcs that the next may follow.
    credit: f64,
    /// Whether counting another class can still help. After that, only a wider search can.
    counting: bool,
}

impl Effort {
    fn new(arcs: usize) -> Self {
        Self {
            width: 1,
            work_by_width: 1.0,
            credit: TUNING.least_width.max(arcs as f64 / TUNING.arcs_a_label),
            counting: true,
        }
    }
}

impl Relaxation {
    pub fn new(context: &Context<'_>, dag: Dag, alone: &[Vec<f64>]) -> Self {
        let mut new = Self {
            effort: Effort::new(dag.arcs()),
            dag,
            cutoff: f64::INFINITY,
            to_go: Distances::new(),
            multipliers: Multipliers::new(context.problem, context.classes, alone),
            rules: OpenRules::new(context.problem, context.classes),
            bound: f64::NEG_INFINITY,
        };
        let aim = Aim { goal: context.goal(), precision: TUNING.precision, go_on: &|| context.go_on() };
        new.multipliers.climb_from_afar(&mut new.dag, TUNING.first_paths + context.problem.jobs.len(), aim);
        new.multipliers.apply(&mut new.dag, &mut new.to_go);
        new.raise_bound(context);
        new
    }

    /// The relaxation of a part of this graph in which a job has one start, from these multipliers on.
    pub fn with_forced(&self, context: &Context<'_>, dag: Dag, job: usize) -> Self {
        let (multipliers, rules, effort) = (self.multipliers.clone(), self.rules.clone(), Effort::new(dag.arcs()));
        let mut part =
            Self { dag, to_go: Distances::new(), multipliers, rules, effort, bound: f64::NEG_INFINITY, ..*self };
        part.multipliers.favour(job);
        part.multipliers.apply(&mut part.dag, &mut part.to_go);
        part.raise(context, part.shortest());
        part.search(context);
        part.prune(context, usize::MAX);
        part.raise_bound(context);
        part
    }

    pub fn dag(&self) -> &Dag {
        &self.dag
    }

    /// Climbs for so many shortest paths with long first steps, and does not stop where gains are slow.
    pub fn climb_again(&mut self, context: &Context<'_>, paths: usize) {
        let aim = Aim { goal: self.goal(context), precision: 0.0, go_on: &|| context.go_on() };
        self.multipliers.climb_from_afar(&mut self.dag, paths, aim);
        self.multipliers.apply(&mut self.dag, &mut self.to_go);
        self.raise_bound(context);
        context.race.log(format_args!("climbed again on {} arcs", self.arcs()));
    }

    pub fn arcs(&self) -> usize {
        self.dag.arcs()
    }

    pub fn may_start(&self, job: usize, period: usize) -> bool {
        self.dag.layers[period].sets.starts.iter().any(|start| usize::from(start.job) == job)
    }

    /// Whether the search goes on, and this graph may still hold a schedule of interest.
    pub fn is_open(&self, context: &Context<'_>) -> bool {
        self.bound < self.goal(context) && context.go_on()
    }

    fn goal(&self, context: &Context<'_>) -> f64 {
        context.goal().min(self.cutoff)
    }

    /// The cost of the shortest path.
    fn shortest(&self) -> f64 {
        self.to_go[0].first().map_or(f64::INFINITY, |reduced| reduced + self.multipliers.offset())
    }

    fn raise(&mut self, context: &Context<'_>, bound: f64) {
        self.bound = self.bound.max(bound);
        context.report(self.bound.min(self.cutoff));
    }

    /// Without the arcs and starts that are on no path of interest, and with a cutoff that leaves about `most` arcs at most.
    /// `None` where so few would go that copying the rest does not pay.
    pub fn cheapest_part(&self, context: &Context<'_>, most: usize) -> Option<Self> {
        if !self.is_open(context) {
            return None;
        }
        let (paths, offset) = (PathCosts::new(&self.dag, &self.to_go), self.multipliers.offset());
        let cutoff = if self.arcs() > most { self.cutoff.min(paths.quantile(most) + offset) } else { self.cutoff };
        let (limit, cores, mut marks) =
            (context.goal().min(cutoff) - offset, context.threads.for_work(self.arcs()), Marks::new());
        if paths.count_below(limit) as f64 > TUNING.worth_pruning * self.arcs() as f64 {
            return None;
        }
        paths.mark(limit, &mut marks, &cores);
        let (dag, mut to_go) = (paths.extract(&marks, limit, &cores), Distances::new());
        dag.backward(&mut to_go);
        let (effort, multipliers, rules) = (Effort::new(dag.arcs()), self.multipliers.clone(), self.rules.clone());
        let mut part = Self { dag, cutoff, to_go, multipliers, rules, effort, bound: self.bound };
        #[cfg(test)]
        super::tests::audit("pruning", context, &part.dag, cutoff);
        part.raise(context, part.shortest());
        Some(part)
    }

    pub fn prune(&mut self, context: &Context<'_>, most: usize) {
        if let Some(part) = self.cheapest_part(context, most) {
            *self = Self { effort: self.effort, ..part };
            context.race.log(format_args!("pruned to {} arcs", self.arcs()));
        }
    }

    pub fn gap(&self, context: &Context<'_>) -> f64 {
        self.goal(context) - self.shortest()
    }

    fn widest(context: &Context<'_>) -> usize {
        TUNING.label_bytes / LabelSearch::label_bytes(context.problem.jobs.len()) / (context.problem.horizon + 4)
    }

    /// Searches with labels, if it is their turn. Returns the cheapest path that starts each job once, which may break an open link.
    pub fn search(&mut self, context: &Context<'_>) -> Option<Vec<usize>> {
        let (effort, offset) = (self.effort, self.multipliers.offset());
        let width = if effort.counting { (effort.credit / effort.work_by_width) as usize } else { 4 * effort.width }
            .min(Self::widest(context));
        if !self.is_open(context) || width < effort.width {
            return None;
        }
        // A schedule above the cutoff proves nothing, but is worth having.
        let (limit, go_on) = (context.goal() - offset, &|| context.go_on());
        let searched = LabelSearch {
            dag: &self.dag,
            to_go: &self.to_go,
            classes: context.classes,
            blocks: context.blocks,
            limit,
            width,
            go_on,
        }
        .run()?;
        let (starts, cost) = searched.best.unzip();
        starts.iter().for_each(|starts| _ = context.race.offer(starts));
        self.raise(context, searched.cut_off.min(cost.unwrap_or(f64::INFINITY)) + offset);
        self.effort =
            Effort { width, work_by_width: (searched.work as f64 / width as f64).max(1.0), credit: 0.0, ..effort };
        context.race.log(format_args!("searched with {width} labels a period"));
        starts
    }

    /// Enforces a link that `found` breaks, or else one more count. Returns false where nothing more can be done.
    pub fn tighten(&mut self, context: &Context<'_>, found: Option<Vec<usize>>) -> bool {
        if !self.is_open(context) {
            return false;
        }
        self.effort.credit += self.arcs() as f64 * TUNING.credit_an_arc + TUNING.credit;
        let mut rules = self.rules.clone();
        if let Some(link) = found.and_then(|starts| rules.take_broken_link(context.problem, context.classes, &starts)) {
            return self.refine(context, &link, rules);
        }
        if self.effort.counting {
            match rules.take_count(context.classes, &self.multipliers.miscounts) {
                Some(count) => return self.refine(context, &count, rules),
                None => self.effort.counting = false,
            }
        }
        self.effort.width < Self::widest(context)
    }

    /// Returns false, with the graph as it was, where the refined one does not fit.
    fn refine(&mut self, context: &Context<'_>, automaton: &Automaton, rules: OpenRules) -> bool {
        let limit = self.goal(context) - self.multipliers.offset();
        let Some(refined) =
            self.dag.refine(automaton, &self.to_go, limit, &|arcs| arcs <= TUNING.max_refined_arcs && context.go_on())
        else {
            return false;
        };
        #[cfg(test)]
        super::tests::audit("refining", context, &refined, self.cutoff);
        (self.dag, self.rules) = (refined, rules);
        self.dag.backward(&mut self.to_go);
        self.raise_bound(context);
        true
    }

    fn raise_bound(&mut self, context: &Context<'_>) {
        self.raise(context, self.shortest());
        if self.is_open(context) {
            let aim = Aim { goal: self.goal(context), precision: TUNING.precision, go_on: &|| context.go_on() };
            let (bound, cores) = (self.shortest(), context.threads.for_work(self.arcs()));
            self.multipliers.improve(&mut self.dag, &mut self.to_go, bound, aim, &cores);
            self.raise(context, self.shortest());
            context.race.log(format_args!("raised the bound on {} arcs", self.arcs()));
        }
    }
}
