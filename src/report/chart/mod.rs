//! Charts as SVG. A chart has no script, style sheet or id, so it can stand alone or inside a page.

mod axis;
mod look;
mod panel;
mod ranges;

pub(crate) use axis::Axis;
pub(crate) use look::Look;
pub(crate) use panel::{Mark, Panel, Series};
pub(crate) use ranges::{Group, RangeRow, Ranges};

use super::terminal::printable;

const INK: &str = "#222";
const FAINT_INK: &str = "#595959";
const MARGIN: f64 = 20.0;
const LINE_HEIGHT: f64 = 19.0;
/// A generous mean width of a character of 12 px text, since the reader's font is not known.
const CHARACTER: f64 = 6.9;

/// Panels in a grid, under one title and legend.
pub(crate) struct Chart {
    pub title: String,
    /// Small print under the title.
    pub notes: Vec<String>,
    pub panels: Vec<Panel>,
}

impl Chart {
    pub fn svg(&self) -> String {
        let (columns, panel_width, panel_height) = match self.panels.len() {
            0 | 1 => (1, 760.0, 420.0),
            2 | 4 => (2, 500.0, 360.0),
            3 | 5..=9 => (3, 380.0, 290.0),
            _ => (4, 310.0, 230.0),
        };
        let width = columns as f64 * panel_width + 2.0 * MARGIN;
        let (mut body, mut y) = heading(&self.title, &self.notes, width);
        body += &self.legend(width, &mut y);
        for (i, panel) in self.panels.iter().enumerate() {
            let (left, top) = (MARGIN + (i % columns) as f64 * panel_width, y + (i / columns) as f64 * panel_height);
            body +=
                &format!("<g transform=\"translate({left} {top})\">\n{}</g>\n", panel.draw(panel_width, panel_height));
        }
        let height = y + self.panels.len().div_ceil(columns) as f64 * panel_height + MARGIN / 2.0;
        frame(&self.title, width, height, &body)
    }

    /// Draws below `y`, and moves it down. All panels have the series of the first.
    fn legend(&self, width: f64, y: &mut f64) -> String {
        const SAMPLE: f64 = 34.0;
        let named = self.panels.iter().take(1).flat_map(|panel| &panel.series).filter(|series| !series.name.is_empty());
        let (mut drawn, mut x) = (String::new(), width);
        for series in named {
            let needed = SAMPLE + 6.0 + series.name.chars().count() as f64 * CHARACTER;
            if x + needed > width - MARGIN {
                (x, *y) = (MARGIN, *y + LINE_HEIGHT + 3.0);
            }
            let middle = *y - 4.0;
            drawn += &series.look.line(&[(x, middle), (x + SAMPLE, middle)]);
            drawn += &series.look.marker((x + SAMPLE / 2.0, middle), true, &series.name);
            drawn += &text(x + SAMPLE + 6.0, *y, "", &series.name);
            x += needed + 18.0;
        }
        *y += 10.0;
        drawn
    }
}

/// A chart's title and the small print under it, with the baseline of the last line.
fn heading(title: &str, notes: &[String], width: f64) -> (String, f64) {
    let title = shorten(title, (width - 2.0 * MARGIN) * 0.68);
    let (mut drawn, mut y) = (text(MARGIN, 30.0, r#"font-size="16" font-weight="bold""#, &title), 32.0);
    for note in notes {
        y += LINE_HEIGHT;
        drawn += &text(MARGIN, y, &format!(r#"fill="{FAINT_INK}""#), &shorten(note, width - 2.0 * MARGIN));
    }
    (drawn, y)
}

fn frame(title: &str, width: f64, height: f64, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"system-ui, sans-serif\" font-size=\"12\" \
         fill=\"{INK}\">\n<title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n",
        escape(title)
    )
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", escape(content))
}

/// Text as XML content. XML has no way to write most control characters, nor the two non-characters.
fn escape(content: &str) -> String {
    let content = printable(content).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// As much of the text as fits this many pixels.
pub(super) fn shorten(content: &str, width: f64) -> String {
    let most = (width / CHARACTER) as usize;
    match content.chars().count() {
        count if count <= most => content.into(),
        _ => content.chars().take(most.saturating_sub(1)).chain(['…']).collect(),
    }
}
