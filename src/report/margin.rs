//! How much capacity a schedule leaves above what the demand rule requires, in the whole system and in each area.

use serde::Serialize;

use crate::schedule::{Schedule, Usage};
use crate::system::{AreaSet, Period, System};

use super::number;

/// The period, of those that are not history, with the least to spare.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct LeastMargin {
    pub period: Period,
    /// Above the required capacity; negative where the period is short.
    pub spare_mw: f64,
    /// The capacity in service and the imports, as a share above the bare demand less any renewables.
    pub above_demand: Option<f64>,
    /// The areas that have this margin behind full ties; none where it is that of the whole system.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    areas: Vec<String>,
    #[serde(skip)]
    pub set: AreaSet,
}

/// What a set of areas has in service above what it requires, once the ties into it are full.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    pub spare_mw: f64,
    pub required_mw: f64,
    pub set: AreaSet,
}

/// A schedule's margins. An area's is the least of any set that holds it: the MW more that could go out there.
pub(crate) struct Margins {
    /// By period, the least of any set.
    pub least: Vec<Margin>,
    /// By area and period; empty unless the demand rule holds area by area.
    pub by_area: Vec<Vec<f64>>,
}

/// Sums of fractions miss an exact fit by less than is rounded off here.
fn rounded(mw: f64) -> f64 {
    (mw * 1e6).round() / 1e6 + 0.0
}

/// The MW in service in the whole system above those required.
pub(crate) fn spare(system: &System, usage: &Usage, period: usize) -> f64 {
    rounded(usage.in_service[period] - system.required(period))
}

impl Margins {
    pub fn new(system: &System, usage: &Usage) -> Self {
        let areas = if system.has_area_rule() { system.grid.areas.len() } else { 0 };
        let none = Margin { spare_mw: f64::INFINITY, required_mw: 0.0, set: AreaSet::WHOLE };
        let mut least = vec![none; system.horizon()];
        let mut by_area = vec![vec![f64::INFINITY; system.horizon()]; areas];
        for set in system.area_sets() {
            for (p, required_mw) in system.required_in(set).into_iter().enumerate() {
                let spare_mw = rounded(usage.available_to(system, set, p) - required_mw);
                if spare_mw < least[p].spare_mw {
                    least[p] = Margin { spare_mw, required_mw, set };
                }
                for area in (0..areas).filter(|&area| set.has(area)) {
                    by_area[area][p] = by_area[area][p].min(spare_mw);
                }
            }
        }
        Self { least, by_area }
    }

    /// Each area's name, with its margin by period.
    pub fn areas<'a>(&'a self, system: &'a System) -> impl Iterator<Item = (&'a str, &'a [f64])> {
        system.grid.areas.iter().zip(&self.by_area).map(|(area, spare)| (area.name.as_str(), &spare[..]))
    }
}

/// The period, of those that are not history, with the least figure.
pub(crate) fn tightest(system: &System, spare: impl Fn(usize) -> f64) -> usize {
    let now = system.now().index();
    (now..system.horizon()).min_by(|&a, &b| spare(a).total_cmp(&spare(b))).unwrap_or(system.horizon() - 1)
}

impl LeastMargin {
    pub fn of(system: &System, schedule: &Schedule) -> Self {
        let usage = Usage::new(system, schedule);
        let least = Margins::new(system, &usage).least;
        let p = tightest(system, |p| least[p].spare_mw);
        let (Margin { spare_mw, set, .. }, demand) = (least[p], system.net_demand(p));
        let above_demand = (usage.in_service[p] + system.imports[p]) / demand - 1.0;
        Self {
            period: Period::at(p),
            spare_mw,
            above_demand: Some(above_demand).filter(|share| share.is_finite() && demand > 0.0 && set == AreaSet::WHOLE),
            areas: system.grid.names(set),
            set,
        }
    }

    pub fn sentence(&self, system: &System) -> String {
        let (when, mw) = (system.calendar.describe(self.period), number::amount(self.spare_mw.abs()));
        let side = if self.spare_mw < 0.0 { "short of" } else { "above" };
        let demand = super::wording::net_demand(system);
        let rest = match self.above_demand.filter(|&share| share >= 0.0) {
            Some(share) => format!(", or {} above {demand}", number::percent(share)),
            None if self.set == AreaSet::WHOLE => String::new(),
            None => format!(" in {}", system.grid.describe(self.set)),
        };
        format!("The least margin is in {when}: {mw} MW {side} what is required{rest}.")
    }
}
