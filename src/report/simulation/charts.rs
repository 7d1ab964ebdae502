//! The hours of lost load, by week and by hour of the day.

use crate::report::chart::{Chart, Look, Mark, Panel, Series};
use crate::report::number;
use crate::simulation::PlanRisk;
use crate::system::{PeriodLength, System};

use super::Report;

/// A horizon of fewer days is drawn day by day.
const LEAST_DAYS: usize = 28;
/// More markers than this would hide the line.
const MOST_MARKERS: usize = 110;

/// The step by which risk is told over the horizon, and a plan's LOLH in each. Weeks count from the horizon's first day.
pub(super) fn over_time(system: &System, plan: &PlanRisk) -> (PeriodLength, Vec<f64>) {
    let length = system.calendar.length;
    let step = if system.horizon() < LEAST_DAYS { length } else { PeriodLength::Week };
    let steps = plan.periods.chunks(step.days() / length.days());
    (step, steps.map(|periods| periods.iter().map(|lost| lost.lolh.value).sum()).collect())
}

pub(super) fn risk(report: &Report) -> Chart {
    let (system, plan) = (report.system, &report.simulation.plan);
    let step = over_time(system, plan).0;
    let from = system.calendar.start.map(|day| format!(", from {}", day.strftime("%-d %b %Y"))).unwrap_or_default();
    let mut panels = vec![Panel {
        title: format!("By {step}"),
        x_label: format!("{step}{from}"),
        ..panel(report, step.name(), 1, |plan| over_time(system, plan).1)
    }];
    panels.extend((!plan.hours.is_empty()).then(|| Panel {
        title: "By hour of the day".into(),
        x_label: "hour that begins at".into(),
        ..panel(report, "hour", 0, |plan| plan.hours.iter().map(|lolh| lolh.value).collect())
    }));
    let years = number::count(report.simulation.years as usize, "simulated year");
    Chart { title: "When load is lost".into(), notes: vec![format!("{}; the mean of {years}.", system.name())], panels }
}

/// A line for each plan, whose figures are numbered from `first`.
fn panel(report: &Report, noun: &str, first: usize, figures: impl Fn(&PlanRisk) -> Vec<f64>) -> Panel {
    let lines = report.plans().enumerate().map(|(position, (name, plan))| {
        let marks = (first..).zip(figures(plan)).map(|(x, hours)| Mark {
            x: x as f64,
            y: Some(hours),
            proven: true,
            tip: format!("{name}, {noun} {x}: {} hours", number::significant(hours, 3)),
            ..Mark::default()
        });
        let (marks, look) = (Vec::from_iter(marks), Look::nth(position));
        let name = if report.simulation.compared.is_some() { name } else { "" };
        Series { name: name.into(), look: if marks.len() > MOST_MARKERS { look.unmarked() } else { look }, marks }
    });
    // A point that is not drawn holds the axis to zero.
    let zero = vec![Mark { x: first as f64, y: Some(0.0), ..Mark::default() }];
    let series = lines.chain([Series { name: String::new(), look: Look::REFERENCE, marks: zero }]);
    Panel { y_label: "hours of lost load".into(), series: series.collect(), ..Panel::default() }
}
