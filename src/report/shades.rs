//! Sorts figures into a few shades from light to dark, an order that every kind of colour vision sees.

use serde::Serialize;

/// The shades that `timeline.css`, the workbooks and the terminal each define.
pub(crate) const SHADES: usize = 5;

/// The least and the greatest figure of each class, in order.
pub(crate) struct Shades(Vec<(f64, f64)>);

/// One class in a legend.
#[derive(Debug, Serialize)]
pub(crate) struct Entry {
    pub shade: usize,
    pub label: String,
}

impl Shades {
    /// Classes with about equally many different figures each.
    pub fn new(figures: impl Iterator<Item = f64>) -> Self {
        let mut figures: Vec<_> = figures.collect();
        figures.sort_by(f64::total_cmp);
        figures.dedup();
        let classes = figures.len().min(SHADES);
        let edge = |class: usize| class * figures.len() / classes;
        Self((0..classes).map(|class| (figures[edge(class)], figures[edge(class + 1) - 1])).collect())
    }

    pub fn of(&self, figure: f64) -> usize {
        self.shade(self.0.partition_point(|&(_, greatest)| greatest < figure))
    }

    pub fn legend(&self, text: impl Fn(f64) -> String) -> Vec<Entry> {
        let entry = |(class, &(least, greatest)): (usize, _)| {
            let (least, greatest) = (text(least), text(greatest));
            let label = if least == greatest { least } else { format!("{least}–{greatest}") };
            Entry { shade: self.shade(class), label }
        };
        self.0.iter().enumerate().map(entry).collect()
    }

    /// Few classes are spread over all the shades.
    fn shade(&self, class: usize) -> usize {
        match self.0.len() {
            0 | 1 => SHADES / 2,
            classes => class * (SHADES - 1) / (classes - 1),
        }
    }
}
