//! Keeps the examples in models/ current. `OVERHAUL_UPDATE_MODELS=1` writes them afresh.

use crate::common::*;

const EXAMPLES: [(&str, &str); 5] = [
    ("energy-piecewise.lp", "--objective energy --piecewise"),
    ("reserve-compact.lp", "--objective reserve"),
    ("risk-compact.lp", ""),
    ("risk-compact.mps", ""),
    ("risk-xy.lp", "--formulation xy"),
];

#[test]
fn the_examples_are_what_export_writes() {
    let scratch = Scratch::new();
    for (name, flags) in EXAMPLES {
        let kept = format!("models/{name}");
        let fresh =
            if std::env::var_os("OVERHAUL_UPDATE_MODELS").is_some() { kept.clone() } else { scratch.path(name) };
        overhaul(&format!("export models/system {flags}"), &["--output", &fresh]).exits(0);
        let (kept, fresh) = (read(kept), read(fresh));
        assert_eq!(kept.split_whitespace().count(), fresh.split_whitespace().count(), "{name} is out of date");
        // Another machine's `exp` may differ in the last digit.
        for (old, new) in kept.split_whitespace().zip(fresh.split_whitespace()) {
            let same = old == new || matches!((old.parse(), new.parse()), (Ok(a), Ok(b)) if is_close(a, b));
            assert!(same, "{name} has {old} where export writes {new}");
        }
    }
    let mut listed = names_in("models");
    listed.retain(|name| name != "README.md" && name != "system");
    assert_eq!(listed, EXAMPLES.map(|(name, _)| name));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let scratch = Scratch::new();
    let export = |name: &str| {
        overhaul(&format!("export {EVERY_RULE} --objective reserve"), &["--output", &scratch.path(name)]).exits(0);
        read(scratch.path(name))
    };
    assert_eq!(export("first.lp"), export("second.lp"));
    assert_eq!(export("first.mps"), export("second.mps"));
}
