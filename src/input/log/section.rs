//! The keys of `[log]` beside those that every table's section has.

use crate::input::table::Stated;

#[derive(Debug, Default)]
pub(in crate::input) struct Section {
    /// A system has a log only where its settings have the section.
    pub is_present: bool,
    pub from: Option<Stated>,
    pub to: Option<Stated>,
    pub time_zone: Option<Stated>,
    /// The log's own words for each kind of event.
    pub forced: Option<Stated>,
    pub planned: Option<Stated>,
    pub idle: Option<Stated>,
}

impl Section {
    pub const KEYS: [&str; 6] = ["from", "to", "time_zone", "forced", "planned", "idle"];

    /// Takes a setting of the section, given by the names after `log`. Returns false where it is not one of these keys.
    pub fn add(&mut self, names: &[String], value: &Stated) -> bool {
        // `log = "…"` is no section.
        self.is_present |= !names.is_empty() || value.texts.is_empty();
        let key = match names {
            [] => return value.texts.is_empty(),
            [key] => key.to_lowercase(),
            _ => return false,
        };
        let slot = match key.as_str() {
            "from" => &mut self.from,
            "to" => &mut self.to,
            "time_zone" | "timezone" => &mut self.time_zone,
            "forced" => &mut self.forced,
            "planned" => &mut self.planned,
            "idle" => &mut self.idle,
            _ => return false,
        };
        *slot = Some(value.clone());
        true
    }
}
