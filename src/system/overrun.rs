//! Outages that run late, and the buffers that cover them.

use std::fmt;

use super::System;

/// A chance that misses its mark by less than this share is on it: 0.1 is not above 1 − 0.9.
const ROUNDING: f64 = 1e-9;

/// An outage runs into its kth extra period with the chance p·exp(−(k − 1)/m).
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Overrun {
    /// p.
    pub chance: f64,
    /// m.
    pub scale: Delay,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Delay {
    Periods(f64),
    /// Of the outage's duration.
    Share(f64),
}

/// "2" or "15%", as in a cell.
impl fmt::Display for Delay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Periods(periods) => periods.fmt(f),
            // Moving the decimal point in the text keeps every digit, as a product would not.
            Self::Share(share) => write!(f, "{}%", format!("{share}e2").parse().unwrap_or(100.0 * share)),
        }
    }
}

impl System {
    /// An outage's p, and its m in periods. `None` where it cannot run late, as once it has ended.
    pub(crate) fn overrun(&self, o: usize) -> Option<(f64, f64)> {
        let outage = &self.outages[o];
        let Overrun { chance, scale } = outage.overrun.filter(|overrun| overrun.chance > 0.0)?;
        let periods = match scale {
            Delay::Periods(periods) => periods,
            Delay::Share(share) => share * (outage.duration + outage.carried_over) as f64,
        };
        self.begun(o).is_none_or(|start| outage.end(start) >= self.now()).then_some((chance, periods))
    }

    /// The chance that an outage runs more than so many periods late.
    pub(crate) fn chance_to_exceed(&self, outage: usize, periods: usize) -> f64 {
        self.overrun(outage).map_or(0.0, |(chance, scale)| chance * (-(periods as f64) / scale).exp())
    }

    /// The fewest extra periods within which an outage, by its position in [`outages`](Self::outages), ends with the
    /// system's confidence. The rules count them as part of it.
    pub fn buffer(&self, outage: usize) -> usize {
        let Some((confidence, (chance, scale))) = self.confidence.zip(self.overrun(outage)) else { return 0 };
        let periods = scale * (chance / (1.0 - confidence) / (1.0 + ROUNDING)).ln();
        (periods.ceil() as usize).min(self.horizon())
    }

    /// An outage's duration with its buffer.
    pub(crate) fn length(&self, outage: usize) -> usize {
        self.outages[outage].duration + self.buffer(outage)
    }
}
