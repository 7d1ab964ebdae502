//! A binary for "this job runs in this period" wherever several starts say so.
//!
//! The relaxation stays the same, but each limit becomes a plain knapsack, from which solvers draw stronger cuts.

use rustc_hash::FxHashMap;

use super::{Encoding, Model, Name, Relation, Subject, Variable};

/// The family of the rows that define those binaries.
pub(super) const TOTAL: &str = "total";

impl Encoding {
    pub fn add_totals(&self, model: &mut Model) {
        let mut jobs = vec![None; model.columns.len()];
        for (job, starts) in self.starts.iter().enumerate() {
            starts.iter().for_each(|(_, x)| jobs[x.index()] = Some(job));
        }
        let mut totals: FxHashMap<Vec<Variable>, Variable> = FxHashMap::default();
        for r in 0..model.rows.len() {
            if !matches!(model.rows[r].name.family, "demand" | "crew" | "resource") {
                continue;
            }
            let terms = std::mem::take(&mut model.rows[r].terms);
            for alike in terms.chunk_by(|a, b| jobs[a.0.index()] == jobs[b.0.index()] && a.1 == b.1) {
                let variable = match alike {
                    [(only, _)] => *only,
                    _ => *totals.entry(alike.iter().map(|&(x, _)| x).collect()).or_insert_with_key(|starts| {
                        let name = Name::new(TOTAL, Subject::None).at(model.columns.len());
                        let total = model.binary(name, 0.0);
                        model.row(name, starts.iter().map(|&x| (x, -1.0)).chain([(total, 1.0)]), Relation::Equal, 0.0);
                        total
                    }),
                };
                model.rows[r].terms.push((variable, alike[0].1));
            }
        }
    }
}
