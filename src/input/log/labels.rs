//! What the words under `kind`, `status` and `cancelled` say of an event.

use std::collections::{HashMap, HashSet};

use crate::input::table::mapping::toml_array;
use crate::input::table::{Field, Row, Stated};
use crate::input::value::words;
use crate::rates::log::Kind;

use super::Section;

/// With the codes of ENTSO-E (A54, A53, A09, A13, A05), and the event types of NERC's GADS.
const FORCED: &str = "forced unplanned unscheduled trip tripped failure breakdown fortuit fortuite ungeplant \
    a54 u1 u2 u3 sf d1 d2 d3";
const PLANNED: &str = "planned scheduled maintenance overhaul planifié planifiée geplant a53 po mo pe me pd d4 dp dm";
/// The unit could run, or is laid up, so the time is neither service nor an outage.
const IDLE: &str = "rs ir mb ru reserve economic mothballed retired";
/// Such an event takes nothing out.
const HARMLESS: &str = "nc noncurtailing";
/// A later message has taken its place.
const REPLACED: &str = "inactive inactif superseded replaced obsolete outdated";
const DERATES: &str = "derate derated derating deration partial d1 d2 d3 d4 pd dp dm";
const CANCELLED: &str = "cancelled canceled withdrawn dismissed deleted rejected annulé annulée storniert a09 a13";
const STANDING: &str = "active a05 approved confirmed complete completed closed ended finished open ongoing actual \
    progress revised updated new published final";
const NEGATIONS: &str = "not non un nicht";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Label {
    Kind(Kind),
    Cancelled,
    Replaced,
    Harmless,
    Standing,
    Unknown,
}

/// Each text is looked up once, and so is faulted once.
pub(super) struct Labels<'a> {
    section: &'a Section,
    known: HashMap<String, (Label, bool)>,
    faulted: HashSet<(Option<usize>, String)>,
}

impl<'a> Labels<'a> {
    pub fn new(section: &'a Section) -> Self {
        Self { section, known: HashMap::new(), faulted: HashSet::new() }
    }

    pub fn is_cancelled(&mut self, row: Row) -> bool {
        let flag = row.get("cancelled");
        let is_any = |texts: &[&str]| texts.iter().any(|text| flag.raw().eq_ignore_ascii_case(text));
        let is_flagged = is_any(&["true", "yes", "y", "1", "x"]) || self.label(flag) == Label::Cancelled;
        if !(is_flagged || flag.is_blank() || is_any(&["false", "no", "n", "0"])) {
            flag.refuse("expected yes or no");
        }
        is_flagged || ["status", "kind"].iter().any(|column| self.label(row.get(column)) == Label::Cancelled)
    }

    /// Whether its status says that a later message has taken its place, and the user has not chosen by status.
    pub fn is_replaced(&mut self, row: Row) -> bool {
        let status = row.get("status");
        let is_chosen =
            || row.table().mapping.keep.iter().any(|entry| entry.key.eq_ignore_ascii_case(status.heading()));
        self.label(status) == Label::Replaced && !is_chosen()
    }

    pub fn is_harmless(&mut self, row: Row) -> bool {
        self.label(row.get("kind")) == Label::Harmless
    }

    /// The kind under `kind`, or else under `status`, where some logs have it.
    pub fn kind(&mut self, row: Row) -> Option<Kind> {
        let (kind, status) = (row.get("kind"), row.get("status"));
        let mapping = row.table().mapping;
        let dropping = |field: Field| mapping.drop_lines(field.heading(), field.raw());
        match (self.label(kind), self.label(status)) {
            (Label::Kind(found), Label::Unknown) if self.is_news(status) => {
                let lines = dropping(status);
                status.warn_apart(format!(
                    "this status is not known, and its rows are kept; to leave them out, write {lines}"
                ));
                Some(found)
            }
            (Label::Kind(found), _) | (_, Label::Kind(found)) => Some(found),
            _ => {
                let field = if row.table().has("kind") { kind } else { status };
                if field.is_blank() {
                    field.required("forced or planned");
                } else if self.is_news(field) {
                    // Which it is cannot be told from the word, so no line is offered that could be pasted as it stands.
                    let naming = mapping.lines("KIND", &toml_array(&[field.raw()]));
                    field.refuse(format!(
                        "expected forced or planned; to say which this is, with `forced`, `planned` or `idle` for KIND, \
                         write {naming}\nor to leave such rows out, write {}",
                        dropping(field)
                    ));
                }
                None
            }
        }
    }

    /// As [`kind`](Self::kind), with nothing noted.
    pub fn peek_kind(&mut self, row: Row) -> Option<Kind> {
        match (self.label(row.get("kind")), self.label(row.get("status"))) {
            (Label::Kind(found), _) | (_, Label::Kind(found)) => Some(found),
            _ => None,
        }
    }

    /// The cell whose words say that the event takes out only part of the unit.
    pub fn derate<'r>(&mut self, row: Row<'r>) -> Option<Field<'r>> {
        ["kind", "status"].map(|column| row.get(column)).into_iter().find(|&field| self.meaning(field).1)
    }

    fn is_news(&mut self, field: Field) -> bool {
        self.faulted.insert((field.position(), field.raw().into()))
    }

    fn label(&mut self, field: Field) -> Label {
        self.meaning(field).0
    }

    /// Its label, and whether it names a derate.
    fn meaning(&mut self, field: Field) -> (Label, bool) {
        let text = field.raw();
        if field.is_blank() {
            return (Label::Standing, false);
        }
        if let Some(&meaning) = self.known.get(text) {
            return meaning;
        }
        let label = label(text, self.section);
        let meaning = (label, matches!(label, Label::Kind(_)) && has_any(&words(text), DERATES));
        self.known.insert(text.into(), meaning);
        meaning
    }
}

fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| list.split(' ').any(|listed| listed == word))
}

fn label(text: &str, section: &Section) -> Label {
    let words = words(text);
    let has = |list: &str| has_any(&words, list);
    let is_named = |own: &Option<Stated>| own.as_ref().is_some_and(|own| own.names(text));
    if is_named(&section.forced) {
        Label::Kind(Kind::Forced)
    } else if is_named(&section.planned) {
        Label::Kind(Kind::Planned)
    } else if is_named(&section.idle) {
        Label::Kind(Kind::Idle)
    } else if has(HARMLESS) || words.starts_with(&["non".into(), "curtailing".into()]) {
        Label::Harmless
    } else if has(NEGATIONS) {
        // "Not planned" is forced. What else is denied is not guessed at.
        if has(PLANNED) && words.len() == 2 { Label::Kind(Kind::Forced) } else { Label::Unknown }
    } else if has(CANCELLED) {
        Label::Cancelled
    } else if has(FORCED) {
        Label::Kind(Kind::Forced)
    } else if has(PLANNED) {
        Label::Kind(Kind::Planned)
    } else if has(IDLE) {
        Label::Kind(Kind::Idle)
    } else if has(REPLACED) {
        Label::Replaced
    } else if has(STANDING) {
        Label::Standing
    } else {
        Label::Unknown
    }
}
