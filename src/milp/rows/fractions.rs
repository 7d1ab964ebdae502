//! Rewrites a row whose needs are fractions typed as decimals, so that no solver's tolerance can straddle it.
//!
//! Three needs of 0.6666667 exceed a limit of 2 by 10⁻⁷, which the checker refuses and a solver forgives. Counted in
//! thirds, each need is 2 and a residue of 10⁻⁷. The residues decide only when the whole thirds fill the limit exactly,
//! so they may be magnified until all together come to a quarter. The row becomes 2.083·(x₁ + x₂ + x₃) ≤ 6, and the
//! same sets of jobs fit.

use crate::problem::{Limit, Need};

/// Sums of figures with four decimals or fewer miss a limit by more than any solver's tolerance.
const SAFE_SCALE: f64 = 1e4;
const LARGEST_DENOMINATOR: i128 = 360;
/// A need is a fraction if it is within one part in this many of a whole numerator.
const NEARNESS: i128 = 2_000;

pub(super) struct Fractions<'a> {
    limit: &'a Limit,
    denominator: i128,
    /// The most that the residues of any set of jobs add up to, either way, in the limit's whole numbers.
    residues: i128,
}

impl<'a> Fractions<'a> {
    /// `None` where the row is safe as it stands, or its needs are near no fractions.
    pub fn find(limit: &'a Limit, needs: &[&Need]) -> Option<Self> {
        if limit.scale <= SAFE_SCALE {
            return None;
        }
        let one = limit.scale as i128;
        (1..=LARGEST_DENOMINATOR).find_map(|denominator| {
            let mut fractions = Self { limit, denominator, residues: 0 };
            for need in needs {
                let residue = need.figures().map(|figure| fractions.split(figure).1.abs()).max()?;
                fractions.residues += residue;
                if residue * NEARNESS > one || fractions.residues * 4 > one {
                    return None;
                }
            }
            Some(fractions)
        })
    }

    /// A figure's nearest numerator, and its residue.
    fn split(&self, figure: f64) -> (i128, i128) {
        let (parts, one) = (self.limit.whole(figure) as i128 * self.denominator, self.limit.scale as i128);
        let numerator = (parts + one / 2).div_euclid(one);
        (numerator, parts - numerator * one)
    }

    /// Rewrites a row's needs, and returns its new room.
    pub fn rewrite<'n>(&self, needs: impl Iterator<Item = &'n mut f64>, room: f64) -> f64 {
        let (whole_room, spare) = self.split(room);
        let residues_decide = (-self.residues..self.residues).contains(&spare);
        let magnify = if residues_decide { 0.25 / self.residues as f64 } else { 0.0 };
        for need in needs {
            let (numerator, residue) = self.split(*need);
            *need = numerator as f64 + magnify * residue as f64;
        }
        match residues_decide {
            true => whole_room as f64 + magnify * spare as f64,
            false => (whole_room - i128::from(spare < 0)) as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::LimitKind;

    #[test]
    fn the_same_sets_fit_and_the_others_miss_by_far() {
        let limit =
            Limit { kind: LimitKind::Demand, rows: crate::problem::Rows::Periods, room: Vec::new(), scale: 1e7 };
        let figures = [0.6666667, 0.6666667, 0.6666667, 0.3333333, 0.3333333, 1.0, 1.3333334];
        let needs = figures.map(Need::Flat);
        let fractions = Fractions::find(&limit, &Vec::from_iter(&needs)).unwrap();
        for room in [1.0, 1.9999998, 2.0, 2.0000001, 2.2, 2.3, 3.0] {
            let mut rewritten = figures;
            let new_room = fractions.rewrite(rewritten.iter_mut(), room);
            for set in 0..1 << figures.len() {
                let sum = |figures: [f64; 7]| (0..7).filter(|i| set >> i & 1 == 1).map(|i| figures[i]).sum::<f64>();
                let excess = sum(rewritten) - new_room;
                assert!(if sum(figures) <= room + 1e-9 { excess < 1e-12 } else { excess > 0.01 }, "{set:b} in {room}");
            }
        }
    }
}
