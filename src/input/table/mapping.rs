//! What the user states about a table, in its section of the settings.

use crate::error::Diagnostic;
use crate::input::source::Kind;
use crate::input::value::names::folded;
use crate::input::value::zone::Zone;

use super::Habits;

/// The value of a setting: one text or a list, with where it was written.
#[derive(Debug, Clone)]
pub(in crate::input) struct Stated {
    pub texts: Vec<String>,
    pub kind: Kind,
    /// Whether it comes from a sheet, where a list may be typed into one cell.
    pub is_cell: bool,
    /// Its file, row and key.
    pub place: Diagnostic,
}

impl Stated {
    pub fn text(&self) -> &str {
        self.texts.first().map_or("", String::as_str)
    }

    pub fn note(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), ..self.place.clone() }.about(&self.texts.join(", "))
    }

    /// The items of the list. A cell that `exists` as a whole is one item; any other is parted at commas and semicolons.
    pub fn items(&self, exists: impl Fn(&str) -> bool) -> Vec<&str> {
        match &self.texts[..] {
            [cell] if self.is_cell && !exists(cell) => cell.split([',', ';']).map(str::trim).collect(),
            texts => texts.iter().map(String::as_str).collect(),
        }
    }

    /// Whether it names this text, whatever the case and spacing.
    pub fn names(&self, text: &str) -> bool {
        let text = folded(text);
        self.items(|cell| folded(cell) == text).into_iter().any(|item| folded(item) == text)
    }

    pub fn is_all(&self) -> bool {
        self.texts.iter().any(|text| text == "*")
    }

    pub fn toml(&self) -> String {
        let is_bare = self.kind != Kind::Text && self.text().parse::<f64>().is_ok_and(f64::is_finite);
        if is_bare { self.text().into() } else { toml_list(&self.texts) }
    }
}

/// One entry of `columns`, `measures`, `keep`, `drop` or `defaults`.
#[derive(Debug, Clone)]
pub(in crate::input) struct Entry {
    pub key: String,
    /// In `load_mw = { North = "1" }`, the area. In a default that goes by a column, `by` or one of its values.
    pub label: Option<String>,
    pub value: Stated,
}

#[derive(Debug, Clone, Default)]
pub(in crate::input) struct Mapping {
    /// The section's name, such as `units`.
    pub section: &'static str,
    /// Whether the settings are a sheet of keys and values, and not TOML.
    pub in_sheet: bool,
    pub file: Option<Stated>,
    pub sheet: Option<Stated>,
    pub columns: Vec<Entry>,
    pub measures: Vec<Entry>,
    pub keep: Vec<Entry>,
    pub drop: Vec<Entry>,
    pub latest_by: Option<Stated>,
    pub defaults: Vec<Entry>,
    pub ignore: Option<Stated>,
    pub stamps: Option<Stated>,
    /// The kinds of doubt that the user has looked into.
    pub confirmed: Vec<Entry>,
    /// What the settings say of all tables.
    pub habits: Habits,
    pub zone: Option<Zone>,
}

impl Mapping {
    /// A mapping that says only which headings one column is.
    pub fn stating(column: &str, texts: Vec<String>) -> Self {
        let value = Stated { texts, kind: Kind::Text, is_cell: false, place: Diagnostic::new("", "") };
        Self { columns: vec![Entry { key: column.into(), label: None, value }], ..Self::default() }
    }

    /// Whether the user has said anything of where the table is, or of what its columns are.
    pub fn is_stated(&self) -> bool {
        self.file.is_some() || self.sheet.is_some() || !self.columns.is_empty()
    }

    /// Whether `ignore` lists this very heading, so that no synonym may take it.
    pub fn bars(&self, heading: &str) -> bool {
        self.ignore.as_ref().is_some_and(|ignore| ignore.names(heading))
    }

    pub fn silences(&self, heading: &str) -> bool {
        self.bars(heading) || self.ignore.as_ref().is_some_and(Stated::is_all)
    }

    /// The lines that make these headings a column, to end a message with.
    pub fn column_lines(&self, column: &str, headings: &[impl AsRef<str>]) -> String {
        self.entry_lines("columns", &self.columns, column, &toml_list(headings))
    }

