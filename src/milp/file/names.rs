//! The names of rows and columns in a file: `family_Subject.number`, in letters, digits, `_` and `.` alone.

use std::collections::HashMap;

use crate::milp::{Name, Subject};
use crate::system::{AreaSet, Period, System};

/// The most characters taken from a user's name. CBC refuses a whole name of more than 100.
const LONGEST: usize = 48;
/// How the name of every start variable begins.
const START: &str = "x_";

/// The user's names of one kind, each with its form in a file.
struct Words<'a> {
    kind: &'static str,
    given: Vec<&'a str>,
    spelt: Vec<String>,
}

impl<'a> Words<'a> {
    /// Names that clean to the same text get `__2`, `__3` and so on, which no cleaned name holds. They are numbered in
    /// the order of the names and not of the rows, so a solution file still reads after the table is sorted.
    fn new(kind: &'static str, given: impl Iterator<Item = &'a str>) -> Self {
        let given: Vec<_> = given.collect();
        let mut spelt: Vec<_> = given.iter().map(|name| clean(name)).collect();
        let mut order = Vec::from_iter(0..given.len());
        order.sort_by_key(|&i| (given[i] != spelt[i], given[i]));
        let mut repeats = Repeats::default();
        for i in order {
            repeats.distinguish(&mut spelt[i]);
        }
        Self { kind, given, spelt }
    }

    fn units(system: &'a System) -> Self {
        Self::new("unit", system.units.iter().map(|unit| unit.name.as_str()))
    }

    fn legend(&self) -> impl Iterator<Item = String> {
        let changed = self.given.iter().zip(&self.spelt).filter(|(given, spelt)| given.replace(' ', "_") != **spelt);
        changed.map(|(given, spelt)| format!("{spelt} is the {} {}.", self.kind, quoted(given)))
    }
}

#[derive(Default)]
struct Repeats(HashMap<String, usize>);

impl Repeats {
    fn distinguish(&mut self, name: &mut String) {
        let seen = self.0.entry(name.clone()).or_default();
        *seen += 1;
        if *seen > 1 {
            *name = format!("{name}__{seen}");
        }
    }
}

fn clean(name: &str) -> String {
    let ascii = deunicode::deunicode_with_tofu(name, " ");
    let words: Vec<_> = ascii.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut text = words.join("_");
    text.truncate(LONGEST);
    match text.trim_end_matches('_') {
        "" => "unnamed".into(),
        text => text.into(),
    }
}

/// A user's text for a comment: short, and on one line.
pub(super) fn quoted(text: &str) -> String {
    let mut short = String::new();
    for c in text.chars() {
        if short.len() >= LONGEST {
            short.push_str("...");
            break;
        }
        short.push(if c.is_control() || c.is_whitespace() { ' ' } else { c });
    }
    format!("\"{short}\"")
}

/// Spells out the names of one system's model.
pub(super) struct Spelling<'a> {
    system: &'a System,
    units: Words<'a>,
    resources: Words<'a>,
    groups: Words<'a>,
    caps: Words<'a>,
    areas: Words<'a>,
    labels: Words<'a>,
}

impl<'a> Spelling<'a> {
    pub fn new(system: &'a System, labels: &'a [String]) -> Self {
        Self {
            system,
            units: Words::units(system),
            resources: Words::new("resource", system.resources.iter().map(|resource| resource.name.as_str())),
            caps: Words::new("cap", system.caps.iter().map(|cap| cap.name.as_str())),
            groups: Words::new("group", system.exclusions.iter().map(|group| group.name.as_str())),
            areas: Words::new("area", system.grid.areas.iter().map(|area| area.name.as_str())),
            labels: Words::new("label", labels.iter().map(String::as_str)),
        }
    }

    /// A sentence for each of the system's names that a reader might not know again.
    pub fn legend(&self) -> Vec<String> {
        [&self.units, &self.resources, &self.groups, &self.caps, &self.areas]
            .into_iter()
            .flat_map(Words::legend)
            .collect()
    }

    /// These names as text, no two the same.
    pub fn all(&self, names: impl Iterator<Item = Name>) -> Vec<String> {
        let (mut spelt, mut repeats) = (Vec::from_iter(names.map(|name| self.one(name))), Repeats::default());
        spelt.iter_mut().for_each(|name| repeats.distinguish(name));
        spelt
    }

    /// The areas' names or, where those are too long together, their positions from 1.
    fn area_set(&self, set: AreaSet) -> String {
        let names = Vec::from_iter(set.members().map(|area| self.areas.spelt[area].as_str())).join(".");
        let numbers = || Vec::from_iter(set.members().map(|area| (area + 1).to_string())).join("_");
        if names.len() <= LONGEST { names } else { format!("areas_{}", numbers()) }
    }

    fn one(&self, name: Name) -> String {
        let subject = match name.subject {
            Subject::None => None,
            Subject::Outage(o) => Some(outage_name(self.system, &self.units, o as usize)),
            Subject::Resource(r) => Some(self.resources.spelt[r as usize].clone()),
            Subject::Group(g) => Some(self.groups.spelt[g as usize].clone()),
            Subject::Cap(c) => Some(self.caps.spelt[c as usize].clone()),
            Subject::Unit(u) => Some(self.units.spelt[u as usize].clone()),
            Subject::Areas(set) => Some(self.area_set(AreaSet(set as usize))),
            Subject::Label(l) => Some(self.labels.spelt[l as usize].clone()),
        };
        let parts: Vec<_> = subject.into_iter().chain(name.numbers.iter().flatten().map(u32::to_string)).collect();
        if parts.is_empty() { name.family.into() } else { format!("{}_{}", name.family, parts.join(".")) }
    }
}

fn outage_name(system: &System, units: &Words, outage: usize) -> String {
    let outage = &system.outages[outage];
    format!("{}.{}", units.spelt[outage.unit], outage.number)
}

/// Reads the names of start variables back.
pub(crate) struct StartNames(HashMap<String, usize>);

impl StartNames {
    pub fn new(system: &System) -> Self {
        let units = Words::units(system);
        Self((0..system.outages.len()).map(|o| (outage_name(system, &units, o), o)).collect())
    }

    /// Whether this has the form of a start variable's name, of any system.
    pub fn has_form(name: &str) -> bool {
        Self::parts(name).is_some()
    }

    /// The outage and the period that a start variable stands for.
    pub fn find(&self, name: &str) -> Option<(usize, Period)> {
        let (outage, period) = Self::parts(name)?;
        Some((*self.0.get(outage)?, Period::new(period)?))
    }

    fn parts(name: &str) -> Option<(&str, usize)> {
        let (outage, period) = name.strip_prefix(START)?.rsplit_once('.')?;
        outage.contains('.').then_some((outage, period.parse().ok()?))
    }
}
