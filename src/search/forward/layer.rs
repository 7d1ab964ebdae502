//! The labels of one period, and the rule by which one dominates another.
//!
//! A label has a clock for each live task. A clock below 0 means that the task waits: −1, and one less for each of the
//! latest periods in which it would have fitted. A start sets the clock to the task's memory, and it runs down to 0.
//!
//! A label dominates another if the same tasks have started, it costs no more, and none of its clocks is further from 0.
//! Whatever completes the other then completes it too. While a task's needs have yet to rise, the clocks must be equal.

use super::model::GRAINS;
use super::stage::Stage;
use super::tuning::TUNING;

/// The clock of a task that waits, and did not fit in the last period.
pub(super) const BLOCKED: i16 = -1;

#[derive(Debug, Clone, Copy)]
pub(super) struct Label {
    /// The cost of its starts and lags.
    pub grains: i64,
    /// No schedule that it leads to costs less, in the model's unit.
    pub bound: f32,
    /// By position in the layer before.
    pub parent: u32,
}

impl Label {
    /// Its cost in the model's unit.
    #[inline(always)]
    pub fn paid(self) -> f32 {
        self.grains as f32 / GRAINS as f32
    }
}

#[derive(Default)]
pub(super) struct Layer {
    pub labels: Vec<Label>,
    /// Those of one label after those of another.
    pub clocks: Vec<i16>,
    pub live: usize,
}

impl Layer {
    pub fn new(live: usize) -> Self {
        Self { live, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline(always)]
    pub fn clocks_of(&self, label: usize) -> &[i16] {
        &self.clocks[label * self.live..][..self.live]
    }

    pub fn append(&mut self, other: Self) {
        if self.labels.is_empty() {
            *self = other;
        } else {
            self.labels.extend(other.labels);
            self.clocks.extend(other.clocks);
        }
    }

    /// Keeps the labels whose bound is below the limit.
    pub fn keep_below(&mut self, limit: f32) {
        let mut kept = 0;
        for label in 0..self.len() {
            if self.labels[label].bound < limit {
                self.labels[kept] = self.labels[label];
                self.clocks.copy_within(label * self.live..(label + 1) * self.live, kept * self.live);
                kept += 1;
            }
        }
        self.labels.truncate(kept);
        self.clocks.truncate(kept * self.live);
    }

    /// Keeps this many labels with the least bounds. Returns the least bound that was dropped.
    pub fn keep_best(&mut self, width: usize) -> f32 {
        if self.len() <= width {
            return f32::INFINITY;
        }
        let mut bounds: Vec<_> = self.labels.iter().map(|label| label.bound).collect();
        let (better, &mut limit, _) = bounds.select_nth_unstable_by(width, f32::total_cmp);
        let mut ties = better.iter().filter(|&&bound| bound == limit).count();
        for label in self.labels.iter_mut().filter(|label| label.bound == limit) {
            if ties > 0 {
                (label.bound, ties) = (limit.next_down(), ties - 1);
            }
        }
        self.keep_below(limit);
        limit
    }

    /// The key of each label's group.
    pub fn keys(&self, stage: &Stage) -> Vec<u32> {
        keys(self, stage)
    }
}

/// What a clock says of a label's group: labels of one group agree on this for each task.
#[inline(always)]
fn group_mark(clock: i16, easing: i16) -> i16 {
    if clock > easing { clock } else { clock >> 15 }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn keys(layer: &Layer, stage: &Stage) -> Vec<u32> {
    let mut keys = vec![0u32; layer.len()];
    for (label, key) in keys.iter_mut().enumerate() {
        for ((&clock, &easing), &factor) in layer.clocks_of(label).iter().zip(&stage.easing).zip(&stage.keys) {
            *key = key.wrapping_add((group_mark(clock, easing) as u32).wrapping_mul(factor));
        }
    }
    keys
}

/// The labels of some layers, with their keys, that are not found to be dominated. Takes only the groups of one `share`
/// out of so many `shares`, which lets threads divide the work.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn undominated(layers: &[(Layer, Vec<u32>)], stage: &Stage, share: usize, shares: usize) -> Layer {
    let mut order = Vec::new();
    for (l, (layer, keys)) in layers.iter().enumerate() {
        let own = keys.iter().enumerate().filter(|&(_, &key)| (u64::from(key) * shares as u64) >> 32 == share as u64);
        order.extend(own.map(|(i, &key)| (key, layer.labels[i].grains, l as u16, i as u32)));
    }
    order.sort_unstable();
    let (mut kept, mut own) = (Layer::new(stage.live.len()), Vec::new());
    // Each label of the group that is kept, as blocks of clocks from the least to the most that it dominates.
    let (blocks, mut ranges) = (kept.live.div_ceil(BLOCK), Vec::<[Block; 2]>::new());
    for group in order.chunk_by(|a, b| a.0 == b.0) {
        let mut count = 0;
        ranges.clear();
        for (i, &(.., l, label)) in group.iter().enumerate() {
            let (layer, _) = &layers[usize::from(l)];
            let clocks = layer.clocks_of(label as usize);
            if i > 0 {
                own.clear();
                own.extend_from_slice(clocks);
                own.resize(blocks * BLOCK, 0);
                let cheapest = 0..count.min(TUNING.rivals);
                let nearest = cheapest.end.max(count.saturating_sub(TUNING.rivals))..count;
                let mut is_dominated = false;
                for rival in nearest.rev().chain(cheapest.rev()) {
                    is_dominated = is_within(own.as_chunks().0, &ranges[rival * blocks..][..blocks]);
                    if is_dominated {
                        break;
                    }
                }
                if is_dominated {
                    continue;
                }
            }
            if i + 1 < group.len() {
                push_range(&mut ranges, clocks, &stage.easing);
                count += 1;
            }
            kept.labels.push(layer.labels[label as usize]);
            kept.clocks.extend_from_slice(clocks);
        }
    }
    kept
}

const BLOCK: usize = 16;
type Block = [i16; BLOCK];

/// Adds the least and the greatest clocks of the labels that one with these clocks dominates, if it is no dearer.
#[inline(always)]
fn push_range(ranges: &mut Vec<[Block; 2]>, clocks: &[i16], easing: &[i16]) {
    for (clocks, easing) in clocks.chunks(BLOCK).zip(easing.chunks(BLOCK)) {
        let [mut least, mut most] = [[0; BLOCK]; 2];
        for (((least, most), &clock), &easing) in least.iter_mut().zip(&mut most).zip(clocks).zip(easing) {
            (*least, *most) = if clock < 0 { (i16::MIN, BLOCKED) } else { (clock, clock.max(easing)) };
        }
        ranges.push([least, most]);
    }
}

#[inline(always)]
fn is_within(clocks: &[Block], ranges: &[[Block; 2]]) -> bool {
    let mut outside = [0; BLOCK];
    for (clocks, [least, most]) in clocks.iter().zip(ranges) {
        for i in 0..BLOCK {
            outside[i] |= clocks[i].max(least[i]).min(most[i]) ^ clocks[i];
        }
    }
    outside == [0; BLOCK]
}
