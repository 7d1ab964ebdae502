//! A simulation, as text, tables, charts and a page.

mod charts;
mod document;
mod findings;
mod tables;

use serde_json::{Value, json};

use crate::error::Result;
use crate::simulation::{Estimate, PlanRisk, Simulation, SimulationStop};
use crate::study::SearchRecord;
use crate::system::System;

use super::Provenance;
use super::html::templates::{Templates, embed};
use super::summary::Table;
use super::terminal::{self, Screen};
use super::verdict::{self, Tone, Verdict};
use super::workbook::{Book, Cell};
use super::{html, number, wording};

const AREAS_MEAN: &str = "An area counts an hour in which one more MW there would serve more load. Each area serves \
    its own load first, and those that lack power take turns to be helped first, so their EUE adds up to the total.";

pub(crate) struct Report<'a> {
    pub system: &'a System,
    pub simulation: &'a Simulation,
}

impl Report<'_> {
    fn title(&self) -> String {
        format!("Simulation of {}", wording::title(self.system))
    }

    /// The plan, and any that it is compared with, each with its name.
    fn plans(&self) -> impl Iterator<Item = (&'static str, &PlanRisk)> {
        let compared = self.simulation.compared.iter().map(|plan| ("compared plan", plan));
        std::iter::once(("this plan", &self.simulation.plan)).chain(compared)
    }

    pub fn verdict(&self) -> Verdict {
        let Simulation { years, seconds, seed, stop, ref plan, .. } = *self.simulation;
        let (years, horizon) =
            (number::count(years as usize, "year"), self.system.calendar.length.count(self.system.horizon()));
        let headline = match self.simulation.years_with_loss {
            0 => format!("No load was lost in {years}."),
            _ => format!(
                "Load is lost for {} hours in {horizon}, and {} MWh are not served.",
                figure(plan.total.lolh),
                figure(plan.total.eue)
            ),
        };
        let (tone, ending) = match stop {
            SimulationStop::TimeLimit => (Tone::Open, ", which was the time limit"),
            SimulationStop::Interrupted => (Tone::Open, ", when it was stopped"),
            SimulationStop::Years | SimulationStop::Precision | SimulationStop::NoLoss => (Tone::Good, ""),
        };
        let details = vec![
            format!("It played {years} with seed {seed} in {}{ending}.", number::seconds(seconds)),
            "A year is one pass of the horizon. Each figure is a mean, ± its standard error.".into(),
        ];
        Verdict { tone, headline, details }
    }

    /// Where the risk lies, in sentences.
    pub fn findings(&self) -> Vec<String> {
        findings::all(self.system, self.simulation)
    }

    pub fn text(&self, screen: Screen) -> String {
        let section = |title: &str, Table { columns, rows }: Table| {
            let columns: Vec<_> = columns.iter().map(|(heading, align)| (heading.as_str(), *align)).collect();
            if rows.is_empty() {
                String::new()
            } else {
                screen.heading(title) + &terminal::table(screen, &columns, rows)
            }
        };
        let verdict = self.verdict();
        let mut text = screen.headline(&verdict) + &screen.paragraph("", &verdict.details.join(" "));
        text += &section("Lost load", tables::totals(self.simulation));
        text += &screen.heading("What it shows");
        text.extend(self.findings().iter().map(|finding| screen.paragraph("  - ", finding)));
        if !self.simulation.plan.areas.is_empty() {
            text += &(section("Areas", tables::areas(self.simulation)) + &screen.paragraph("  ", AREAS_MEAN));
        }
        text + &section(&format!("Riskiest {}s", self.system.calendar.length), tables::riskiest(self))
            + &section("Years in which a rule is broken", tables::broken(self.simulation))
    }

    /// The figures are the same on any number of threads, so those are not given.
    pub fn provenance(&self) -> Provenance {
        let draws = SearchRecord { seed: Some(self.simulation.seed), ..SearchRecord::default() };
        Provenance::new(self.system.origin(), Some(&draws))
    }

    pub fn json(&self) -> Value {
        document::json(self.system, self.simulation)
    }

    pub fn csv(&self) -> Vec<u8> {
        let text = |cell: Value| cell.as_str().map_or_else(|| cell.to_string(), |text| super::csv::text(text).into());
        let rows = document::rows(self).into_iter().map(|row| Vec::from_iter(row.into_iter().map(text)));
        super::csv::table([document::HEADINGS.map(String::from).into()].into_iter().chain(rows))
    }

    pub fn svg(&self) -> String {
        charts::risk(self).svg()
    }

    /// What the macro `findings` of simulation.html draws.
    pub fn context(&self, warnings: &[String]) -> Value {
        let (verdict, table) = (self.verdict(), |table| html::tables::context(table, &[]));
        json!({
            "verdict": { "tone": verdict.tone, "badge": "", "text": verdict.headline, "details": verdict.details },
            "warnings": warnings,
            "findings": self.findings(),
            "svg": (self.simulation.years_with_loss > 0).then(|| self.svg()),
            "totals": table(tables::totals(self.simulation)),
            "areas": table(tables::areas(self.simulation)),
            "areas_mean": AREAS_MEAN,
            "broken": table(tables::broken(self.simulation)),
            "periods": table(tables::periods(self, &Vec::from_iter(0..self.system.horizon()))),
        })
    }

    pub fn html(&self, warnings: &[String]) -> Result<String> {
        let setting = verdict::setting(self.system);
        let mut context = json!({ "title": self.title(), "setting": setting, "simulation": self.context(warnings) });
        context["provenance"] = json!(self.provenance().rows());
        Templates::with(embed!("templates": "simulation-report.html")).render("simulation-report.html", &context)
    }

    pub fn workbook(&self, warnings: &[String]) -> Result<Vec<u8>> {
        let (mut book, verdict) = (Book::titled(&self.title()), self.verdict());
        let cell = |value: Value| value.as_str().map_or(value.as_f64().into(), Cell::from);
        let rows = document::rows(self).into_iter().map(|row| row.into_iter().map(cell).collect());
        book.figures("Lost load", &document::HEADINGS, rows)?;
        let head = [("system", self.system.name().into()), ("setting", verdict::setting(self.system))];
        let notes = (head.into_iter().chain([("verdict", verdict.headline)]))
            .chain(verdict.details.into_iter().map(|detail| ("", detail)))
            .chain(self.findings().into_iter().map(|finding| ("finding", finding)))
            .chain(warnings.iter().map(|warning| ("warning", warning.clone())))
            .chain(self.provenance().rows());
        book.notes("Summary", notes.map(|(key, text)| (key.into(), text.into())))?;
        book.finish()
    }
}

/// A figure with its error, both to the error's second digit: "35.56 ± 0.21", "7060 ± 130".
pub(crate) fn figure(Estimate { value, error, .. }: Estimate) -> String {
    if error == 0.0 {
        return number::significant(value, 4);
    }
    let power = error.log10().floor() as i32 - 1;
    let shown = |figure: f64| {
        let rounded = (figure / 10f64.powi(power)).round() * 10f64.powi(power) + 0.0;
        if power < 0 { format!("{rounded:.*}", power.unsigned_abs() as usize) } else { number::amount(rounded) }
    };
    format!("{} ± {}", shown(value), shown(error))
}

/// A share of the years: "12.3 ± 1.0%".
fn percent(share: Estimate) -> String {
    format!("{}%", figure(Estimate { value: 100.0 * share.value, error: 100.0 * share.error }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_has_no_digit_that_its_error_lacks() {
        let pairs = [(35.5617, 0.2116), (17_055.0, 131.0), (-0.0004, 0.05), (3.0, 0.0)];
        let shown = pairs.map(|(value, error)| figure(Estimate { value, error }));
        assert_eq!(shown, ["35.56 ± 0.21", "17 060 ± 130", "0.000 ± 0.050", "3"]);
    }
}
