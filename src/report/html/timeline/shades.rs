//! Sorts figures into a few shades from light to dark, an order that every kind of colour vision sees.

use serde_json::{Value, json};

/// The shades that `timeline.css` defines.
const SHADES: usize = 5;

/// The least and the greatest figure of each class, in order.
pub(super) struct Shades(Vec<(f64, f64)>);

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

    pub fn legend(&self, text: impl Fn(f64) -> String) -> Vec<Value> {
        let entry = |(class, &(least, greatest)): (usize, _)| {
            let (least, greatest) = (text(least), text(greatest));
            let label = if least == greatest { least } else { format!("{least}–{greatest}") };
            json!({ "shade": self.shade(class), "label": label })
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
