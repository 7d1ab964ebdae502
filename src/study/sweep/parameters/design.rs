//! Which settings of the annealer a study tries.

use crate::error::{Error, Result};
use crate::search::Annealing;
use crate::study::sweep::MAX_CASES;

pub(crate) const NAMES: [&str; 5] = ["severity", "acceptance", "cooling", "reheating", "epoch"];
/// The first of two phases varies so many of them, and the second the rest.
const IN_FIRST_PHASE: usize = 2;
/// The values of tables 5.2 and 5.3 of Eygelaar (2018).
const PUBLISHED: [&[f64]; 5] = [
    &[0.25, 0.5, 0.75, 1.0, 1.25],
    &[0.4, 0.5, 0.6, 0.7, 0.8],
    &[0.85, 0.9, 0.95],
    &[0.55, 0.75, 0.95],
    &[1.0, 2.0, 4.0],
];

/// A value for each of [`NAMES`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Parameters(pub [f64; 5]);

impl Parameters {
    pub fn of(Annealing { severity, acceptance, cooling, reheating, epoch, iterations: _ }: Annealing) -> Self {
        Self([severity, acceptance, cooling, reheating, epoch])
    }

    pub fn annealing(self, iterations: Option<u64>) -> Annealing {
        let [severity, acceptance, cooling, reheating, epoch] = self.0;
        Annealing { severity, acceptance, cooling, reheating, epoch, iterations }
    }

    pub fn named(self) -> impl Iterator<Item = (&'static str, f64)> {
        NAMES.into_iter().zip(self.0)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Design {
    /// By parameter, and never empty.
    values: [Vec<f64>; 5],
    pub seeds: Vec<u64>,
    pub has_two_phases: bool,
}

impl Design {
    /// A parameter with no values takes its default, or in two phases the published ones.
    pub fn new(mut values: [Vec<f64>; 5], seeds: Vec<u64>, has_two_phases: bool) -> Self {
        let Parameters(defaults) = Parameters::of(Annealing::default());
        for (at, own) in values.iter_mut().enumerate().filter(|(_, own)| own.is_empty()) {
            *own = if has_two_phases { PUBLISHED[at].into() } else { vec![defaults[at]] };
        }
        Self { values, seeds: if seeds.is_empty() { vec![0] } else { seeds }, has_two_phases }
    }

    /// Whether it has more than one run to compare.
    pub fn is_study(&self) -> bool {
        self.has_two_phases || self.seeds.len() > 1 || self.values.iter().any(|values| values.len() > 1)
    }

    /// The middle one of each parameter's values.
    pub fn centre(&self) -> Parameters {
        Parameters(self.values.each_ref().map(|values| values[(values.len() - 1) / 2]))
    }

    /// How many runs it has for one objective and scenario.
    pub fn runs(&self) -> usize {
        let combinations = |values: &[Vec<f64>]| values.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let (first, second) = self.values.split_at(IN_FIRST_PHASE);
        let settings = match self.has_two_phases {
            true => combinations(first).saturating_add(combinations(second)),
            false => combinations(&self.values),
        };
        settings.saturating_mul(self.seeds.len())
    }

    /// Refuses a value that is out of range, and too many runs for so many objectives and scenarios.
    pub fn validate(&self, jobs: usize) -> Result<()> {
        let runs = self.runs().saturating_mul(jobs);
        if runs > MAX_CASES {
            return Err(Error::TooLarge(format!(
                "the study has {runs} runs, and the limit is {MAX_CASES}; take fewer"
            )));
        }
        let mut alone = (0..NAMES.len()).flat_map(|at| self.around(self.centre(), at..at + 1));
        alone.try_for_each(|parameters| parameters.annealing(None).validate())
    }

    /// The settings of the first phase, or of the only one.
    pub fn first_phase(&self) -> Vec<Parameters> {
        self.around(self.centre(), 0..if self.has_two_phases { IN_FIRST_PHASE } else { NAMES.len() })
    }

    pub fn second_phase(&self, best_of_first: Parameters) -> Vec<Parameters> {
        self.around(best_of_first, IN_FIRST_PHASE..NAMES.len())
    }

    /// Every combination of some parameters' values, with the others as in `base`. The last varies fastest.
    fn around(&self, base: Parameters, varied: std::ops::Range<usize>) -> Vec<Parameters> {
        varied.fold(vec![base], |settings, at| {
            let with = |mut parameters: Parameters, value: f64| {
                parameters.0[at] = value;
                parameters
            };
            settings
                .iter()
                .flat_map(|&setting| self.values[at].iter().map(move |&value| with(setting, value)))
                .collect()
        })
    }
}
