//! The demand rule over ties, checked by a flow in each slice. The methods keep it by sets of areas instead.

use crate::system::{AreaSet, Basis, Flow, Period, System, Tie, Tolerance};

use super::{Usage, figure};

/// Halvings that take a share to the last digit.
const BISECTIONS: usize = 60;

/// Areas that cannot be served.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shortage {
    pub areas: AreaSet,
    pub mw: f64,
    /// The worst slice, among those of all weather years end to end.
    slice: Option<usize>,
}

/// The worst shortage of a period behind full ties, were this share of the demand and its margin needed.
pub(super) fn shortage(system: &System, usage: &Usage, period: usize, share: f64) -> Option<Shortage> {
    let (grid, factor) = (&system.grid, share * (1.0 + system.safety_margin));
    if !system.has_area_rule() {
        return None;
    }
    let tolerance = Tolerance::DEMAND.at(system.capacity_in(period));
    let load = system.load.as_ref().filter(|_| grid.basis == Basis::Slices);
    let lacking = grid.areas.iter().enumerate().map(|(a, area)| {
        let mut need =
            load.map_or_else(|| vec![system.peak_need(a, period, factor)], |load| load.net_in(a, period, factor));
        let has = usage.by_area[a][period] + area.imports[period] - area.reserve[period];
        need.iter_mut().for_each(|mw| *mw -= has);
        need
    });
    let (lacking, idle) =
        (Vec::from_iter(lacking), Flow::new(grid.areas.len(), &system.ties_during(&usage.running[period])));
    // If all areas can be served at their peaks at once, they can in every slice.
    if idle.serving(|area| lacking[area].iter().copied().fold(f64::MIN, f64::max)).unmet() <= tolerance {
        return None;
    }
    let in_slice = |slice: usize| {
        let (flow, mut areas) = (idle.serving(|area| lacking[area][slice]), AreaSet::default());
        for area in flow.short_areas().members() {
            if flow.unmet_in(flow.short_areas().joined_to(area, &grid.ties)) > tolerance {
                areas = areas.with(area);
            }
        }
        Shortage { areas, mw: flow.unmet_in(areas), slice: load.map(|_| slice) }
    };
    let found = (0..lacking[0].len()).map(in_slice).filter(|shortage| shortage.mw > tolerance);
    found.reduce(|worst, other| if other.mw > worst.mw { other } else { worst })
}

/// Every connected set of areas, but that of all, that is short in a period.
pub(super) fn shortages(system: &System, usage: &Usage, period: usize) -> Vec<Shortage> {
    let short = |areas| {
        let mw = system.required_of(areas)(period) - usage.available_to(system, areas, period);
        Shortage { areas, mw, slice: None }
    };
    let tolerance = Tolerance::DEMAND.at(system.capacity_in(period));
    system.area_sets().skip(1).map(short).filter(|shortage| shortage.mw > tolerance).collect()
}

impl Shortage {
    pub fn message(&self, system: &System, usage: &Usage, period: usize) -> String {
        let (grid, when) = (&system.grid, system.calendar.describe(Period::at(period)));
        let moment = self.slice.zip(system.load.as_ref()).map(|(slice, load)| {
            let (count, hours) = (load.slices(period), system.calendar.length.hours());
            let noun = if count as f64 == hours { "hour" } else { "slice" };
            let at = (count > 1).then(|| format!("{noun} {}", slice % count + 1));
            let year = (load.years.len() > 1).then(|| format!("weather year {}", load.years[slice / count]));
            at.into_iter().chain(year).collect::<Vec<_>>().join(" of ")
        });
        format!(
            "{when} is short by {} MW in {}{}: {} MW are in service there, and {}",
            figure(self.mw),
            grid.describe(self.areas),
            moment
                .filter(|moment| !moment.is_empty())
                .map(|moment| format!(", at worst in {moment}"))
                .unwrap_or_default(),
            figure(usage.in_service_in(self.areas, period)),
            full_ties(system, &system.ties_during(&usage.running[period]), self.areas)
        )
    }
}

/// "the tie from A to C (600 MW) is full", or "no tie brings any more".
pub(crate) fn full_ties(system: &System, ties: &[Tie], areas: AreaSet) -> String {
    let name = |area: usize| &system.grid.areas[area].name;
    let ties = areas.ties_into(ties).into_iter();
    let ties: Vec<_> =
        ties.map(|(from, to, mw)| format!("from {} to {} ({} MW)", name(from), name(to), figure(mw))).collect();
    match &ties[..] {
        [] => "no tie leads there".into(),
        [only] => format!("the tie {only} is full"),
        [others @ .., last] => format!("the ties {} and {last} are full", others.join(", ")),
    }
}

/// The greatest share of the demand and its margin, up to `most`, that is covered in every period that is not history.
pub(crate) fn covered_share(system: &System, usage: &Usage, most: f64) -> f64 {
    let mut share = most;
    for p in (system.now().index()..system.horizon()).filter(|&p| system.demand[p] > 0.0) {
        let forgiven = Tolerance::DEMAND.at(usage.in_service[p]) / 2.0;
        let left = usage.in_service[p] + forgiven + system.imports[p] - system.reserve[p];
        let with_margin = 1.0 + system.safety_margin;
        let load = system.load.as_ref().filter(|_| system.grid.basis == Basis::Slices);
        if load.is_none() {
            share = share.min((left + system.relief(None, p)) / (system.demand[p] * with_margin));
        }
        let covers = |share: f64| {
            load.is_none_or(|load| load.net(p, share * with_margin).iter().all(|&need| need <= left))
                && shortage(system, usage, p, share).is_none()
        };
        if share > 0.0 && !covers(share) {
            let mut covered = 0.0f64;
            for _ in 0..BISECTIONS {
                let middle = covered.midpoint(share);
                *(if covers(middle) { &mut covered } else { &mut share }) = middle;
            }
            share = covered;
        }
    }
    share
}
