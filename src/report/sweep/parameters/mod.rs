//! The results of a study of the annealer's parameters, with the seeds of each setting taken together.

mod chart;
mod spread;

use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::report::summary::{Summary, Table, csv_of};
use crate::report::terminal::Align::{Left, Right};
use crate::report::verdict::{Tone, Verdict};
use crate::report::{json, number, wording};
use crate::study::Status;
use crate::study::sweep::parameters::{NAMES, Parameters, Run, Setting, Study};
use crate::system::{Scenario, System};

use spread::Spread;

pub(crate) struct Report<'a> {
    system: &'a System,
    studies: &'a [Study],
    rows: Vec<Row<'a>>,
}

/// A setting that has been run.
struct Row<'a> {
    study: &'a Study,
    /// From 1.
    phase: usize,
    setting: &'a Setting,
    is_best: bool,
    /// In per cent, of the runs that found a schedule.
    distance: Option<Spread>,
    seconds: Option<Spread>,
}

impl Spread {
    fn distances(study: &Study, runs: &[Run]) -> Option<Self> {
        Self::of(runs.iter().filter_map(|run| Some(100.0 * study.distance(run)?)))
    }
}

impl<'a> Report<'a> {
    pub fn new(system: &'a System, studies: &'a [Study]) -> Self {
        let mut rows = Vec::new();
        for study in studies {
            for (phase, settings) in (1..).zip(&study.phases) {
                let best = study.best(settings).filter(|_| study.is_whole).map(|best| best.parameters);
                rows.extend(settings.iter().filter(|setting| !setting.runs.is_empty()).map(|setting| Row {
                    study,
                    phase,
                    setting,
                    is_best: Some(setting.parameters) == best,
                    distance: Spread::distances(study, &setting.runs),
                    seconds: Spread::of(setting.runs.iter().map(|run| run.seconds)),
                }));
            }
        }
        Self { system, studies, rows }
    }

    fn heading(&self) -> String {
        format!("The annealer's parameters: {}", wording::title(self.system))
    }

    /// What tells a study from the others, where there are several.
    fn subject(&self, study: &Study) -> Option<String> {
        let scenario = Some(study.job.scenario).filter(|scenario| *scenario != Scenario::default());
        let scenario = scenario.map(|scenario| format!(" at {}", super::describe(&scenario)));
        (self.studies.len() > 1).then(|| format!("{}{}", study.job.objective, scenario.unwrap_or_default()))
    }

    fn target_name(&self) -> &'static str {
        match self.studies.iter().filter(|study| is_proven(study)).count() {
            0 => "bound",
            proven if proven == self.studies.len() => "optimum",
            _ => "optimum or bound",
        }
    }

    /// The best setting of the last phase, and what it is measured from.
    fn finding(&self, study: &Study) -> Option<String> {
        let own = || self.rows.iter().filter(|row| std::ptr::eq(row.study, study) && row.phase == study.phases.len());
        let lead = self.subject(study).map_or(String::new(), |subject| format!("For {subject}, "));
        let Some(best) = own().find(|row| row.is_best) else {
            let cause = match study.reference.as_ref()?.status {
                Status::Infeasible => "it is proven that there is no schedule",
                _ => "no run found a schedule",
            };
            return Some(wording::capitalised(&format!("{lead}{cause}.")));
        };
        let setting = words(best.setting.parameters, &Vec::from_iter(0..NAMES.len()));
        let mut sentence = format!("{lead}the {}setting is {setting}", if own().count() > 1 { "best " } else { "" });
        if let Some((distance, target)) = best.distance.zip(study.target()) {
            let name = if is_proven(study) { "proven optimum" } else { "bound" };
            sentence +=
                &format!(": on average {} from the {name} of {}", percent(distance.mean), number::value(target));
        }
        let rivals = own().filter(|row| !row.is_best && row.is_like(best)).count();
        if rivals > 0 {
            let rivals = number::count(rivals, "other setting");
            sentence += &format!(". Its lead over {rivals} is within two standard errors, and may be chance");
        }
        Some(wording::capitalised(&(sentence + ".")))
    }
}

impl Row<'_> {
    fn no_schedule(&self) -> usize {
        self.setting.runs.len() - self.setting.values().count()
    }

    /// Whether the mean distances differ by no more than two standard errors of their difference.
    fn is_like(&self, other: &Self) -> bool {
        let mean = |row: &Self| row.distance.and_then(|spread| Some((spread.mean, spread.standard_error?)));
        mean(self).zip(mean(other)).is_some_and(|(a, b)| (a.0 - b.0).abs() <= 2.0 * a.1.hypot(b.1))
    }

    /// The fields that say which setting this is.
    fn key(&self) -> Map<String, Value> {
        let Scenario { demand_percent, safety_margin, crew, windows, confidence, no_demand_rule, tolerate: _ } =
            self.study.job.scenario;
        let fields = [
            ("objective", json!(self.study.job.objective)),
            ("demand_percent", json!(demand_percent)),
            ("safety_margin", if no_demand_rule { json!("none") } else { json!(safety_margin) }),
            ("crew", json!(crew)),
            ("windows", json!(windows.to_string())),
            ("phase", json!(self.phase)),
        ];
        let parameters = self.setting.parameters.named().map(|(name, value)| (name, json!(value)));
        let confidence = confidence.map(|confidence| ("confidence", json!(confidence)));
        fields.into_iter().chain(parameters).chain(confidence).map(|(name, value)| (name.into(), value)).collect()
    }

    /// Flat, so that it is a row of the CSV file too.
    fn json(&self) -> Map<String, Value> {
        let mut fields = self.key();
        let counts = [
            ("best", json!(self.is_best)),
            ("runs", json!(self.setting.runs.len())),
            ("no_schedule", json!(self.no_schedule())),
            ("reference", json!(self.study.target())),
            ("proven", json!(is_proven(self.study))),
        ];
        fields.extend(counts.map(|(name, value)| (name.into(), value)));
        for (quantity, spread) in [("distance_percent", json!(self.distance)), ("seconds", json!(self.seconds))] {
            let parts = ["min", "q1", "median", "q3", "max", "mean", "standard_error"];
            fields.extend(parts.map(|part| (format!("{quantity}_{part}"), spread[part].clone())));
        }
        fields
    }

    fn runs(&self) -> impl Iterator<Item = Value> {
        self.setting.runs.iter().map(|run| {
            let mut result = Value::from(self.key());
            result["seed"] = json!(run.seed);
            result["value"] = json!(run.value);
            result["distance_percent"] = json!(self.study.distance(run).map(|share| 100.0 * share));
            result["seconds"] = json!(run.seconds);
            result
        })
    }
}

