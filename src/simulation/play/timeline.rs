//! Hours, slices, blocks and periods, and the net load in each slice.

use std::ops::Range;

/// The most slices in a block.
pub(super) const BLOCK: usize = 24;

/// Slices of one period that are passed over together where no load can be lost in any of them.
#[derive(Debug, Clone)]
pub(super) struct Block {
    pub period: usize,
    pub slices: Range<usize>,
    /// The length of each slice.
    pub hours: f64,
}

/// A slice, and its block.
#[derive(Debug, Clone, Copy)]
pub(super) struct Moment {
    pub slice: u32,
    pub block: u32,
}

#[derive(Debug, Clone)]
pub(in crate::simulation) struct Timeline {
    pub(super) period_hours: usize,
    pub(super) blocks: Vec<Block>,
    /// By hour, the first slice that begins then or later. One more marks the horizon's end.
    pub(super) moments: Vec<Moment>,
    /// By period, its first slice. One more marks the horizon's end.
    firsts: Vec<usize>,
}

impl Timeline {
    /// From the number of equal slices in each period.
    pub fn new(slices: impl IntoIterator<Item = usize>, period_hours: usize) -> Self {
        let (mut blocks, mut moments, mut firsts) = (Vec::new(), Vec::new(), vec![0]);
        for (period, count) in slices.into_iter().enumerate() {
            let (first, hours) = (firsts[period], period_hours as f64 / count as f64);
            for slice in (0..period_hours).map(|hour| (hour * count).div_ceil(period_hours)) {
                let block = blocks.len() + if slice < count { slice / BLOCK } else { count.div_ceil(BLOCK) };
                moments.push(Moment { slice: (first + slice) as u32, block: block as u32 });
            }
            let block = |at: usize| Block { period, slices: first + at..first + count.min(at + BLOCK), hours };
            blocks.extend((0..count).step_by(BLOCK).map(block));
            firsts.push(first + count);
        }
        moments.push(Moment { slice: firsts[firsts.len() - 1] as u32, block: blocks.len() as u32 });
        Self { period_hours, blocks, moments, firsts }
    }

    pub fn periods(&self) -> usize {
        self.firsts.len() - 1
    }

    pub fn hours(&self) -> usize {
        self.moments.len() - 1
    }

    /// The hours from the horizon's start at which a slice begins and ends.
    pub(super) fn span(&self, period: usize, slice: usize) -> Range<f64> {
        let (first, count) = (self.firsts[period], self.firsts[period + 1] - self.firsts[period]);
        let edge = |slice: usize| ((period * count + slice - first) * self.period_hours) as f64 / count as f64;
        edge(slice)..edge(slice + 1)
    }
}

/// The load less renewables of one weather year.
#[derive(Debug, Clone)]
pub(in crate::simulation) struct Weather {
    /// By slice, and within it by area.
    pub(super) net: Vec<f64>,
    /// The highest of those by block, and within it by area.
    pub(super) peaks: Vec<f64>,
}

impl Weather {
    /// From the MW of each area in each slice.
    pub fn new(timeline: &Timeline, areas: &[Vec<f64>]) -> Self {
        let net = (0..areas[0].len()).flat_map(|slice| areas.iter().map(move |area| area[slice]));
        let peak = |block: &Block, area: &[f64]| area[block.slices.clone()].iter().copied().fold(f64::MIN, f64::max);
        let peaks = timeline.blocks.iter().flat_map(|block| areas.iter().map(move |area| peak(block, area)));
        Self { net: net.collect(), peaks: peaks.collect() }
    }
}
