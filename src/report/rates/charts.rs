//! All units' rates with their intervals, and one unit's failures against its time in service.

use crate::rates::{LEAST_FAILURES, Rate, Rates, UnitRates};
use crate::report::chart::{Group, Look, Mark, Panel, RangeRow, Ranges, Series};
use crate::report::number;
use crate::system::PeriodLength;

use super::{figure, findings};

/// A chart's rows, past which only the pooled rates are drawn.
const MOST_ROWS: usize = 2000;
/// More steps than this are too fine to see.
const MOST_STEPS: usize = 200;
const CURVE_PIECES: usize = 40;

/// The positions of the looks of a unit, a unit whose rate is in doubt, and a pool.
const PLAIN: usize = 0;
const IN_DOUBT: usize = 1;
const POOLED: usize = 2;

pub(super) fn intervals(rates: &Rates, title: String) -> Ranges {
    let has_kinds = rates.pools.keys().any(Option::is_some);
    let groups = rates.pools.iter().filter_map(|(plant, pool)| {
        let mut units: Vec<_> = rates.units.iter().filter(|unit| unit.plant == *plant).collect();
        units.first()?;
        units.retain(|unit| unit.failure_rate.is_some() && rates.units.len() <= MOST_ROWS);
        let key = |unit: &UnitRates| [unit.failure_rate, unit.high].map(Option::unwrap_or_default);
        units.sort_by(|a, b| key(b).partial_cmp(&key(a)).unwrap_or(std::cmp::Ordering::Equal));
        let label = format!("all {} pooled", number::count(pool.units, "unit"));
        let pooled = RangeRow { look: POOLED, ..row(label, pool.rate()?, pool.failures) };
        let title = plant.clone().unwrap_or(if has_kinds { "Of no stated kind" } else { "All units" }.into());
        let rows = units.into_iter().filter_map(unit_row).chain((pool.units > 1).then_some(pooled));
        Some(Group { title, rows: rows.collect() })
    });
    Ranges {
        title,
        notes: vec![
            "Each line is a 95% confidence interval. With no failure, it is only an upper limit.".into(),
            "A hollow marker rests on fewer than four failures. An orange square is a rate that is not constant."
                .into(),
        ],
        x_label: format!("failures a {} in service (logarithmic)", rates.period),
        is_logarithmic: true,
        groups: groups.collect(),
    }
}

fn unit_row(unit: &UnitRates) -> Option<RangeRow> {
    let rate = Rate { value: unit.failure_rate?, low: unit.low?, high: unit.high? };
    let mut row = row(unit.unit.clone(), rate, unit.failures);
    if findings::doubt(unit).is_some() {
        row.look = IN_DOUBT;
        row.remark += &format!(", {}", findings::in_brief(unit).trim_start_matches("no trend; "));
    }
    Some(row)
}

fn row(label: String, Rate { value, low, high }: Rate, failures: usize) -> RangeRow {
    RangeRow {
        tip: format!("{label}: {}, from {} to {}", figure(value), figure(low), figure(high)),
        label,
        remark: number::count(failures, "failure"),
        look: PLAIN,
        whiskers: Some([low, high]),
        quartiles: None,
        marker: (failures > 0).then_some(value),
        is_hollow: failures < LEAST_FAILURES,
    }
}

/// The count of failures as steps, with the line of a constant rate and the curve of the power law.
pub(super) fn cumulative(unit: &UnitRates, period: PeriodLength) -> Panel {
    let (total, n) = (unit.service_hours / period.hours(), unit.failures as f64);
    let line = |look: Look, points: Vec<(f64, f64)>| {
        let marks = points.into_iter().map(|(x, y)| Mark { x, y: Some(y), ..Mark::default() });
        Series { name: String::new(), look: look.unmarked(), marks: marks.collect() }
    };
    let mut steps = vec![(0.0, 0.0)];
    for (before, &time) in unit.times.iter().enumerate().step_by(unit.failures.div_ceil(MOST_STEPS).max(1)) {
        steps.extend([(time, before as f64), (time, before as f64 + 1.0)]);
    }
    steps.push((total, n));
    let fitted = unit.power_law_shape.map(|shape| {
        let shares = (0..=CURVE_PIECES).map(|piece| piece as f64 / CURVE_PIECES as f64);
        line(Look::nth(IN_DOUBT), shares.map(|share| (share * total, n * share.powf(shape))).collect())
    });
    let constant = line(Look::REFERENCE, vec![(0.0, 0.0), (total, n)]);
    Panel {
        title: unit.unit.clone(),
        x_label: format!("{period}s in service"),
        y_label: "failures".into(),
        series: [constant].into_iter().chain(fitted).chain([line(Look::nth(PLAIN), steps)]).collect(),
        has_counts: true,
        ..Panel::default()
    }
}
