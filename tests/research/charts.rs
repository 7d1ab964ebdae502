//! The SVG charts: sound XML, with a marker for each result, in the right place.

use roxmltree::Document;

use crate::common::*;

fn chart(line: &str, system: &str) -> String {
    let scratch = Scratch::new();
    overhaul(line, &[system, "--output", &scratch.path("chart.svg")]).exits(0);
    let svg = read(scratch.path("chart.svg"));
    assert!(!svg.contains("NaN") && !svg.contains("inf "), "{svg}");
    svg
}

/// The pixel of each marker whose tip holds this text.
fn markers(svg: &str, tip: &str) -> Vec<(f64, f64)> {
    let document = Document::parse(svg).unwrap();
    let tips = document.descendants().filter(|node| node.has_tag_name("title") && node.text().unwrap().contains(tip));
    let outlines = tips.filter_map(|tip| tip.parent()?.attribute("d"));
    let pixels = outlines.map(|outline| outline[1..outline.find('m').unwrap()].split_once(' ').unwrap());
    pixels.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
}

#[test]
fn a_sweep_has_a_line_for_each_window_setting() {
    let svg = chart("sweep --demand 80,90,100,140 --windows given,relaxed", SMALL);
    let (given, relaxed) = (markers(&svg, "windows given: optimal"), markers(&svg, "windows relaxed: optimal"));
    assert_eq!((given.len(), relaxed.len(), markers(&svg, ": infeasible").len()), (3, 3, 2));
    assert_eq!(markers(&svg, "demand 80%")[0], given[0]);
    // Pixels run down the page: risk rises with demand, and wider windows lower it.
    assert!(given[0].0 < given[2].0 && given[0].1 > given[2].1, "{given:?}");
    assert!(given.iter().zip(&relaxed).all(|(a, b)| a.0 == b.0 && a.1 <= b.1), "{given:?} {relaxed:?}");
}

#[test]
fn one_value_or_none_still_gives_a_chart() {
    assert_eq!(markers(&chart("sweep", SMALL), ": optimal").len(), 1);
    assert_eq!(markers(&chart("sweep --demand 140", SMALL), ": infeasible").len(), 1);
}

#[test]
fn a_tradeoff_has_a_marker_for_each_point() {
    let points = markers(&chart("tradeoff --objectives risk,reserve --points 3", SMALL), "point ");
    assert!(points.len() == 3 && points.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{points:?}");
}

#[test]
fn a_fit_has_a_marker_for_each_knot() {
    assert_eq!(markers(&chart("fit --unit 5", "unit21"), "week ").len(), 7);
}

#[test]
fn markup_in_a_name_stays_text() {
    let scratch = Scratch::new();
    let svg = chart("fit", &scratch.edited(SMALL, "Wasser", "<b>&amp;</b>"));
    let document = Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("<b>&amp;</b>"))));
}
