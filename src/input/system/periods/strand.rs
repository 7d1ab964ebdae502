//! The rows of a table that are of one area and one weather year.

use rustc_hash::FxHashMap;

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
    let (mut strands, mut known) = (Vec::<Strand>::new(), FxHashMap::default());
    let (mut areas, mut years) = (Vec::new(), Vec::new());
    for (at, row) in (0..).zip(table.rows()) {
        let (area, year) = (row.get("area"), row.get("weather_year"));
        let key = (area.text(), year.text());
        if let Some(&strand) = known.get(&key) {
            let strand: &mut Strand = &mut strands[strand];
            strand.rows.push(at);
            continue;
        }
        let own = Strand {
            area: (!key.0.is_empty()).then(|| table.notes.area(key.0)),
            year: (!key.1.is_empty()).then(|| key.1.into()),
            rows: Vec::new(),
        };
        for (seen, name, field, limit, what) in [
            (&mut areas, &own.area, area, MAX_AREAS, "area"),
            (&mut years, &own.year, year, MAX_WEATHER_YEARS, "weather year"),
        ] {
            seen.extend(name.clone().filter(|name| !seen.contains(name)));
            if seen.len() > limit {
                field.refuse(format!(
                    "this is one {what} more than the limit of {limit}; merge some, or choose among them with `keep`"
                ));
                return None;
            }
        }
        let strand = strands.iter().position(|other| (&other.area, &other.year) == (&own.area, &own.year));
        let strand = strand.unwrap_or(strands.len());
        strands.extend((strand == strands.len()).then_some(own));
        known.insert(key, strand);
        strands[strand].rows.push(at);
    }
    Some(strands)
}
