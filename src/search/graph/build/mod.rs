//! Builds the graph. A node is the outages that run on into a period, and an arc adds those that start in it.
//! Only combinations that keep every limit exist, so the limits hold exactly on every path.

mod estimate;
mod mixes;
mod periods;
mod stack;
mod steps;

use crate::problem::{FORBIDDEN, Problem};

use super::classes::Classes;
use super::dag::{Arc, Dag, Layer, NONE};
use super::menu::{Menu, Start};

use mixes::MixCosts;
use periods::Periods;
use stack::Stack;
use steps::Steps;

/// A step takes about this many times the memory of an arc while the graph is built.
const STEP_WEIGHT: usize = 6;

pub(super) struct Built {
    pub dag: Dag,
    /// By shape and period: what the period costs more when one such outage runs alone. Empty where periods cost nothing.
    pub alone: Vec<Vec<f64>>,
}

/// About how many arcs the graph would have; any figure above `enough` once that is plain.
pub(super) fn estimate(problem: &Problem, classes: &Classes, enough: f64) -> f64 {
    estimate::arcs(&mut Stack::new(problem, classes), classes.shapes.len(), enough)
}

/// `None` where the graph would have more than `most` arcs, or `go_on` says no.
pub(super) fn build(problem: &Problem, classes: &Classes, most: usize, go_on: &dyn Fn() -> bool) -> Option<Built> {
    let (mut stack, horizon) = (Stack::new(problem, classes), problem.horizon);
    let fits =
        |steps: &Steps| steps.arcs.max(STEP_WEIGHT * steps.steps.len().max(steps.periods.len() / 4)) <= most && go_on();
    let mut steps = Steps::list(problem, classes, &mut stack, &fits)?;
    let (mut costs, mut alone) = (None, Vec::new());
    if !problem.periods.is_empty() {
        let singles: Vec<_> =
            steps::kinds(problem, classes).into_iter().map(|kind| steps.mixes.number(&mut [kind])).collect();
        let costs = costs.insert(MixCosts::new(problem, &steps, go_on)?);
        alone =
            singles.iter().map(|&mix| (0..horizon).map(|p| costs.get(mix, p) - costs.get(0, p)).collect()).collect();
    }
    let (mut layers, mut nodes) = (Vec::with_capacity(horizon), vec![0]);
    let mut numbers = (vec![NONE; steps.first.len()], vec![NONE; steps.sets.len()]);
    for period in 0..horizon {
        go_on().then_some(())?;
        layers.push(layer(problem, classes, &steps, costs.as_ref(), period, &mut nodes, &mut numbers));
    }
    Some(Built { dag: Dag { layers }, alone })
}

/// The arcs that leave `nodes` in one period. Replaces `nodes` by those that they reach.
fn layer(
    problem: &Problem,
    classes: &Classes,
    steps: &Steps,
    costs: Option<&MixCosts>,
    period: usize,
    nodes: &mut Vec<u32>,
    (node_numbers, set_numbers): &mut (Vec<u32>, Vec<u32>),
) -> Layer {
    let (mut starts, mut first_slot) = (Vec::new(), Vec::new());
    for (c, class) in classes.all.iter().enumerate() {
        first_slot.push(starts.len() as u32);
        let all = class.members.iter().map(|&j| Start::new(j, c, problem.jobs[j].cost_at(period)));
        starts.extend(all.filter(|start| start.cost < FORBIDDEN));
    }
    let mut layer = Layer { nodes: nodes.len(), arcs: Vec::new(), fixed: Vec::new(), menu: Menu::new(starts) };
    let (words, mut reached) = (Periods::words(problem.horizon), Vec::new());
    set_numbers.fill(NONE);
    set_numbers[0] = 0;
    for (tail, &node) in (0..).zip(&*nodes) {
        let own = steps.first[node as usize]..steps.first[node as usize + 1];
        for step in
            own.filter(|s| steps.periods[s * words + period / 64] >> (period % 64) & 1 == 1).map(|s| steps.steps[s])
        {
            let (head, set) = (&mut node_numbers[step.next as usize], step.set as usize);
            if *head == NONE {
                *head = reached.len() as u32;
                reached.push(step.next);
            }
            // The step without its last start came earlier, and is allowed whenever this one is.
            if set_numbers[set] == NONE {
                let addition = steps.sets[set];
                let slot = first_slot[usize::from(addition.class)] + u32::from(addition.rank);
                set_numbers[set] = layer.menu.add_set(set_numbers[addition.parent as usize], slot);
            }
            layer.arcs.push(Arc { tail, head: *head, set: set_numbers[set] });
            layer.fixed.extend(costs.map(|costs| costs.get(step.mix, period)));
        }
    }
    reached.iter().for_each(|&node| node_numbers[node as usize] = NONE);
    *nodes = reached;
    layer.arcs.shrink_to_fit();
    layer
}
