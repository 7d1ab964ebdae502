//! Sets of jobs, one bit each.

/// The largest sets have one bit to spare.
pub(super) const MAX_JOBS: usize = 64 * MAX_WORDS - 1;
pub(super) const MAX_WORDS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct JobSet<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> JobSet<WORDS> {
    pub fn of(jobs: impl IntoIterator<Item = usize>) -> Self {
        jobs.into_iter().fold(Self([0; WORDS]), Self::with)
    }

    pub fn with(mut self, job: usize) -> Self {
        self.0[job / 64 % WORDS] |= 1 << (job % 64);
        self
    }

    pub fn without(mut self, job: usize) -> Self {
        self.0[job / 64 % WORDS] &= !(1 << (job % 64));
        self
    }

    pub fn union(self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn has(&self, job: usize) -> bool {
        self.0[job / 64 % WORDS] >> (job % 64) & 1 == 1
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }

    /// How many of its jobs the other lacks.
    pub fn count_outside(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).map(|(own, other)| (own & !other).count_ones() as usize).sum()
    }

    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| other & !own == 0)
    }
}
