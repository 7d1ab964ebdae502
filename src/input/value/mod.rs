//! The spellings of single values: numbers, units of measure, dates and names.

pub(super) mod clock;
pub(super) mod date;
pub(super) mod measure;
pub(super) mod names;
pub(super) mod number;
pub(super) mod status;
pub(super) mod weekdays;
pub(super) mod zone;

/// The words of a heading or a label, in lower case. Signs that carry meaning become words.
pub(super) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in text.chars().take(200) {
        match c {
            '/' => spaced.push_str(" per "),
            '%' => spaced.push_str(" percent "),
            '#' => spaced.push_str(" no "),
            '€' => spaced.push_str(" eur "),
            '$' => spaced.push_str(" usd "),
            '£' => spaced.push_str(" gbp "),
            '¢' => spaced.push_str(" cent "),
            _ if c.is_alphanumeric() => spaced.extend(c.to_lowercase()),
            _ => spaced.push(' '),
        }
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// Whether a text has one of these words, which are parted by spaces.
pub(super) fn has_word(text: &str, listed: &str) -> bool {
    words(text).iter().any(|word| listed.split(' ').any(|own| own == word))
}

/// Whether a cell says that there is nothing to give.
pub(super) fn is_nothing(text: &str) -> bool {
    const NOTHING: [&str; 11] = ["", "-", "--", "–", "—", "n/a", "na", "n.a.", "n.a", "none", "null"];
    !text.starts_with(|c: char| c.is_ascii_digit()) && NOTHING.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether a cell holds what a spreadsheet shows for a formula that failed.
pub(super) fn is_error(text: &str) -> bool {
    const ERRORS: &str = "#REF! #NAME? #VALUE! #DIV/0! #N/A #NUM! #NULL! #SPILL! #CALC! #BEZUG! #WERT! #NV #DATA!";
    text.starts_with('#') && ERRORS.split(' ').any(|error| error == text)
}

/// What all the clues agree on, if there are any and they do.
pub(super) fn consensus<T: PartialEq>(clues: impl IntoIterator<Item = T>) -> Option<T> {
    let mut clues = clues.into_iter();
    let first = clues.next()?;
    clues.all(|clue| clue == first).then_some(first)
}
