//! Where a result came from: the version, the arguments, the files and the settings of the search.

use serde::Serialize;

use crate::study::SearchRecord;
use crate::system::{Input, Origin};

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Provenance {
    version: &'static str,
    arguments: Vec<String>,
    inputs: Vec<Input>,
    #[serde(flatten)]
    search: SearchRecord,
}

impl Provenance {
    /// `search` is `None` for a result that needed none.
    pub fn new(origin: &Origin, search: Option<&SearchRecord>) -> Self {
        let Origin { arguments, inputs } = origin.clone();
        Self { version: env!("CARGO_PKG_VERSION"), arguments, inputs, search: search.cloned().unwrap_or_default() }
    }

    /// Takes the record of a search, unless it has one. Of several searches, any that names a solver speaks for all.
    pub fn add_search(&mut self, search: &SearchRecord) {
        if self.search.seed.is_none() || (self.search.solver.is_none() && search.solver.is_some()) {
            self.search = search.clone();
        }
    }

    /// For people: each name with its text.
    pub fn rows(&self) -> Vec<(&'static str, String)> {
        let SearchRecord { solver, seed, threads } = &self.search;
        let quoted = |word: &String| if word.contains(' ') { format!("\"{word}\"") } else { word.clone() };
        let arguments = Vec::from_iter(self.arguments.iter().map(quoted)).join(" ");
        let solver =
            solver.as_ref().map(|solver| format!("{} {}", solver.name, solver.version.as_deref().unwrap_or_default()));
        let inputs =
            self.inputs.iter().map(|input| ("input", Some(format!("{}, SHA-256 {}", input.file, input.sha256))));
        let rows = [
            ("version", Some(format!("overhaul {}", self.version))),
            ("arguments", Some(arguments).filter(|arguments| !arguments.is_empty())),
            ("solver", solver.map(|solver| solver.trim_end().into())),
            ("seed", seed.map(|seed| seed.to_string())),
            ("threads", threads.map(|threads| threads.to_string())),
        ];
        rows.into_iter().chain(inputs).filter_map(|(name, text)| Some((name, text?))).collect()
    }
}
