//! Eight figures that are worked on at once, each for an LP of its own. The compiler makes vector instructions of them.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

pub(super) const LANES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(align(32))]
pub(super) struct Lanes(pub [f32; LANES]);

impl Lanes {
    pub const ZERO: Self = Self::all(0.0);
    pub const INFINITY: Self = Self::all(f32::INFINITY);

    #[inline(always)]
    pub const fn all(figure: f32) -> Self {
        Self([figure; LANES])
    }

    #[inline(always)]
    fn zip(self, other: Self, join: impl Fn(f32, f32) -> f32) -> Self {
        Self(from_fn(|lane| join(self.0[lane], other.0[lane])))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    /// Whether every lane is.
    #[inline(always)]
    pub fn is_below(self, limit: f32) -> bool {
        self.0.iter().fold(true, |all, &figure| all & (figure < limit))
    }

    #[inline(always)]
    pub fn highest(self) -> f32 {
        let higher = |a: f32, b: f32| if a > b { a } else { b };
        let half: [f32; LANES / 2] = from_fn(|lane| higher(self.0[lane], self.0[lane + LANES / 2]));
        higher(higher(half[0], half[2]), higher(half[1], half[3]))
    }
}

macro_rules! by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f32::$method)
            }
        }

        impl $operator<f32> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self.$method(Self::all(other))
            }
        }
    )*};
}

by_lane!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Lanes {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
