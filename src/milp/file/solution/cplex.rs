//! CPLEX's XML solution file.

use roxmltree::Document;

use super::{Claim, Entry, Solution, Wanted};

pub(super) fn parse(text: &str, wanted: Wanted<'_>) -> Option<Result<Solution, String>> {
    (text.trim_start().starts_with('<') && text.contains("<CPLEXSolution")).then(|| first_solution(text, wanted))
}

/// A file of the whole solution pool begins with the incumbent.
fn first_solution(text: &str, wanted: Wanted<'_>) -> Result<Solution, String> {
    let document =
        Document::parse(text).map_err(|error| format!("this CPLEX solution file is not sound XML: {error}"))?;
    let solution = document.descendants().find(|node| node.has_tag_name("CPLEXSolution"));
    let tags = |name| solution.iter().flat_map(|node| node.descendants()).filter(move |node| node.has_tag_name(name));
    let header = |name| tags("header").next().and_then(|header| header.attribute(name)).unwrap_or_default();
    let breaks: Vec<_> = text.match_indices('\n').map(|(position, _)| position).collect();
    let entries = tags("variable").filter_map(|variable| {
        Some(Entry {
            name: variable.attribute("name").filter(|name| wanted(name))?.into(),
            value: variable.attribute("value").unwrap_or_default().trim().into(),
            row: breaks.partition_point(|&position| position < variable.range().start) + 1,
        })
    });
    let claim = match header("solutionStatusValue") {
        "1" | "101" => Claim::Optimal,
        "102" => Claim::WithinGap,
        "3" | "103" => Claim::Infeasible,
        _ => Claim::Nothing,
    };
    Ok(Solution {
        value: header("objectiveValue").parse().ok(),
        entries: (claim != Claim::Infeasible).then(|| entries.collect()),
        ..Solution::new("CPLEX", header("solutionStatusString"), claim)
    })
}
