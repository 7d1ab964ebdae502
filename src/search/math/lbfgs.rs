//! Climbs a smooth concave function by L-BFGS (Nocedal, 1980), halving each step until it gains enough (Armijo, 1966).

use std::collections::VecDeque;

use super::{add, dot};

const STEPS: usize = 40;
/// The steps from which the curvature is estimated.
const MEMORY: usize = 6;
const HALVINGS: usize = 20;
/// A step must gain this share of what the slope promises.
const ENOUGH: f64 = 1e-4;

/// A step, by how much the slopes fell over it, and the product of the two.
struct Secant {
    step: Vec<f64>,
    fall: Vec<f64>,
    curvature: f64,
}

/// Moves a point uphill, and returns the gain. The first step is `stride` times the slopes, which `evaluate` fills in.
pub(in crate::search) fn maximise(
    point: &mut Vec<f64>,
    stride: f64,
    mut evaluate: impl FnMut(&[f64], &mut [f64]) -> f64,
    should_stop: &dyn Fn() -> bool,
) -> f64 {
    let (mut slopes, mut secants) = (vec![0.0; point.len()], VecDeque::new());
    let first = evaluate(point, &mut slopes);
    let mut value = first;
    for _ in (0..STEPS).take_while(|_| !should_stop()) {
        let (mut step, mut next_slopes) = (direction(&slopes, &secants, stride), vec![0.0; point.len()]);
        let reached = (0..HALVINGS).find_map(|_| {
            let next: Vec<_> = point.iter().zip(&step).map(|(at, step)| at + step).collect();
            let next_value = evaluate(&next, &mut next_slopes);
            if next_value > value + ENOUGH * dot(&slopes, &step) {
                return Some((next, next_value));
            }
            step.iter_mut().for_each(|step| *step /= 2.0);
            None
        });
        let Some(reached) = reached else { break };
        (*point, value) = reached;
        let mut fall = std::mem::replace(&mut slopes, next_slopes);
        add(&mut fall, -1.0, &slopes);
        let curvature = dot(&step, &fall);
        if curvature > 0.0 {
            secants.truncate(MEMORY - 1);
            secants.push_front(Secant { step, fall, curvature });
        }
    }
    value - first
}

/// The two-loop recursion. The latest secant comes first.
fn direction(slopes: &[f64], secants: &VecDeque<Secant>, stride: f64) -> Vec<f64> {
    let (mut direction, mut weights) = (slopes.to_vec(), Vec::new());
    for secant in secants {
        let weight = dot(&secant.step, &direction) / secant.curvature;
        add(&mut direction, -weight, &secant.fall);
        weights.push(weight);
    }
    let stride = secants.front().map_or(stride, |latest| latest.curvature / dot(&latest.fall, &latest.fall));
    direction.iter_mut().for_each(|figure| *figure *= stride);
    for (secant, weight) in secants.iter().zip(weights).rev() {
        let correction = weight - dot(&secant.fall, &direction) / secant.curvature;
        add(&mut direction, correction, &secant.step);
    }
    direction
}
