//! The energy that each level of the merit order leaves unserved.
//!
//! In one slice it is the most that any set of areas lacks: its net load, less its offer and what its ties bring in.
//! With one area, sorted slices give their total by a binary search. With a few, every set is tried on several slices
//! at once. With more, each slice has a flow, to which the levels are added in turn.

use crate::system::{AreaSet, Depth, Flow, System, Tie};

use super::slices::{LANES, Slices};

/// Up to this many areas, trying every set is quicker than a flow.
pub(super) const FEW_AREAS: usize = 6;
/// Local search looks at no more slices of a period than these, with few areas and with many.
const SEARCHED_SLICES: [usize; 2] = [192, 16];

#[derive(Debug)]
pub(super) struct Network {
    /// One, where the load is not by area.
    pub areas: usize,
    pub idle: Flow,
    /// By set of areas, the MW that its ties can bring in.
    pub inflow: Vec<f64>,
    pub ties: Vec<Tie>,
}

impl Network {
    pub fn new(system: &System) -> Self {
        let areas = system.load.as_ref().map_or(system.grid.areas.len().max(1), |load| load.areas());
        Self::of(areas, if areas > 1 { system.grid.ties.clone() } else { Vec::new() })
    }

    fn of(areas: usize, ties: Vec<Tie>) -> Self {
        let inflow = (0..1 << areas).map(|set| AreaSet(set).inflow(&ties)).collect();
        Self { areas, idle: Flow::new(areas, &ties), inflow, ties }
    }

    /// What is left while these ties are out, each to its depth.
    pub fn less(&self, out: &[(usize, Depth)]) -> Self {
        let mut ties = self.ties.clone();
        out.iter().for_each(|&(tie, depth)| ties[tie] = ties[tie].less(depth));
        Self::of(self.areas, ties)
    }

    pub fn slices_to_search(&self) -> usize {
        if self.areas == 1 { usize::MAX } else { SEARCHED_SLICES[usize::from(self.areas > FEW_AREAS)] }
    }

    /// Fills in the MWh that are `unserved` at each level. `offered` is by level and area, and never falls from one
    /// level to the next. `short` gains the hours in which a MW more on offer would be used, in the same order.
    pub fn unserved(&self, slices: &Slices, offered: &[f64], unserved: &mut Vec<f64>, short: Option<&mut [f64]>) {
        unserved.clear();
        unserved.resize(offered.len() / self.areas, 0.0);
        match self.areas {
            1 => by_sorting(slices, offered, unserved, short),
            2..=FEW_AREAS => by_sets(&self.inflow, slices, offered, unserved, short),
            _ => self.by_flow(slices, offered, unserved, short),
        }
    }

    fn by_flow(&self, slices: &Slices, offered: &[f64], unserved: &mut [f64], mut short: Option<&mut [f64]>) {
        let more = |slot: usize| offered[slot] - slot.checked_sub(self.areas).map_or(0.0, |below| offered[below]);
        let offers: Vec<_> = (0..offered.len()).map(|slot| (slot, more(slot))).filter(|&(_, mw)| mw > 0.0).collect();
        for (slice, hours) in slices.hours[..slices.len()].iter().enumerate() {
            let (mut flow, mut offers) = (self.idle.serving(|area| slices.net[area][slice]), offers.iter().peekable());
            for (level, unserved) in unserved.iter_mut().enumerate() {
                let first = level * self.areas;
                while let Some(&(slot, mw)) = offers.next_if(|(slot, _)| *slot < first + self.areas) {
                    flow.supply(slot - first, mw);
                }
                if flow.short_areas() == AreaSet::default() {
                    break;
                }
                *unserved += hours * flow.unmet();
                if let Some(short) = &mut short {
                    flow.short_areas().members().for_each(|area| short[first + area] += hours);
                }
            }
        }
    }
}

fn by_sorting(slices: &Slices, offered: &[f64], unserved: &mut [f64], mut short: Option<&mut [f64]>) {
    let mut over = &slices.net[0][..];
    for (level, (&mw, unserved)) in offered.iter().zip(unserved).enumerate() {
        match over.last() {
            None => break,
            Some(&lowest) if lowest <= mw => over = &over[..over.partition_point(|&net| net > mw)],
            Some(_) => {}
        }
        let (hours, energy) = slices.above[over.len()];
        *unserved = (energy - hours * mw).max(0.0);
        if let Some(short) = &mut short {
            short[level] += hours;
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn by_sets(inflow: &[f64], slices: &Slices, offered: &[f64], unserved: &mut [f64], mut short: Option<&mut [f64]>) {
    let (areas, sets) = (slices.net.len(), inflow.len());
    // By level and set, the MW that it has or can bring in. A set is that without its first area, and that area.
    let mut supply = vec![0.0; unserved.len() * sets];
    for (supply, offered) in supply.chunks_exact_mut(sets).zip(offered.chunks_exact(areas)) {
        for set in 1..sets {
            supply[set] = supply[set & (set - 1)] + offered[set.trailing_zeros() as usize];
        }
        supply.iter_mut().zip(inflow).for_each(|(supply, inflow)| *supply += inflow);
    }
    let (mut net, mut totals) = (vec![[0.0; LANES]; sets], vec![[0.0; LANES]; unserved.len()]);
    for (block, hours) in slices.hours.as_chunks::<LANES>().0.iter().enumerate() {
        for set in 1..sets {
            let (rest, own) =
                (net[set & (set - 1)], &slices.net[set.trailing_zeros() as usize].as_chunks::<LANES>().0[block]);
            net[set] = std::array::from_fn(|lane| rest[lane] + own[lane]);
        }
        for (level, (supply, total)) in supply.chunks_exact(sets).zip(&mut totals).enumerate() {
            let mut worst = [0.0; LANES];
            for (net, supply) in net[1..].iter().zip(&supply[1..]) {
                for lane in 0..LANES {
                    let lack = net[lane] - supply;
                    worst[lane] = if lack > worst[lane] { lack } else { worst[lane] };
                }
            }
            if worst.iter().fold(0, |any, lack| any | lack.to_bits()) == 0 {
                break;
            }
            for lane in 0..LANES {
                total[lane] += hours[lane] * worst[lane];
            }
            if let Some(short) = &mut short {
                for lane in (0..LANES).filter(|&lane| worst[lane] > 0.0) {
                    let set = (1..sets).rfind(|&set| net[set][lane] - supply[set] == worst[lane]).unwrap_or(0);
                    AreaSet(set).members().for_each(|area| short[level * areas + area] += hours[lane]);
                }
            }
        }
    }
    unserved.iter_mut().zip(totals).for_each(|(unserved, total)| *unserved = total.iter().sum());
}
