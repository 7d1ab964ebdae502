//! A graph with its prices, and the steps that close its gap: search, prune, refine and price again.

use super::dag::{Dag, Distances};
use super::labels::LabelSearch;
use super::pricing::{Aim, Pricing};
use super::refine::Memory;
use super::rules::OpenRules;
use super::select::{Marks, Through};
use super::setting::Setting;

/// The most arcs of a refined graph, which stands in memory beside the one that it came from.
const MAX_REFINED_ARCS: usize = 10_000_000;
/// What one search of labels may keep.
const LABEL_BYTES: usize = 250 << 20;
/// The first search keeps this many labels in each period, or one for every `ARCS_A_LABEL` arcs.
const LEAST_WIDTH: f64 = 32.0;
const ARCS_A_LABEL: f64 = 4_000.0;
/// Each refinement lets the labels follow this many arcs for each that the graph has, and `CREDIT` more.
const CREDIT_AN_ARC: f64 = 0.2;
const CREDIT: f64 = 10_000.0;
/// Pricing ends when it gains less than this share of the gap.
const PRECISION: f64 = 0.02;
/// The first prices take this many shortest paths, and one more for each job.
const FIRST_PATHS: usize = 10;
/// Pruning copies the graph, which pays if it leaves at most this share.
const WORTH_PRUNING: f64 = 0.6;

pub(super) struct Relaxation {
    /// Holds every schedule of interest that costs less than `cutoff`.
    dag: Dag,
    cutoff: f64,
    /// At the prices of `pricing`.
    to_go: Distances,
    pricing: Pricing,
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
        Self { width: 1, work_by_width: 1.0, credit: LEAST_WIDTH.max(arcs as f64 / ARCS_A_LABEL), counting: true }
    }
}

impl Relaxation {
    pub fn new(setting: &Setting<'_>, dag: Dag, alone: &[Vec<f64>]) -> Self {
        let mut new = Self {
            effort: Effort::new(dag.arcs()),
            dag,
            cutoff: f64::INFINITY,
            to_go: Distances::new(),
            pricing: Pricing::new(setting.problem, &setting.classes, alone),
            rules: OpenRules::new(setting.problem, &setting.classes),
            bound: f64::NEG_INFINITY,
        };
        let aim = Aim { goal: setting.goal(), precision: PRECISION, go_on: &|| setting.go_on() };
        let mut ascent = new.pricing.cold_ascent();
        new.pricing.climb(&mut new.dag, &mut ascent, f64::NEG_INFINITY, FIRST_PATHS + setting.problem.jobs.len(), aim);
        new.pricing.apply(&mut new.dag, &mut new.to_go);
        new.reprice(setting);
        new
    }

    pub fn arcs(&self) -> usize {
        self.dag.arcs()
    }

    pub fn may_start(&self, job: usize, period: usize) -> bool {
        self.dag.layers[period].menu.starts.iter().any(|start| usize::from(start.job) == job)
    }

    /// Whether the search goes on, and this graph may still hold a schedule of interest.
    pub fn is_open(&self, setting: &Setting<'_>) -> bool {
        self.bound < self.goal(setting) && setting.go_on()
    }

    fn goal(&self, setting: &Setting<'_>) -> f64 {
        setting.goal().min(self.cutoff)
    }

    /// The cost of the shortest path.
    fn shortest(&self) -> f64 {
        self.to_go[0].first().map_or(f64::INFINITY, |reduced| reduced + self.pricing.owed())
    }

    fn raise(&mut self, setting: &Setting<'_>, bound: f64) {
        self.bound = self.bound.max(bound);
        setting.report(self.bound.min(self.cutoff));
    }

    /// Without the arcs and starts that are on no path of interest, and with a cutoff that leaves about `most` arcs at most.
    /// `None` where so few would go that copying the rest does not pay.
    pub fn cheapest_part(&self, setting: &Setting<'_>, most: usize) -> Option<Self> {
        self.is_open(setting).then_some(())?;
        let (through, owed) = (Through::new(&self.dag, &self.to_go), self.pricing.owed());
        let cutoff = if self.arcs() > most { self.cutoff.min(through.quantile(most) + owed) } else { self.cutoff };
        let (limit, cores, mut marks) =
            (setting.goal().min(cutoff) - owed, setting.pool.for_work(self.arcs()), Marks::new());
        (through.count_below(limit) as f64 <= WORTH_PRUNING * self.arcs() as f64).then_some(())?;
        through.mark(limit, &mut marks, &cores);
        let (dag, mut to_go) = (through.extract(&marks, limit, &cores), Distances::new());
        dag.backward(&mut to_go);
        let (effort, pricing, rules) = (Effort::new(dag.arcs()), self.pricing.clone(), self.rules.clone());
        let mut part = Self { dag, cutoff, to_go, pricing, rules, effort, bound: self.bound };
        part.raise(setting, part.shortest());
        Some(part)
    }

