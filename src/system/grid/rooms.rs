//! The MW that may be out in each set of areas, and the sets for which that can matter.

use crate::system::{System, Tolerance};

use super::{AreaSet, Tie};

impl System {
    /// Whether a unit is in one of these areas.
    pub(crate) fn is_in(&self, unit: usize, set: AreaSet) -> bool {
        self.grid.area_of.get(unit).is_none_or(|&area| set.has(area))
    }

    /// The MW that an outage keeps from some areas in the period at this index: its unit's, or what its tie would bring in.
    pub(crate) fn lost_to(&self, set: AreaSet, outage: usize, period: usize) -> f64 {
        let own = &self.outages[outage];
        match self.units[own.unit].tie {
            Some(tie) => self.grid.ties[tie].entering(set).map_or(0.0, |(.., mw)| own.depth.of(mw)),
            None if self.is_in(own.unit, set) => self.lost(outage, period),
            None => 0.0,
        }
    }

    /// The ties as they are while these outages run.
    pub(crate) fn ties_during(&self, running: &[usize]) -> Vec<Tie> {
        let mut ties = self.grid.ties.clone();
        for (tie, outage) in running.iter().filter_map(|&o| Some((self.unit_of(o).tie?, &self.outages[o]))) {
            ties[tie] = ties[tie].less(outage.depth);
        }
        ties
    }

    /// The sets for which the demand rule holds, [`AreaSet::WHOLE`] first.
    pub(crate) fn area_sets(&self) -> impl Iterator<Item = AreaSet> {
        std::iter::once(AreaSet::WHOLE).chain(self.grid.needs.sets.iter().map(|&(set, _)| set))
    }

    /// Whether the demand rule holds area by area, and not only for the whole.
    pub(crate) fn has_area_rule(&self) -> bool {
        !self.grid.needs.sets.is_empty()
    }

    /// The MW by period that must be in service within one of the [`area_sets`](Self::area_sets), once its ties are full.
    pub(crate) fn required_in(&self, set: AreaSet) -> Vec<f64> {
        (0..self.horizon()).map(self.required_of(set)).collect()
    }

    /// The same for one period at a time.
    pub(crate) fn required_of(&self, set: AreaSet) -> impl Fn(usize) -> f64 {
        let grid = &self.grid;
        let position = grid.needs.sets.binary_search_by_key(&set.rank(), |(set, _)| set.rank());
        let own = position.ok().map(|position| (&grid.needs.sets[position].1, set.inflow(&grid.ties)));
        move |p| match own {
            Some((need, inflow)) => {
                need[p] + set.members().map(|a| grid.areas[a].reserve[p] - grid.areas[a].imports[p]).sum::<f64>()
                    - inflow
            }
            None => self.required(p),
        }
    }

    /// The MW by period of the units in a set, before any outage.
    pub(crate) fn capacities_in(&self, set: AreaSet) -> Vec<f64> {
        if set == AreaSet::WHOLE {
            return self.capacities();
        }
        let mut sums = vec![0.0; self.horizon()];
        let firm = (0..self.units.len()).filter(|&unit| self.is_in(unit, set) && !self.is_levelled(unit));
        for rating in firm.flat_map(|unit| self.ratings_of(unit)) {
            sums[rating.periods].iter_mut().for_each(|sum| *sum += rating.mw);
        }
        sums
    }

    /// [`capacities_in`](Self::capacities_in) each area.
    pub(crate) fn area_capacities(&self) -> Vec<Vec<f64>> {
        (0..self.grid.areas.len()).map(|area| self.capacities_in(AreaSet::only(area))).collect()
    }

    /// The MW by period that may be out in a set. It is negative where the set falls short with nothing out.
    pub(crate) fn room_in(&self, set: AreaSet) -> Vec<f64> {
        self.capacities_in(set).into_iter().zip(self.required_in(set)).map(|(mw, required)| mw - required).collect()
    }

