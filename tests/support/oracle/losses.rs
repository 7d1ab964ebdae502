//! Loss of load, by listing every combination of working and failed plants.

use super::Fleet;

#[derive(Debug, Clone, Copy, Default)]
pub struct Losses {
    pub lole: f64,
    pub lolh: f64,
    pub eue: f64,
}

pub fn losses(fleet: &Fleet, starts: &[usize], period: usize) -> Losses {
    // Each state is a capacity and its probability.
    let mut states = vec![(0.0, 1.0)];
    for (p, plant) in fleet.plants.iter().enumerate() {
        let left = fleet.left(p, starts, period);
        let branch =
            |&(mw, chance): &(f64, f64)| [(mw + left, chance * (1.0 - plant.forced)), (mw, chance * plant.forced)];
        states = states.iter().flat_map(branch).collect();
    }
    let short = |load: f64| states.iter().filter(move |(mw, _)| *mw < load - 1e-9);
    let chance = |load: f64| short(load).map(|(_, chance)| chance).sum::<f64>();
    let unserved = |load: f64| short(load).map(|(mw, chance)| (load - mw) * chance).sum::<f64>();

    let days = fleet.days_a_period();
    let years = fleet.grid.as_ref().map_or(1, |grid| grid.years);
    let mut slices = match (&fleet.grid, &fleet.load) {
        (Some(grid), _) => grid.net(period),
        (None, Some(load)) => load[period - 1].clone(),
        (None, None) => vec![fleet.demand[period - 1]],
    };
    if slices.len() == years {
        slices = slices.into_iter().flat_map(|mw| vec![mw; days]).collect();
    }
    let hours = (24 * days) as f64 / slices.len() as f64;
    Losses {
        lole: slices
            .chunks(slices.len() / days / years)
            .map(|day| chance(day.iter().copied().fold(0.0, f64::max)) / years as f64)
            .sum(),
        lolh: slices.iter().map(|&load| hours * chance(load)).sum(),
        eue: slices.iter().map(|&load| hours * unserved(load)).sum(),
    }
}
