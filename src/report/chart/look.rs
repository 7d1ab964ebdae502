//! How a series is drawn. Series differ in shape as well as colour, for colour-blind readers and for print.

use super::escape;

/// From the palette of Okabe and Ito, without the yellow, which is lost on white.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
const DASHES: [&str; 3] = ["none", "7 4", "2 3"];
/// Outlines around the origin: circle, square, triangle, diamond, and a triangle on its point.
const SHAPES: [&str; 5] = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
    "m-3.6-3.6h7.2v7.2h-7.2z",
    "m0-5l4.6 8.4h-9.2z",
    "m0-5l5 5-5 5-5-5z",
    "m0 5l4.6-8.4h-9.2z",
];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Look {
    colour: &'static str,
    width: f64,
    dashes: &'static str,
    shape: Option<&'static str>,
}

impl Look {
    /// A broad grey line with no markers, for a curve that others are compared with.
    pub const REFERENCE: Self = Self { colour: "#b3b3b3", width: 5.0, dashes: DASHES[0], shape: None };

    /// The look of the series at this position.
    pub fn nth(position: usize) -> Self {
        Self {
            colour: COLOURS[position % COLOURS.len()],
            width: 1.8,
            dashes: DASHES[position / COLOURS.len() % DASHES.len()],
            shape: Some(SHAPES[position % SHAPES.len()]),
        }
    }

    /// The same with a dotted line, which guides the eye and claims nothing between the markers.
    pub fn dotted(self) -> Self {
        Self { dashes: DASHES[2], width: 1.3, ..self }
    }

    pub fn unmarked(self) -> Self {
        Self { shape: None, ..self }
    }

    pub(super) fn line(&self, pixels: &[(f64, f64)]) -> String {
        let Self { colour, width, dashes, .. } = self;
        let points: Vec<_> = pixels.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" \
             stroke-dasharray=\"{dashes}\" stroke-linejoin=\"round\"/>\n",
            points.join(" ")
        )
    }

    pub(super) fn marker(&self, at: (f64, f64), solid: bool, tip: &str) -> String {
        let fill = if solid { self.colour } else { "#fff" };
        self.shape.map_or(String::new(), |shape| self.path(at, shape, fill, tip))
    }

    pub(super) fn cross(&self, at: (f64, f64), tip: &str) -> String {
        self.path(at, "m-3.5-3.5l7 7m0-7l-7 7", "none", tip)
    }

    pub(super) fn ring(&self, at: (f64, f64), tip: &str) -> String {
        self.path(at, SHAPES[0], "#fff", tip)
    }

    pub(super) fn whiskers(&self, [from, to]: [f64; 2], y: f64, tip: &str) -> String {
        self.path((from, y), &format!("m0-3v6m0-3H{to:.1}m0-3v6"), "none", tip)
    }

    pub(super) fn quartile_box(&self, [low, median, high]: [f64; 3], y: f64, tip: &str) -> String {
        self.path((low, y), &format!("v-6H{high:.1}v12H{low:.1}zM{median:.1} {y:.1}m0-6v12"), "#e6f1f8", tip)
    }

    fn path(&self, (x, y): (f64, f64), outline: &str, fill: &str, tip: &str) -> String {
        format!(
            "<path d=\"M{x:.1} {y:.1}{outline}\" fill=\"{fill}\" stroke=\"{}\" stroke-width=\"1.6\">\
             <title>{}</title></path>\n",
            self.colour,
            escape(tip)
        )
    }
}
