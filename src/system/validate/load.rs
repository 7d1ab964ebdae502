//! Checks that the series of load cover every area, weather year and period alike.

use std::collections::HashMap;

use crate::error::Place;
use crate::system::grid::Series;
use crate::system::{Load, LoadSeries, Period};

use super::Review;

/// Where each series belongs in a [`Load`].
pub(super) struct Layout {
    years: Vec<String>,
    /// By area and weather year, the position of its series.
    series: Vec<Option<usize>>,
}

impl Layout {
    /// Moves the figures, which are too many to copy.
    pub fn load(self, mut given: Vec<LoadSeries>) -> Option<Load> {
        let compact = |mut series: Series| {
            series.iter_mut().for_each(Vec::shrink_to_fit);
            series
        };
        let mut take = |s: usize| (std::mem::take(&mut given[s].load_mw), given[s].renewable_mw.take());
        let both = self.series.iter().map(|s| s.map(&mut take).unwrap_or_default());
        let (mw, renewable) = both.map(|(mw, renewable)| (compact(mw), compact(renewable.unwrap_or_default()))).unzip();
        (!self.years.is_empty()).then(|| Load::new(self.years, mw, renewable))
    }
}

impl Review<'_> {
    pub(super) fn load(&mut self, areas: &[&str]) -> Layout {
        let all = &self.parts.grid.series;
        if self.parts.load.is_some() && !all.is_empty() {
            self.fault(
                Place::Load(0),
                "load_mw",
                "the system has its load already; expected `load` or series, not both",
            );
        }
        let (by_area, by_year) = (all.iter().any(|s| s.area.is_some()), all.iter().any(|s| s.weather_year.is_some()));
        let (mut years, mut positions) = (Vec::new(), HashMap::new());
        for year in all.iter().filter(|s| s.weather_year.is_some() == by_year).map(|s| s.weather_year.as_deref()) {
            positions.entry(year).or_insert_with(|| {
                years.push(year.unwrap_or_default().to_owned());
                years.len() - 1
            });
        }
        let mut layout = Layout { series: vec![None; if by_area { areas.len() } else { 1 } * years.len()], years };
        for (s, series) in all.iter().enumerate() {
            let area =
                if by_area { areas.iter().position(|&name| Some(name) == series.area.as_deref()) } else { Some(0) };
            match (area, positions.get(&series.weather_year.as_deref())) {
                (None, _) => self.fault(Place::Load(s), "area", "the load has no area, though other load has"),
                (_, None) => {
                    self.fault(Place::Load(s), "weather_year", "the load has no weather year, though other load has")
                }
                (Some(area), Some(year)) => {
                    if layout.series[area * layout.years.len() + year].replace(s).is_some() {
                        self.fault(Place::Load(s), "load_mw", format!("{} is given twice", title(series)));
                    }
                }
            }
        }
        if self.faults.is_empty() {
            self.missing_years(&layout);
            self.slices();
        }
        layout
    }

    fn missing_years(&mut self, layout: &Layout) {
        let all = &self.parts.grid.series;
        for of_area in layout.series.chunks(layout.years.len().max(1)) {
            let Some(&first) = of_area.iter().flatten().next() else { continue };
            if let Some(year) = of_area.iter().position(Option::is_none) {
                let (area, year) = (all[first].area.as_deref().unwrap_or_default(), &layout.years[year]);
                let message =
                    format!("area {area:?} has no load in weather year {year}; expected every area in every year");
                self.fault(Place::Load(first), "weather_year", message);
            }
            let (with, without): (Vec<usize>, _) =
                of_area.iter().flatten().partition(|&&s| all[s].renewable_mw.is_some());
            if let (Some(&with), Some(&without)) = (with.first(), without.first()) {
                let message = format!("{} has no renewables, though {} has", title(&all[without]), title(&all[with]));
                self.fault(Place::Load(without), "renewable_mw", message);
            }
        }
    }

    /// Each series has a fault at its first hole or bad figure only, because one slip often repeats in every period.
    fn slices(&mut self) {
        let all = &self.parts.grid.series;
        let count = |series: &Series, p: usize| series.get(p).map_or(0, Vec::len);
        let usual = |p: usize| {
            let mut counts: Vec<_> = all.iter().map(|series| count(&series.load_mw, p)).collect();
            counts.sort_unstable();
            counts.get(counts.len() / 2).copied().filter(|&count| count > 0).or(counts.last().copied()).unwrap_or(0)
        };
        let expected: Vec<_> = (0..self.horizon()).map(usual).collect();
        for (s, series) in all.iter().enumerate() {
            let renewables = series.renewable_mw.as_ref().map(|mw| ("renewable_mw", "renewables", mw));
            let faults = self.faults.len();
            for (field, what, figures) in [("load_mw", "load", &series.load_mw)].into_iter().chain(renewables) {
                if figures.len() > self.horizon() {
                    let message =
                        format!("{} has {} periods; expected {}", title(series), figures.len(), self.horizon());
                    self.fault(Place::Load(s), field, message);
                }
                for (p, &expected) in expected.iter().enumerate() {
                    let (place, found) = (Place::LoadPeriod(s, p), count(figures, p));
                    if self.faults.len() == faults && (found == 0 || found != expected) {
                        let (title, when) = (title(series), self.parts.calendar.describe(Period::at(p)));
                        let message = match found {
                            0 => format!("{title} has no {what} in {when}; expected figures for every period"),
                            _ => format!(
                                "{title} has {found} figures of {what} in {when}; expected {expected}, as every area and weather year has the same slices"
                            ),
                        };
                        self.fault(place, field, message);
                    }
                    for &mw in figures.get(p).into_iter().flatten() {
                        if self.faults.len() == faults {
                            self.figure(place, field, mw);
                        }
                    }
                }
            }
        }
    }
}

fn title(series: &LoadSeries) -> String {
    match (&series.area, &series.weather_year) {
        (Some(area), Some(year)) => format!("weather year {year} of area {area:?}"),
        (Some(area), None) => format!("area {area:?}"),
        (None, Some(year)) => format!("weather year {year}"),
        (None, None) => "the series".into(),
    }
}
