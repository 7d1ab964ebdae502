//! The net load of one period, in slices of all weather years.

use crate::system::System;

/// The slices that one vector instruction, or two, can take together.
pub(super) const LANES: usize = 8;

/// The slices are in falling order of their total load. Each list is filled up to whole [`LANES`] with slices of no hours.
#[derive(Debug, Clone)]
pub(super) struct Slices {
    count: usize,
    /// By slice, its hours times the chance of its weather year.
    pub hours: Vec<f64>,
    /// By area and slice, load less renewables in MW.
    pub net: Vec<Vec<f64>>,
    /// With one area: the hours and the MWh of no slice, of the first, of the first two, and so on.
    pub above: Vec<(f64, f64)>,
}

impl Slices {
    /// With no load, a period's demand stands for all its hours.
    pub fn of(system: &System, period: usize) -> Self {
        // A store is on offer at its rating for nothing, so that an outage can take that. The load makes up for it.
        let with_stores = |area: usize, mut net: Vec<f64>| {
            let offered: f64 = system.stores_in(area).map(|(_, store)| system.rating(store.unit, period)).sum();
            net.iter_mut().for_each(|mw| *mw += offered);
            net
        };
        let net: Vec<_> = match (&system.load, &system.grid.areas[..]) {
            (Some(load), _) => {
                (0..load.areas()).map(|area| with_stores(area, load.net_in(area, period, 1.0))).collect()
            }
            (None, []) => vec![vec![system.demand[period]]],
            (None, areas) => areas.iter().map(|area| vec![area.demand[period]]).collect(),
        };
        Self::new(&vec![system.calendar.length.hours() / net[0].len() as f64; net[0].len()], &net)
    }

    fn new(hours: &[f64], net: &[Vec<f64>]) -> Self {
        let (count, total) = (hours.len(), |slice: usize| net.iter().map(|area| area[slice]).sum::<f64>());
        let mut order: Vec<_> = (0..count).map(|slice| (total(slice), slice)).collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let length = if net.len() > 1 { count.next_multiple_of(LANES) } else { count };
        let sorted = |figures: &[f64]| {
            let mut sorted: Vec<_> = order.iter().map(|&(_, slice)| figures[slice]).collect();
            sorted.resize(length, 0.0);
            sorted
        };
        let (hours, net) = (sorted(hours), Vec::from_iter(net.iter().map(|area| sorted(area))));
        let mut above = vec![(0.0, 0.0)];
        if let [only] = &net[..] {
            for (slice, (hours, mw)) in hours.iter().zip(only).enumerate() {
                above.push((above[slice].0 + hours, above[slice].1 + hours * mw));
            }
        }
        Self { count, hours, net, above }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// At most so many slices, each the mean of some that are alike. Their cost is a little lower, as it is convex.
    pub fn thinned(&self, most: usize) -> Self {
        if self.count <= most {
            return self.clone();
        }
        let mut groups = vec![self.group((0..self.count).collect())];
        while groups.len() < most {
            let widest = (0..groups.len()).max_by(|&a, &b| groups[a].spread.total_cmp(&groups[b].spread)).unwrap_or(0);
            let Group { members, side, .. } = &groups[widest];
            let (high, low): (Vec<_>, Vec<_>) = members.iter().partition(|&&slice| self.figure(side.0, slice) > side.1);
            if high.is_empty() || low.is_empty() {
                break;
            }
            groups[widest] = self.group(high);
            groups.push(self.group(low));
        }
        let hours: Vec<_> = groups.iter().map(|group| group.members.iter().map(|&s| self.hours[s]).sum()).collect();
        let means = |area: usize| groups.iter().map(|group| self.mean(Some(area), &group.members)).collect();
        Self::new(&hours, &Vec::from_iter((0..self.net.len()).map(means)))
    }

    /// An area's net load in a slice, or that of all.
    fn figure(&self, area: Option<usize>, slice: usize) -> f64 {
        area.map_or_else(|| self.net.iter().map(|area| area[slice]).sum(), |area| self.net[area][slice])
    }

    fn mean(&self, area: Option<usize>, members: &[usize]) -> f64 {
        let energy: f64 = members.iter().map(|&slice| self.hours[slice] * self.figure(area, slice)).sum();
        energy / members.iter().map(|&slice| self.hours[slice]).sum::<f64>()
    }

    fn group(&self, members: Vec<usize>) -> Group {
        let sides = (0..self.net.len()).map(Some).chain([None]).map(|area| (area, self.mean(area, &members)));
        let spread = |(area, mean)| members.iter().map(|&s| f64::powi(self.figure(area, s) - mean, 2)).sum::<f64>();
        let widest = sides.map(|side| (side, spread(side))).max_by(|a, b| a.1.total_cmp(&b.1));
        let (side, spread) = widest.unwrap_or_default();
        Group { members, side, spread }
    }
}

struct Group {
    members: Vec<usize>,
    /// The figure that varies most among them, with its mean and its sum of squares.
    side: (Option<usize>, f64),
    spread: f64,
}
