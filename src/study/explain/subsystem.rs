//! The system that has only some of another's requirements.

use crate::study::cause::part::{Part, Parts};
use crate::system::{
    Area, AreaSet, Basis, Blackout, Exclusion, Grid, Needs, Outage, Plan, Precedence, Rating, Ratings, Replan,
    Resource, System, Together, Unit,
};

/// A system that has a schedule exactly when these requirements can be kept together.
pub(super) fn subsystem(system: &System, parts: &Parts) -> System {
    let kept: Vec<_> = parts.outages().collect();
    let (units, outages) = fleet(system, parts, &kept);
    let members = |covered: &dyn Fn(usize) -> bool| {
        let covered = kept.iter().zip(&outages).filter(|&(&o, _)| covered(system.outages[o].unit));
        let mut members: Vec<_> = covered.map(|(_, outage)| outage.unit).collect();
        members.dedup();
        members
    };

    let firsts = kept.iter().zip(&outages).filter(|(_, outage)| outage.number == 1);
    let old_units: Vec<_> = firsts.clone().map(|(&o, _)| system.outages[o].unit).collect();
    let ratings = firsts
        .flat_map(|(&o, new)| system.ratings_of(system.outages[o].unit).map(|old| Rating { unit: new.unit, ..old }));
    let ratings = Ratings::new(&units, system.horizon(), ratings);
    let unlimited = |old: &Resource| Resource {
        name: old.name.clone(),
        limit: vec![f64::INFINITY; system.horizon()],
        turnaround: old.turnaround,
    };
    let mut resources: Vec<_> = system.resources.iter().map(unlimited).collect();
    let (mut exclusions, mut blackouts, mut precedences) = (Vec::new(), Vec::new(), Vec::new());
    let mut together = Vec::new();
    for part in parts.iter() {
        match part {
            Part::Resource(r, p) => resources[r].limit[p] = system.resources[r].limit[p],
            Part::Exclusion(g) => {
                let group = &system.exclusions[g];
                let units = members(&|unit| group.units.contains(&unit));
                if units.len() > group.limit {
                    exclusions.push(Exclusion { name: group.name.clone(), limit: group.limit, units });
                }
            }
            Part::Blackout(b) => {
                let blackout = &system.blackouts[b];
                let units = members(&|unit| blackout.covers(system, unit));
                if !units.is_empty() {
                    blackouts.push(Blackout { units: Some(units), ..*blackout });
                }
            }
            Part::Precedence(i) => {
                let (rule, position) = (&system.precedences[i], |o| kept.partition_point(|&other| other < o));
                precedences.push(Precedence { before: position(rule.before), after: position(rule.after), ..*rule });
            }
            Part::Together(pair) => {
                let mut outages = [pair.longest, pair.outage].map(|o| kept.partition_point(|&other| other < o));
                outages.sort_unstable();
                together.push(Together { name: String::new(), outages: outages.into() });
            }
            Part::Outage(_) | Part::Demand(..) | Part::Tie(..) | Part::Spacing(_) | Part::Order(_) => {}
        }
    }

    let plan = Plan::new(kept.iter().map(|&o| system.begun(o)));
    let mut new = System {
        name: String::new(),
        safety_margin: 0.0,
        demand: vec![0.0; system.horizon()],
        reserve: vec![0.0; system.horizon()],
        imports: vec![0.0; system.horizon()],
        ratings,
        remarks: Default::default(),
        price: None,
        load: None,
        grid: bare_grid(system, &old_units),
        units,
        outages,
        resources,
        exclusions,
        precedences,
        together,
        blackouts,
        replan: system.replan.as_ref().map(|replan| Replan { plan, now: replan.now }),
        caps: Vec::new(),
        objective: None,
        ..*system
    };
    // The units that are left out stay in service, so the demand is set to leave the same room for outages.
    let mut needs = Needs::default();
    for (set, room) in parts.rooms(system) {
        let need = new.capacities_in(set).into_iter().zip(room).map(|(capacity, room)| (capacity - room).max(0.0));
        match set {
            AreaSet::WHOLE => new.demand = need.collect(),
            _ => needs.sets.push((set, need.collect())),
        }
    }
    new.grid.needs = needs.into();
    new
}

/// The system's areas with no ties and no figures, for units that stand for these.
fn bare_grid(system: &System, units: &[usize]) -> Grid {
    if !system.has_area_rule() {
        return Grid::default();
    }
    let zeros = || vec![0.0; system.horizon()];
    let bare = |area: &Area| Area { name: area.name.clone(), demand: zeros(), reserve: zeros(), imports: zeros() };
    Grid {
        areas: system.grid.areas.iter().map(bare).collect(),
        area_of: units.iter().map(|&unit| system.grid.area_of[unit]).collect(),
        basis: Basis::Sets,
        ..Grid::default()
    }
}

/// An outage that is not tied to its unit's previous one gets a unit of its own.
fn fleet(system: &System, parts: &Parts, kept: &[usize]) -> (Vec<Unit>, Vec<Outage>) {
    let (mut units, mut outages) = (Vec::new(), Vec::<Outage>::new());
    for &o in kept {
        let (outage, spaced) = (&system.outages[o], parts.has(Part::Spacing(o)));
        let follows = outage.number > 1 && (spaced || parts.has(Part::Order(o)));
        if !follows {
            units.push(Unit { name: o.to_string(), ..system.unit_of(o).clone() });
        }
        outages.push(Outage {
            unit: units.len() - 1,
            number: outages.last().filter(|_| follows).map_or(1, |previous| previous.number + 1),
            min_spacing: if spaced { outage.min_spacing } else { 0 },
            ..outage.clone()
        });
    }
    (units, outages)
}
