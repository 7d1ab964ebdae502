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
use super::scope::Scope;
use super::scorer::{LossScorer, Twins};
use super::tangent::{Tangent, tangent};

pub(in crate::objective) fn terms(data: Data<'_>, measure: Measure) -> Result<Terms<'_>> {
    Loss::new(data, None, measure).map(Terms::by_period)
}

#[derive(Debug)]
pub(super) struct Loss {
    model: LossModel,
    measure: Measure,
    twins: Twins,
    /// By outage. Those of one kind take the same MW from twin units.
    kind_of: Vec<usize>,
    /// An outage of each kind.
    examples: Vec<usize>,
    /// By outage, whether it ever takes anything out.
    is_felt: Vec<bool>,
    /// The units that have outages, in order.
    maintained: Vec<usize>,
    extent: Extent,
    estimate: OnceLock<Arc<Estimate>>,
    least: OnceLock<f64>,
    /// By season, for each of its periods.
    alone: Vec<OnceLock<Vec<Vec<f64>>>>,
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

    fn never_falls(&self) -> bool {
        true
    }

    fn convex(&self) -> Option<&dyn Convex> {
        match self.measure {
            Measure::Lole => None,
            Measure::Eue => Some(self),
        }
    }
}

/// Unserved energy is convex in the capacity lost. The sums are the cells that each unit with outages has lost.
impl Convex for Loss {
    fn sums(&self) -> usize {
        self.maintained.len()
    }

    fn adds(&self, outage: usize) -> Vec<(usize, Series)> {
        let unit = self.model.outages[outage].unit;
        vec![(self.maintained.partition_point(|&other| other < unit), self.cells_lost(outage))]
    }

    fn cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        vec![self.cut(period, sums, false)]
    }

    fn exact_cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        vec![self.cut(period, sums, true)]
    }

    fn is_tight(&self) -> bool {
        true
    }

    /// Half of each of two units is much safer than one whole unit, so the relaxation lies well below the cost.
    fn is_close(&self) -> bool {
        false
    }
}

impl Loss {
    /// Of one area, or of the system as one.
    pub fn new(data: Data<'_>, area: Option<usize>, measure: Measure) -> Result<Self> {
        let model = LossModel::new(data, area)?;
        let (twins, mut numbers, mut examples) = (Twins::new(&model), FxHashMap::default(), Vec::new());
        let is_felt: Vec<_> = (0..model.outages.len()).map(|o| model.lost(o).peak() > 0.0).collect();
        let kind_of = (0..model.outages.len()).map(|o| {
            let group = if is_felt[o] { twins.group_of[model.outages[o].unit] as u64 } else { u64::MAX };
            *numbers.entry(Vec::from_iter(model.lost(o).key().chain([group]))).or_insert_with(|| {
                examples.push(o);
                examples.len() - 1
            })
        });
        let mut maintained: Vec<_> = model.outages.iter().map(|outage| outage.unit).collect();
        maintained.dedup();
        Ok(Self {
            maintained,
            kind_of: kind_of.collect(),
            examples,
            is_felt,
            twins,
            measure,
            extent: Extent::new(Scope { system: data.system, area }),
            estimate: OnceLock::new(),
            least: OnceLock::new(),
            alone: model.seasons.iter().map(|_| OnceLock::new()).collect(),
            model,
        })
    }

    pub fn feels(&self, outage: usize) -> bool {
        self.is_felt[outage]
    }

    fn cells_lost(&self, outage: usize) -> Series {
        let (outage, grid) = (&self.model.outages[outage], self.model.grid);
        self.model.units[outage.unit].rating.map(|mw| (grid.cells(mw) - grid.cells(mw - outage.depth.of(mw))) as f64)
    }

    /// The [tangent](super::tangent), made steeper. By convexity an outage adds no less beside others than it does
    /// alone, so each unit may have the greater of its two slopes.
    fn cut(&self, period: usize, sums: &[f64], exact: bool) -> Cut {
        let mut lost = vec![0.0; self.model.units.len()];
        self.maintained.iter().zip(sums).for_each(|(&unit, &cells)| lost[unit] = cells.max(0.0));
        let (Tangent { constant, slopes }, alone) = (tangent(&self.model, period, &lost, exact), self.alone(period));
        let slope = |(sum, &unit): (usize, &usize)| (sum, slopes[unit].max(alone[self.twins.group_of[unit]]));
        Cut { constant, slopes: self.maintained.iter().enumerate().map(slope).collect() }
    }

    /// By group of twins: the least that a cell of any of its outages adds to a period in which nothing else is out.
    fn alone(&self, period: usize) -> &[f64] {
        let periods = &self.model.season(period).periods;
        let by_period = self.alone[self.model.season_of[period]].get_or_init(|| {
            let mut score = self.scorer(Accuracy::Search);
            let none_out: Vec<_> = periods.iter().map(|&p| score(p, &[])).collect();
            let groups = self.twins.group_of.iter().max().map_or(0, |last| last + 1);
            let mut slopes = vec![vec![f64::INFINITY; groups]; periods.len()];
            for &outage in &self.examples {
                let (group, cells) =
                    (self.twins.group_of[self.model.outages[outage].unit], self.cells_lost(outage).at(period));
                for ((slopes, &p), none_out) in slopes.iter_mut().zip(periods).zip(&none_out).filter(|_| cells > 0.0) {
                    slopes[group] = slopes[group].min((score(p, &[outage]) - none_out).max(0.0) / cells);
                }
            }
            slopes.iter_mut().flatten().filter(|slope| slope.is_infinite()).for_each(|slope| *slope = 0.0);
            slopes
        });
        &by_period[periods.partition_point(|&p| p < period)]
    }
}
