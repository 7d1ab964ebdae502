//! The plain-text solution files of HiGHS, CBC, SCIP, Gurobi and GLPK, told apart by their first line.

use crate::milp::file::StartNames;

use super::{Entries, Entry, no_solution};

pub(super) fn entries(text: &str) -> Option<Entries> {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty())?;
    let begins = |openings: &[&str]| openings.iter().any(|opening| first.starts_with(opening));
    if first == "Model status" {
        Some(highs(text))
    } else if first == "Columns" && text.contains(" Primal ") {
        Some(highs_table(text))
    } else if first.contains(" - objective value") || first.starts_with("Status unknown") {
        Some(cbc(text, first))
    } else if begins(&["solution status:", "objective value:", "no solution available"]) {
        Some(scip(text, first))
    } else if first.starts_with("Problem:") && text.contains("Column name") {
        Some(glpk(text))
    } else {
        // Gurobi's file, like MIPLIB's, is names and values with or without a heading.
        let headed = begins(&["# Solution for model", "# Objective value", "=obj="]);
        (headed || is_bare_list(text)).then(|| Ok(pairs(text)))
    }
}

fn highs(text: &str) -> Entries {
    let line_after = |heading: &str| text.lines().skip_while(|line| line.trim() != heading).nth(1).map(str::trim);
    if line_after("# Primal solution values") != Some("Feasible") {
        return Err(no_solution("HiGHS", line_after("Model status").unwrap_or_default()));
    }
    // The dual values and the basis follow, under the same names.
    Ok(pairs(text.split("# Rows").next().unwrap_or(text)))
}

/// HiGHS's "pretty" style, whose lines end in: primal, dual (blank for a MILP), type, name.
fn highs_table(text: &str) -> Entries {
    let entries = text.lines().enumerate().filter_map(|(index, line)| {
        let name = line.split_whitespace().last().filter(|name| StartNames::has_form(name))?;
        // The index and the two bounds come first.
        let value = line.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).nth(3).unwrap_or_default();
        Some(Entry { row: index + 1, name: name.into(), value: value.into() })
    });
    Ok(entries.collect())
}

fn cbc(text: &str, first: &str) -> Entries {
    // CBC lists values whatever its status, even those of the relaxation.
    let status = first.split(" - objective value").next().unwrap_or(first);
    let solved = status.starts_with("Optimal") || status.starts_with("Stopped") && !status.contains("no integer");
    if solved { Ok(pairs(text)) } else { Err(no_solution("CBC", status)) }
}

fn scip(text: &str, first: &str) -> Entries {
    if text.contains("no solution available") {
        return Err(no_solution("SCIP", first.trim_start_matches("solution status:")));
    }
    Ok(pairs(text))
}

/// The report of `glpsol --output`.
fn glpk(text: &str) -> Entries {
    let status = text.lines().find_map(|line| line.strip_prefix("Status:")).unwrap_or_default().trim();
    if status.ends_with("OPTIMAL") { Ok(pairs(text)) } else { Err(no_solution("GLPK", status)) }
}

/// Whether every line but the comments is a name and a number, and one of them a start variable.
fn is_bare_list(text: &str) -> bool {
    let mut has_start = false;
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let all_pairs = lines.all(|line| {
        let Some((name, value)) = line.split_once(char::is_whitespace) else { return false };
        has_start |= StartNames::has_form(name);
        value.trim().parse::<f64>().is_ok()
    });
    all_pairs && has_start
}

/// Each start variable with the word after it. GLPK puts that on the next line after a long name, behind a star.
fn pairs(text: &str) -> Vec<Entry> {
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim_start().starts_with('#'));
    let words = lines.flat_map(|(index, line)| line.split_whitespace().map(move |word| (index + 1, word)));
    let mut words = words.filter(|&(_, word)| word != "*").peekable();
    let mut entries = Vec::new();
    while let Some((row, name)) = words.find(|(_, word)| StartNames::has_form(word)) {
        entries.push(Entry { row, name: name.into(), value: words.peek().map_or("", |&(_, word)| word).into() });
    }
    entries
}
