//! What a saved result answers, as a digest.
//!
//! Later releases must give the same digest for the same question, or they would solve users' finished sweeps again.
//! So a new field goes at the end, and only where it is not at its default. The patterns name every field, so that
//! none is forgotten.

use sha2::{Digest, Sha256};

use crate::objective::Objective;
use crate::search::Annealing;
use crate::study::Settings;
use crate::study::sweep::Job;
use crate::system::{
    Area, Basis, Cap, Depth, Grid, LOST_LOAD_COST, Outage, Period, Scenario, Store, System, Tie, Unit,
};

#[derive(Clone)]
pub(super) struct Fingerprint(Sha256);

impl Fingerprint {
    /// Of all that a sweep's cases have in common. The system is the one before any scenario.
    pub fn new(system: &System, settings: &Settings) -> Self {
        let mut print = Self(Sha256::new());
        print.system(system);
        print.settings(settings);
        print
    }

    /// The digest of one case.
    pub fn of(&self, job: &Job) -> String {
        let mut print = self.clone();
        print.text(job.objective);
        print.scenario(job.scenario);
        print.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }

    fn system(&mut self, system: &System) {
        let System {
            name,
            calendar,
            safety_margin,
            demand,
            price,
            load,
            units,
            outages,
            resources,
            exclusions,
            precedences,
            together,
            blackouts,
            replan,
            scenario,
            reserve,
            imports,
            grid: _,
            lost_load_cost: _,
            ratings: _,
            stores,
            remarks: _,
            caps,
            start_days,
            confidence,
            has_demand_rule,
            tolerate,
            open_end,
            objective,
            held: _,
        } = system;
        self.text(name).text(calendar.length).each(calendar.start, Self::text);
        self.figures([*safety_margin]).figures(demand.clone()).figures(price.clone().unwrap_or_default());
        self.each(load.iter().flat_map(|load| &load.series()[0]), |print, slices| print.figures(slices.clone()));
        self.each(units, Self::unit).each(outages, Self::outage);
        self.each(resources, |print, resource| print.text(&resource.name).figures(resource.limit.clone()));
        self.each(exclusions, |print, group| print.text(&group.name).counts([group.limit]).counts(group.units.clone()));
        self.each(precedences, |print, rule| {
            print.counts([rule.before, rule.after, rule.min_gap]).counts(rule.max_gap)
        });
        self.each(blackouts, |print, rule| {
            print.periods([rule.from, rule.to]).each(rule.units.clone(), |print, units| print.counts(units))
        });
        self.each(replan, |print, replan| {
            print.periods([replan.now]).each(&replan.plan.starts, |print, &start| print.periods(start));
            print.each(&replan.plan.gone, |print, (unit, number, start)| {
                print.text(unit).counts([*number, start.number()])
            })
        });
        self.scenario(*scenario);
        for (name, mw) in [("reserve", reserve), ("imports", imports)] {
            if mw.iter().any(|&mw| mw != 0.0) {
                self.text(name).figures(mw.clone());
            }
        }
        if !system.ratings.is_constant() {
            self.text("ratings")
                .each((0..units.len()).flat_map(|unit| system.given_ratings_of(unit)), |print, rating| {
                    print.counts([rating.unit, rating.periods.start]).figures([rating.mw])
                });
        }
        outages.iter().enumerate().for_each(|(position, outage)| self.particulars(position, outage, system.horizon()));
        if !together.is_empty() {
            self.text("together").each(together, |print, group| print.text(&group.name).counts(group.outages.clone()));
        }
        for Cap { name, of, per, limit, units, from, to } in caps {
            self.text("cap").text(name).text(of).text(per).figures([*limit]).periods([*from, *to]);
            self.each(units.clone(), |print, units| print.counts(units));
        }
        let of_starts = blackouts.iter().enumerate().filter(|(_, rule)| rule.of_starts);
        of_starts.for_each(|(position, _)| _ = self.text("of_starts").counts([position]));
        for resource in resources.iter().filter(|resource| resource.turnaround > 0) {
            self.text("turnaround").text(&resource.name).counts([resource.turnaround]);
        }
        for (position, tie) in units.iter().enumerate().filter_map(|(position, unit)| Some((position, unit.tie?))) {
            self.text("tie").counts([position, tie]);
        }
        start_days.iter().for_each(|days| _ = self.text("start_days").text(days));
        self.options(
            *confidence,
            [("no_demand_rule", !has_demand_rule), ("tolerate", *tolerate), ("open_end", *open_end)],
        );
        if Objective::Sum.label(system) != Objective::Sum.name() {
            self.text("sum").each(objective, Self::text);
        }
        self.grid(system);
        for (position, unit) in units.iter().enumerate().filter(|(_, unit)| unit.weibull_shape.is_some()) {
            self.text("weibull").counts([position]).figures(unit.weibull_shape).figures(unit.weibull_scale);
        }
        for Store { unit, energy_mwh, charge_mw, efficiency, inflows } in stores.all.iter() {
            self.text("store").counts([*unit, usize::from(system.grid.basis == Basis::Slices)]);
            self.figures([*energy_mwh, *charge_mw, *efficiency]).figures(inflows.clone());
        }
    }

