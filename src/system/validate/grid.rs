//! Checks areas and ties, and resolves the names of areas.

use crate::error::Place;
use crate::system::limits::{MAX_AREAS, MAX_SET_PERIODS};
use crate::system::{Area, Basis, Grid, Load, System, Tie, grid, nearest};

use super::Review;

impl<'a> Review<'a> {
    /// The names of the areas: those with load or demand, and then those with only units that a tie reaches.
    /// There are none where neither load nor demand is by area, and a unit's area is then only a label.
    pub(super) fn areas(&mut self) -> Vec<&'a str> {
        let (units, parts) = (&self.parts.units[..self.plants], &self.parts.grid);
        let of_load = parts.series.iter().enumerate().filter_map(|(s, own)| Some((Place::Load(s), own.area.as_ref()?)));
        let with_demand = parts.demands.iter().enumerate().filter(|(_, own)| own.demand_mw.is_some());
        let named: Vec<_> = with_demand.map(|(d, own)| (Place::AreaDemand(d), &own.area)).chain(of_load).collect();
        let is_tied = |name: &str| parts.ties.iter().any(|tie| tie.from == name || tie.to == name);
        let of_units = units.iter().enumerate().filter_map(|(u, unit)| Some((Place::Unit(u), unit.area.as_ref()?)));
        let tied = of_units.filter(|(_, name)| !named.is_empty() && is_tied(name));

        let mut areas: Vec<(Place, &str)> = Vec::new();
        for (place, name) in named.iter().copied().chain(tied) {
            if areas.iter().any(|(_, known)| known == name) {
                continue;
            }
            if areas.len() == MAX_AREAS {
                let message = format!(
                    "{name:?} is one area more than the limit of {MAX_AREAS}; merge areas whose ties are never full"
                );
                self.fault(place, "area", message);
                return Vec::new();
            }
            if name.trim().is_empty() {
                self.fault(place, "area", "the area has no name");
            }
            areas.push((place, name));
        }
        let names: Vec<_> = areas.iter().map(|&(_, name)| name).collect();
        let faults = self.faults.len();
        self.units_in(&names);
        for &(place, name) in areas.iter().filter(|_| names.len() > 1) {
            let has_units = units.iter().any(|unit| unit.area.as_deref() == Some(name));
            let has_renewables =
                parts.series.iter().any(|s| s.area.as_deref() == Some(name) && s.renewable_mw.is_some());
            if !(has_units || has_renewables || is_tied(name) || self.faults.len() > faults) {
                let message = format!("no unit is in area {name:?}, and no tie reaches it, so nothing can serve it");
                self.fault(place, "area", message);
            }
        }
        names
    }

    fn units_in(&mut self, areas: &[&str]) {
        let units = &self.parts.units[..self.plants];
        if areas.len() > 1 && units.iter().all(|unit| unit.area.is_none()) {
            let message = format!("the load is by area, and no unit has one; expected {}", one_of(areas));
            return self.fault(Place::Unit(0), "area", message);
        }
        for (u, unit) in units.iter().enumerate().filter(|_| !areas.is_empty()) {
            match unit.area.as_deref() {
                None if areas.len() > 1 => {
                    self.fault(Place::Unit(u), "area", format!("the unit has no area; expected {}", one_of(areas)))
                }
                Some(name) if !areas.contains(&name) => {
                    let message = format!("area {name:?} has no load, and no tie reaches it{}", hint(name, areas));
                    self.fault(Place::Unit(u), "area", message);
                }
                _ => {}
            }
        }
    }

    fn area(&mut self, place: Place, field: &str, name: &str, areas: &[&str]) -> Option<usize> {
        let found = areas.iter().position(|known| *known == name);
        if found.is_none() {
            let message = match areas {
                [] => format!(
                    "neither the load nor the demand is by area, so there is no area {name:?}; add `area` there"
                ),
                _ => format!("no load or unit is in an area named {name:?}{}", hint(name, areas)),
            };
            self.fault(place, field, message);
        }
        found
    }

    /// The grid, with one area where that is all that is named. Each area's demand is zero unless it was given.
    pub(super) fn grid(&mut self, names: &[&str], basis: Basis) -> Grid {
        let zeros = vec![0.0; self.horizon()];
        let area = |name: &&str| Area {
            name: name.to_string(),
            demand: zeros.clone(),
            reserve: zeros.clone(),
            imports: zeros.clone(),
        };
        let position = |name: Option<&str>| names.iter().position(|&known| Some(known) == name).unwrap_or(0);
        let mut grid = Grid {
            areas: names.iter().map(area).collect(),
            area_of: self.parts.units.iter().map(|unit| position(unit.area.as_deref())).collect(),
            ties: self.ties(names),
            named: self.parts.grid.ties.iter().map(|tie| tie.name.clone()).collect(),
            basis,
            ..Grid::default()
        };
        self.area_demands(names, &mut grid);
        if names.len() > 1 && basis != Basis::Peak {
            if self.parts.imports.iter().any(|&mw| mw != 0.0) {
                let message = "the imports are of no area; give them by area, beside the demand";
                self.fault(Place::System, "imports_mw", message);
            }
            let count = grid::connected(names.len(), &grid.ties).len() * self.horizon();
            if count > MAX_SET_PERIODS {
                let message = format!(
                    "periods × connected sets of areas is {count}, and the limit is {MAX_SET_PERIODS}; use fewer areas or longer periods"
                );
                self.fault(Place::System, "area", message);
            }
        }
        self.figure(Place::System, "lost_load_cost", self.parts.grid.lost_load_cost.unwrap_or(0.0));
        grid
    }

    fn ties(&mut self, areas: &[&str]) -> Vec<Tie> {
        let mut ties = Vec::new();
        for (t, request) in self.parts.grid.ties.iter().enumerate() {
            let (place, capacity_mw) = (Place::Tie(t), request.capacity_mw);
            self.figure(place, "capacity_mw", capacity_mw);
            self.figure(place, "reverse_mw", request.reverse_mw.unwrap_or(0.0));
            let from = self.area(place, "from", &request.from, areas);
            if areas.is_empty() {
                break;
            }
            let (Some(from), Some(to)) = (from, self.area(place, "to", &request.to, areas)) else { continue };
            if from == to {
                self.fault(place, "to", "a tie cannot end where it begins; expected another area");
            }
            ties.push(Tie { from, to, capacity_mw, reverse_mw: request.reverse_mw.unwrap_or(capacity_mw) });
        }
        ties
    }

    fn area_demands(&mut self, names: &[&str], grid: &mut Grid) {
        let parts = &self.parts.grid;
        let has_load = |name: &str| parts.series.iter().any(|series| series.area.as_deref() == Some(name));
        let has_demand = |name: &str| parts.demands.iter().any(|own| own.area == name && own.demand_mw.is_some());
        for (d, given) in parts.demands.iter().enumerate() {
            let (place, name) = (Place::AreaDemand(d), given.area.as_str());
            let Some(area) = self.area(place, "area", name, names) else { continue };
            if parts.demands[..d].iter().any(|earlier| earlier.area == name) {
                self.fault(place, "area", format!("area {name:?} is given twice"));
            }
            if let Some(demand) = &given.demand_mw {
                grid.areas[area].demand = self.of_area(d, "demand_mw", demand, false);
                if grid.basis == Basis::Peak {
                    self.fault(place, "demand_mw", "the whole system has a demand too; expected one or the other");
                } else if !has_load(name) && parts.series.iter().any(|series| series.area.is_some()) {
                    self.fault(
                        place,
                        "area",
                        format!("area {name:?} has a demand and no load, though others have both"),
                    );
                }
            }
            grid.areas[area].reserve = self.of_area(d, "reserve_mw", &given.reserve_mw, true);
            grid.areas[area].imports = self.of_area(d, "imports_mw", &given.imports_mw, true);
        }
        for &name in names.iter().filter(|name| grid.basis == Basis::AreaPeaks && !has_demand(name)) {
            if let Some(s) = parts.series.iter().position(|series| series.area.as_deref() == Some(name)) {
                self.fault(Place::Load(s), "area", format!("area {name:?} has load and no demand, though others have"));
            }
        }
    }

    fn of_area(&mut self, position: usize, field: &str, given: &[f64], may_be_one: bool) -> Vec<f64> {
        for (p, &figure) in given.iter().enumerate() {
            self.figure(Place::AreaPeriod(position, p), field, figure);
        }
        if given.len() != self.horizon() && !(may_be_one && given.len() == 1) {
            let message = format!("the area has {} periods; expected all {}", given.len(), self.horizon());
            self.fault(Place::AreaDemand(position), field, message);
        }
        given.iter().copied().cycle().take(self.horizon()).collect()
    }
}

