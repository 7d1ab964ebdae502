//! What a running job takes from a limit.

use std::ops::Range;

use crate::objective::period::Series;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Use {
    /// By position in the problem.
    pub limit: usize,
    pub need: Need,
    /// The periods from the job's start for which it lasts, unless the horizon ends first. It is the job's duration,
    /// or longer with a buffer or a turnaround, or 1 for a cap on starts.
    pub span: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Need {
    Flat(f64),
    /// By the periods that the job has done, as with a crew's profile. It has a figure for the whole span.
    ByStep(Vec<f64>),
    /// By the period of the calendar, as with a unit's rating.
    ByPeriod(Series),
}

impl Need {
    /// An empty profile needs nothing.
    pub fn by_step(profile: &[f64]) -> Self {
        match profile {
            [] => Self::Flat(0.0),
            [first, rest @ ..] if rest.iter().all(|need| need == first) => Self::Flat(*first),
            _ => Self::ByStep(profile.to_vec()),
        }
    }

    /// The same, with its last figure lasting to the end of a span.
    pub fn lasting(mut self, span: usize) -> Self {
        if let Self::ByStep(profile) = &mut self {
            profile.resize(span, profile[profile.len() - 1]);
        }
        self
    }

    /// For a job that can run only in `reach`.
    pub fn by_period(series: Series, reach: Range<usize>) -> Self {
        series.level_in(reach).map_or(Self::ByPeriod(series), Self::Flat)
    }

    /// The need in a period, of a job that began in `start` and still runs.
    #[inline]
    pub fn at(&self, start: usize, period: usize) -> f64 {
        match self {
            Self::Flat(need) => *need,
            Self::ByStep(profile) => profile[period - start],
            Self::ByPeriod(series) => series.at(period),
        }
    }

    /// Whether the need in a period depends on when the job began.
    pub fn depends_on_start(&self) -> bool {
        matches!(self, Self::ByStep(_))
    }

    /// Every figure that it may be.
    pub fn figures(&self) -> Box<dyn Iterator<Item = f64> + '_> {
        match self {
            Self::Flat(need) => Box::new(std::iter::once(*need)),
            Self::ByStep(profile) => Box::new(profile.iter().copied()),
            Self::ByPeriod(series) => Box::new(series.stretches().map(|(_, need)| need)),
        }
    }

    pub fn peak(&self) -> f64 {
        match self {
            Self::Flat(need) => *need,
            _ => self.figures().fold(0.0, f64::max),
        }
    }

    /// The mean of its figures: a scale for heuristics, on which no bound may rest.
    pub fn typical(&self) -> f64 {
        let (sum, count) = self.figures().fold((0.0, 0.0), |(sum, count), need| (sum + need, count + 1.0));
        sum / count
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Flat(need) => Self::Flat(change(*need)),
            Self::ByStep(profile) => Self::ByStep(profile.iter().copied().map(change).collect()),
            Self::ByPeriod(series) => Self::ByPeriod(series.map(change)),
        }
    }
}
