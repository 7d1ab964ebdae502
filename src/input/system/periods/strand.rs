//! The rows of a table that are of one area and one weather year.

use std::collections::HashMap;

use crate::input::limits::MAX_WEATHER_YEARS;
use crate::input::table::{Row, Table};
use crate::system::limits::MAX_AREAS;

#[derive(Debug, Clone, Default)]
pub(super) struct Strand {
    pub area: Option<String>,
    pub year: Option<String>,
    /// Their positions among the table's rows, in order.
    pub rows: Vec<u32>,
}

impl Strand {
    pub fn rows<'a>(&self, table: &'a Table<'a>) -> impl Iterator<Item = Row<'a>> + Clone {
        self.rows.iter().map(|&at| table.row(at as usize))
    }
}

/// The table's strands, in the order in which they first appear. `None`, with the reason noted, where there are too many.
pub(super) fn of(table: &Table) -> Option<Vec<Strand>> {
    if !table.has("area") && !table.has("weather_year") {
        return Some(vec![Strand { rows: (0..table.rows().len() as u32).collect(), ..Strand::default() }]);
    }
    let (mut strands, mut known) = (Vec::<Strand>::new(), HashMap::new());
    let (mut areas, mut years) = (Vec::new(), Vec::new());
    for (at, row) in (0..).zip(table.rows()) {
        let (area, year) = (row.get("area"), row.get("weather_year"));
        let key = (area.text(), year.text());
        let strand = *known.entry(key).or_insert(strands.len());
        if strand == strands.len() {
            for (seen, field, limit, what) in
                [(&mut areas, area, MAX_AREAS, "area"), (&mut years, year, MAX_WEATHER_YEARS, "weather year")]
            {
                if !field.text().is_empty() && !seen.contains(&field.text()) {
                    seen.push(field.text());
                }
                if seen.len() > limit {
                    field.refuse(format!("this is one {what} more than the limit of {limit}; merge some, or choose among them with `keep`"));
                    return None;
                }
            }
            let named = |text: &str| (!text.is_empty()).then(|| text.to_owned());
            strands.push(Strand { area: named(key.0), year: named(key.1), rows: Vec::new() });
        }
        strands[strand].rows.push(at);
    }
    Some(strands)
}
