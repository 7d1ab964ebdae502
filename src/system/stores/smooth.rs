//! One store's most level use under a ceiling, by dynamic programming on the value of its energy.
//!
//! Many uses reach the least peak, and most of them charge at foolish times or spill water. This picks a sensible one.
//! While its energy has the value v, a store gives where the load is above v, and draws where the load is below v times
//! its efficiency. The value changes only where the store is full or empty. What the store holds after a slice is a
//! rising, piecewise linear function of v. A pass forwards notes the values at which that function meets the store's
//! limits, and a pass backwards holds v between them.
//!
//! Take loads of 10, 20, 50 and 40 MW, a ceiling of 40, and a store of 10 MW with no losses and ample room. It gives 10
//! in each of the last two slices, and draws 10 in each of the first two, which leaves 20, 30, 40 and 30.

use std::collections::VecDeque;

use super::level::Limits;

/// Improves a store's `output`, which keeps its limits and holds `load` less itself under the ceiling.
///
/// The store never gives more than the ceiling asks of it in some slice, because its outage costs the most that it gives.
pub(super) fn smooth(load: &[f64], ceiling: f64, store: Limits, output: &mut [f64]) {
    let give = load.iter().fold(0.0, |most: f64, mw| most.max(mw - ceiling)).min(store.give);
    output.iter_mut().for_each(|mw| *mw = mw.min(give));
    let (last, held) = lowest_point(store, output);
    let slices = (last + 1..load.len()).chain(0..=last);

    let ramps = |slice: usize| {
        let (mw, least) = (load[slice], (load[slice] - ceiling).clamp(-store.draw, give));
        let value = |load: f64| load.max(load / store.efficiency);
        let giving = Ramp { from: mw - give, to: mw - least.max(0.0), height: give - least.max(0.0) };
        (giving, Ramp { from: value(mw), to: value(mw - least.min(0.0)), height: -least.min(0.0) })
    };
    let mut curve = Curve { ends: [held; 2], knots: VecDeque::new() };
    let mut bounds = vec![(0.0, 0.0); load.len()];
    for slice in slices.clone() {
        let (giving, drawing) = ramps(slice);
        curve.ends.iter_mut().for_each(|end| *end += store.inflow - give);
        curve.add(giving);
        curve.add(Ramp { height: drawing.height * store.efficiency, ..drawing });
        bounds[slice] = (curve.cut(LOW, if slice == last { held } else { 0.0 }), curve.cut(HIGH, store.energy));
    }
    let mut value = f64::NEG_INFINITY;
    for slice in slices.rev() {
        let ((low, high), (giving, drawing)) = (bounds[slice], ramps(slice));
        value = value.max(low).min(high);
        output[slice] = give - giving.at(value) - drawing.at(value);
    }
}

/// The slice after which a store is emptiest, and a content there from which it can follow this output for ever.
fn lowest_point(store: Limits, output: &[f64]) -> (usize, f64) {
    let (mut held, mut lowest) = (store.energy, (0, f64::INFINITY));
    for (slice, &mw) in output.iter().enumerate().cycle().take(2 * output.len()) {
        held = store.energy.min(held + store.inflow - mw.max(mw * store.efficiency));
        if held < lowest.1 {
            lowest = (slice, held);
        }
    }
    // Anything from nothing to this will do, and the middle leaves room both ways.
    (lowest.0, lowest.1.max(0.0) / 2.0)
}

/// A function that rises evenly from 0 to its height between two values.
#[derive(Clone, Copy)]
struct Ramp {
    from: f64,
    to: f64,
    height: f64,
}

impl Ramp {
    fn at(self, value: f64) -> f64 {
        match value >= self.to {
            true => self.height,
            false => self.height * ((value - self.from) / (self.to - self.from)).max(0.0),
        }
    }
}

const LOW: usize = 0;
const HIGH: usize = 1;

/// A rising, piecewise linear function that is flat at both ends.
struct Curve {
    ends: [f64; 2],
    /// In order, each place at which the slope changes, and by how much.
    knots: VecDeque<(f64, f64)>,
}

impl Curve {
    fn add(&mut self, ramp: Ramp) {
        self.ends[HIGH] += ramp.height;
        if ramp.from < ramp.to {
            let slope = ramp.height / (ramp.to - ramp.from);
            for knot in [(ramp.from, slope), (ramp.to, -slope)] {
                self.knots.insert(self.knots.partition_point(|other| other.0 < knot.0), knot);
            }
        }
    }

    /// Flattens one end where it passes a limit, and returns the place at which the curve meets the limit.
    fn cut(&mut self, end: usize, limit: f64) -> f64 {
        let inwards = if end == LOW { 1.0 } else { -1.0 };
        let mut beyond = inwards * (limit - self.ends[end]);
        if beyond <= 0.0 {
            return -inwards * f64::INFINITY;
        }
        self.ends[end] = limit;
        let (mut at, mut slope) = (0.0, 0.0);
        while let Some(&(next, change)) = if end == LOW { self.knots.front() } else { self.knots.back() } {
            let rise = slope * inwards * (next - at);
            if rise >= beyond {
                let knot = (at + inwards * beyond / slope, inwards * slope);
                self.knots.insert(if end == LOW { 0 } else { self.knots.len() }, knot);
                return knot.0;
            }
            (beyond, at, slope) = (beyond - rise, next, slope + inwards * change);
            self.knots.remove(if end == LOW { 0 } else { self.knots.len() - 1 });
        }
        self.ends = [limit; 2];
        inwards * f64::INFINITY
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_shaves_the_second_peak_too() {
        let store = Limits { give: 10.0, draw: 10.0, efficiency: 1.0, energy: 100.0, inflow: 0.0 };
        let mut output = [0.0, -10.0, 10.0, 0.0];
        smooth(&[10.0, 20.0, 50.0, 40.0], 40.0, store, &mut output);
        assert_eq!(output, [-10.0, -10.0, 10.0, 10.0]);
    }
}
