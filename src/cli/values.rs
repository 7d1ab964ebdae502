//! Parsers for the values of flags that have no key.

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub(super) use crate::study::keys::share;

/// One of an enum's names, listed in the help and in completions: `one_of(Method::ALL, Method::name)`.
pub(super) fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = crate::Error> + 'static,
{
    PossibleValuesParser::new(all.iter().map(move |&item| name(item))).try_map(|text| text.parse::<T>())
}
