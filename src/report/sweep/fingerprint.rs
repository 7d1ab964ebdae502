//! What a saved result answers, as a digest.
//!
//! Later releases must give the same digest for the same question, or they would solve users' finished sweeps again.
//! So a new field goes at the end, and only where it is not at its default. The patterns name every field, so that
//! none is forgotten.

use sha2::{Digest, Sha256};

use crate::search::Annealing;
use crate::study::Settings;
use crate::study::sweep::Job;
use crate::system::{Outage, Period, Scenario, System, Unit};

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
            blackouts,
            replan,
            scenario,
            ..
        } = system;
        self.text(name).text(calendar.length).each(calendar.start, Self::text);
        self.figures([*safety_margin]).figures(demand.clone()).figures(price.clone().unwrap_or_default());
        self.each(load.iter().flatten(), |print, slices| print.figures(slices.clone()));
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
    }

    fn unit(&mut self, unit: &Unit) -> &mut Self {
        let Unit { name, capacity_mw, failure_rate, age, forced_outage_rate, marginal_cost } = unit;
        self.text(name).figures([*capacity_mw]);
        self.each([failure_rate, age, forced_outage_rate, marginal_cost], |print, &figure| print.figures(figure))
    }

    fn outage(&mut self, outage: &Outage) -> &mut Self {
        let Outage { unit, number, earliest, latest, duration, lost_mw, min_spacing, needs, .. } = outage;
        self.counts([*unit, *number, *duration, *min_spacing]).periods([*earliest, *latest]).figures([*lost_mw]);
        self.each(needs, |print, profile| print.figures(profile.clone()))
    }

    fn scenario(&mut self, Scenario { demand_percent, safety_margin, crew, windows }: Scenario) {
        self.figures([demand_percent]).figures(safety_margin).figures(crew).text(windows);
    }

    /// The threads are left out, so that shards can run on unlike machines.
    fn settings(&mut self, settings: &Settings) {
        let Settings {
            method,
            formulation,
            solver,
            piecewise,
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
