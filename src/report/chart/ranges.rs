//! Rows of ranges on one horizontal axis: confidence intervals, or box plots.

use super::{Axis, CHARACTER, FAINT_INK, LINE_HEIGHT, Look, MARGIN, frame, heading, shorten, text};

const WIDTH: f64 = 860.0;
const ROW: f64 = 17.0;
const WIDEST_LABEL: f64 = 330.0;
/// The axis is repeated under a group once so many rows have passed without it.
const ROWS_AN_AXIS: usize = 20;

pub(crate) struct Ranges {
    pub title: String,
    pub notes: Vec<String>,
    pub x_label: String,
    /// On a logarithmic axis, a range from 0 runs to the edge.
    pub is_logarithmic: bool,
    pub groups: Vec<Group>,
}

pub(crate) struct Group {
    pub title: String,
    pub rows: Vec<RangeRow>,
}

#[derive(Default)]
pub(crate) struct RangeRow {
    pub label: String,
    /// Written to the right of the plot.
    pub remark: String,
    pub tip: String,
    /// The position of its [`Look`].
    pub look: usize,
    pub whiskers: Option<[f64; 2]>,
    /// The three quartiles.
    pub quartiles: Option<[f64; 3]>,
    pub marker: Option<f64>,
    pub is_hollow: bool,
}

impl Ranges {
    pub fn svg(&self) -> String {
        let rows = || self.groups.iter().flat_map(|group| &group.rows);
        let widest =
            |text: fn(&RangeRow) -> &str| rows().map(|row| text(row).chars().count()).max().unwrap_or(0) as f64;
        let left = MARGIN + (widest(|row| &row.label) * CHARACTER).min(WIDEST_LABEL) + 20.0;
        let right = WIDTH - MARGIN - (widest(|row| &row.remark) * CHARACTER).min(WIDEST_LABEL) - 10.0;
        let figures = rows().flat_map(|row| row.whiskers.into_iter().flatten()).map(|figure| self.scaled(figure));
        let axis = Axis::covering(figures.filter(|figure| figure.is_finite()), (left, right), 70.0);
        let ticks = if self.is_logarithmic { axis.logarithmic_ticks() } else { axis.ticks() };

        let (mut body, mut y) = heading(&self.title, &self.notes, WIDTH);
        let mut rows_since_axis = 0;
        for (at, group) in self.groups.iter().enumerate() {
            y += LINE_HEIGHT + 8.0;
            body += &text(MARGIN, y, r#"font-weight="bold""#, &shorten(&group.title, WIDTH - 2.0 * MARGIN));
            y += 6.0;
            let height = group.rows.len() as f64 * ROW;
            let rules: String = ticks.iter().map(|(x, _)| format!("M{x:.1} {y:.1}v{height}")).collect();
            body += &format!("<path d=\"{rules}\" stroke=\"#e0e0e0\"/>\n");
            for row in &group.rows {
                let middle = y + ROW / 2.0;
                body += &text(left - 10.0, middle + 4.0, r#"text-anchor="end""#, &shorten(&row.label, WIDEST_LABEL));
                body += &row.draw(|figure| axis.clamped(self.scaled(figure)), middle);
                body += &text(right + 10.0, middle + 4.0, &format!(r#"fill="{FAINT_INK}""#), &row.remark);
                y += ROW;
            }
            rows_since_axis += group.rows.len();
            if rows_since_axis >= ROWS_AN_AXIS || at + 1 == self.groups.len() {
                let centred = format!(r#"text-anchor="middle" fill="{FAINT_INK}""#);
                body += &format!("<path d=\"M{left:.1} {y:.1}H{right:.1}\" stroke=\"#888\"/>\n");
                body.extend(ticks.iter().map(|(x, label)| text(*x, y + 15.0, &centred, label)));
                body += &text(left.midpoint(right), y + 32.0, &centred, &self.x_label);
                (y, rows_since_axis) = (y + 32.0, 0);
            }
        }
        frame(&self.title, WIDTH, y + MARGIN, &body)
    }

    fn scaled(&self, figure: f64) -> f64 {
        if self.is_logarithmic { figure.log10() } else { figure }
    }
}

impl RangeRow {
    fn draw(&self, pixel: impl Fn(f64) -> f64, y: f64) -> String {
        let look = Look::nth(self.look);
        let whiskers = self.whiskers.map(|ends| look.whiskers(ends.map(&pixel), y, &self.tip));
        let quartiles = self.quartiles.map(|quartiles| look.quartile_box(quartiles.map(&pixel), y, &self.tip));
        let marker = self.marker.map(|figure| look.marker((pixel(figure), y), !self.is_hollow, &self.tip));
        [whiskers, quartiles, marker].into_iter().flatten().collect()
    }
}
