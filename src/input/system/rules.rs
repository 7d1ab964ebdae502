//! Exclusions, groups by column, precedences and groups that go together.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::input::limits::MAX_RULE_ENTRIES;
use crate::input::table::mapping;
use crate::input::table::{Field, Row, Table, is_total};
use crate::input::value::names::folded;

use super::Draft;
use super::roster::Roster;
use super::units::Entry;

/// Reads the rules that name units and outages.
pub(super) struct Rules<'r, 'a> {
    pub draft: &'r mut Draft<'a>,
    entries: &'r [Entry<'a>],
    pub roster: &'r Roster<'r>,
    /// By an outage's own name, [`folded`]: each outage that bears it, as its unit and its number.
    named: HashMap<String, Vec<(usize, usize)>>,
    groups: HashSet<String>,
    /// The units and pairs that all rules so far come to, once each `count` is written out.
    size: usize,
}

impl<'r, 'a> Rules<'r, 'a> {
    pub fn new(draft: &'r mut Draft<'a>, entries: &'r [Entry<'a>], roster: &'r Roster<'r>) -> Self {
        let (mut named, mut spare) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (unit, entry) in entries.iter().enumerate() {
            for (number, request) in (1..).zip(&entry.requests) {
                let known = if request.is_spare() { &mut spare } else { &mut named };
                request.names.iter().for_each(|name| known.entry(folded(name)).or_default().push((unit, number)));
            }
        }
        // A fixed outage outside the horizon answers to its name only where no other does.
        spare.extend(named);
        let named = spare;
        Self { draft, entries, roster, named, groups: HashSet::new(), size: 0 }
    }

    pub fn exclusions(&mut self, table: &'a Table<'a>) {
        table.check_rows(Some("units"));
        let (mut groups, mut by_name) = (Vec::<(Row, String, usize, Vec<String>)>::new(), HashMap::new());
        for row in table.rows().filter(|row| !(is_total(row.get("group").text()) && row.get("units").is_blank())) {
            let (name, limit, field) = (row.get("group").text(), row.get("limit"), row.get("units"));
            let units = self.listed(field);
            // A group may be listed with one name a row.
            let is_single = units.len() == 1 || self.roster.find(field.text()).is_some();
            let open = by_name.get(name).copied().filter(|_| is_single);
            if let Some((first, _, most, members)) = open.map(|group: usize| &mut groups[group]) {
                if limit.whole().is_some_and(|limit| limit != *most) {
                    limit.refuse(format!(
                        "row {} gives {most} for the same group; expected the same or a blank",
                        first.number()
                    ));
                }
                members.extend(units);
                continue;
            }
            if is_single && !name.is_empty() {
                by_name.insert(name, groups.len());
            }
            let name = if name.is_empty() { format!("row {}", row.number()) } else { name.into() };
            groups.push((row, name, limit.required("how many may be out at once").whole().unwrap_or(1), units));
        }
        for (row, name, limit, units) in groups {
            if !units.is_empty() || row.get("units").is_blank() {
                self.add_group(row, name, limit, units);
            }
        }
    }

    /// Makes a group of the units that share a value in the column at `at`.
    pub fn groups_by_column(&mut self, setting: &mapping::Entry, units: &Table, at: usize) {
        let Ok(limit) = setting.value.text().parse::<usize>() else {
            return units
                .notes
                .error(setting.value.note("expected how many units of each group may be out at once, such as 1"));
        };
        let mut groups = BTreeMap::<String, (&str, Vec<&Entry>)>::new();
        for entry in self.entries.iter().filter(|entry| !entry.unit.is_tie()) {
            let mut cells = entry
                .rows
                .iter()
                .map(|row| (row, row.cell(at)))
                .filter(|(_, cell)| !crate::input::value::is_nothing(cell));
            let Some((first, value)) = cells.next() else { continue };
            if let Some((row, other)) = cells.find(|(_, other)| folded(other) != folded(value)) {
                row.get("unit").refuse(format!(
                    "its {:?} is {other:?} here, and {value:?} in row {}; expected the same",
                    setting.key,
                    first.number()
                ));
            }
            groups.entry(folded(value)).or_insert((value, Vec::new())).1.push(entry);
        }
        for (value, members) in groups.into_values().filter(|(_, members)| members.len() > limit) {
            let name = if self.groups.contains(value) { format!("{} {value}", setting.key) } else { value.into() };
            self.add_group(
                members[0].rows[0],
                name,
                limit,
                members.iter().map(|entry| entry.unit.name.clone()).collect(),
            );
        }
    }

    fn add_group(&mut self, row: Row<'a>, name: String, limit: usize, units: Vec<String>) {
        self.groups.insert(name.clone());
        self.draft.exclusions.push(row);
        self.draft.change(|builder| builder.exclusion(name, limit, units));
    }

    pub fn precedences(&mut self, table: &'a Table<'a>) {
        table.check_rows(None);
        for row in table.rows() {
            let [before, after] =
                ["before", "after"].map(|column| self.outages(row.get(column), row.get(column).text()));
            let (min_gap, max_gap) = (row.get("min_gap").whole().unwrap_or(0), row.get("max_gap").whole());
            if !self.has_room(before.len() * after.len(), row.get("after")) {
                return;
            }
            for (before, after) in before.iter().flat_map(|before| after.iter().map(move |after| (before, after))) {
                self.draft.precedences.push(row);
                self.draft.change(|builder| builder.precedence(before, after, min_gap, max_gap));
            }
        }
    }

    /// Rows with the same name are one group.
    pub fn together(&mut self, table: &'a Table<'a>) {
        table.check_rows(Some("outages"));
        let (mut groups, mut by_name) = (Vec::<(Row, String, Vec<String>)>::new(), HashMap::new());
        for row in table.rows() {
            let (name, field) = (row.get("group").text(), row.get("outages").required("the names of the outages"));
            let name = if name.is_empty() { format!("row {}", row.number()) } else { name.into() };
            let at = *by_name.entry(name.clone()).or_insert(groups.len());
            groups.extend((at == groups.len()).then(|| (row, name, Vec::new())));
            for field in [field].into_iter().chain(field.run_on()).filter(|field| !field.is_blank()) {
                for text in self.outage_names(field.text()) {
                    let outages = self.outages(field, text);
                    if !self.has_room(outages.len(), field) {
                        return;
                    }
                    groups[at].2.extend(outages);
                }
            }
        }
        for (row, name, outages) in groups.into_iter().filter(|(.., outages)| !outages.is_empty()) {
            self.draft.together.push(row);
            self.draft.change(|builder| builder.together(name, outages));
        }
    }

    /// A list of outages, parted at the first kind of mark that leaves only known names.
    fn outage_names<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let is_known = |name: &&str| self.roster.find_outage(name).is_some() || self.named.contains_key(&folded(name));
        let at = |marks: &[char]| Vec::from_iter(text.split(marks).map(str::trim).filter(|name| !name.is_empty()));
        let marks = [&[][..], &['\n'], &[';', '\n'], &[',', ';', '\n'], &[' ', '\t', '\n']];
        marks.into_iter().map(at).find(|names| names.iter().all(is_known)).unwrap_or_else(|| at(&[',', ';', '\n']))
    }

    /// The units that a cell lists, by their own names. An outage's name will do for a unit that has no other.
    pub fn listed(&mut self, field: Field) -> Vec<String> {
        let by_outage = |name: &str| {
            let outages = self.named.get(&folded(name))?;
            if let Some(&(unit, _)) = outages
                .iter()
                .find(|&&(unit, _)| self.entries[unit].requests.get(1).is_some_and(|next| !next.is_spare()))
            {
                field.refuse(format!(
                    "this rule holds for whole units, and {:?} has more outages than {name:?}; name the unit",
                    self.entries[unit].unit.name
                ));
            }
            Some(outages.iter().map(|&(unit, _)| unit).collect())
        };
        let units = if self.size > MAX_RULE_ENTRIES { Vec::new() } else { self.roster.listed(field, by_outage) };
        let is_within = units.is_empty() || self.has_room(units.len(), field);
        units.into_iter().filter(|_| is_within).map(|unit| self.entries[unit].unit.name.clone()).collect()
    }

    /// The outages that a name in this cell stands for, each as the builder knows it.
    pub fn outages(&self, field: Field, text: &str) -> Vec<String> {
        let label = |unit: usize, number: Option<usize>| match number {
            Some(number) => format!("{}#{number}", self.entries[unit].unit.name),
            None => self.entries[unit].unit.name.clone(),
        };
        let is_one_row = |outages: &[(usize, usize)]| {
            let row = |&(unit, number): &(usize, usize)| self.entries[unit].requests[number - 1].row.number();
            outages.iter().all(|outage| row(outage) == row(&outages[0]))
        };
        match (self.roster.find_outage(text), self.named.get(&folded(text))) {
            (Some((units, _)), _) if units.is_empty() => {
                field.warn("the unit was left out of the system, so this rule has no effect")
            }
            (Some((units, number)), _) => return units.map(|unit| label(unit, number)).collect(),
            (None, Some(outages)) if is_one_row(outages) => {
                return outages.iter().map(|&(unit, number)| label(unit, Some(number))).collect();
            }
            (None, Some(outages)) => field.refuse(format!(
                "several outages have this name; expected one such as {:?}",
                label(outages[0].0, Some(outages[0].1))
            )),
            (None, None) if text.is_empty() => {
                field.refuse("nothing is given; expected the name of a unit or an outage")
            }
            (None, None) => field.refuse_units(&[text], &self.roster.names),
        }
        Vec::new()
    }

    pub fn has_room(&mut self, more: usize, field: Field) -> bool {
        self.size += more;
        if self.size > MAX_RULE_ENTRIES {
            field.refuse(format!(
                "written out, the rules would name more than {MAX_RULE_ENTRIES} units and pairs, which is the limit"
            ));
        }
        self.size <= MAX_RULE_ENTRIES
    }
}
