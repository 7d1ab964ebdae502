//! One pass through the periods: a beam search, which is exact if it never has to drop a label for want of width.

use crate::search::cores::Threads;

use super::extend::{Step, extend};
use super::layer::{BLOCKED, Label, Layer, undominated};
use super::model::Model;
use super::pool::Pool;
use super::root::Root;
use super::stage::Stage;
use super::trail::{ROOT, Trail};
use super::tuning::TUNING;

pub(super) struct Pass {
    /// The one that the labels enter.
    pub stage: Stage,
    pool: Pool,
    pub layer: Layer,
    trail: Trail,
    /// By label: its latest start, in the trail.
    ends: Vec<u32>,
    /// The most labels that a period keeps.
    pub width: usize,
    /// The least bound that was dropped for want of width; infinite where none was.
    pub cut_off: f32,
    /// The most that a label has taken.
    pub label_bytes: usize,
}

impl Pass {
    pub fn new(model: &Model, width: usize) -> Self {
        let stage = Stage::new(model, 0);
        let live = stage.live.len();
        let layer =
            Layer { labels: vec![Label { grains: 0, bound: 0.0, parent: 0 }], clocks: vec![BLOCKED; live], live };
        Self {
            stage,
            pool: Pool::new(),
            layer,
            trail: Trail::new(),
            ends: vec![ROOT],
            width,
            cut_off: f32::INFINITY,
            label_bytes: 1,
        }
    }

    pub fn is_done(&self, model: &Model) -> bool {
        self.stage.period == model.horizon || self.layer.len() == 0
    }

    /// The starts and the label of the cheapest schedule, for a pass that is done.
    pub fn best(&self, model: &Model) -> Option<(Vec<usize>, Label)> {
        let (&label, &end) = self.layer.labels.iter().zip(&self.ends).min_by_key(|(label, _)| label.grains)?;
        Some((self.trail.starts(end, model.tasks.len()), label))
    }

    /// Goes on by one period, dropping each label whose bound reaches the cutoff.
    /// Leaves the labels as they were if `go_on` says no.
    pub fn advance(&mut self, root: &Root<'_>, cutoff: f32, threads: &Threads, go_on: &(dyn Fn() -> bool + Sync)) {
        let next = Stage::new(root.lp.model, self.stage.period + 1);
        let (parents, cores) = (&self.layer, threads.for_work(TUNING.label_work * self.layer.len()));
        let (step, shares) =
            (Step::new(&root.lp, &self.stage, &next, self.pool.lead(root, parents), cutoff), cores.count());
        let extended = cores.map(shares, |share| {
            let mut own = (0..parents.len()).filter(|parent| parent / TUNING.labels_a_run % shares == share);
            let extended = extend(&step, parents, &mut own, self.width.div_ceil(shares), go_on)?;
            Some((extended.children.keys(&next), extended))
        });
        let (mut children, mut limit, mut branches) = (Vec::new(), cutoff, 0);
        for extended in extended {
            let Some((keys, extended)) = extended else { return };
            (limit, branches) = (limit.min(extended.limit), branches + extended.branches);
            children.push((extended.children, keys));
        }
        let mut layers = cores.map(shares, |share| undominated(&children, &next, share, shares));
        drop(children);
        self.pool.screen(root, &next, &mut layers, limit, branches, &cores);
        let mut layer = Layer::new(next.live.len());
        layers.into_iter().for_each(|share| layer.append(share));
        layer.keep_below(limit);
        limit = limit.min(layer.keep_best(self.width));
        if limit < cutoff {
            self.cut_off = self.cut_off.min(limit);
        }
        self.label_bytes = self.label_bytes.max(size_of::<Label>() + size_of::<i16>() * layer.live);
        self.ends = record_starts(&step, [parents, &layer], &self.ends, &mut self.trail);
        self.trail.tidy(&mut self.ends);
        (self.layer, self.stage) = (layer, next);
    }
}

/// Adds to the trail what each child has started since its parent, and returns the children's ends.
fn record_starts(step: &Step<'_>, [parents, children]: [&Layer; 2], ends: &[u32], trail: &mut Trail) -> Vec<u32> {
    let may_start = |(to, source): (usize, &Option<usize>)| {
        source.filter(|&from| step.stage.live[from].grains.is_some()).map(|from| (from, to))
    };
    let startable: Vec<_> = step.sources.iter().enumerate().filter_map(may_start).collect();
    let ends = children.labels.iter().enumerate().map(|(child, label)| {
        let (before, after) = (parents.clocks_of(label.parent as usize), children.clocks_of(child));
        let mut end = ends[label.parent as usize];
        for &(from, _) in startable.iter().filter(|&&(from, to)| (before[from] < 0) & (after[to] >= 0)) {
            end = trail.add(end, step.stage.live[from].task, step.stage.period);
        }
        end
    });
    ends.collect()
}
