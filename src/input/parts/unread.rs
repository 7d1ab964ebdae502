//! The files and sheets that no table was read from.

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::reading::Unread;
use crate::input::settings::Sections;
use crate::input::source::sheet_label;
use crate::input::table::mapping::toml_array;
use crate::input::value::names::folded;

use super::files::base_name;
use super::naming::Shelf;

/// Whether a file can hold nothing of a system: it is the computer's own, a description, or one of our results.
pub(super) fn is_beside_the_point(name: &str) -> bool {
    let name = name.to_lowercase();
    let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
    name.starts_with(['.', '~'])
        || ["readme", "notice", "license", "licence", "thumbs", "desktop"].contains(&stem)
        || ["md", "json", "html", "svg", "lp", "mps", "sol"].contains(&ending)
}

/// Lists what is left on a shelf, with a warning for each entry that the settings do not `ignore`.
/// `label` names an entry that is a file. With `is_home`, a table is found on this shelf by its name.
pub(super) fn report(shelf: &Shelf, is_home: bool, label: impl Fn(&str) -> String, sections: &Sections, notes: &Notes) {
    let kind = shelf.kind;
    let is_ignored = |name: &str| {
        let in_full = format!("{}/{name}", base_name(&shelf.place));
        sections.ignore.as_ref().is_some_and(|ignore| {
            let patterns = ignore.items(|cell| folded(cell) == folded(name));
            patterns.iter().any(|pattern| [name, &in_full].iter().any(|name| fits(&folded(pattern), &folded(name))))
        })
    };
    let listed = sections.ignore.iter().flat_map(|ignore| &ignore.texts).map(String::as_str);
    let mut news = shelf.entries.iter().map(|entry| entry.name.as_str()).filter(|name| !is_ignored(name)).peekable();
    let first = news.peek().copied();
    let all = toml_array(&listed.chain(news.take(20)).collect::<Vec<_>>());
    for entry in &shelf.entries {
        let file = if kind == "sheet" { sheet_label(&shelf.place, &entry.name) } else { label(&entry.name) };
        notes.reading.borrow_mut().unread.push(Unread::new(&file, None));
        if is_ignored(&entry.name) {
            continue;
        }
        let mut message =
            format!("the {}{kind} {:?} is not read", if entry.is_hidden { "hidden " } else { "" }, entry.name);
        if let Some(part) = Part::ALL.iter().find(|part| is_home && shelf.is_near(entry, part.names())) {
            message += &format!(
                "; to have it read as the {0} table, give it as the `{kind}` of the section [{0}]",
                part.name()
            );
        }
        if first == Some(&entry.name) {
            message += &format!("; to end this warning, write {}", sections.lines("", "ignore", &all));
        }
        notes.warn(Diagnostic::new(&shelf.place, message));
    }
}

/// Whether a name is this pattern, in which one `*` stands for any text.
fn fits(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        Some((head, tail)) => name.strip_prefix(head).is_some_and(|rest| rest.ends_with(tail)),
        None => pattern == name,
    }
}
