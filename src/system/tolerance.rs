//! How far each rule with fractions may be exceeded. The checker, the searches and the explanations all take it from here.

use super::CapOf;

/// The excess that a rule forgives.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tolerance(f64);

/// An excess of exactly the tolerance is forgiven. The line is drawn a thirtieth above it, where no sum of decimal
/// figures lies, so that the order in which figures are added cannot carry a sum across.
const LINE: f64 = 31.0 / 30.0;
/// Sums of very large figures are uncertain by this share, which is then forgiven instead.
const ROUNDING: f64 = 1e-13;

impl Tolerance {
    /// In MW.
    pub const DEMAND: Self = Self(1e-6);
    /// In people, or in the measure of another resource.
    pub const RESOURCE: Self = Self(1e-9);

    pub fn of_cap(of: CapOf) -> Self {
        if of == CapOf::Mw { Self::DEMAND } else { Self::RESOURCE }
    }

    /// The greatest excess that is forgiven, where the figures that are compared are about this large.
    pub fn at(self, size: f64) -> f64 {
        if size.is_finite() { (self.0 * LINE).max(ROUNDING * size.abs()) } else { 0.0 }
    }
}
