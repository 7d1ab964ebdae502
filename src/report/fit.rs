//! The breakpoint fits of a system's outages, as a table, CSV, JSON and a chart.

use serde_json::{Value, json};

use crate::error::Result;
use crate::objective::Objective;
use crate::piecewise::OutageFit;
use crate::system::System;

use super::chart::{Chart, Look, Mark, Panel, Series, shorten};
use super::json::FORMAT;
use super::summary::{Summary, Table, csv_of};
use super::terminal::Align;
use super::verdict::{Tone, Verdict};
use super::{csv, number, wording};

pub(crate) struct Report<'a> {
    pub system: &'a System,
    pub fits: &'a [OutageFit],
    pub tolerance: f64,
}

impl Summary for Report<'_> {
    fn title(&self) -> String {
        format!("Energy against the start of each outage: {}", wording::title(self.system))
    }

    fn system(&self) -> Option<&System> {
        Some(self.system)
    }

    fn verdict(&self) -> Verdict {
        let (curves, tolerance) = (number::count(self.fits.len(), "energy curve"), number::percent(self.tolerance));
        let segments = number::count(self.fits.iter().map(segments).sum(), "segment");
        let (tone, reach) = match self.fits.iter().filter(|of| self.misses(of)).count() {
            0 => (Tone::Good, format!("each within {tolerance}")),
            misses => (Tone::Open, format!("{misses} of them not within {tolerance}")),
        };
        Verdict { tone, headline: format!("Fitted {curves} with {segments}, {reach}."), details: Vec::new() }
    }

    fn table(&self) -> Table {
        let (mut table, fits) = (Table::default(), || self.fits.iter());
        let error = |of: &OutageFit| format!("{}{:.4}%", if self.misses(of) { "* " } else { "" }, of.fit.error * 100.0);
        let listed = |of: &OutageFit| if segments(of) == 1 { "none".into() } else { breakpoints(of) };
        table.column("unit", Align::Left, fits().map(|of| wording::outage(self.system, of.outage)));
        table.column("segments", Align::Right, fits().map(|of| segments(of).to_string()));
        table.column("error", Align::Right, fits().map(error));
        table.column("breakpoints", Align::Left, fits().map(listed));
        table
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = vec![format!(
            "A breakpoint is the last {} of a segment. The error is the sum of |residual| over the sum of the values.",
            self.system.calendar.length
        )];
        if self.fits.iter().any(|of| self.misses(of)) {
            notes.push("* The closest fit: a segment needs three samples, and the curve has too few.".into());
        }
        notes
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let rows = self.fits.iter().map(|of| {
            let knots: Vec<_> = of.fit.knots.iter().map(|(period, value)| format!("{period}:{value}")).collect();
            json!({
                "unit": csv::text(&self.system.unit_of(of.outage).name),
                "outage": self.system.outages[of.outage].number,
                "breakpoints": breakpoints(of),
                "error": of.fit.error,
                "knots": knots.join(" "),
            })
        });
        Ok(csv_of(&["unit", "outage", "breakpoints", "error", "knots"], rows))
    }

    fn json(&self) -> Result<Value> {
        let fits = self.fits.iter().map(|OutageFit { outage, fit, .. }| {
            json!({
                "unit": self.system.unit_of(*outage).name,
                "outage": self.system.outages[*outage].number,
                "breakpoints": Vec::from_iter(fit.breakpoints.iter().map(|&period| period as usize)),
                "knots": Vec::from_iter(fit.knots.iter().map(|&(period, value)| (period as usize, value))),
                "error": fit.error,
            })
        });
        let fits: Vec<_> = fits.collect();
        Ok(json!({ "format": FORMAT, "system": self.system.name(), "tolerance": self.tolerance, "fits": fits }))
    }

    fn svg(&self) -> String {
        Chart {
            title: self.title(),
            notes: vec![format!("Fitted to {}. The window of starts is shaded.", number::percent(self.tolerance))],
            panels: self.fits.iter().map(|of| self.panel(of)).collect(),
        }
        .svg()
    }
}

impl Report<'_> {
    fn panel(&self, of: &OutageFit) -> Panel {
        let (outage, period) = (&self.system.outages[of.outage], self.system.calendar.length);
        let sample = |&(x, y): &(f64, f64)| Mark { x, y: Some(y), ..Mark::default() };
        let knot = |at: &(f64, f64)| Mark {
            proven: true,
            tip: format!("{period} {}: {}", at.0, number::value(at.1)),
            ..sample(at)
        };
        let unit = shorten(&self.system.label(of.outage), 100.0);
        Panel {
            title: format!("Unit {unit}: error {}", number::percent(of.fit.error)),
            x_label: format!("start {period}"),
            y_label: Objective::Energy.unit(self.system),
            has_counts: false,
            band: Some((outage.earliest.number() as f64 - 0.5, outage.latest.number() as f64 + 0.5)),
            series: vec![
                Series { name: "curve".into(), look: Look::REFERENCE, marks: of.samples.iter().map(sample).collect() },
                Series {
                    name: "fit and knots".into(),
                    look: Look::nth(0),
                    marks: of.fit.knots.iter().map(knot).collect(),
                },
            ],
        }
    }

    fn misses(&self, of: &OutageFit) -> bool {
        of.fit.error >= self.tolerance
    }
}

fn segments(of: &OutageFit) -> usize {
    of.fit.breakpoints.len() + 1
}

fn breakpoints(of: &OutageFit) -> String {
    Vec::from_iter(of.fit.breakpoints.iter().map(f64::to_string)).join(" ")
}
