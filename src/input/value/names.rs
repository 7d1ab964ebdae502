//! Units' names, as other tables and other programs spell them.

use std::cell::OnceCell;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

/// Whether a spreadsheet would run this text as a formula, were its leading apostrophes taken off.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Takes off the apostrophe that keeps such a text from being run.
pub(in crate::input) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}

/// One spelling of texts that look the same: accents composed, and no-break spaces plain.
pub(in crate::input) fn composed(text: &str) -> String {
    if text.is_ascii() { text.into() } else { text.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect() }
}

/// What is left of a name once case, spacing and a spreadsheet's way with numbers are set aside.
pub(in crate::input) fn folded(name: &str) -> String {
    let name = composed(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let whole = name.strip_suffix(".0").or(name.strip_suffix(",0")).unwrap_or(&name);
    whole.parse::<u64>().map_or(name, |number| number.to_string())
}

/// Finds units by name.
pub(in crate::input) struct Names<'a> {
    all: Vec<&'a str>,
    exact: HashMap<&'a str, usize>,
    /// `None` where several units fold to one name.
    loose: OnceCell<HashMap<String, Option<usize>>>,
}

impl<'a> Names<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let all: Vec<_> = names.into_iter().collect();
        Self { exact: all.iter().copied().zip(0..).collect(), all, loose: OnceCell::new() }
    }

    pub fn name(&self, unit: usize) -> &'a str {
        self.all[unit]
    }

    /// The unit of exactly this name, or else the only one whose name is the same when [`folded`].
    pub fn find(&self, text: &str) -> Option<usize> {
        self.exact.get(text).copied().or_else(|| *self.loose().get(&folded(text))?)
    }

    /// Reads `NAME` or `NAME#2`. A unit whose whole name looks like the second form wins.
    pub fn find_outage(&self, text: &str) -> Option<(usize, Option<usize>)> {
        self.find(text).map(|unit| (unit, None)).or_else(|| {
            let (name, number) = text.rsplit_once('#')?;
            Some((self.find(name.trim_end())?, Some(number.trim().parse().ok()?)))
        })
    }

    /// The names in a list. Spaces part them only where nothing else does.
    pub fn split<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let at = |marks: &[char]| -> Vec<&'t str> {
            text.split(marks).map(|name| unguarded(name.trim())).filter(|name| !name.is_empty()).collect()
        };
        // Names that hold commas can be listed with semicolons.
        let mut whole_names = [&[][..], &['\n'], &[';', '\n']].into_iter().map(at);
        whole_names.find(|names| names.iter().all(|name| self.find(name).is_some())).unwrap_or_else(|| {
            if text.contains([',', ';']) { at(&[',', ';', '\n']) } else { at(&[' ', '\u{a0}', '\t', '\n']) }
        })
    }

    pub fn any_has_space(&self) -> bool {
        self.all.iter().any(|name| name.contains(' '))
    }

    /// "; did you mean …?", or nothing.
    pub fn hint(&self, text: &str) -> String {
        let nearest = crate::system::nearest(text, self.all.iter().copied());
        nearest.map(|name| format!("; did you mean {name:?}?")).unwrap_or_default()
    }

    fn loose(&self) -> &HashMap<String, Option<usize>> {
        self.loose.get_or_init(|| {
            let mut loose = HashMap::new();
            for (unit, name) in self.all.iter().enumerate() {
                loose.entry(folded(name)).and_modify(|found| *found = None).or_insert(Some(unit));
            }
            loose
        })
    }
}