/// Adds the areas' figures to the system's, and takes from the load whatever demand was not given.
pub(super) fn sum_up(system: &mut System) {
    let (horizon, grid) = (system.horizon(), &mut system.grid);
    let peaks =
        |load: &Load, areas: std::ops::Range<usize>| (0..horizon).map(|p| load.peak(areas.clone(), p)).collect();
    for (a, area) in grid.areas.iter_mut().enumerate() {
        let sums = [(&mut system.demand, &area.demand), (&mut system.reserve, &area.reserve)];
        for (sums, own) in sums.into_iter().chain([(&mut system.imports, &area.imports)]) {
            sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
        if let Some(load) = system.load.as_ref().filter(|_| grid.basis != Basis::AreaPeaks) {
            area.demand = peaks(load, a..a + 1);
        }
    }
    if let Some(load) = system.load.as_ref().filter(|_| grid.basis == Basis::Slices) {
        system.demand = peaks(load, 0..load.areas());
    }
    if grid.areas.len() < 2 {
        // With one area and neither renewables nor stores, the highest slice is all that the rule needs.
        let has_offsets = system.load.as_ref().is_some_and(Load::has_renewables) || !system.stores.all.is_empty();
        let needs_slices = grid.basis == Basis::Slices && has_offsets;
        *grid = Grid { basis: if needs_slices { Basis::Slices } else { Basis::Peak }, ..Grid::default() };
    }
    system.level();
    system.derive_needs();
}

fn one_of(areas: &[&str]) -> String {
    let quoted: Vec<_> = areas.iter().map(|name| format!("{name:?}")).collect();
    if let [only] = &quoted[..] { only.clone() } else { format!("one of {}", quoted.join(", ")) }
}

fn hint(name: &str, areas: &[&str]) -> String {
    // Any name of one letter is near to any other.
    match nearest(name, areas.iter().copied()).filter(|near| near.len() > 2 || near.eq_ignore_ascii_case(name)) {
        Some(near) => format!("; did you mean {near:?}?"),
        None => format!("; expected {}", one_of(areas)),
    }
}
