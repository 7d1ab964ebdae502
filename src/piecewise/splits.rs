//! The best split of the samples into a given number of segments, by dynamic programming.

use crate::error::{Error, Result};

use super::line::Line;

/// The fewest samples in a segment.
const SHORTEST: usize = 3;
/// The limit on segments × samples², which keeps one fit to seconds.
const MAX_WORK: usize = 20_000_000_000;
/// The numbers of segments that the first pass covers. Most curves need no more.
const FIRST_PASS: usize = 6;

pub(super) struct Splits<'a> {
    samples: &'a [(f64, f64)],
    /// `[s][n]`: the least sum of squared residuals of the first n samples in s segments.
    least: Vec<Vec<f64>>,
    /// `[s][n]`: where the last of those segments begins.
    begins: Vec<Vec<usize>>,
}

impl<'a> Splits<'a> {
    pub fn new(samples: &'a [(f64, f64)]) -> Self {
        let mut no_segments = vec![f64::INFINITY; samples.len() + 1];
        no_segments[0] = 0.0;
        Self { samples, least: vec![no_segments], begins: vec![Vec::new()] }
    }

    pub fn most_segments(&self) -> usize {
        self.samples.len() / SHORTEST
    }

    /// The position after each segment of the best split.
    pub fn best(&mut self, segments: usize) -> Result<Vec<usize>> {
        let count = self.samples.len();
        if segments >= self.least.len() {
            let affordable = MAX_WORK / count / count;
            if segments > affordable {
                return Err(Error::TooLarge(format!(
                    "the fit needs {segments} or more segments over {count} samples, and the limit on \
                     segments × samples² is {MAX_WORK}; raise the tolerance"
                )));
            }
            self.extend((2 * segments).max(FIRST_PASS).min(self.most_segments()).min(affordable));
        }
        let mut ends = vec![count; segments];
        for s in (1..segments).rev() {
            ends[s - 1] = self.begins[s + 1][ends[s]];
        }
        Ok(ends)
    }

    /// Fills the tables up to this many segments. One pass serves several numbers of segments, so that the triangular
    /// table of each segment's residuals is needed only a column at a time.
    fn extend(&mut self, segments: usize) {
        let (count, known) = (self.samples.len(), self.least.len());
        self.least.resize(segments + 1, vec![f64::INFINITY; count + 1]);
        self.begins.resize(segments + 1, vec![0; count + 1]);
        let mut residuals = vec![0.0; count];
        for end in SHORTEST..=count {
            let mut line = Line::default();
            for begin in (0..end).rev() {
                line.add(self.samples[begin]);
                residuals[begin] = line.squared_residuals();
            }
            for s in known..=segments.min(end / SHORTEST) {
                let totals = self.least[s - 1].iter().zip(&residuals[..=end - SHORTEST]).map(|(a, b)| a + b);
                let lesser = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
                (self.begins[s][end], self.least[s][end]) = totals.enumerate().fold((0, f64::INFINITY), lesser);
            }
        }
    }
}