    /// Areas, ties, renewables and weather years. A unit's area counts only where it is more than a label.
    fn grid(&mut self, system: &System) {
        let Grid { areas, area_of, ties, basis, needs: _, named: _ } = &system.grid;
        if let Some(load) = system.load.as_ref().filter(|load| !load.is_plain()) {
            self.text("load").counts([load.years.len(), usize::from(*basis == Basis::Slices)]);
            self.each(load.series().iter().chain(load.renewables()), |print, series| {
                print.each(series, |print, slices| print.figures(slices.iter().copied()))
            });
        }
        if !areas.is_empty() {
            self.text("areas").counts([usize::from(*basis == Basis::Peak)]).counts(area_of.clone());
            self.each(areas, |print, Area { name, demand, reserve, imports }| {
                print.text(name).figures(demand.clone()).figures(reserve.clone()).figures(imports.clone())
            });
            self.each(ties, |print, &Tie { from, to, capacity_mw, reverse_mw }| {
                print.counts([from, to]).figures([capacity_mw, reverse_mw])
            });
        }
        if system.lost_load_cost != LOST_LOAD_COST {
            self.text("lost_load_cost").figures([system.lost_load_cost]);
        }
    }

    fn unit(&mut self, unit: &Unit) -> &mut Self {
        let Unit {
            name,
            capacity_mw,
            failure_rate,
            age,
            forced_outage_rate,
            marginal_cost,
            area: _,
            tie: _,
            weibull_shape: _,
            weibull_scale: _,
            repair_hours: _,
            energy_mwh: _,
            charge_mw: _,
            efficiency: _,
            inflow_mw: _,
        } = unit;
        self.text(name).figures([*capacity_mw]);
        self.each([failure_rate, age, forced_outage_rate, marginal_cost], |print, &figure| print.figures(figure))
    }

    fn outage(&mut self, outage: &Outage) -> &mut Self {
        let Outage { unit, number, earliest, latest, duration, lost_mw, min_spacing, needs, .. } = outage;
        self.counts([*unit, *number, *duration, *min_spacing]).periods([*earliest, *latest]).figures([*lost_mw]);
        self.each(needs, |print, profile| print.figures(profile.clone()))
    }

    /// The fields that [`outage`](Self::outage) leaves out, each where it is not at its default.
    fn particulars(&mut self, position: usize, outage: &Outage, horizon: usize) {
        let Outage {
            unit: _,
            number: _,
            earliest: _,
            latest: _,
            lost_mw: _,
            min_spacing: _,
            needs: _,
            duration,
            name,
            fixed,
            preferred_start,
            priority,
            widest,
            depth,
            optional,
            minor,
            start_days,
            overrun,
            carried_over,
            began: _,
            outside: _,
            start_costs,
            pinned: _,
        } = outage;
        let is_bounded = *widest != (Period::at(0)..=Period::at(horizon.saturating_sub(*duration)));
        let given = [
            ("name", name.clone()),
            ("fixed", fixed.then(String::new)),
            ("preferred_start", preferred_start.map(|start| start.to_string())),
            ("priority", (*priority != 1.0).then(|| priority.to_string())),
            ("widest", is_bounded.then(|| format!("{} {}", widest.start(), widest.end()))),
            ("optional", optional.then(String::new)),
            ("minor", minor.then(String::new)),
            ("start_days", start_days.map(|days| days.to_string())),
            ("overrun", overrun.map(|overrun| format!("{overrun:?}"))),
            ("carried_over", (*carried_over > 0).then(|| carried_over.to_string())),
            (
                "start_costs",
                (!start_costs.is_empty()).then(|| {
                    format!(
                        "{:?}",
                        Vec::from_iter(start_costs.iter().map(|row| (row.from.number(), row.to.number(), row.cost)))
                    )
                }),
            ),
            // `lost_mw` tells the other depths apart.
            ("available_mw", if let Depth::Leaves(mw) = depth { Some(mw.to_string()) } else { None }),
        ];
        for (field, text) in given.into_iter().filter_map(|(field, text)| Some((field, text?))) {
            self.text(field).counts([position]).text(text);
        }
    }

    fn scenario(&mut self, scenario: Scenario) {
        let Scenario { demand_percent, safety_margin, crew, windows, confidence, tolerate, no_demand_rule } = scenario;
        self.figures([demand_percent]).figures(safety_margin).figures(crew).text(windows);
        self.options(confidence, [("no_demand_rule", no_demand_rule), ("tolerate", tolerate)]);
    }

