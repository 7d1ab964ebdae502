//! The capacity outage probability table.

/// Cells at the far end that are less likely than this are dropped.
const NEGLIGIBLE: f64 = 1e-30;
/// Taking a unit out of a table multiplies errors by q/(1 − q) at each step of its size, so it is refused above this rate.
const STABLE_RATE: f64 = 0.3;

/// A load that exceeds the capacity by less than this share of a step equals it, and is met.
const EQUAL_LOAD: f64 = 1e-7;

/// The probability of each number of grid steps being on forced outage.
#[derive(Debug)]
pub(crate) struct Table(Vec<f64>);

impl Clone for Table {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Default for Table {
    /// The table of no units.
    fn default() -> Self {
        Self(vec![1.0])
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
        self.0.push(1.0);
    }

    /// Adds a unit of this many cells that is down with this probability.
    pub fn add(&mut self, cells: usize, rate: f64) {
        if cells == 0 || rate == 0.0 {
            return;
        }
        self.0.resize(self.0.len() + cells, 0.0);
        convolve(&mut self.0, cells, rate);
        while self.0.len() > 1 && self.0.last().is_some_and(|p| p.abs() < NEGLIGIBLE) {
            self.0.pop();
        }
    }

    /// Takes out a unit that was added. Returns false, with the table unchanged, where that would be unstable.
    #[must_use]
    pub fn remove(&mut self, cells: usize, rate: f64) -> bool {
        if cells > 0 && rate > 0.0 && rate <= STABLE_RATE {
            deconvolve(&mut self.0, cells, rate);
        }
        cells == 0 || rate <= STABLE_RATE
    }
}

/// In place, in blocks of the unit's size from the far end, so that each block is one vector loop.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn convolve(table: &mut [f64], cells: usize, rate: f64) {
    let mut end = table.len();
    while end > cells {
        let begin = (end - cells).max(cells);
        let (below, block) = table[..end].split_at_mut(begin);
        for (p, shifted) in block.iter_mut().zip(&below[begin - cells..]) {
            *p = *p * (1.0 - rate) + shifted * rate;
        }
        end = begin;
    }
    table[..end].iter_mut().for_each(|p| *p *= 1.0 - rate);
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn deconvolve(table: &mut [f64], cells: usize, rate: f64) {
    let scale = 1.0 / (1.0 - rate);
    let mut blocks = table.chunks_mut(cells);
    let Some(mut below) = blocks.next() else { return };
    below.iter_mut().for_each(|p| *p *= scale);
    for block in blocks {
        for (p, shifted) in block.iter_mut().zip(&*below) {
            *p = (*p - shifted * rate) * scale;
        }
        below = block;
    }
}

/// A table's upper tail, from which any load's loss is read in constant time.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tail {
    first: usize,
    /// For x from `first` on: P(X ≥ x) and E[max(X − x, 0)].
    sums: Vec<[f64; 2]>,
}

impl Tail {
    /// Prepares for spare capacities of `least` steps or more.
    pub fn fill(&mut self, table: &Table, least: f64) {
        self.first = (least as usize).min(table.len());
        self.sums.resize(table.len() - self.first, [0.0; 2]);
        let (mut chance, mut excess) = (0.0, 0.0);
        for (sums, p) in self.sums.iter_mut().zip(&table.0[self.first..]).rev() {
            excess += chance;
            chance += p;
            *sums = [chance, excess];
        }
    }

    /// The chance that more than `spare` steps are down, and the expected steps beyond it.
    pub fn loss(&self, spare: f64) -> (f64, f64) {
        let x = (spare + 1.0 + EQUAL_LOAD) as usize;
        self.sums
            .get(x - self.first)
            .map_or((0.0, 0.0), |&[chance, excess]| (chance, excess + (x as f64 - spare) * chance))
    }
}
