//! The flags that follow from the library's [keys](crate::study::keys).

use std::ffi::OsStr;
use std::fmt::Debug;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::Value;

use crate::error::Result;
use crate::objective::{Objective, respelt};
use crate::report::wording;
use crate::study::keys::{Key, Kind};

/// Keys that stand under one heading of the help.
pub(super) trait Group: Debug + 'static {
    type Target: Default + Debug;
    const KEYS: &'static [Key<Self::Target>];
    const HEADING: &'static str;

    /// The flag of one key. It gives a list of values, which has one unless it is a sweep's.
    fn flag(key: &'static Key<Self::Target>) -> Arg {
        let flag = named_flag(key).value_parser(Parser(key.kind).map(|value| vec![value]));
        match key.kind {
            Kind::Switch => flag.num_args(0).default_missing_value("true").value_name(None),
            Kind::SwitchedShare(usual) => flag.num_args(0..=1).require_equals(true).default_missing_value(usual),
            Kind::Pair => flag.action(ArgAction::Append),
            Kind::Objective => flag.hide_possible_values(true),
            _ => flag,
        }
    }
}

/// Declares a [`Group`] whose flags each take one value.
macro_rules! group {
    ($name:ident, $target:ty, $keys:expr, $heading:literal) => {
        #[derive(Debug)]
        pub(super) struct $name;

        impl $crate::cli::keyed::Group for $name {
            type Target = $target;
            const KEYS: &'static [$crate::study::keys::Key<$target>] = $keys;
            const HEADING: &'static str = $heading;
        }
    };
}

pub(super) use group;

/// A key's flag with its help, and as yet no parser.
pub(super) fn named_flag<T: Default>(key: &'static Key<T>) -> Arg {
    let default = match key.get(&T::default()) {
        Value::Number(number) => number.as_f64().map(|number| format!(" [default: {number}]")),
        Value::String(name) => Some(format!(" [default: {name}]")),
        _ => None,
    };
    // There are a few dozen, and each lives as long as the process.
    let long: &'static str = key.name.replace('_', "-").leak();
    let flag = Arg::new(key.name).long(long).value_name(key.value_name).action(ArgAction::Set);
    let flag = flag.help(format!("{}{}", key.help, default.unwrap_or_default()));
    // A figure with a minus then gets our message, and not that of an unknown flag.
    match key.kind {
        Kind::Share { .. } | Kind::Margin => flag.allow_hyphen_values(true),
        Kind::Switch => flag,
        _ => flag.allow_negative_numbers(true),
    }
}

/// What was given to the flags of a group: for each of its keys, the values in order.
#[derive(Debug)]
pub(super) struct Flags<G: Group>(Vec<(&'static Key<G::Target>, Vec<Value>)>);

impl<G: Group> Flags<G> {
    pub fn each(&self) -> impl DoubleEndedIterator<Item = (&'static Key<G::Target>, &[Value])> {
        self.0.iter().map(|(key, values)| (*key, &values[..]))
    }

    pub fn apply(&self, target: &mut G::Target) -> Result<()> {
        self.each().try_for_each(|(key, values)| values.iter().try_for_each(|value| key.set(target, value.clone())))
    }

    /// The default, with what was given.
    pub fn chosen(&self) -> Result<G::Target> {
        let mut target = G::Target::default();
        self.apply(&mut target).map(|()| target)
    }
}

impl<G: Group> clap::Args for Flags<G> {
    fn augment_args(command: Command) -> Command {
        command.args(G::KEYS.iter().map(|key| G::flag(key).help_heading(G::HEADING)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<G: Group> clap::FromArgMatches for Flags<G> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |name| matches.get_many::<Vec<Value>>(name).into_iter().flatten().flatten().cloned().collect();
        Ok(Self(G::KEYS.iter().map(|key| (key, values(key.name))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Reads a value of one kind, and lists its names for the help and for completions.
#[derive(Clone)]
pub(super) struct Parser(pub Kind);

impl TypedValueParser for Parser {
    type Value = Value;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, text: &OsStr) -> Result<Value, clap::Error> {
        let kind = self.0;
        (move |text: &str| kind.parse(text)).parse_ref(command, flag, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let explained = |&objective: &Objective| PossibleValue::new(objective.name()).help(wording::meaning(objective));
        match self.0 {
            Kind::Named(names) => Some(Box::new(names().into_iter().map(PossibleValue::new))),
            Kind::Objective => Some(Box::new(Objective::ALL.iter().map(explained))),
            _ => None,
        }
    }
}

/// For a flag that gives an objective's name or a weighted sum. The long help has each name with its meaning.
#[derive(Clone)]
pub(super) struct NameOrSum;

impl TypedValueParser for NameOrSum {
    type Value = String;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, text: &OsStr) -> Result<String, clap::Error> {
        respelt.parse_ref(command, flag, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Parser(Kind::Objective).possible_values()
    }
}
