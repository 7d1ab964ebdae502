//! A cell that holds one of a few words: yes or no, days of the week, or a column's own choices.

use crate::input::value::{weekdays, words};
use crate::system::Weekdays;

use super::Field;

/// Each choice, after its spellings in lower case, which spaces part.
pub(in crate::input) type Choices<'c, T> = &'c [(&'c str, T)];

pub(in crate::input) const YES_OR_NO: Choices<bool> =
    &[("yes y true 1 1.0 x ja wahr oui", true), ("no n false 0 0.0 nein falsch non", false)];

impl Field<'_> {
    /// The choice that it spells, with nothing noted if it is none.
    pub fn peek_choice<T: Copy>(self, choices: Choices<T>) -> Option<T> {
        let spelt = words(self.raw()).concat();
        let found = choices.iter().find(|(names, _)| names.split(' ').any(|name| name == spelt || name == self.raw()));
        found.map(|&(_, choice)| choice)
    }

    pub fn choice<T: Copy>(self, choices: Choices<T>, expected: &str) -> Option<T> {
        self.peek_choice(choices).or_else(|| self.read(|_| Err(format!("expected {expected}"))))
    }

    /// A blank is no.
    pub fn is_yes(self) -> bool {
        self.choice(YES_OR_NO, "yes or no").unwrap_or(false)
    }

    pub fn weekdays(self) -> Option<Weekdays> {
        let expected = "expected days of the week, such as `Fri Sat` or `Mon-Fri`";
        self.read(|_| weekdays::parse(&self.spelling()).ok_or(expected.into()))
    }
}
