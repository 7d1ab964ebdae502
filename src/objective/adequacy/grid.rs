//! The step of the capacity table.

/// Steps are whole thousandths of a MW, so the least is 0.001 MW.
const RESOLUTION: f64 = 1000.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Grid {
    thousandths: f64,
    /// Whether every capacity is a multiple of the step.
    pub exact: bool,
}

impl Grid {
    /// The coarsest step that holds every capacity exactly. If that is below `finest` MW,
    /// the next of 1, 2 and 5 times a power of ten.
    pub fn new(capacities: impl Iterator<Item = f64>, finest: f64) -> Self {
        let (mut divisor, mut whole) = (0, true);
        for capacity in capacities {
            let scaled = capacity * RESOLUTION;
            whole &= (scaled - scaled.round()).abs() < 1e-6;
            let mut other = scaled.round() as u64;
            while other > 0 {
                (divisor, other) = (other, divisor % other);
            }
        }
        let divisor = if divisor == 0 { RESOLUTION } else { divisor as f64 };
        if whole && divisor >= finest * RESOLUTION {
            return Self { thousandths: divisor, exact: true };
        }
        let mut steps = (0..20).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
        Self {
            thousandths: steps.find(|&step| step >= finest * RESOLUTION).unwrap_or(finest * RESOLUTION),
            exact: false,
        }
    }

    pub fn step(self) -> f64 {
        self.thousandths / RESOLUTION
    }

    /// A figure in MW as a number of steps.
    pub fn steps(self, mw: f64) -> f64 {
        mw * RESOLUTION / self.thousandths
    }

    pub fn cells(self, mw: f64) -> usize {
        self.steps(mw).round() as usize
    }
}
