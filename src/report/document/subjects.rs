//! Which writer serves each kind of result in each format.

use serde_json::Value;

use crate::error::Result;
use crate::piecewise::OutageFit;
use crate::report::summary::Summary;
use crate::report::terminal::{self, Screen};
use crate::report::verdict::{self, Tone, Verdict};
use crate::report::{csv, fit, html, inspection, json, options, rates, simulation, workbook};
use crate::schedule::Schedule;
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::Format;

/// What a [`Report`](super::Report) is about.
pub(super) trait Subject {
    fn formats(&self) -> &'static [Format] {
        Format::OF_PLAN
    }
    fn verdict(&self) -> Verdict;
    fn text(&self, screen: Screen) -> String;
    fn json(&self) -> Result<Value>;
    /// For each of its formats but JSON; `None` where that needs a schedule and there is none.
    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>>;
}

pub(super) struct Solved<'a> {
    pub system: &'a System,
    pub outcome: &'a Outcome,
}

impl Subject for Solved<'_> {
    fn verdict(&self) -> Verdict {
        verdict::outcome(self.system, self.outcome)
    }

    fn text(&self, screen: Screen) -> String {
        terminal::solve(screen, self.system, self.outcome)
    }

    fn json(&self) -> Result<Value> {
        Ok(json::solve(self.system, self.outcome))
    }

    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
        let outcome = Outcome { warnings: warnings.into(), ..self.outcome.clone() };
        Ok(match format {
            Format::Csv => outcome.schedule.as_ref().map(|schedule| csv::schedule(self.system, schedule)),
            Format::Xlsx => Some(workbook::solve(self.system, &outcome)?),
            _ => Some(html::solve(self.system, &outcome)?.into()),
        })
    }
}

pub(super) struct Checked<'a> {
    pub system: &'a System,
    pub schedule: &'a Schedule,
    pub assessment: Assessment,
}

impl Subject for Checked<'_> {
    fn verdict(&self) -> Verdict {
        verdict::assessment(&self.assessment)
    }

    fn text(&self, screen: Screen) -> String {
        terminal::check(screen, self.system, self.schedule, &self.assessment)
    }

    fn json(&self) -> Result<Value> {
        let mut document = json::check(self.system, &self.assessment);
        json::add_schedule(&mut document, self.system, self.schedule, Some(&self.assessment.scores));
        json::add_answers(&mut document, self.system, self.system.usual_objective(), self.schedule);
        Ok(document)
    }

    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
        Ok(Some(match format {
            Format::Csv => csv::schedule(self.system, self.schedule),
            Format::Xlsx => workbook::check(self.system, self.schedule, &self.assessment, warnings)?,
            _ => html::check(self.system, self.schedule, &self.assessment, warnings)?.into(),
        }))
    }
}

impl Subject for options::Report<'_> {
    fn verdict(&self) -> Verdict {
        self.verdict()
    }

    fn text(&self, screen: Screen) -> String {
        terminal::options(screen, self)
    }

    fn json(&self) -> Result<Value> {
        Ok(self.json())
    }

    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
        let mut options = self.options.clone();
        options.outcome.warnings = warnings.into();
        let report = options::Report::new(self.system, &options);
        Ok(Some(match format {
            Format::Csv => report.csv(),
            Format::Xlsx => workbook::options(&report)?,
            _ => html::options(&report)?.into(),
        }))
    }
}

pub(super) struct Inspected<'a>(pub &'a System);

impl Subject for Inspected<'_> {
    fn formats(&self) -> &'static [Format] {
        &[Format::Json]
    }

    fn verdict(&self) -> Verdict {
        Verdict { tone: Tone::Good, headline: self.0.summary(), details: Vec::new() }
    }

    fn text(&self, screen: Screen) -> String {
        format!("{}\n{}", self.0.summary(), terminal::inspection(screen, self.0, &self.0.remarks.reading))
    }

    fn json(&self) -> Result<Value> {
        Ok(inspection::json(self.0, &self.0.remarks.reading))
    }

    fn file(&self, _: Format, _: &[String]) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }
}

/// For a report that has every form, each as a method of its own.
macro_rules! in_every_format {
    ($report:ty) => {
        impl Subject for $report {
            fn formats(&self) -> &'static [Format] {
                Format::ALL
            }

            fn verdict(&self) -> Verdict {
                self.verdict()
            }

            fn text(&self, screen: Screen) -> String {
                self.text(screen)
            }

            fn json(&self) -> Result<Value> {
                Ok(self.json())
            }

            fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
                Ok(Some(match format {
                    Format::Csv => self.csv(),
                    Format::Xlsx => self.workbook(warnings)?,
                    Format::Svg => self.svg().into(),
                    _ => self.html(warnings)?.into(),
                }))
            }
        }
    };
}

in_every_format!(rates::Report<'_>);
in_every_format!(simulation::Report<'_>);

pub(super) struct Summarised<S>(pub S);

impl<S: Summary> Subject for Summarised<S> {
    fn formats(&self) -> &'static [Format] {
        Format::OF_SUMMARY
    }

    fn verdict(&self) -> Verdict {
        self.0.verdict()
    }

    fn text(&self, screen: Screen) -> String {
        screen.headline(&self.0.verdict()) + &self.0.text(screen)
    }

    fn json(&self) -> Result<Value> {
        self.0.json()
    }

    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
        Ok(Some(match format {
            Format::Csv => self.0.csv()?,
            Format::Svg => self.0.svg().into(),
            _ => html::summary(&self.0, warnings)?.into(),
        }))
    }
}

/// Owns its fits, which the summary of them borrows.
pub(super) struct Fitted<'a> {
    pub system: &'a System,
    pub fits: Vec<OutageFit>,
    pub tolerance: f64,
}

impl Fitted<'_> {
    fn summary(&self) -> impl Subject {
        Summarised(fit::Report { system: self.system, fits: &self.fits, tolerance: self.tolerance })
    }
}

impl Subject for Fitted<'_> {
    fn formats(&self) -> &'static [Format] {
        Format::OF_SUMMARY
    }

    fn verdict(&self) -> Verdict {
        self.summary().verdict()
    }

    fn text(&self, screen: Screen) -> String {
        self.summary().text(screen)
    }

    fn json(&self) -> Result<Value> {
        self.summary().json()
    }

    fn file(&self, format: Format, warnings: &[String]) -> Result<Option<Vec<u8>>> {
        self.summary().file(format, warnings)
    }
}
