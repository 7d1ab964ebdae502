//! Box plots of a parameter study: of each setting, and of each value of a parameter over all its settings.

use crate::report::chart::{Group, RangeRow, Ranges};
use crate::report::number;
use crate::study::sweep::distinct;
use crate::study::sweep::parameters::{NAMES, Run, Setting, Study};

use super::{Report, Spread, percent, varied, words};

pub(super) fn of(report: &Report) -> Ranges {
    let mut groups = Vec::new();
    for study in report.studies {
        for (number, phase) in study.phases.iter().enumerate() {
            let phase_name = (study.phases.len() > 1).then(|| format!("Phase {}", number + 1));
            let title = |what: &str| {
                let parts = report.subject(study).into_iter().chain(phase_name.clone()).chain([what.to_owned()]);
                crate::report::wording::capitalised(&Vec::from_iter(parts).join(", "))
            };
            let (varied, best) = (varied(phase), study.best(phase).map(|best| best.parameters));
            let each = phase.iter().filter(|setting| !setting.runs.is_empty()).map(|setting| {
                let shown = if varied.is_empty() { Vec::from_iter(0..NAMES.len()) } else { varied.clone() };
                let look = usize::from(phase.len() > 1 && Some(setting.parameters) == best);
                RangeRow { look, ..row(study, words(setting.parameters, &shown), &setting.runs) }
            });
            groups.push(Group { title: title("by setting"), rows: each.collect() });
            for &at in varied.iter().filter(|_| varied.len() > 1) {
                groups.push(Group { title: title(&format!("by {}", NAMES[at])), rows: by_value(study, phase, at) });
            }
        }
    }
    Ranges {
        title: report.heading(),
        notes: vec![
            "A box holds the middle half of the runs, with a bar at the median. Whiskers reach the best and the worst."
                .into(),
            "The marker is the mean. The best setting of a phase is orange, with a square.".into(),
        ],
        x_label: format!("distance from the {} (%)", report.target_name()),
        is_logarithmic: false,
        groups,
    }
}

fn by_value(study: &Study, phase: &[Setting], at: usize) -> Vec<RangeRow> {
    let pooled = distinct(phase.iter().map(|setting| setting.parameters.0[at])).into_iter().map(|value| {
        let having = phase.iter().filter(|setting| setting.parameters.0[at] == value);
        let runs: Vec<_> = having.flat_map(|setting| &setting.runs).copied().collect();
        row(study, format!("{} {}", NAMES[at], number::value(value)), &runs)
    });
    pooled.collect()
}

fn row(study: &Study, label: String, runs: &[Run]) -> RangeRow {
    let spread = Spread::distances(study, runs);
    let lost = runs.iter().filter(|run| run.value.is_none()).count();
    let figures = spread.map(|of| format!(": median {}, mean {}", percent(of.median), percent(of.mean)));
    RangeRow {
        tip: format!("{label}{}, of {}", figures.unwrap_or_default(), number::count(runs.len(), "run")),
        label,
        remark: if lost > 0 { format!("{lost} of {} found none", runs.len()) } else { String::new() },
        whiskers: spread.map(|of| [of.min, of.max]),
        quartiles: spread.map(|of| [of.q1, of.median, of.q3]),
        marker: spread.map(|of| of.mean),
        is_hollow: true,
        ..RangeRow::default()
    }
}
