//! Changes to a system that is already built. Each leaves it valid, or is refused.

mod order;
mod rules;

use std::ops::RangeInclusive;

use crate::error::{Error, Result};

use super::limits::MAX_OUTAGES;
use super::{Outage, OutageRequest, Period, System, SystemBuilder, Unit};

/// For each outage of an edited system, its position before the edit; `None` for one that is new.
pub(crate) type Origins = Vec<Option<usize>>;

impl System {
    /// The request that would give this outage again.
    pub(crate) fn request_of(&self, outage: usize) -> OutageRequest {
        let own = &self.outages[outage];
        let needs = self.resources.iter().zip(&own.needs).filter(|(_, profile)| !profile.is_empty());
        OutageRequest {
            name: own.name.clone(),
            fixed: own.fixed,
            preferred_start: own.preferred_start.map(Period::number),
            priority: own.priority,
            optional: own.optional,
            minor: own.minor,
            start_days: own.start_days,
            overrun: own.overrun,
            carried_over: own.carried_over,
            began: own.began,
            depth: own.depth,
            min_spacing: own.min_spacing,
            needs: needs.map(|(resource, profile)| (resource.name.clone(), profile.clone())).collect(),
            ..OutageRequest::new(&self.unit_of(outage).name, own.duration)
                .window(own.earliest.number(), own.latest.number())
        }
    }

    /// The period by which an outage must end, where its row said so. Its window holds that for its present length.
    pub(crate) fn latest_end(&self, outage: usize) -> Option<Period> {
        self.remarks.latest_ends.get(outage).copied().flatten()
    }

    pub(crate) fn set_latest_end(&mut self, outage: usize, end: Option<Period>) {
        let ends = &mut std::sync::Arc::make_mut(&mut self.remarks).latest_ends;
        ends.resize(self.outages.len(), None);
        ends[outage] = end;
    }

    /// Whether a new outage that renewed its unit would be held to one side of another, though it fits on both.
    pub(crate) fn fits_either_side(&self, unit: usize, request: OutageRequest) -> Result<bool> {
        let outage = self.validated(unit, request)?;
        Ok(self.turns_open_to(&outage) > 1)
    }

    /// The periods in which a unit exists: from its commissioning to its retirement, where it has those.
    pub(crate) fn service(&self, unit: usize) -> RangeInclusive<Period> {
        if self.units[unit].is_tie() {
            return Period::at(0)..=Period::at(self.horizon() - 1);
        }
        let outages = &self.outages[self.outages_of(unit)];
        let rated = self.given_ratings_of(unit).filter(|rating| rating.mw > 0.0);
        let rated = rated.map(|rating| (Period::at(rating.periods.start), Period::at(rating.periods.end - 1)));
        let reached = outages.iter().map(|outage| (*outage.widest.start(), outage.end(*outage.widest.end())));
        let span = rated.chain(reached).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        span.map_or(Period::at(0)..=Period::at(self.horizon() - 1), |(first, last)| first..=last)
    }

    /// This system with a request in the place of the outage `old`, or as a further outage of `unit`, and its position.
    /// `starts` has where the present outages stand, by which a new one finds its turn among its unit's.
    pub(crate) fn with_outage(
        &self,
        unit: usize,
        old: Option<usize>,
        request: OutageRequest,
        starts: &[Option<Period>],
    ) -> Result<(System, Origins, usize)> {
        if old.is_none() && self.outages.len() == MAX_OUTAGES {
            return Err(Error::TooLarge(format!("there are {MAX_OUTAGES} outages, which is the limit")));
        }
        let outage = self.validated(unit, request)?;
        let mut origins: Origins = (0..self.outages.len()).filter(|&o| Some(o) != old).map(Some).collect();
        let at = self.turn(&outage, old, starts)?;
        origins.insert(at, old);
        let mut outages = self.outages.clone();
        outages.drain(old.map_or(0..0, |old| old..old + 1));
        outages.insert(at, outage);
        Ok((self.rearranged(outages, &origins)?, origins, at))
    }

    /// This system without an outage and the rules that name it.
    pub(crate) fn without_outage(&self, outage: usize) -> Result<(System, Origins)> {
        let origins: Origins = (0..self.outages.len()).filter(|&o| o != outage).map(Some).collect();
        let kept = origins.iter().flatten().map(|&o| self.outages[o].clone());
        let mut system = self.rearranged(kept.collect(), &origins)?;
        if let Some((replan, start)) = system.replan.as_mut().zip(self.planned(outage)) {
            replan.plan.gone.push((self.unit_of(outage).name.clone(), self.outages[outage].number, start));
        }
        Ok((system, origins))
    }

