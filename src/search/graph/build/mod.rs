//! Builds the graph: a layer for each period, in which every schedule is a path.
//!
//! A node is the jobs that run on into a period, each known by its shape and the periods that it has done. An arc adds the
//! classes that start in the period, and leads to what then runs on. Only combinations that keep every limit exist, so the
//! limits hold exactly on every path. With one job A of two periods, in three periods:
//!
//! ```text
//!         period 1                 period 2                 period 3
//! (none) ──────────► (none) ──────────────────► (none) ──────────────► (end)
//!    │                  └──────── A starts ───► (A, 1 done) ─────────► (end)
//!    └─ A starts ──► (A, 1 done) ─────────────► (none), as above
//! ```
//!
//! Most combinations are possible in many periods. So [`steps`] lists each once, with the periods in which it is allowed,
//! and each layer is then read off that list.

mod estimate;
mod mixes;
mod periods;
mod stack;
mod steps;

use crate::problem::{FORBIDDEN, Problem};

use super::classes::Classes;
use super::dag::{Arc, Dag, Layer};
use super::start_sets::{NONE, Start, StartSets};

use mixes::MixCosts;
use stack::Stack;
use steps::{Addition, Steps};

use crate::search::graph::tuning::TUNING;

pub(super) struct Built {
    pub dag: Dag,
    /// By shape and period: what the period costs more when one such outage runs alone. Empty where periods cost nothing.
    pub alone: Vec<Vec<f64>>,
    /// Whether the same jobs cost the same in every period.
    pub is_timeless: bool,
}

/// About how many arcs the graph would have; any figure above `enough` once that is plain.
pub(super) fn estimate(problem: &Problem, classes: &Classes, enough: f64) -> f64 {
    estimate::arcs(&mut Stack::new(problem, classes), classes.shapes.len(), enough)
}

/// `None` where the graph would have more than `most` arcs, or `go_on` says no.
pub(super) fn build(problem: &Problem, classes: &Classes, most: usize, go_on: &dyn Fn() -> bool) -> Option<Built> {
    let fits = |steps: &Steps| {
        let listed = steps.steps.len().max(steps.periods.len() / TUNING.words_a_step);
        steps.arcs.max(TUNING.step_weight * listed) <= most && go_on()
    };
    let mut steps = Steps::list(problem, classes, &mut Stack::new(problem, classes), &fits)?;
    let singles: Vec<_> =
        steps::kinds(problem, classes).into_iter().map(|kind| steps.mixes.number(&mut [kind])).collect();
    let costs = if problem.periods.is_empty() { None } else { Some(MixCosts::new(problem, &steps, go_on)?) };
    let alone = costs.iter().flat_map(|costs| {
        singles.iter().map(|&mix| (0..problem.horizon).map(|p| costs.get(mix, p) - costs.get(0, p)).collect())
    });
    let mut builder = LayerBuilder {
        problem,
        classes,
        steps: &steps,
        costs: costs.as_ref(),
        tails: vec![0],
        node_numbers: vec![NONE; steps.first.len()],
        set_numbers: vec![NONE; steps.sets.len()],
    };
    let layers = (0..problem.horizon).map(|period| go_on().then(|| builder.layer(period))).collect::<Option<_>>()?;
    Some(Built {
        dag: Dag { layers },
        alone: alone.collect(),
        is_timeless: costs.as_ref().is_none_or(MixCosts::are_timeless),
    })
}

/// Reads the layers off the list of steps, in order. The list and each layer number nodes and sets in their own ways.
struct LayerBuilder<'a> {
    problem: &'a Problem,
    classes: &'a Classes,
    steps: &'a Steps,
    costs: Option<&'a MixCosts>,
    /// The list's number of each node that the last layer reached.
    tails: Vec<u32>,
    /// By the list's number: the present layer's, or [`NONE`].
    node_numbers: Vec<u32>,
    set_numbers: Vec<u32>,
}

impl LayerBuilder<'_> {
    /// The jobs that may start in a period, and the first slot of each class among them.
    fn starts(&self, period: usize) -> (Vec<Start>, Vec<u32>) {
        let (mut starts, mut first_slots) = (Vec::new(), Vec::new());
        for (c, class) in self.classes.all.iter().enumerate() {
            first_slots.push(starts.len() as u32);
            let all = class.members.iter().map(|&j| Start::new(j, c, self.problem.jobs[j].cost_at(period)));
            starts.extend(all.filter(|start| start.cost < FORBIDDEN));
        }
        (starts, first_slots)
    }

    fn layer(&mut self, period: usize) -> Layer {
        let ((starts, first_slots), steps, mut heads) = (self.starts(period), self.steps, Vec::new());
        let mut layer =
            Layer { nodes: self.tails.len(), arcs: Vec::new(), fixed: Vec::new(), sets: StartSets::new(starts) };
        self.set_numbers.fill(NONE);
        self.set_numbers[0] = 0;
        for (tail, &node) in (0..).zip(&self.tails) {
            for step in steps.leaving(node, period) {
                let (head, set) = (&mut self.node_numbers[step.next as usize], step.set as usize);
                if *head == NONE {
                    *head = heads.len() as u32;
                    heads.push(step.next);
                }
                // The step without its last start came earlier, and is allowed whenever this one is.
                if self.set_numbers[set] == NONE {
                    let Addition { parent, class, rank } = steps.sets[set];
                    let slot = first_slots[usize::from(class)] + u32::from(rank);
                    self.set_numbers[set] = layer.sets.add_set(self.set_numbers[parent as usize], slot);
                }
                layer.arcs.push(Arc { tail, head: *head, set: self.set_numbers[set] });
                layer.fixed.extend(self.costs.map(|costs| costs.get(step.mix, period)));
            }
        }
        heads.iter().for_each(|&node| self.node_numbers[node as usize] = NONE);
        self.tails = heads;
        layer.arcs.shrink_to_fit();
        layer
    }
}
