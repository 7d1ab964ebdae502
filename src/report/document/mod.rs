//! Any result, in every form in which it is shown or saved.

mod format;
mod subjects;

pub use format::Format;

use std::fmt::{self, Debug, Display};
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::piecewise::energy_fits;
use crate::rates::Rates;
use crate::schedule::Schedule;
use crate::simulation::Simulation;
use crate::study::options::Options;
use crate::study::sweep::{Case, Headroom};
use crate::study::tradeoff::Tradeoff;
use crate::study::{Outcome, check};
use crate::system::{Scenario, System};

use super::summary::Summary;
use super::terminal::Screen;
use super::{Provenance, json, options, save, sweep, tradeoff, wording};
use subjects::{Checked, Fitted, Inspected, Solved, Subject, Summarised};

/// A result together with its system, ready to print, serialise or save.
///
/// It displays as the text that the command prints, and serialises as the command's JSON document.
///
/// ```
/// use overhaul::{Format, Objective, Report, Settings};
///
/// let system = overhaul::read("ieee-rts")?;
/// let outcome = overhaul::solve(&system, Objective::Risk, &Settings::default())?;
/// let report = Report::solve(&system, &outcome)?;
///
/// println!("{report}");
/// assert_eq!(serde_json::to_value(&report)?["status"], "optimal");
/// assert!(report.render(Format::Csv)?.starts_with(b"unit,outage,start,end"));
/// report.save(tempfile::tempdir()?.path().join("plan.xlsx"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Report<'a> {
    subject: Box<dyn Subject + 'a>,
    warnings: Vec<String>,
    /// The files that the system was read from.
    inputs: Vec<PathBuf>,
    provenance: Provenance,
}

impl<'a> Report<'a> {
    /// The report of what [`solve`](crate::solve) found.
    ///
    /// # Errors
    /// [`Error::Request`] where the outcome is that of another system.
    pub fn solve(system: &'a System, outcome: &'a Outcome) -> Result<Self> {
        Self::new(system, Solved { system, outcome }).of([outcome], system)
    }

    /// Checks a schedule, and reports its scores and the rules that it breaks.
    ///
    /// # Errors
    /// Those of [`check`](crate::check).
    pub fn check(system: &'a System, schedule: &'a Schedule) -> Result<Self> {
        let assessment = check(system, schedule)?;
        Ok(Self::new(system, Checked { system, schedule, assessment }))
    }

    /// How a system was read, and the units, outages and periods that came of it.
    pub fn inspect(system: &'a System) -> Self {
        Self::new(system, Inspected(system))
    }

    /// The report of what [`options`](crate::options()) found.
    ///
    /// # Errors
    /// As [`Report::solve`].
    pub fn options(system: &'a System, options: &'a Options) -> Result<Self> {
        has_outages(system, options.outages.iter().map(|row| row.outage))?;
        Self::new(system, options::Report::new(system, options)).of([&options.outcome], system)
    }

    /// The report of a [`sweep`](crate::sweep()) of this system, with any [`headroom`](crate::headroom) that was
    /// found under a scenario's margin, crew and windows.
    ///
    /// # Errors
    /// As [`Report::solve`].
    pub fn sweep(system: &'a System, cases: &'a [Case], headrooms: &'a [(Scenario, Headroom)]) -> Result<Self> {
        let outcomes = cases.iter().map(|case| &case.outcome);
        Self::of_summary(sweep::Report { system, cases, headrooms }).of(outcomes, system)
    }

    /// The report of what [`tradeoff`](crate::tradeoff()) found.
    ///
    /// # Errors
    /// As [`Report::solve`].
    pub fn tradeoff(system: &'a System, tradeoff: &'a Tradeoff) -> Result<Self> {
        Self::of_summary(tradeoff::Report { system, tradeoff }).of(&tradeoff.points, system)
    }

    /// Fits straight pieces to the energy curve of each of these outages, to a relative error such as 0.005,
    /// and reports the fits. `outages` are positions in [`System::outages`].
    ///
    /// # Errors
    /// Where the system lacks the data of the `energy` objective, or the tolerance or a position is out of range.
    pub fn fit(system: &'a System, outages: &[usize], tolerance: f64) -> Result<Self> {
        has_outages(system, outages.iter().copied())?;
        let fits = energy_fits(system, outages, tolerance)?;
        Ok(Self::new(system, Fitted { system, fits, tolerance }))
    }

