//! The columns that the settings name, measure or fill in.

use crate::input::columns::RENEWABLE;
use crate::input::notes::Notes;
use crate::input::value::measure::Quantity;
use crate::input::value::words;
use crate::system::nearest;

use super::header::Header;
use super::heading::{Claim, Heading, measure_for};
use super::mapping::{Entry, Mapping, Stated};
use super::{Column, Schema};

/// Resolves a section's entries against a header.
pub(super) struct Statement<'a> {
    pub header: &'a Header,
    pub schema: &'a Schema,
    pub mapping: &'a Mapping,
    pub notes: &'a Notes,
}

impl Statement<'_> {
    /// The columns of `columns`; `None` where one of them is not there.
    pub fn columns(&self) -> Option<Vec<Column>> {
        let found: Vec<_> = self.mapping.columns.iter().map(|entry| self.column(entry)).collect();
        found.into_iter().collect()
    }

    fn column(&self, entry: &Entry) -> Option<Column> {
        let claim = self.known(entry)?;
        let headings = entry.value.items(|heading| !self.header.positions(heading).is_empty());
        let combines = matches!(
            claim.quantity,
            Quantity::Text | Quantity::Moment | Quantity::Stamp | Quantity::Power | Quantity::Load
        );
        if headings.is_empty() || headings.len() > 1 && !combines {
            self.notes.error(entry.value.note("expected one heading; only names, times and MW can come from several"));
            return None;
        }
        if entry.label.is_some()
            && !(["demand_mw", "load_mw"].contains(&&*claim.name) || claim.name.starts_with(RENEWABLE))
        {
            self.notes.error(
                entry.value.note(
                    "expected a heading or a list of them; only demand, load and renewables can be given by area",
                ),
            );
            return None;
        }
        let parts = headings.into_iter().map(|heading| {
            let index = self.position(heading, &entry.value)?;
            let unit = Heading::unit_in(&self.header.with_unit(index), claim.quantity);
            let claim = Claim {
                measure: measure_for(claim.quantity, &unit).filter(|_| !unit.is_empty()),
                unit,
                ..claim.clone()
            };
            Some(Column { is_stated: true, label: entry.label.clone(), ..Column::new(Some(index), claim) })
        });
        let mut parts = parts.collect::<Option<Vec<_>>>()?;
        let first = parts.remove(0);
        Some(Column { further: parts, ..first })
    }

    /// The one column of the table that has this heading.
    pub fn position(&self, heading: &str, stated: &Stated) -> Option<usize> {
        let headings = || self.header.texts.iter().map(String::as_str).filter(|text| !text.is_empty());
        let cause = match self.header.positions(heading)[..] {
            [only] => return Some(only),
            [] => match nearest(heading, headings()) {
                Some(near) => format!("has no heading {heading:?}; did you mean {near:?}?"),
                None => format!("has no heading {heading:?}; it has {:?}", headings().take(30).collect::<Vec<_>>()),
            },
            _ => format!("has several columns headed {heading:?}; expected one, so put the heading above it first"),
        };
        self.notes.error(stated.note(format!("{} {cause}", self.header.file)));
        None
    }

    /// The documented column that an entry's key names.
    pub fn known(&self, entry: &Entry) -> Option<Claim> {
        let claim = self.schema.documented(&entry.key);
        if claim.is_none() {
            let names: Vec<_> = self.schema.specs.iter().map(|spec| spec.shown()).collect();
            let hint = match nearest(&entry.key, names.iter().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("its columns are {}", names.join(", ")),
            };
            let (section, key) = (self.mapping.section, &entry.key);
            self.notes.error(entry.value.note(format!("the {section} table has no column `{key}`; {hint}")));
        }
        claim
    }

    /// A stated measure wins over the heading's.
    pub fn apply_measures(&self, columns: &mut [Column]) {
        for entry in &self.mapping.measures {
            let Some(Claim { name, quantity, .. }) = self.known(entry) else { continue };
            let unit = words(entry.value.text()).concat();
            let measure = measure_for(quantity, &unit).filter(|measure| measure.suits(quantity));
            if unit.is_empty() || measure.is_none() && quantity != Quantity::Amount {
                self.notes.error(entry.value.note(format!("expected {}", quantity.units())));
                continue;
            }
            if !columns.iter().any(|column| column.claim.name == name) {
                self.notes.error(entry.value.note(format!("no column of {} is read as `{name}`", self.header.file)));
            }
            for column in columns.iter_mut().filter(|column| column.claim.name == name) {
                for claim in std::iter::once(&mut column.claim).chain(column.further.iter_mut().map(|c| &mut c.claim)) {
                    (claim.unit, claim.measure) = (unit.clone(), measure.clone());
                }
            }
        }
    }
}