    /// A confidence where there is one, and each switch that is on.
    fn options(&mut self, confidence: Option<f64>, switches: impl IntoIterator<Item = (&'static str, bool)>) {
        confidence.iter().for_each(|&confidence| _ = self.text("confidence").figures([confidence]));
        switches.into_iter().filter(|&(_, is_on)| is_on).for_each(|(name, _)| _ = self.text(name));
    }

    /// The threads are left out, so that shards can run on unlike machines.
    fn settings(&mut self, settings: &Settings) {
        let Settings {
            method,
            formulation,
            solver,
            solver_command,
            solver_options,
            piecewise,
            then,
            time_limit,
            gap,
            seed,
            annealing: Annealing { severity, acceptance, cooling, reheating, epoch, iterations },
            start,
            explain,
            threads: _,
            verbose: _,
            control: _,
            known_bound: _,
        } = settings;
        self.text(method).each(formulation, Self::text).each(solver, Self::text).figures(*piecewise);
        self.figures(time_limit.map(|limit| limit.as_secs_f64())).figures([*gap]).text(seed).text(explain);
        self.figures([*severity, *acceptance, *cooling, *reheating, *epoch]).each(iterations, Self::text);
        self.each(start, |print, start| print.periods(start.starts().to_vec()));
        if let Some(then) = then {
            self.text("then").text(then);
        }
        if solver_command.is_some() || !solver_options.is_empty() {
            self.each(solver_command, Self::text)
                .each(solver_options, |print, (key, value)| print.text(key).text(value));
        }
    }

    /// A list, with a mark before each item and after the last, so that no two lists run together alike.
    fn each<T>(&mut self, items: impl IntoIterator<Item = T>, add: impl Fn(&mut Self, T) -> &mut Self) -> &mut Self {
        for item in items {
            self.0.update([1]);
            add(self, item);
        }
        self.0.update([0]);
        self
    }

    fn words(&mut self, words: impl IntoIterator<Item = u64>) -> &mut Self {
        self.each(words, |print, word| {
            print.0.update(word.to_le_bytes());
            print
        })
    }

    fn text(&mut self, text: impl ToString) -> &mut Self {
        self.words(text.to_string().bytes().map(u64::from))
    }

    fn figures(&mut self, figures: impl IntoIterator<Item = f64>) -> &mut Self {
        self.words(figures.into_iter().map(f64::to_bits))
    }

    fn counts(&mut self, counts: impl IntoIterator<Item = usize>) -> &mut Self {
        self.words(counts.into_iter().map(|count| count as u64))
    }

    fn periods(&mut self, periods: impl IntoIterator<Item = Period>) -> &mut Self {
        self.counts(periods.into_iter().map(Period::number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::{LoadSeries, OutageRequest, SystemBuilder};

    fn two_areas(system: SystemBuilder, area: &str, tie_mw: f64) -> System {
        let load = |area: &str| LoadSeries::new(vec![vec![1.0]; 4]).area(area);
        let system = system.unit(Unit::new("A", 100.0).area(area)).load_series(load("N")).load_series(load("S"));
        system.tie("N", "S", tie_mw, None).build().unwrap()
    }

    #[test]
    fn each_datum_that_can_change_a_result_changes_the_digest() {
        let with = |outage: fn(OutageRequest) -> OutageRequest, more: fn(SystemBuilder) -> SystemBuilder| {
            let fleet = System::builder("", [0.0; 4]).unit(Unit::new("A", 100.0));
            more(fleet.outage(outage(OutageRequest::new("A", 1).window(2, 2).lost_mw(60.0)))).build().unwrap()
        };
        let systems = [
            with(|outage| outage, |system| system),
            with(|outage| outage.name("Survey"), |system| system),
            with(|outage| outage.fixed(2), |system| system),
            with(|outage| outage.preferred_start(2), |system| system),
            with(|outage| outage.priority(2.0), |system| system),
            with(|outage| outage.available_mw(40.0), |system| system),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0))),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(20.0))),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(30.0))),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(20.0).charge_mw(1.0))),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(20.0).efficiency(0.5))),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(20.0)).inflow("S", 2, 2, 1.0)),
            with(|outage| outage, |system| system.unit(Unit::new("S", 5.0).energy_mwh(20.0)).inflow("S", 3, 3, 1.0)),
            with(|outage| outage, |system| system.rating("A", 2, 3, 90.0)),
            with(|outage| outage, |system| system.rating("A", 2, 4, 90.0)),
            with(|outage| outage, |system| system.reserve_mw([5.0])),
            with(|outage| outage, |system| system.imports_mw([5.0])),
            with(|outage| outage, |system| system.lost_load_cost(5.0)),
            with(|outage| outage, |system| system.load(vec![vec![1.0]; 4])),
            with(
                |outage| outage,
                |system| system.load_series(LoadSeries::new(vec![vec![1.0]; 4]).renewable_mw(vec![vec![1.0]; 4])),
            ),
            two_areas(System::builder("", []), "N", 5.0),
            two_areas(System::builder("", []), "S", 5.0),
            two_areas(System::builder("", []), "N", 6.0),
            two_areas(System::builder("", [2.0; 4]), "N", 5.0),
        ];
        let job = Job { objective: Objective::Reserve, scenario: Scenario::default() };
        let then = Fingerprint::new(&systems[0], &Settings { then: Some(Objective::Risk), ..Settings::default() });
        let prints = systems.iter().map(|system| Fingerprint::new(system, &Settings::default())).chain([then]);
        let digests: std::collections::HashSet<_> = prints.map(|print| print.of(&job)).collect();
        assert_eq!(digests.len(), systems.len() + 1);
    }
}
