//! A smooth stand-in for the least of some figures (Nesterov, 2005), by which bounds are made fit to climb.
//!
//! The soft minimum of figures x at a temperature T is −T·ln Σ e^(−x/T). It tends to the least as T falls, and its slope
//! by a figure is that figure's share of the sum. Two figures of 5 have half each, and a soft minimum of 5 − T·ln 2.

/// Turns each figure into its share, which is 0 from `negligible` temperatures above the least.
pub(in crate::search) fn minimum(figures: &mut [f64], temperature: f64, negligible: f64) -> f64 {
    let least = super::least(figures.iter().copied());
    let (limit, mut total) = (least + negligible * temperature, 0.0);
    for figure in figures.iter_mut() {
        *figure = if *figure <= limit { ((least - *figure) / temperature).exp() } else { 0.0 };
        total += *figure;
    }
    let scale = 1.0 / total;
    figures.iter_mut().for_each(|share| *share *= scale);
    least - temperature * total.ln()
}
