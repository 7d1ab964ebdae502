//! The Weibull distribution that is most likely to have given some lifetimes, of which some were cut short.
//!
//! For n failures and a shape β, the best scale η has η^β = Σ tᵝ / n, over failed and censored lifetimes alike. That
//! leaves one equation in β: Σ tᵝ ln t / Σ tᵝ − 1/β = the mean of ln t over the failures.
//! Its left side rises with β, so bisection finds the one root.

use statrs::function::erf::erfc;

/// The shapes that are searched. Lifetimes that are all but equal fit no finite one.
const SHAPES: [f64; 2] = [1e-3, 1e3];
/// Halvings of the logarithm of that range, which leave a relative error under 1e-12.
const BISECTIONS: usize = 44;

#[derive(Debug, Clone, Copy)]
pub(super) struct Weibull {
    pub shape: f64,
    pub scale: f64,
    /// Of the likelihood-ratio test against a shape of 1, which is a constant rate.
    pub p: f64,
}

/// `failed` are lifetimes above 0 that ended in a failure, and `censored` those that were still running.
pub(super) fn fit(failed: &[f64], censored: &[f64]) -> Option<Weibull> {
    let all = || failed.iter().chain(censored.iter().filter(|&&time| time > 0.0));
    // Lifetimes count in units of the longest, so that no power overflows.
    let longest = all().copied().fold(0.0, f64::max);
    let logs: Vec<f64> = all().map(|time| (time / longest).ln()).collect();
    let n = failed.len() as f64;
    let mean_log = logs[..failed.len()].iter().sum::<f64>() / n;
    let sums = |shape: f64| {
        let powers = logs.iter().map(|log| ((shape * log).exp(), log));
        powers.fold((0.0, 0.0), |(plain, weighted), (power, log)| (plain + power, weighted + power * log))
    };
    let is_too_large = |shape: f64| {
        let (plain, weighted) = sums(shape);
        weighted / plain - 1.0 / shape > mean_log
    };
    let [mut low, mut high] = SHAPES;
    if is_too_large(low) || !is_too_large(high) {
        return None;
    }
    for _ in 0..BISECTIONS {
        let middle = (low * high).sqrt();
        if is_too_large(middle) { high = middle } else { low = middle }
    }
    let log_likelihood = |shape: f64| n * ((shape * n / sums(shape).0).ln() + (shape - 1.0) * mean_log - 1.0);
    // Twice the gain is χ² with one degree of freedom.
    let gain = (log_likelihood(high) - log_likelihood(1.0)).max(0.0);
    Some(Weibull { shape: high, scale: longest * (sums(high).0 / n).powf(high.recip()), p: erfc(gain.sqrt()) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_censored_example_of_the_nist_handbook_has_its_published_fit() {
        let fit = fit(&[54.0, 187.0, 216.0, 240.0, 244.0, 335.0, 361.0, 373.0, 375.0, 386.0], &[500.0; 10]).unwrap();
        assert!((fit.shape / 1.720797 - 1.0).abs() < 1e-5 && (fit.scale / 606.5276 - 1.0).abs() < 1e-5, "{fit:?}");
    }

    #[test]
    fn equal_lifetimes_have_no_fit() {
        assert!(fit(&[5.0; 6], &[2.0]).is_none());
    }
}