    pub fn prune(&mut self, setting: &Setting<'_>, most: usize) {
        if let Some(part) = self.cheapest_part(setting, most) {
            *self = Self { effort: self.effort, ..part };
            setting.race.log(format_args!("pruned to {} arcs", self.arcs()));
        }
    }

    pub fn gap(&self, setting: &Setting<'_>) -> f64 {
        self.goal(setting) - self.shortest()
    }

    fn widest(setting: &Setting<'_>) -> usize {
        LABEL_BYTES / LabelSearch::label_bytes(setting.problem.jobs.len()) / (setting.problem.horizon + 4)
    }

    /// Searches with labels, if it is their turn. Returns the cheapest path that starts each job once, which may break an open link.
    pub fn search(&mut self, setting: &Setting<'_>) -> Option<Vec<usize>> {
        let (effort, owed) = (self.effort, self.pricing.owed());
        let width = if effort.counting { (effort.credit / effort.work_by_width) as usize } else { 4 * effort.width }
            .min(Self::widest(setting));
        (self.is_open(setting) && width >= effort.width).then_some(())?;
        // A schedule above the cutoff proves nothing, but is worth having.
        let (limit, go_on) = (setting.goal() - owed, &|| setting.go_on());
        let searched =
            LabelSearch { dag: &self.dag, to_go: &self.to_go, classes: &setting.classes, limit, width, go_on }.run()?;
        let (starts, cost) = searched.best.unzip();
        starts.iter().for_each(|starts| _ = setting.race.offer(starts));
        self.raise(setting, searched.cut_off.min(cost.unwrap_or(f64::INFINITY)) + owed);
        self.effort =
            Effort { width, work_by_width: (searched.work as f64 / width as f64).max(1.0), credit: 0.0, ..effort };
        setting.race.log(format_args!("searched with {width} labels a period"));
        starts
    }

    /// Enforces a link that `found` breaks, or else one more count. Returns false where nothing more can be done.
    pub fn tighten(&mut self, setting: &Setting<'_>, found: Option<Vec<usize>>) -> bool {
        if !self.is_open(setting) {
            return false;
        }
        self.effort.credit += self.arcs() as f64 * CREDIT_AN_ARC + CREDIT;
        let mut rules = self.rules.clone();
        if let Some(link) = found.and_then(|starts| rules.take_broken_link(setting.problem, &setting.classes, &starts))
        {
            return self.refine(setting, &link, rules);
        }
        if self.effort.counting {
            match rules.take_count(&setting.classes, &self.pricing.doubt) {
                Some(count) => return self.refine(setting, &count, rules),
                None => self.effort.counting = false,
            }
        }
        self.effort.width < Self::widest(setting)
    }

    /// Returns false, with the graph as it was, where the refined one does not fit.
    fn refine(&mut self, setting: &Setting<'_>, memory: &Memory, rules: OpenRules) -> bool {
        let limit = self.goal(setting) - self.pricing.owed();
        let Some(refined) =
            self.dag.refine(memory, &self.to_go, limit, &|arcs| arcs <= MAX_REFINED_ARCS && setting.go_on())
        else {
            return false;
        };
        (self.dag, self.rules) = (refined, rules);
        self.dag.backward(&mut self.to_go);
        self.reprice(setting);
        true
    }

    fn reprice(&mut self, setting: &Setting<'_>) {
        self.raise(setting, self.shortest());
        if self.is_open(setting) {
            let aim = Aim { goal: self.goal(setting), precision: PRECISION, go_on: &|| setting.go_on() };
            let (bound, cores) = (self.shortest(), setting.pool.for_work(self.arcs()));
            self.pricing.improve(&mut self.dag, &mut self.to_go, bound, aim, &cores);
            self.raise(setting, self.shortest());
            setting.race.log(format_args!("priced {} arcs", self.arcs()));
        }
    }
}
