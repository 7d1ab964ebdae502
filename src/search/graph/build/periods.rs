//! Sets of periods, one bit each.

#[derive(Debug, Clone)]
pub(super) struct Periods(Vec<u64>);

impl Periods {
    pub fn words(horizon: usize) -> usize {
        horizon.div_ceil(64)
    }

    pub fn new(horizon: usize, holds: impl Fn(usize) -> bool) -> Self {
        let mut bits = vec![0; Self::words(horizon)];
        (0..horizon).filter(|&p| holds(p)).for_each(|p| bits[p / 64] |= 1 << (p % 64));
        Self(bits)
    }

    pub fn bits(&self) -> &[u64] {
        &self.0
    }

    /// Keeps in `bits` each period p for which p + `offset` is in this set. Returns whether any is left.
    pub fn restrict(&self, bits: &mut [u64], offset: isize) -> bool {
        let (whole, part) = (offset.div_euclid(64), offset.rem_euclid(64));
        let word = |i: isize| u128::from(self.0.get(i as usize).copied().unwrap_or(0));
        let mut any = 0;
        for (i, bits) in (whole..).zip(bits) {
            *bits &= ((word(i + 1) << 64 | word(i)) >> part) as u64;
            any |= *bits;
        }
        any != 0
    }
}

/// A limit's room, as the periods in which each amount fits.
pub(super) struct Room {
    /// Each room that occurs, rising, with the periods that have at least that much.
    levels: Vec<(f64, Periods)>,
}

impl Room {
    pub fn new(room: &[f64]) -> Self {
        let mut levels = room.to_vec();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        Self {
            levels: levels.into_iter().map(|level| (level, Periods::new(room.len(), |p| room[p] >= level))).collect(),
        }
    }

    /// Keeps the periods from which `amount` fits `ahead` periods later. Returns whether any is left.
    pub fn restrict(&self, bits: &mut [u64], amount: f64, ahead: usize) -> bool {
        amount <= self.levels[0].0
            || self
                .levels
                .get(self.levels.partition_point(|level| level.0 < amount))
                .is_some_and(|level| level.1.restrict(bits, ahead as isize))
    }
}
