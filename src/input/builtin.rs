//! The systems that are built into the binary.

/// A system's files, each with its name.
pub(crate) type Files = &'static [(&'static str, &'static str)];

macro_rules! system {
    ($name:literal: $($file:literal),+) => {
        ($name, &[$(($file, include_str!(concat!("../../data/", $name, "/", $file)))),+])
    };
}

const SYSTEMS: [(&str, Files); 7] = [
    system!("unit21": "system.toml", "units.csv", "demand.csv"),
    system!("ieee-rts": "system.toml", "units.csv", "demand.csv", "exclusions.csv", "load.csv"),
    system!("eskom": "system.toml", "units.csv", "demand.csv"),
    system!("aldermere": "system.toml", "units.csv", "demand.csv", "exclusions.csv", "precedence.csv", "blackouts.csv"),
    system!("windhaven": "system.toml", "units.csv", "load.csv", "ties.csv"),
    system!("tessmoor": "system.toml", "units.csv", "demand.csv", "outages.csv", "ties.csv", "blackouts.csv", "caps.csv"),
    system!("highmere": "system.toml", "units.csv", "load.csv", "ties.csv", "ratings.csv"),
];

/// What `init` writes by default.
pub(crate) const STARTER: Files =
    system!("starter": "system.toml", "units.csv", "demand.csv", "exclusions.csv", "precedence.csv", "blackouts.csv").1;

/// The names of the built-in systems.
pub(crate) fn builtin_names() -> Vec<&'static str> {
    SYSTEMS.iter().map(|&(name, _)| name).collect()
}

pub(crate) fn builtin_files(name: &str) -> Option<Files> {
    SYSTEMS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, files)| files)
}