    /// The room of the whole, and then of each set that can bind. It is infinite where the others imply it.
    pub(crate) fn binding_rooms(&self) -> Vec<(AreaSet, Vec<f64>)> {
        if !self.has_demand_rule {
            return vec![(AreaSet::WHOLE, vec![f64::INFINITY; self.horizon()])];
        }
        let mut rooms = vec![(AreaSet::WHOLE, self.room_in(AreaSet::WHOLE))];
        if !self.has_area_rule() {
            return rooms;
        }
        let capacities = self.area_capacities();
        for set in self.area_sets().skip(1) {
            let room = |(p, required): (usize, f64)| set.members().map(|a| capacities[a][p]).sum::<f64>() - required;
            rooms.push((set, self.required_in(set).into_iter().enumerate().map(room).collect()));
        }
        // A set that a tie under maintenance enters can fall short with no unit out, so no other implies it.
        let maintained: Vec<_> = self.outages.iter().filter_map(|outage| self.units[outage.unit].tie).collect();
        let is_exposed = |set: AreaSet| maintained.iter().any(|&tie| self.grid.ties[tie].entering(set).is_some());
        let exposed: Vec<_> = (0..1 << capacities.len()).map(|set| is_exposed(AreaSet(set))).collect();
        // Where a breach is tolerated, a set may lose more than its room, and then says nothing of another.
        for (p, capacity) in self.capacities().into_iter().enumerate().filter(|_| !self.tolerate) {
            let mut most_out = vec![0.0; capacities.len()];
            for (o, outage) in self.outages.iter().enumerate() {
                most_out[self.grid.area_of[outage.unit]] += self.lost(o, p);
            }
            let (mut own, tolerance) = (vec![f64::INFINITY; 1 << most_out.len()], Tolerance::DEMAND.at(capacity));
            let all = own.len() - 1;
            rooms.iter().for_each(|(set, room)| own[set.0 & all] = room[p] + tolerance);
            lift_implied(&mut own, &most_out);
            rooms[1..]
                .iter_mut()
                .filter(|(set, _)| own[set.0] == f64::INFINITY && !exposed[set.0])
                .for_each(|(_, room)| room[p] = f64::INFINITY);
        }
        rooms.retain(|(set, room)| *set == AreaSet::WHOLE || room.iter().any(|&room| room < f64::INFINITY));
        rooms
    }
}

/// Makes infinite the room of each set that its parts cannot fill, or that lies in a set with no more room.
/// `rooms` is by set, and the last, that of all areas, stays. `most_out` is by area.
fn lift_implied(rooms: &mut [f64], most_out: &[f64]) {
    let all = rooms.len() - 1;
    // The most that can be out in each set, as far as it and its parts allow.
    let mut most = vec![0.0; rooms.len()];
    for set in 1..all {
        let split =
            |area: usize| if set == 1 << area { most_out[area] } else { most[1 << area] + most[set ^ 1 << area] };
        let by_parts = AreaSet(set).members().map(split).fold(f64::INFINITY, f64::min);
        most[set] = by_parts.min(rooms[set]);
        if by_parts <= rooms[set] {
            rooms[set] = f64::INFINITY;
        }
    }
    // The least room of each set and those that hold it.
    let mut least = rooms.to_vec();
    for set in (1..all).rev() {
        let around = AreaSet(all ^ set).members().map(|area| least[set | 1 << area]).fold(f64::INFINITY, f64::min);
        if around <= rooms[set] {
            (rooms[set], least[set]) = (f64::INFINITY, around);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_goes_if_its_parts_cannot_fill_it_or_a_larger_one_is_as_tight() {
        const NONE: f64 = f64::INFINITY;
        // By set: none, A, B, AB, C, AC, BC and ABC. B has only 20 MW of outages, and BC has less room than C.
        let mut rooms = [NONE, 10.0, 25.0, 35.0, 60.0, 40.0, 55.0, 70.0];
        lift_implied(&mut rooms, &[100.0, 20.0, 100.0]);
        assert_eq!(rooms, [NONE, 10.0, NONE, NONE, NONE, 40.0, 55.0, 70.0]);
    }
}
