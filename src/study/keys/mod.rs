//! Each setting of a search and each part of a scenario, declared once.
//!
//! A [`Key`] has a name, a [`Kind`] of value and its help. The command's flag, a sweep's list, Python's keyword and the
//! page's field all follow from it, and so do their defaults and their messages.

mod kind;
mod tables;

pub(crate) use kind::{Kind, Parsed, amount, share};
pub(crate) use tables::{MODEL, SCENARIO, SEARCH, SIMULATION, THEN, TUNING};

use serde_json::{Map, Value, json};

use crate::error::{Error, Result};
use crate::simulation::SimulationSettings;
use crate::system::Scenario;

use super::Settings;

/// One thing that a user can set in a `T`.
#[derive(Debug)]
pub(crate) struct Key<T> {
    /// Python's keyword. With dashes for its underscores, it is the flag.
    pub name: &'static str,
    pub kind: Kind,
    /// What the help calls its value.
    pub value_name: &'static str,
    pub help: &'static str,
    page: Page,
    field: Field<T>,
}

/// How a key's value, as [`Kind::parse`] gives it, is read from a `T` and put into one.
#[derive(Debug)]
struct Field<T> {
    get: fn(&T) -> Value,
    set: fn(&mut T, Value) -> Parsed<()>,
}

/// What a request to the page calls a key.
#[derive(Debug, Clone, Copy)]
enum Page {
    Same,
    As(&'static str),
    /// By this name, and in per cent where the key is a share.
    InPercent(&'static str),
    /// No request may set it.
    Never,
}

/// What is set by [`Key`]s.
pub(crate) trait Keyed: Default + 'static {
    const TABLES: &'static [&'static [Key<Self>]];

    fn keys() -> impl Iterator<Item = &'static Key<Self>> {
        Self::TABLES.iter().copied().flatten()
    }

    /// The default, with the fields of a request to the page. One that is null stays as it is.
    fn from_fields(fields: &Map<String, Value>) -> Result<Self> {
        let mut target = Self::default();
        for (name, value) in fields {
            let key = Self::keys().find(|key| key.page_name() == Some(name));
            let key = key.ok_or_else(|| Error::Request(format!("unknown field `{name}`")))?;
            key.set_from_page(&mut target, value).map_err(|cause| Error::Request(format!("{name}: {cause}")))?;
        }
        Ok(target)
    }
}

impl Keyed for Settings {
    const TABLES: &'static [&'static [Key<Self>]] = &[THEN, MODEL, SEARCH, TUNING, tables::WITHOUT_FLAG];
}

impl Keyed for SimulationSettings {
    const TABLES: &'static [&'static [Key<Self>]] = &[SIMULATION];
}

impl Keyed for Scenario {
    const TABLES: &'static [&'static [Key<Self>]] = &[SCENARIO];
}

impl<T> Key<T> {
    pub fn get(&self, target: &T) -> Value {
        (self.field.get)(target)
    }

    /// Sets a value that [`Kind::parse`] gave.
    pub fn set(&self, target: &mut T, value: Value) -> Result<()> {
        (self.field.set)(target, value).map_err(|cause| Error::Request(format!("{}: {cause}", self.name)))
    }

    fn page_name(&self) -> Option<&'static str> {
        match self.page {
            Page::Same => Some(self.name),
            Page::As(name) | Page::InPercent(name) => Some(name),
            Page::Never => None,
        }
    }

    fn set_from_page(&self, target: &mut T, value: &Value) -> Parsed<()> {
        // In a query string even a number is text.
        let number = |text: &str| text.parse().ok().filter(|_| self.kind.is_number()).map(Value::Number);
        let value = match value {
            Value::Null => return Ok(()),
            Value::String(text) => match number(text) {
                Some(number) => number,
                None => return (self.field.set)(target, self.kind.parse(text)?),
            },
            other => other.clone(),
        };
        match (self.page, value.as_f64()) {
            (Page::InPercent(_), Some(percent)) => (self.field.set)(target, json!(percent / 100.0)),
            _ => (self.field.set)(target, value),
        }
    }
}

fn set_by_name<T: Keyed>(target: &mut T, name: &str, text: &str) -> Result<()> {
    let key = T::keys().find(|key| key.name == name);
    let key = key.ok_or_else(|| Error::Request(format!("there is no setting {name:?}")))?;
    let value = key.kind.parse(text).map_err(|cause| match key.kind.is_number() {
        true => Error::Request(format!("{name} is {text}: {cause}")),
        false => Error::Request(format!("{name}: {cause}")),
    })?;
    key.set(target, value)
}

impl Settings {
    /// Sets one of [`names`](Self::names) from text, as the command's flag of that name would.
    ///
    /// ```
    /// let mut settings = overhaul::Settings::default();
    /// settings.set("gap", "0.1%")?;
    /// assert_eq!(settings.gap, 0.001);
    /// # Ok::<(), overhaul::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Request`] where there is no such name, or the text is no value for it.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        set_by_name(self, name, text)
    }

    /// What can be [`set`](Self::set), such as `time_limit`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::keys().map(|key| key.name)
    }
}

impl SimulationSettings {
    /// Sets one of [`names`](Self::names) from text, as the command's flag of that name would.
    /// So `years` also lifts the time limit; set that afterwards to have both.
    ///
    /// # Errors
    /// [`Error::Request`] where there is no such name, or the text is no value for it.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        set_by_name(self, name, text)
    }

    /// What can be [`set`](Self::set), such as `precision`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::keys().map(|key| key.name)
    }
}

impl Scenario {
    /// Sets one of [`names`](Self::names) from text, as the command's flag of that name would.
    ///
    /// # Errors
    /// [`Error::Request`] where there is no such name, or the text is no value for it.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        set_by_name(self, name, text)
    }

    /// What can be [`set`](Self::set), such as `demand`.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::keys().map(|key| key.name)
    }

    /// As the page has it, and as [`Keyed::from_fields`] reads it.
    pub(crate) fn fields(&self) -> Map<String, Value> {
        Self::keys().filter_map(|key| Some((key.page_name()?.into(), key.get(self)))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scenario_comes_back_from_its_fields() {
        let mut scenario = Scenario::default();
        assert_eq!(Scenario::from_fields(&scenario.fields()).unwrap(), scenario);
        let figures = [("demand", "1.5%"), ("margin", "none"), ("margin", "150%"), ("crew", "3"), ("windows", "+2")];
        for (name, text) in figures.into_iter().chain([("confidence", "90%"), ("tolerate", "true")]) {
            scenario.set(name, text).unwrap();
            assert_eq!(Scenario::from_fields(&scenario.fields()).unwrap(), scenario);
        }
        assert_eq!((scenario.demand_percent, scenario.safety_margin), (1.5, Some(1.5)));
    }

    #[test]
    fn a_request_gives_the_gap_in_per_cent_and_cannot_set_the_threads() {
        let settings = |fields: Value| Settings::from_fields(fields.as_object().unwrap());
        for percent in [json!(2), json!("2")] {
            assert_eq!(settings(json!({ "gap_percent": percent })).unwrap().gap, 0.02);
        }
        assert!(settings(json!({ "threads": 1000 })).is_err());
    }
}
