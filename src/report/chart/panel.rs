//! One pair of axes with its series.

use super::axis::Axis;
use super::{CHARACTER, FAINT_INK, Look, shorten, text};

const TOP: f64 = 30.0;
const BOTTOM: f64 = 48.0;
const RIGHT: f64 = 20.0;
/// The height of one series' row of marks that have no value.
const LANE: f64 = 11.0;
/// Past this many series, such rows are shared.
const MOST_LANES: usize = 8;

#[derive(Default)]
pub(crate) struct Panel {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// A stretch of the x axis to shade.
    pub band: Option<(f64, f64)>,
    pub series: Vec<Series>,
    /// Whether y counts things, so that only whole numbers are marked.
    pub has_counts: bool,
}

pub(crate) struct Series {
    /// For the legend; empty to leave it out.
    pub name: String,
    pub look: Look,
    /// In rising order of x, or in falling order.
    pub marks: Vec<Mark>,
}

#[derive(Default)]
pub(crate) struct Mark {
    pub x: f64,
    /// With none, the line breaks, and the mark stands in a strip under the plot.
    pub y: Option<f64>,
    /// A proven mark is solid, or in the strip a cross. Any other is hollow.
    pub proven: bool,
    /// Written beside the mark.
    pub label: String,
    /// Shown on hovering.
    pub tip: String,
}

impl Panel {
    /// As a chart of its own, of this width and height.
    pub fn svg(&self, (width, height): (f64, f64)) -> String {
        super::frame(&self.title, width, height, &self.draw(width, height))
    }

    pub(super) fn draw(&self, width: f64, height: f64) -> String {
        let marks = || self.series.iter().flat_map(|series| &series.marks);
        let lanes = self.series.iter().filter(|series| series.has_gaps()).count().min(MOST_LANES);
        let base = height - BOTTOM;
        let floor = base - if lanes > 0 { lanes as f64 * LANE + 8.0 } else { 0.0 };
        let y = Axis::covering(marks().filter_map(|mark| mark.y), (floor, TOP), 32.0);
        let mut y_ticks = if marks().any(|mark| mark.y.is_some()) { y.ticks() } else { Vec::new() };
        y_ticks.retain(|(_, label)| !(self.has_counts && label.contains('.')));
        let left = 32.0 + longest(&y_ticks).max(if lanes > 0 { 4.0 * CHARACTER } else { 0.0 });
        let x_axis = |spacing| Axis::covering(marks().map(|mark| mark.x), (left, width - RIGHT), spacing);
        let x = x_axis(longest(&x_axis(40.0).ticks()) + 26.0);

        let frame = Frame { left, right: width - RIGHT, floor, base };
        let mut drawn = self.band.map_or(String::new(), |(from, to)| frame.shade(x.clamped(from), x.clamped(to)));
        drawn += &frame.grid(&x.ticks(), &y_ticks);
        drawn += &self.labels(&frame);
        let mut lane = 0;
        for series in &self.series {
            drawn += &series.draw(&x, &y, floor + 4.0 + LANE * ((lane % MOST_LANES) as f64 + 0.5));
            lane += usize::from(series.has_gaps());
        }
        drawn
    }

    fn labels(&self, frame: &Frame) -> String {
        let Frame { left, right, floor, base } = *frame;
        let centred = format!(r#"text-anchor="middle" fill="{FAINT_INK}""#);
        text(left, TOP - 9.0, r#"font-weight="bold""#, &shorten(&self.title, right - left))
            + &text(left.midpoint(right), base + 35.0, &centred, &self.x_label)
            + &text(-TOP.midpoint(floor), 12.0, &format!(r#"{centred} transform="rotate(-90)""#), &self.y_label)
    }
}

/// The pixels of the plot's edges. The strip for marks with no value lies between `floor` and `base`.
#[derive(Clone, Copy)]
struct Frame {
    left: f64,
    right: f64,
    floor: f64,
    base: f64,
}

impl Frame {
    fn shade(&self, from: f64, to: f64) -> String {
        format!("<path d=\"M{from:.1} {TOP}H{to:.1}V{:.1}H{from:.1}z\" fill=\"#e6f1f8\"/>\n", self.floor)
    }

    fn grid(&self, x_ticks: &[(f64, String)], y_ticks: &[(f64, String)]) -> String {
        let Self { left, right, floor, base } = *self;
        let anchored = |anchor| format!(r#"text-anchor="{anchor}" fill="{FAINT_INK}""#);
        let (mut labels, mut rules) = (String::new(), String::new());
        let mut edge = format!("M{left:.1} {TOP}V{base:.1}H{right:.1}");
        for (y, label) in y_ticks {
            rules += &format!("M{left:.1} {y:.1}H{right:.1}");
            labels += &text(left - 7.0, y + 4.0, &anchored("end"), label);
        }
        for (x, label) in x_ticks {
            edge += &format!("M{x:.1} {base:.1}v4");
            labels += &text(*x, base + 17.0, &anchored("middle"), label);
        }
        if floor < base {
            labels +=
                &format!("<path d=\"M{left:.1} {floor:.1}H{right:.1}V{base:.1}H{left:.1}z\" fill=\"#f2f2f2\"/>\n");
            labels += &text(left - 7.0, floor.midpoint(base) + 4.0, &anchored("end"), "none");
        }
        format!(
            "{labels}<path d=\"{rules}\" stroke=\"#e0e0e0\"/>\n<path d=\"{edge}\" fill=\"none\" stroke=\"#888\"/>\n"
        )
    }
}

impl Series {
    fn has_gaps(&self) -> bool {
        self.marks.iter().any(|mark| mark.y.is_none())
    }

    fn draw(&self, x: &Axis, y: &Axis, lane: f64) -> String {
        let pixel = |mark: &Mark| (x.pixel(mark.x), mark.y.map_or(lane, |value| y.pixel(value)));
        let runs = self.marks.split(|mark| mark.y.is_none()).filter(|run| run.len() > 1);
        let mut drawn: String = runs.map(|run| self.look.line(&Vec::from_iter(run.iter().map(pixel)))).collect();
        let mut labelled = (f64::MIN, f64::MIN);
        for mark in &self.marks {
            let at = pixel(mark);
            drawn += &match (mark.y, mark.proven) {
                (Some(_), proven) => self.look.marker(at, proven, &mark.tip),
                (None, true) => self.look.cross(at, &mark.tip),
                (None, false) => self.look.ring(at, &mark.tip),
            };
            // A label that would run into the last one is left to the tip.
            if !mark.label.is_empty() && ((at.0 - labelled.0).abs() > 16.0 || (at.1 - labelled.1).abs() > 11.0) {
                drawn += &text(at.0 + 7.0, at.1 + self.label_offset(), "", &mark.label);
                labelled = at;
            }
        }
        drawn
    }

    /// Labels stand to the right of their marks: below a line that rises, and above one that falls.
    fn label_offset(&self) -> f64 {
        let ends = self.marks.first().zip(self.marks.last());
        if ends.is_some_and(|(first, last)| (first.x < last.x) == (first.y < last.y)) { 14.0 } else { -6.0 }
    }
}

/// The width in pixels of the longest label.
fn longest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0) as f64 * CHARACTER
}
