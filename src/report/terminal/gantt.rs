//! A time line in characters, each of which has two halves.

use std::ops::Range;

use console::Style;

use super::Screen;

/// Fewer columns than this show nothing that the figures do not.
const NARROWEST: usize = 13;
/// The most columns that a period takes.
const WIDEST_PERIOD: usize = 4;

#[derive(Debug, Clone, Copy)]
pub(super) struct Gantt {
    horizon: usize,
    /// The half-characters that the horizon takes.
    halves: usize,
}

/// One row's periods, by index.
#[derive(Debug)]
pub(super) struct Bar {
    pub out: Range<usize>,
    pub window: Range<usize>,
    pub planned: Range<usize>,
    pub begun: bool,
    pub fixed: bool,
}

impl Gantt {
    /// The largest chart that fits, with periods of equal width wherever each can have half a character.
    pub fn fit(horizon: usize, columns: usize) -> Option<Self> {
        let halves = match columns / horizon {
            0 => horizon.min(2 * columns),
            each => 2 * horizon * each.min(WIDEST_PERIOD),
        };
        (columns >= NARROWEST).then_some(Self { horizon, halves })
    }

    /// As [`fit`](Self::fit), for a chart that splits no character.
    pub fn fit_whole(horizon: usize, columns: usize) -> Self {
        match columns.max(NARROWEST) / horizon {
            0 => {
                let columns = horizon.div_ceil(horizon.div_ceil(columns.max(NARROWEST)));
                Self { horizon, halves: 2 * columns }
            }
            each => Self { horizon, halves: 2 * horizon * each.min(WIDEST_PERIOD) },
        }
    }

    /// Whether no period has to share its half-character.
    pub fn is_exact(self) -> bool {
        self.halves >= self.horizon
    }

    fn columns(self) -> usize {
        self.halves.div_ceil(2)
    }

    fn cover(self, periods: &Range<usize>) -> Range<usize> {
        let scaled = |period: usize| period.min(self.horizon) as u64 * self.halves as u64;
        let (from, to) =
            (scaled(periods.start) / self.horizon as u64, scaled(periods.end).div_ceil(self.horizon as u64));
        if periods.is_empty() { 0..0 } else { from as usize..to as usize }
    }

    /// Period numbers, each starting in its own period's column.
    pub fn axis(self) -> String {
        let room = self.horizon.to_string().len() + 2;
        let steps = (0..7).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        let step = steps.into_iter().find(|step| step * self.halves / self.horizon >= 2 * room).unwrap_or(self.horizon);
        let mut axis = String::from("1");
        for number in (step..=self.horizon).step_by(step) {
            let (column, label) = (self.cover(&(number - 1..number)).start / 2, number.to_string());
            if column > axis.len() && column + label.len() <= self.columns() {
                axis = format!("{axis:column$}{label}");
            }
        }
        axis
    }

    /// The periods that each column stands for.
    pub fn periods(self) -> impl Iterator<Item = Range<usize>> {
        let (horizon, halves) = (self.horizon, self.halves);
        let edge = move |column: usize| (2 * column * horizon / halves).min(horizon);
        (0..self.columns()).map(move |column| edge(column)..edge(column + 1).max(edge(column) + 1))
    }

    pub fn draw(self, screen: Screen, bar: &Bar) -> String {
        let (out, window, planned) = (self.cover(&bar.out), self.cover(&bar.window), self.cover(&bar.planned));
        let glyph = |column: usize| {
            let halves = |range: &Range<usize>| (range.contains(&(2 * column)), range.contains(&(2 * column + 1)));
            match halves(&out) {
                (true, _) | (_, true) if bar.fixed => (true, '▓'),
                (true, true) => (true, '█'),
                (true, false) => (true, '▌'),
                (false, true) => (true, '▐'),
                _ if halves(&planned) != (false, false) => (false, '░'),
                _ if halves(&window) != (false, false) => (false, '·'),
                _ => (false, ' '),
            }
        };
        let mut glyphs: Vec<_> = (0..self.columns()).map(glyph).collect();
        glyphs.truncate(glyphs.iter().rposition(|&(_, glyph)| glyph != ' ').map_or(0, |last| last + 1));
        let paint = |run: &[(bool, char)]| {
            let style = if run[0].0 && !bar.begun && !bar.fixed { Style::new().cyan() } else { Style::new().dim() };
            screen.paint(style, &run.iter().map(|&(_, glyph)| glyph).collect::<String>())
        };
        glyphs.chunk_by(|a, b| a.0 == b.0).map(paint).collect()
    }
}
