//! What a program's log says that its solution file does not. Each phrase is one solver's own, so one reader serves all.

use crate::milp::file::solution::{Claim, number_after};

/// A bound is printed to ten digits or more, and may have been rounded up.
const ROUNDED: f64 = 1e-9;
/// CBC prints its bound to three decimals.
const CBC_ROUNDED: f64 = 5e-4;
/// Solvers write infinity as 1e20 or more.
const INFINITE: f64 = 1e19;
const LONGEST_QUOTE: usize = 200;

#[derive(Debug, Clone, Default)]
pub(super) struct Log {
    /// The last one that was given.
    pub bound: Option<f64>,
    pub claim: Claim,
    pub hit_limit: bool,
    /// The first line that tells of an option that was not taken.
    pub complaint: Option<String>,
    /// The first line that tells of an error, or else the last of all.
    pub telling: Option<String>,
    has_error: bool,
    /// From the banner with which a log opens.
    pub version: Option<String>,
}

impl Log {
    pub fn hear(&mut self, line: &str) {
        let line = line.trim().trim_start_matches("CPLEX> ");
        let begins = |openings: &[&str]| openings.iter().any(|opening| line.starts_with(opening));
        if let Some(bound) = bound(line).filter(|bound| bound.abs() < INFINITE) {
            self.bound = Some(bound - ROUNDED * bound.abs());
        }
        // Gurobi's two, and CBC's, whose file may then still say "Optimal".
        if begins(&["Optimal solution found (tol", "Optimal objective  ", "Cbc0011I Exiting as integer gap"]) {
            self.claim = Claim::WithinGap;
        } else if line == "Model is infeasible" || begins(&["MIP - Integer infeasible."]) {
            self.claim = Claim::Infeasible;
        }
        self.hit_limit |= begins(&["Cbc0020I Exiting on maximum time", "Result - Stopped"]);

        let lower = line.to_ascii_lowercase();
        let has = |phrases: &[&str]| phrases.iter().any(|phrase| lower.contains(phrase));
        let quote = || line.chars().filter(|c| !c.is_control()).take(LONGEST_QUOTE).collect();
        if self.complaint.is_none()
            && has(&["unknown param", "no match for", "invalid ", "does not exist", "is unknown"])
        {
            self.complaint = Some(quote());
        }
        if !self.has_error && !line.is_empty() {
            (self.telling, self.has_error) = (Some(quote()), has(&["error"]) || self.complaint.is_some());
        }
        let is_version = |word: &&str| word.contains('.') && word.split('.').all(|part| part.parse::<u32>().is_ok());
        if self.version.is_none() && has(&["version", "optimizer", "solver", "highs"]) {
            self.version = line.split_whitespace().find(is_version).map(String::from);
        }
    }
}

fn bound(line: &str) -> Option<f64> {
    // SCIP, HiGHS and CPLEX.
    let plain = ["Dual Bound", "Dual bound", "Current MIP best bound"].iter().find_map(|name| number_after(line, name));
    let cbc = || Some(number_after(line, "Lower bound:")? - CBC_ROUNDED);
    let gurobi = || number_after(line.strip_prefix("Best objective")?.split_once(',')?.1, "best bound");
    // As in "+  1905: mip =     not found yet >=   5.317519446e+01        (138; 0)".
    let glpk = || number_after(line.strip_prefix('+')?.rsplit_once(" >= ")?.1, "");
    plain.or_else(cbc).or_else(gurobi).or_else(glpk)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_solvers_bound_is_read_and_never_rounded_up() {
        for (line, printed) in [
            ("Dual Bound         : +5.34419262376385e+01", Some(53.4419262376385)),
            ("Dual Bound         : +1.00000000000000e+20", None),
            ("  Dual bound        53.6790755512", Some(53.6790755512)),
            ("  Dual bound        -inf", None),
            ("Lower bound:                    53.381", Some(53.381)),
            ("+  1905: mip =     not found yet >=   5.317519446e+01        (138; 0)", Some(53.17519446)),
            ("+    88: >>>>>  -1.073322235e+01 >=  -1.169036861e+01   0.4% (2; 13)", Some(-11.69036861)),
            ("+    91: mip =   1.073322235e+01 >=     tree is empty   0.0% (0; 27)", None),
            ("Best objective 5.648784351374e+01, best bound 5.361269916658e+01, gap 5.0898%", Some(53.61269916658)),
            ("Best objective -, best bound -, gap -", None),
            ("Current MIP best bound =  5.3612699167e+01 (gap = 2.87514, 5.09%)", Some(53.612699167)),
        ] {
            let mut log = Log::default();
            log.hear(line);
            let short = printed.zip(log.bound).map(|(printed, bound)| printed - bound);
            assert_eq!(short.map(|short| short > 0.0 && short < 1e-3), printed.map(|_| true), "{line}");
            assert_eq!(log.bound.is_some(), printed.is_some(), "{line}");
        }
    }
}
