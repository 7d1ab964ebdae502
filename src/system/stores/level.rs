//! Levels one area's load in one period and weather year.

use super::peak::least_peak;
use super::smooth::smooth;

/// Each store is smoothed against the others so many times.
const PASSES: usize = 3;

/// A store in one period. Energy is in MW for one slice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Limits {
    pub give: f64,
    pub draw: f64,
    pub efficiency: f64,
    pub energy: f64,
    pub inflow: f64,
}

impl Limits {
    /// Stores of one shape differ only in size, and act as one.
    fn shape(self) -> [f64; 4] {
        [self.efficiency, self.draw / self.give, self.energy / self.give, self.inflow / self.give]
    }

    fn join(&mut self, other: Self) {
        self.give += other.give;
        self.draw += other.draw;
        self.energy += other.energy;
        self.inflow += other.inflow;
    }
}

/// What each store gives in each slice, so that the peak is least and each ends as full as it began.
pub(super) fn level(load: &[f64], stores: &[Limits]) -> Vec<Vec<f64>> {
    let (mut shapes, mut kinds) = (Vec::new(), Vec::<Limits>::new());
    let mut kind_of = |store: &Limits| match shapes.iter().position(|&shape| shape == store.shape()) {
        Some(kind) => {
            kinds[kind].join(*store);
            kind
        }
        None => {
            shapes.push(store.shape());
            kinds.push(*store);
            kinds.len() - 1
        }
    };
    let kind_of: Vec<_> = stores.iter().map(|store| (store.give > 0.0).then(|| kind_of(store))).collect();

    let (ceiling, mut outputs) = least_peak(load, &kinds);
    let mut left = load.to_vec();
    let add = |left: &mut [f64], sign: f64, output: &[f64]| {
        left.iter_mut().zip(output).for_each(|(left, mw)| *left += sign * mw);
    };
    outputs.iter().for_each(|output| add(&mut left, -1.0, output));
    for _ in 0..PASSES.min(kinds.len()) {
        for (&kind, output) in kinds.iter().zip(&mut outputs) {
            add(&mut left, 1.0, output);
            smooth(&left, ceiling, kind, output);
            add(&mut left, -1.0, output);
        }
    }
    let share = |(store, kind): (&Limits, Option<usize>)| match kind {
        Some(kind) => outputs[kind].iter().map(|mw| mw * (store.give / kinds[kind].give)).collect(),
        None => vec![0.0; load.len()],
    };
    stores.iter().zip(kind_of).map(share).collect()
}