    /// A builder with this system's calendar and nothing else, for its tests of one new part.
    fn bare(&self) -> SystemBuilder {
        let mut bare = SystemBuilder::new(String::new(), self.demand.clone());
        (bare.calendar, bare.open_end) = (self.calendar, self.open_end);
        bare
    }

    /// The request as an outage, by the builder's own tests: in a system that has just its unit.
    fn validated(&self, unit: usize, request: OutageRequest) -> Result<Outage> {
        let (name, service) = (&self.units[unit].name, self.service(unit));
        let mut alone = self.bare();
        alone.limits = self.resources.iter().map(|resource| (resource.name.clone(), vec![f64::INFINITY])).collect();
        let within = Some((service.start().number(), service.end().number()));
        let tie = self.units[unit].tie.map(|tie| self.grid.ties[tie]);
        let capacity = tie.map_or(self.units[unit].capacity_mw, |tie| tie.capacity_mw.max(tie.reverse_mw));
        let alone = alone.unit(Unit::new(name, capacity).age(0.0));
        let mut outage = match alone.outage(OutageRequest { unit: name.clone(), within, ..request }).build() {
            Ok(mut system) => Outage { unit, ..system.outages.remove(0) },
            Err(error) => return Err(first_fault(error)),
        };
        if self.open_end && service.end().number() >= self.horizon() && outage.earliest >= *service.start() {
            return Ok(outage);
        }
        let last = Period::new((service.end().number() + 1).saturating_sub(outage.duration));
        outage.earliest = outage.earliest.max(*service.start());
        match last.filter(|&last| outage.earliest <= last.min(outage.latest)) {
            Some(last) if !outage.fixed => {
                (outage.latest, outage.widest) = (outage.latest.min(last), *service.start()..=last)
            }
            Some(_) => {}
            None => {
                let (first, last) = (self.calendar.describe(*service.start()), self.calendar.describe(*service.end()));
                return Err(Error::Request(format!(
                    "{name} is in service from {first} to {last}, and this does not fit"
                )));
            }
        }
        Ok(outage)
    }

    /// This system with other outages, and with all that names an outage by its position following it there.
    fn rearranged(&self, mut outages: Vec<Outage>, origins: &Origins) -> Result<System> {
        for same_unit in outages.chunk_by_mut(|a, b| a.unit == b.unit) {
            // Outages that are set aside keep their numbers.
            let (unit, aside) = (same_unit[0].unit, &self.remarks.aside.outages);
            let is_free = |number: &usize| {
                !aside
                    .iter()
                    .any(|(other, _)| (other.unit, other.number) == (unit, *number) && other.fixed_outside().is_none())
            };
            (1..).filter(is_free).zip(same_unit.iter_mut()).for_each(|(number, outage)| outage.number = number);
            // The spacing of the first that renews a unit counts from its age, and with none it has no meaning.
            let renewal = same_unit.iter_mut().find(|outage| !outage.minor).filter(|_| self.units[unit].age.is_none());
            renewal.into_iter().for_each(|outage| outage.min_spacing = 0);
        }
        let mut positions = vec![None; self.outages.len()];
        origins.iter().enumerate().for_each(|(new, old)| old.iter().for_each(|&old| positions[old] = Some(new)));
        let mut system = System { outages, ..self.clone() };
        system.follow(&positions);
        if !self.remarks.opened.is_empty() {
            std::sync::Arc::make_mut(&mut system.remarks).opened = Default::default();
        }
        if !self.remarks.aside.outages.is_empty() {
            // Positions have changed, and what history asks of the others is in their windows by now.
            let aside = &mut std::sync::Arc::make_mut(&mut system.remarks).aside;
            aside.outages.retain(|(outage, _)| outage.fixed_outside().is_none());
            (aside.precedences, aside.together) = Default::default();
        }
        if !self.remarks.own_cells.is_empty() {
            let cells = |old: &Option<usize>| old.map(|old| self.remarks.own_cells[old].clone()).unwrap_or_default();
            std::sync::Arc::make_mut(&mut system.remarks).own_cells = origins.iter().map(cells).collect();
        }
        let Some(replan) = system.replan.take() else { return Ok(system) };
        system.with_plan(replan.plan, Some(replan.now))
    }
}

/// The builder's first objection, as that to a field of a form.
fn first_fault(error: Error) -> Error {
    match error {
        Error::System(faults) => {
            Error::Request(format!("{}: {}", faults[0].field.replace('_', " "), faults[0].message))
        }
        other => other,
    }
}
