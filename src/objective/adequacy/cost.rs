//! `lole` and `eue` as costs of each period.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::objective::data::Data;
use crate::objective::period::{Accuracy, Convex, Cut, OneSum, PeriodCost, Scorer, Series, Tracker};
use crate::objective::terms::Terms;

use super::Measure;
use super::estimate::{Estimate, Extent};
use super::model::LossModel;
use super::scorer::{LossScorer, Twins};

pub(in crate::objective) fn terms(data: Data<'_>, measure: Measure) -> Result<Terms<'_>> {
    let model = LossModel::new(data)?;
    let (twins, mut numbers, mut examples) = (Twins::new(&model), FxHashMap::default(), Vec::new());
    let kind_of = (0..model.outages.len()).map(|o| {
        let key: Vec<_> =
            Series::lost(data.system, o).key().chain([twins.group_of[model.outages[o].unit] as u64]).collect();
        *numbers.entry(key).or_insert_with(|| {
            examples.push(o);
            examples.len() - 1
        })
    });
    Ok(Terms::by_period(Loss {
        kind_of: kind_of.collect(),
        examples,
        twins,
        measure,
        extent: Extent::new(data.system),
        estimate: OnceLock::new(),
        least: OnceLock::new(),
        alone: model.seasons.iter().map(|_| OnceLock::new()).collect(),
        model,
    }))
}

#[derive(Debug)]
struct Loss {
    model: LossModel,
    measure: Measure,
    twins: Twins,
    /// By outage. Those of one kind take the same MW from twin units.
    kind_of: Vec<usize>,
    /// An outage of each kind.
    examples: Vec<usize>,
    extent: Extent,
    estimate: OnceLock<Arc<Estimate>>,
    least: OnceLock<f64>,
    /// By season, for each of its periods.
    alone: Vec<OnceLock<Vec<Cut>>>,
}

impl PeriodCost for Loss {
    fn cost(&self, period: usize, running: &[usize]) -> f64 {
        self.scorer(Accuracy::Proof)(period, running)
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        vec![self.kind_of[outage] as u64]
    }

    /// Taking a unit out never lowers the risk.
    fn least(&self) -> f64 {
        *self.least.get_or_init(|| self.model.no_maintenance().iter().map(|indices| indices.get(self.measure)).sum())
    }

    fn by_period(&self, _: usize, spans: &[Range<usize>]) -> Vec<f64> {
        self.model.by_period(spans).iter().map(|indices| indices.get(self.measure)).collect()
    }

    fn scorer(&self, accuracy: Accuracy) -> Scorer<'_> {
        let mut scorer = LossScorer::new(&self.model, &self.twins, accuracy);
        Box::new(move |period, running| scorer.figure(self.measure, period, running))
    }

    fn tracker(self: Arc<Self>, horizon: usize) -> Box<dyn Tracker> {
        let estimate = self.estimate.get_or_init(|| Estimate::new(&self.model, self.measure, &self.extent).into());
        let curves = estimate.clone();
        Box::new(OneSum::new(horizon, &estimate.sizes, move |period, mw| curves.cost(period, mw)))
    }

    fn is_estimated(&self) -> bool {
        true
    }

    fn convex(&self) -> Option<&dyn Convex> {
        match self.measure {
            Measure::Lole => None,
            Measure::Eue => Some(self),
        }
    }
}

/// Unserved energy is convex in the capacity lost, so outages together add at least what each adds alone.
/// The sums count the running outages of each kind.
impl Convex for Loss {
    fn sums(&self) -> usize {
        self.examples.len()
    }

    fn adds(&self, outage: usize) -> Vec<(usize, Series)> {
        vec![(self.kind_of[outage], Series::constant(1.0))]
    }

    fn cuts(&self, period: usize, _: &[f64]) -> Vec<Cut> {
        let periods = &self.model.season(period).periods;
        let cuts = self.alone[self.model.season_of[period]].get_or_init(|| {
            let mut score = self.scorer(Accuracy::Search);
            let mut cuts: Vec<_> =
                periods.iter().map(|&p| Cut { constant: score(p, &[]), slopes: Vec::new() }).collect();
            for (kind, &outage) in self.examples.iter().enumerate() {
                for (cut, &p) in cuts.iter_mut().zip(periods) {
                    cut.slopes.push((kind, (score(p, &[outage]) - cut.constant).max(0.0)));
                }
            }
            cuts
        });
        vec![cuts[periods.partition_point(|&p| p < period)].clone()]
    }

    fn is_tight(&self) -> bool {
        false
    }
}
