//! The page of a report on rates.

use std::cmp::Reverse;

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::html::tables::context as table;
use crate::report::html::templates::{Templates, embed};

use super::{Report, charts, findings, tables};

/// More charts would stall a browser.
const MOST_CHARTS: usize = 600;
const CHART_SIZE: (f64, f64) = (300.0, 210.0);

pub(super) fn of(report: &Report, warnings: &[String]) -> Result<String> {
    let (rates, verdict) = (report.0, report.verdict());
    let mut failed: Vec<_> = rates.units.iter().filter(|unit| unit.failures > 0).collect();
    failed.sort_by_key(|unit| (findings::doubt(unit).is_none(), Reverse(unit.failures)));
    let figures = failed.iter().take(MOST_CHARTS).map(|unit| {
        json!({
            "svg": charts::cumulative(unit, rates.period).svg(CHART_SIZE),
            "caption": findings::of_unit(unit, rates.period),
            "in_doubt": findings::doubt(unit).is_some(),
        })
    });
    let in_doubt: Vec<_> = rates.units.iter().map(|unit| findings::doubt(unit).is_some()).collect();
    let context = json!({
        "title": report.title(),
        "setting": report.setting(),
        "verdict": { "tone": verdict.tone, "badge": "", "text": verdict.headline, "details": [] },
        "warnings": warnings,
        "findings": findings::of_fleet(rates),
        "rates": table(tables::rates(rates, true), &in_doubt),
        "intervals": charts::intervals(rates, "Rates and their intervals".into()).svg(),
        "figures": Value::from_iter(figures),
        "undrawn": failed.len().saturating_sub(MOST_CHARTS),
        "tests": table(tables::tests(rates), &[]),
        "provenance": crate::report::Provenance::new(&rates.origin, None).rows(),
        "account": table(tables::account(rates), &[]),
    });
    Templates::with(embed!("templates": "rates-report.html")).render("rates-report.html", &context)
}
