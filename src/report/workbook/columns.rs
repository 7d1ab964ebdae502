//! A table that is built a column at a time, with a row for each item.

use super::Cell;

pub(in crate::report) struct Columns<'a, T> {
    items: &'a [T],
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl<'a, T> Columns<'a, T> {
    pub fn of(items: &'a [T]) -> Self {
        Self { items, header: Vec::new(), rows: vec![Vec::new(); items.len()] }
    }

    pub fn always(&mut self, heading: &str, cell: impl Fn(&T) -> Cell) {
        self.header.push(heading.into());
        self.rows.iter_mut().zip(self.items).for_each(|(row, item)| row.push(cell(item)));
    }

    /// Adds a column, unless all its cells are blank.
    pub fn add(&mut self, heading: &str, cell: impl Fn(&T) -> Cell) {
        if self.items.iter().any(|item| cell(item) != Cell::Blank) {
            self.always(heading, cell);
        }
    }

    /// Adds one of the user's own columns, under a heading that no other has. A cell is a number only where that loses
    /// nothing, as `007` would.
    pub fn own<'t>(&mut self, heading: &str, text: impl Fn(&T) -> Option<&'t str>) {
        let typed = |text: &str| match text.parse::<f64>() {
            Ok(number) if number.is_finite() && number.to_string() == text => Cell::Number(number),
            _ => text.into(),
        };
        let mut heading = heading.to_owned();
        while heading.is_empty() || self.header.iter().any(|known| known.eq_ignore_ascii_case(&heading)) {
            heading += " (own)";
        }
        self.add(heading.trim(), |item| text(item).filter(|text| !text.is_empty()).map(typed).into());
    }
}
