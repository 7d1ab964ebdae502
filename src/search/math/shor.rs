//! Shor's r-algorithm (Shor and Zhurbenko, 1971): finds the top of a concave function that has ridges.
//!
//! Plain subgradient steps zigzag across a ridge. The difference between two successive subgradients points across it, so
//! the algorithm shrinks the space in that direction, and later steps run along the ridge. Each step goes on in a straight
//! line until the function falls.

use super::{add, dot};

/// The space shrinks by this factor at each turn.
const DILATION: f64 = 3.0;
/// The step grows by this factor after so many steps in one line, and shrinks by the next after a line of only one.
const GROWTH: f64 = 1.2;
const STEPS_TO_GROW: u32 = 3;
const SHRINKAGE: f64 = 0.95;

pub(in crate::search) struct Ascent {
    /// Row i is the i-th axis of the shrunken space.
    axes: Vec<Vec<f64>>,
    step: f64,
    point: Vec<f64>,
}

impl Ascent {
    /// `scales` are about how far each coordinate is from its best.
    pub fn new(point: &[f64], scales: &[f64]) -> Self {
        let axis = |i: usize| (0..scales.len()).map(|j| if i == j { scales[i] } else { 0.0 }).collect();
        Self { axes: (0..scales.len()).map(axis).collect(), step: 1.0, point: point.to_vec() }
    }

    /// Climbs until `evaluate`, which writes the slope at a point, returns false. It also ends at the top.
    pub fn climb(&mut self, mut evaluate: impl FnMut(&[f64], &mut [f64]) -> bool) {
        let mut slope = vec![0.0; self.point.len()];
        if !evaluate(&self.point, &mut slope) {
            return;
        }
        let mut next = slope.clone();
        while let Some((_, direction)) = self.unit_along(&slope) {
            let (mut steps, mut go_on) = (0u32, true);
            while go_on && (steps == 0 || dot(&direction, &next) > 0.0) {
                add(&mut self.point, self.step, &direction);
                go_on = evaluate(&self.point, &mut next);
                steps += 1;
                if steps.is_multiple_of(STEPS_TO_GROW) {
                    self.step *= GROWTH;
                }
            }
            if steps == 1 {
                self.step *= SHRINKAGE;
            }
            add(&mut slope, -1.0, &next);
            if let Some((shrunken, direction)) = self.unit_along(&slope) {
                self.axes
                    .iter_mut()
                    .zip(shrunken)
                    .for_each(|(axis, share)| add(axis, (1.0 / DILATION - 1.0) * share, &direction));
            }
            slope.clone_from(&next);
            if !go_on {
                return;
            }
        }
    }

    /// A slope as a unit vector of the shrunken space, and that vector in the true one.
    fn unit_along(&self, slope: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut shrunken: Vec<_> = self.axes.iter().map(|axis| dot(axis, slope)).collect();
        let length = Some(dot(&shrunken, &shrunken).sqrt()).filter(|length| length.is_normal())?;
        let mut direction = vec![0.0; slope.len()];
        for (share, axis) in shrunken.iter_mut().zip(&self.axes) {
            *share /= length;
            add(&mut direction, *share, axis);
        }
        Some((shrunken, direction))
    }
}
