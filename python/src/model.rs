//! The mixed-integer model, with rows that the user adds.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use overhaul::{Error, Milp, Objective, Relation};
use pyo3::prelude::*;

use crate::errors::Result;
use crate::finding::{Finding, Kind};
use crate::keywords::Settings;
use crate::system::System;

#[pyclass(frozen, module = "overhaul._native")]
pub struct Model {
    system: Arc<overhaul::System>,
    /// A search keeps the model as it was when it began.
    milp: Mutex<Arc<Milp>>,
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, system: &System, objective: &str, settings: &Settings) -> Result<Self> {
        let (formulation, piecewise) = (settings.inner.formulation.unwrap_or_default(), settings.inner.piecewise);
        let milp = py.detach(|| match (objective.parse()?, piecewise) {
            (objective, None) => Milp::new(&system.0, objective, formulation),
            (Objective::Energy, Some(tolerance)) => Milp::piecewise(&system.0, formulation, tolerance),
            _ => Err(Error::Request("only the energy objective has a piecewise form".into())),
        })?;
        Ok(Self { system: system.0.clone(), milp: Mutex::new(milp.into()) })
    }

    /// Each with its unit, its outage's number, its period, its name and its cost.
    fn starts(&self) -> Vec<(&str, usize, usize, String, f64)> {
        let starts = self.milp().starts().into_iter().map(|start| {
            let outage = &self.system.outages()[start.outage];
            let unit = self.system.units()[outage.unit].name.as_str();
            (unit, outage.number, start.start.number(), start.column, start.cost)
        });
        starts.collect()
    }

    /// Each term has a unit, its outage's number, a period or a date, and a factor.
    fn add_row(
        &self,
        name: &str,
        terms: Vec<(String, usize, String, f64)>,
        lower: Option<f64>,
        upper: Option<f64>,
    ) -> Result<()> {
        let refuse = |cause: String| Error::Request(format!("row {name:?}: {cause}"));
        let (mut milp, mut variables) = (self.milp(), Vec::new());
        for (unit, number, start, factor) in terms {
            let of_unit = self.system.find_outages(&[&unit]).map_err(|error| refuse(error.to_string()))?;
            let is_meant = |&o: &usize| self.system.outages()[o].number == number;
            let outage = of_unit.into_iter().find(is_meant);
            let outage = outage.ok_or_else(|| refuse(format!("unit {unit:?} has no outage {number}")))?;
            let start = self.system.find_period(&start).map_err(|error| refuse(error.to_string()))?;
            if start.number() > self.system.horizon() {
                return Err(refuse(format!(
                    "{start} is not a period of this system, whose last is {}",
                    self.system.horizon()
                ))
                .into());
            }
            variables.extend(milp.start(outage, start).map(|variable| (variable, factor)));
        }
        let sides =
            match (lower.filter(|&lower| lower != f64::NEG_INFINITY), upper.filter(|&upper| upper != f64::INFINITY)) {
                (Some(lower), Some(upper)) if lower == upper => vec![(Relation::Equal, Some(lower))],
                (lower, upper) => vec![(Relation::AtLeast, lower), (Relation::AtMost, upper)],
            };
        let sides: Vec<_> = sides.into_iter().filter_map(|(relation, bound)| Some((relation, bound?))).collect();
        if sides.iter().any(|(_, bound)| !bound.is_finite()) {
            return Err(refuse("a bound is not a finite number".into()).into());
        }
        let milp = Arc::make_mut(&mut milp);
        Ok(sides
            .into_iter()
            .try_for_each(|(relation, bound)| milp.add_row(name, variables.clone(), relation, bound))?)
    }

    /// `system` is the model's own, with the provenance of this call.
    fn solve(&self, py: Python<'_>, system: &System, settings: &Settings) -> Result<Finding> {
        let milp = self.milp().clone();
        Ok(Finding::new(system, Kind::Solve(py.detach(|| milp.solve(&settings.inner))?)))
    }

    /// Returns what a reader of its figures must know.
    fn save(&self, py: Python<'_>, paths: Vec<PathBuf>) -> Result<Vec<String>> {
        let milp = self.milp().clone();
        py.detach(|| paths.iter().try_for_each(|path| milp.save(path)))?;
        Ok(milp.caveats())
    }
}

impl Model {
    fn milp(&self) -> MutexGuard<'_, Arc<Milp>> {
        self.milp.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