    /// The report of what [`simulate`](crate::simulate) found.
    ///
    /// # Errors
    /// [`Error::Request`] where the simulation is that of another system.
    pub fn simulate(system: &'a System, simulation: &'a Simulation) -> Result<Self> {
        if simulation.plan.periods.len() != system.horizon() {
            return Err(Error::Request("the simulation is that of a system with another horizon".into()));
        }
        let subject = super::simulation::Report { system, simulation };
        Ok(Self { provenance: subject.provenance(), ..Self::new(system, subject) }.with_warnings(&simulation.warnings))
    }

    /// The report of what [`rates`](crate::rates()) found.
    pub fn rates(rates: &'a Rates) -> Self {
        Self {
            subject: Box::new(super::rates::Report(rates)),
            warnings: Vec::new(),
            inputs: rates.files.clone(),
            provenance: Provenance::new(&rates.origin, None),
        }
        .with_warnings(&rates.warnings)
    }

    pub(crate) fn of_summary(summary: impl Summary + 'a) -> Self {
        let known = summary.system().map(|system| (wording::warnings(system, &[]), system.remarks.files.clone()));
        let (warnings, inputs) = known.unwrap_or_default();
        Self { provenance: summary.provenance(), subject: Box::new(Summarised(summary)), warnings, inputs }
    }

    fn new(system: &System, subject: impl Subject + 'a) -> Self {
        Self {
            subject: Box::new(subject),
            warnings: wording::warnings(system, &[]),
            inputs: system.remarks.files.clone(),
            provenance: Provenance::new(system.origin(), None),
        }
    }

    /// Takes over the warnings of the outcomes that it is about, once it is clear that they are this system's.
    fn of(self, outcomes: impl IntoIterator<Item = &'a Outcome>, system: &System) -> Result<Self> {
        outcomes.into_iter().try_fold(self, |mut report, outcome| {
            report.provenance.add_search(&outcome.search);
            outcome.schedule.iter().try_for_each(|schedule| schedule.belongs_to(system))?;
            Ok(report.with_warnings(&outcome.warnings))
        })
    }

    /// Adds warnings to those of the system and of the result, which a report always repeats.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = impl Display>) -> Self {
        for warning in warnings.into_iter().map(|warning| warning.to_string()) {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self
    }

    /// The result in one sentence.
    pub fn headline(&self) -> String {
        self.subject.verdict().headline
    }

    /// The kinds of file that this report can be.
    pub fn formats(&self) -> &'static [Format] {
        self.subject.formats()
    }

    /// The report as the bytes of a file.
    ///
    /// # Errors
    /// [`Error::Request`] where the format is not among its [`formats`](Self::formats), or is CSV and there is no schedule.
    pub fn render(&self, format: Format) -> Result<Vec<u8>> {
        self.file(format)?.ok_or_else(|| Error::Request("there is no schedule to write".into()))
    }

    /// Writes the report in the format that the file's ending names. If that fails, an older file of the name stays whole.
    ///
    /// # Errors
    /// Those of [`render`](Self::render), [`Error::Io`], and [`Error::Request`] where the system was read from that file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        save::spare(&self.inputs, path)?;
        save::write(path, &self.render(Format::of(path, self.formats())?)?)
    }

    /// As [`render`](Self::render), with `None` where the format needs a schedule and there is none.
    pub(crate) fn file(&self, format: Format) -> Result<Option<Vec<u8>>> {
        match format {
            Format::Json => Ok(Some(json::text(&self.json()?).into())),
            _ if self.formats().contains(&format) => self.subject.file(format, &self.warnings),
            _ => Err(Error::Request(format!(
                "this result has no .{format} form; it has {}",
                Format::endings(self.formats())
            ))),
        }
    }

    pub(crate) fn json(&self) -> Result<Value> {
        let mut document = self.subject.json()?;
        document["warnings"] = self.warnings.clone().into();
        document["provenance"] = serde_json::json!(self.provenance);
        Ok(document)
    }

    pub(crate) fn text(&self, screen: Screen) -> String {
        self.subject.text(screen)
    }

    /// The headline alone, in the colour of its verdict.
    pub(crate) fn brief(&self, screen: Screen) -> String {
        screen.headline(&self.subject.verdict())
    }
}

fn has_outages(system: &System, mut outages: impl Iterator<Item = usize>) -> Result<()> {
    match outages.find(|&outage| outage >= system.outages.len()) {
        Some(outage) => Err(Error::Request(format!("the system has no outage at position {outage}"))),
        None => Ok(()),
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Screen::of_library()))
    }
}

impl Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Report").field(&self.headline()).finish()
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}
