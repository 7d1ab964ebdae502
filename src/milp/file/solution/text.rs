//! The plain-text solution files of HiGHS, CBC, SCIP, Gurobi, GLPK and Xpress, told apart by their first line.

use super::{Claim, Entry, Solution, Wanted, number_after};

pub(super) fn parse(text: &str, wanted: Wanted<'_>) -> Option<Solution> {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty())?;
    let begins = |openings: &[&str]| openings.iter().any(|opening| first.starts_with(opening));
    let unclaimed = |writer, value| Solution {
        value,
        entries: Some(pairs(text, wanted)),
        ..Solution::new(writer, "", Claim::Nothing)
    };
    if first == "Model status" {
        Some(highs(text, wanted))
    } else if first == "Columns" && text.contains(" Primal ") {
        Some(highs_table(text, wanted))
    } else if first.contains(" - objective value") || first.starts_with("Status unknown") {
        Some(cbc(text, first, wanted))
    } else if begins(&["solution status:", "objective value:", "no solution available"]) {
        Some(scip(text, first, wanted))
    } else if first.starts_with("Problem:") && text.contains("Column name") {
        Some(glpk(text, wanted))
    } else if begins(&["# Solution for model", "# Objective value"]) {
        Some(unclaimed("Gurobi", number_after(text, "# Objective value")))
    } else if is_slx(text, first) {
        Some(unclaimed("Xpress", None))
    } else {
        // MIPLIB's files are names and values, with or without the objective's.
        (begins(&["=obj="]) || is_bare_list(text, wanted)).then(|| unclaimed("a solver", number_after(text, "=obj=")))
    }
}

fn highs(text: &str, wanted: Wanted<'_>) -> Solution {
    let line_after = |heading: &str| text.lines().skip_while(|line| line.trim() != heading).nth(1).map(str::trim);
    let is_solved = line_after("# Primal solution values") == Some("Feasible");
    Solution {
        value: number_after(text, "Objective"),
        // The dual values and the basis follow, under the same names.
        entries: is_solved.then(|| pairs(text.split("# Rows").next().unwrap_or(text), wanted)),
        ..highs_status(line_after("Model status").unwrap_or_default())
    }
}

/// HiGHS's "pretty" style, whose lines end in: primal, dual (blank for a MILP), type, name.
fn highs_table(text: &str, wanted: Wanted<'_>) -> Solution {
    let entries = text.lines().enumerate().filter_map(|(index, line)| {
        let name = line.split_whitespace().last().filter(|name| wanted(name))?;
        // The index and the two bounds come first.
        let value = line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).nth(3).unwrap_or_default();
        Some(Entry { row: index + 1, name: name.into(), value: value.into() })
    });
    let status = text.lines().find_map(|line| line.strip_prefix("Model status:")).unwrap_or_default();
    Solution { value: number_after(text, "Objective value"), entries: Some(entries.collect()), ..highs_status(status) }
}

fn highs_status(status: &str) -> Solution {
    let claim = match status.trim() {
        "Optimal" => Claim::WithinGap,
        "Infeasible" => Claim::Infeasible,
        _ => Claim::Nothing,
    };
    Solution::new("HiGHS", status, claim)
}

fn cbc(text: &str, first: &str, wanted: Wanted<'_>) -> Solution {
    let (status, value) = first.split_once(" - objective value").unwrap_or((first, ""));
    let claim = match status {
        "Optimal" => Claim::Optimal,
        "Infeasible" | "Integer infeasible" => Claim::Infeasible,
        _ if status.starts_with("Optimal") => Claim::WithinGap,
        _ => Claim::Nothing,
    };
    // CBC lists values whatever its status, even those of the relaxation.
    let is_solved = status.starts_with("Optimal") || status.starts_with("Stopped") && !status.contains("no integer");
    let (value, entries) = (value.trim().parse().ok(), is_solved.then(|| pairs(text, wanted)));
    Solution { value, entries, ..Solution::new("CBC", status, claim) }
}

fn scip(text: &str, first: &str, wanted: Wanted<'_>) -> Solution {
    let status = first.trim_start_matches("solution status:").trim();
    let claim = match status {
        "optimal solution found" => Claim::Optimal,
        "gap limit reached" => Claim::WithinGap,
        "infeasible" => Claim::Infeasible,
        _ => Claim::Nothing,
    };
    let entries = (!text.contains("no solution available")).then(|| pairs(text, wanted));
    Solution { value: number_after(text, "objective value"), entries, ..Solution::new("SCIP", status, claim) }
}

/// The report of `glpsol --output`.
fn glpk(text: &str, wanted: Wanted<'_>) -> Solution {
    let line = |opening| text.lines().find_map(|line| line.strip_prefix(opening)).unwrap_or_default().trim();
    let status = line("Status:");
    let claim = match status {
        "INTEGER OPTIMAL" | "OPTIMAL" => Claim::Optimal,
        "INTEGER EMPTY" => Claim::Infeasible,
        _ => Claim::Nothing,
    };
    let value = line("Objective:").split_once('=').and_then(|(_, rest)| number_after(rest, ""));
    let entries = status.ends_with("OPTIMAL").then(|| pairs(text, wanted));
    Solution { value, entries, ..Solution::new("GLPK", status, claim) }
}

/// Xpress's `.slx` opens and ends as an MPS file does, and has no sections.
fn is_slx(text: &str, first: &str) -> bool {
    first.starts_with("NAME") && text.trim_end().ends_with("ENDATA") && !text.lines().any(|line| line == "ROWS")
}

/// Whether every line but the comments is a name and a number, and one of the names is wanted.
fn is_bare_list(text: &str, wanted: Wanted<'_>) -> bool {
    let mut has_wanted = false;
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let all_pairs = lines.all(|line| {
        let Some((name, value)) = line.split_once(char::is_whitespace) else { return false };
        has_wanted |= wanted(name);
        value.trim().parse::<f64>().is_ok()
    });
    all_pairs && has_wanted
}

/// Each wanted name with the word after it. GLPK puts that on the next line after a long name, and behind a star or,
/// for a linear programme, the column's status in the basis.
fn pairs(text: &str, wanted: Wanted<'_>) -> Vec<Entry> {
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim_start().starts_with('#'));
    let words = lines.flat_map(|(index, line)| line.split_whitespace().map(move |word| (index + 1, word)));
    let mut words = words.filter(|&(_, word)| !matches!(word, "*" | "B" | "NL" | "NU" | "NF" | "NS")).peekable();
    let mut entries = Vec::new();
    while let Some((row, name)) = words.find(|(_, word)| wanted(word)) {
        entries.push(Entry { row, name: name.into(), value: words.peek().map_or("", |&(_, word)| word).into() });
    }
    entries
}