    pub fn measure_lines(&self, column: &str, measure: &str) -> String {
        self.entry_lines("measures", &self.measures, column, &toml_list(&[measure]))
    }

    /// One measure for several columns. A key that is given in dotted form replaces no other.
    pub fn measure_all_lines(&self, columns: &[&str], measure: &str) -> String {
        let each = columns.iter().map(|column| self.lines(&format!("measures.{column}"), &toml_list(&[measure])));
        each.reduce(|all, next| both_lines(&all, &next)).unwrap_or_default()
    }

    pub fn drop_lines(&self, heading: &str, value: &str) -> String {
        self.drop_all_lines(heading, &[value])
    }

    /// The values that are dropped under this heading already stay in the list.
    pub fn drop_all_lines(&self, heading: &str, values: &[&str]) -> String {
        let known = self.drop.iter().filter(|entry| entry.key == heading && !self.in_sheet);
        let known = known.flat_map(|entry| &entry.value.texts).map(String::as_str);
        self.entry_lines("drop", &self.drop, heading, &toml_list(&Vec::from_iter(known.chain(values.iter().copied()))))
    }

    /// The lines that add these headings to those that `ignore` lists.
    pub fn ignore_lines(&self, headings: &[&str]) -> String {
        let known = self.ignore.iter().flat_map(|ignore| &ignore.texts).map(String::as_str);
        self.lines("ignore", &toml_array(&Vec::from_iter(known.chain(headings.iter().copied()))))
    }

    pub fn keep_lines(&self, heading: &str, value: &str) -> String {
        self.entry_lines("keep", &self.keep, heading, &toml_list(&[value]))
    }

    /// The lines that give a key of this section a value, which is spelt as in TOML.
    pub fn lines(&self, key: &str, value: &str) -> String {
        setting_lines(self.in_sheet, self.section, key, value)
    }

    /// TOML takes a key only once, so the line repeats the entries that it already has.
    fn entry_lines(&self, key: &str, entries: &[Entry], name: &str, value: &str) -> String {
        if self.in_sheet {
            return self.lines(&format!("{key}.{name}"), value);
        }
        let others = entries.iter().filter(|entry| entry.key != name).map(|entry| {
            let label = entry.label.as_ref().map(|label| format!(".{}", toml_key(label))).unwrap_or_default();
            format!("{}{label} = {}", toml_key(&entry.key), entry.value.toml())
        });
        let all: Vec<_> = others.chain([format!("{} = {value}", toml_key(name))]).collect();
        self.lines(key, &format!("{{ {} }}", all.join(", ")))
    }
}

/// Where and what to write for one setting, to follow "write". `section` is empty at the top level.
pub(in crate::input) fn setting_lines(in_sheet: bool, section: &str, key: &str, value: &str) -> String {
    match (in_sheet, section) {
        (true, "") => format!("in the system sheet this key and value:\n    {key}    {value}"),
        (true, _) => format!("in the system sheet this key and value:\n    {section}.{key}    {value}"),
        (false, "") => format!("at the top of system.toml:\n    {key} = {value}"),
        (false, _) => format!("in system.toml:\n    [{section}]\n    {key} = {value}"),
    }
}

/// Two settings' lines of one section, as one cure.
pub(in crate::input) fn both_lines(first: &str, second: &str) -> String {
    format!("{first}\n{}", second.lines().last().unwrap_or_default())
}

/// One text as a TOML string, and several as an array.
pub(in crate::input) fn toml_list(texts: &[impl AsRef<str>]) -> String {
    match texts {
        [only] => toml_string(only.as_ref()),
        _ => toml_array(texts),
    }
}

pub(in crate::input) fn toml_array(texts: &[impl AsRef<str>]) -> String {
    format!("[{}]", texts.iter().map(|text| toml_string(text.as_ref())).collect::<Vec<_>>().join(", "))
}

pub(in crate::input) fn toml_key(key: &str) -> String {
    let is_bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_bare { key.into() } else { toml_string(key) }
}

/// On one line, so that it may stand in a comment. JSON's escapes are all TOML's too.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
