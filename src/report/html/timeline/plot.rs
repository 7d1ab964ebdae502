//! Figures by period as SVG paths, in a box one unit wide a period and 100 high.

use serde::Serialize;

use crate::report::chart::Axis;

const HEIGHT: f64 = 100.0;

#[derive(Debug, Serialize)]
pub(super) struct Plot {
    title: String,
    /// Each mark's distance from the top, in per cent, and its label.
    scale: Vec<(f64, String)>,
    layers: Vec<Layer>,
    #[serde(skip)]
    axis: Axis,
}

#[derive(Debug, Serialize)]
struct Layer {
    /// The class in `timeline.css`.
    class: &'static str,
    name: String,
    path: String,
}

impl Plot {
    /// A plot with room for these figures, and marks at least `spacing` per cent of its height apart.
    pub fn new(title: String, figures: impl Iterator<Item = f64>, spacing: f64) -> Self {
        let axis = Axis::covering(figures.filter(|figure| figure.is_finite()), (HEIGHT, 0.0), spacing);
        let scale = axis.ticks().into_iter().map(|(y, label)| (round(y), label)).collect();
        Self { title, scale, layers: Vec::new(), axis }
    }

    /// A line of steps, with a gap wherever the figure is infinite.
    pub fn line(self, class: &'static str, name: &str, figures: &[f64]) -> Self {
        let (mut path, mut joined) = (String::new(), false);
        for (from, to, figure) in runs(figures) {
            let y = self.y(figure);
            match (figure.is_finite(), joined) {
                (true, true) => path += &format!("V{y}H{to}"),
                (true, false) => path += &format!("M{from} {y}H{to}"),
                (false, _) => {}
            }
            joined = figure.is_finite();
        }
        self.layer(class, name, path)
    }

    /// The area from a lower to an upper figure, in each period where the upper one is above.
    pub fn area(self, class: &'static str, name: &str, ranges: impl Iterator<Item = (f64, f64)>) -> Self {
        let ranges: Vec<_> = ranges.collect();
        let filled = runs(&ranges).filter(|(.., (low, high))| low < high);
        let boxes =
            filled.map(|(from, to, (low, high))| format!("M{from} {}H{to}V{}H{from}Z", self.y(low), self.y(high)));
        let path = boxes.collect();
        self.layer(class, name, path)
    }

    fn layer(mut self, class: &'static str, name: &str, path: String) -> Self {
        self.layers.extend((!path.is_empty()).then_some(Layer { class, name: name.into(), path }));
        self
    }

    fn y(&self, figure: f64) -> f64 {
        round(self.axis.clamped(figure))
    }
}

fn round(y: f64) -> f64 {
    (y * 10.0).round() / 10.0
}

/// Each stretch of equal items: its first index, the index after its last, and the item.
fn runs<T: Copy + PartialEq>(items: &[T]) -> impl Iterator<Item = (usize, usize, T)> {
    items.chunk_by(|a, b| a == b).scan(0, |from, run| {
        let to = *from + run.len();
        Some((std::mem::replace(from, to), to, run[0]))
    })
}
