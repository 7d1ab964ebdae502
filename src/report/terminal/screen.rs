//! The width and colours of the place where text is shown.

use console::{Style, measure_text_width, truncate_str};

use crate::report::verdict::{Tone, Verdict};

/// The width that text for a file or a pipe is laid out to.
const DEFAULT_WIDTH: usize = 100;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Screen {
    pub width: usize,
    /// Whether the width is known. In a file or a pipe, sentences and names stay whole, for `grep`.
    pub is_terminal: bool,
    /// Whether the reader can act on advice that names a flag.
    pub has_flags: bool,
    colour: bool,
}

impl Screen {
    pub fn new(width: Option<usize>, colour: bool) -> Self {
        Self {
            width: width.unwrap_or(DEFAULT_WIDTH).clamp(40, 1000),
            is_terminal: width.is_some(),
            has_flags: true,
            colour,
        }
    }

    /// For the text that a program asks of the library.
    pub fn of_library() -> Self {
        Self { has_flags: false, ..Self::new(None, false) }
    }

    pub fn paint(self, style: Style, text: &str) -> String {
        style.force_styling(self.colour).apply_to(text).to_string()
    }

    /// A name that is too wide for its column, without its middle: its end often tells it from its neighbours.
    pub fn clip(self, name: &str, width: usize) -> String {
        let name = printable(name);
        if !self.is_terminal || measure_text_width(&name) <= width {
            return name;
        }
        let tail = name.char_indices().nth_back(width / 4).map_or("", |(at, _)| &name[at..]);
        format!("{}{tail}", truncate_str(&name, width.saturating_sub(measure_text_width(tail)).max(1), "…"))
    }

    /// Cuts short a list that would flood a terminal, and returns the line that says so.
    pub fn cut<T>(self, rows: &mut Vec<T>) -> String {
        if !self.is_terminal || rows.len() <= super::LONGEST_LIST {
            return String::new();
        }
        let more = rows.drain(super::SHORT_LIST..).count();
        self.paragraph("  ", &format!("There are {more} more. A saved file has them all."))
    }

    /// A section's title, after a blank line.
    pub fn heading(self, title: &str) -> String {
        format!("\n{}", self.styled(Style::new().bold(), title))
    }

    /// Small print.
    pub fn footnote(self, text: &str) -> String {
        self.styled(Style::new().dim(), text)
    }

    pub fn headline(self, verdict: &Verdict) -> String {
        let style = match verdict.tone {
            Tone::Good => Style::new().green(),
            Tone::Open => Style::new().yellow(),
            Tone::Bad => Style::new().red(),
        };
        self.styled(style.bold(), &verdict.headline)
    }

    fn styled(self, style: Style, text: &str) -> String {
        self.paint(style, self.paragraph("", text).trim_end()) + "\n"
    }

    /// Text after a lead such as a bullet, broken at spaces, with later lines indented to match.
    pub fn paragraph(self, lead: &str, text: &str) -> String {
        let (indent, text) = (measure_text_width(lead), printable(text));
        let (mut shown, mut column) = (lead.to_owned(), indent);
        for word in words(&text) {
            if self.is_terminal && column > indent && column + measure_text_width(word.trim_end()) > self.width {
                shown = format!("{}\n{:indent$}", shown.trim_end(), "");
                column = indent;
            }
            shown += word;
            column += measure_text_width(word);
        }
        shown + "\n"
    }
}

/// The pieces between which a line may break, each with its space. A figure such as "12 500" is one piece.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let digit = move |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let breaks =
        text.match_indices(' ').map(|(at, _)| at).filter(move |&at| !(at > 0 && digit(at - 1) && digit(at + 1)));
    let ends = breaks.map(|at| at + 1).chain([text.len()]);
    ends.scan(0, move |from, to| Some(&text[std::mem::replace(from, to)..to]))
}

/// A user's text with the characters spelt out that would steer a terminal or turn its text around.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