impl Summary for Report<'_> {
    fn title(&self) -> String {
        self.heading()
    }

    fn system(&self) -> Option<&System> {
        Some(self.system)
    }

    fn verdict(&self) -> Verdict {
        let runs = number::count(self.rows.iter().map(|row| row.setting.runs.len()).sum(), "run");
        let is_whole = self.studies.iter().all(|study| study.is_whole);
        let lost: usize = self.rows.iter().map(Row::no_schedule).sum();
        let found = if lost == 0 { "each found a schedule".into() } else { format!("{lost} found no schedule") };
        let so_far = if is_whole { "" } else { " so far" };
        Verdict {
            tone: if is_whole && lost == 0 { Tone::Good } else { Tone::Open },
            headline: format!("{runs} of {}{so_far}; {found}.", number::count(self.rows.len(), "setting")),
            details: self.studies.iter().filter_map(|study| self.finding(study)).collect(),
        }
    }

    fn table(&self) -> Table {
        let (mut table, rows) = (Table::default(), || self.rows.iter());
        let has_phases = rows().any(|row| row.phase > 1);
        table.column("objective", Left, rows().map(|row| self.subject(row.study).unwrap_or_default()));
        table.column("phase", Right, rows().filter(|_| has_phases).map(|row| row.phase.to_string()));
        for (at, name) in NAMES.into_iter().enumerate() {
            table.column(name, Right, rows().map(|row| number::value(row.setting.parameters.0[at])));
        }
        table.column("runs", Right, rows().map(|row| row.setting.runs.len().to_string()));
        table.column("none", Right, rows().map(|row| row.no_schedule().to_string()));
        let distances =
            |part: fn(Spread) -> f64| rows().map(move |row| row.distance.map(part).map(percent).unwrap_or_default());
        table.column("q1", Right, distances(|spread| spread.q1));
        table.column("median", Right, distances(|spread| spread.median));
        table.column("q3", Right, distances(|spread| spread.q3));
        table.column("mean", Right, distances(|spread| spread.mean));
        table.column(
            "time",
            Right,
            rows().map(|row| row.seconds.map(|of| number::seconds(of.median)).unwrap_or_default()),
        );
        table.column("", Left, rows().map(|row| if row.is_best && self.rows.len() > 1 { "best" } else { "" }.into()));
        table
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = vec!["`none` counts the runs that found no schedule, and `time` is the median run's.".into()];
        if self.rows.iter().any(|row| row.distance.is_some()) {
            let target = self.target_name();
            notes.push(format!("The quartiles and the mean are of the other runs' distances from the {target}."));
        }
        if self.studies.iter().any(|study| study.target() == Some(0.0)) {
            notes.push(
                "No distance can be a share of 0, so where that is the target only the runs that reach it have one."
                    .into(),
            );
        }
        notes
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let rows: Vec<_> = self.rows.iter().map(Row::json).collect();
        let keys: Vec<_> = rows.iter().take(1).flat_map(Map::keys).map(String::as_str).collect();
        Ok(csv_of(&keys, rows.iter().cloned().map(Value::from)))
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({
            "format": json::FORMAT,
            "system": self.system.name(),
            "settings": Vec::from_iter(self.rows.iter().map(Row::json)),
            "results": Vec::from_iter(self.rows.iter().flat_map(Row::runs)),
        }))
    }

    fn svg(&self) -> String {
        chart::of(self).svg()
    }
}

fn is_proven(study: &Study) -> bool {
    study.reference.as_ref().is_some_and(|reference| reference.status == Status::Optimal)
}

/// The positions of the parameters that differ among these settings.
fn varied(phase: &[Setting]) -> Vec<usize> {
    let differs = |&at: &usize| phase.windows(2).any(|two| two[0].parameters.0[at] != two[1].parameters.0[at]);
    (0..NAMES.len()).filter(differs).collect()
}

/// "severity 1, acceptance 0.6", for the parameters at these positions.
fn words(parameters: Parameters, shown: &[usize]) -> String {
    Vec::from_iter(shown.iter().map(|&at| format!("{} {}", NAMES[at], number::value(parameters.0[at])))).join(", ")
}

/// Of a figure that is in per cent already.
fn percent(figure: f64) -> String {
    number::percent(figure / 100.0)
}
