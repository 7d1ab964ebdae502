//! What a cell's number format says of its meaning.

use crate::input::source::Kind;
use crate::input::value::measure::Measure;
use crate::input::value::words;

/// The parts of a format such as `0.0 "days"` that change what its number stands for.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Format {
    /// Whether it shows 0.15 as 15%.
    pub is_percent: bool,
    /// Whether a date is shown with its time of day.
    pub has_clock: bool,
    /// The unit of measure that is shown after the number.
    unit: Option<String>,
    /// Each comma after the last digit divides what is shown by 1000, as in `0.0, "GW"`.
    thousands: i32,
}

impl Format {
    pub fn parse(code: &str) -> Self {
        // `pattern` gets the signs that format the number, and `label` the literal text after its last digit.
        let (mut pattern, mut label, mut signs) = (String::new(), String::new(), code.chars());
        while let Some(sign) = signs.next() {
            match sign {
                ';' => break,
                '"' => label.extend(signs.by_ref().take_while(|&c| c != '"')),
                '\\' => label.extend(signs.next()),
                '_' | '*' => drop(signs.next()),
                '[' => {
                    let inside: String = signs.by_ref().take_while(|&c| c != ']').collect();
                    label.extend(inside.strip_prefix('$').and_then(|currency| currency.split('-').next()));
                }
                '0' | '#' | '?' => {
                    pattern.push(sign);
                    label.clear();
                }
                '/' | '€' | '$' | '£' => label.push(sign),
                _ => pattern.push(sign),
            }
        }
        let after_digits = pattern.rsplit(['0', '#', '?']).next().unwrap_or_default();
        Self {
            is_percent: pattern.contains('%'),
            has_clock: pattern.contains(['h', 'H']),
            thousands: after_digits.chars().take_while(|&c| c == ',').count() as i32,
            ..Self::labelled(&label)
        }
    }

    /// A format that shows this text after the number. A count or a bare currency changes no figure, and is left out.
    pub fn labelled(label: &str) -> Self {
        let converts = match Measure::parse(&words(label).concat()) {
            None | Some(Measure::Count | Measure::Date(_)) => false,
            Some(Measure::Price(..)) => label.contains('/'),
            Some(_) => true,
        };
        Self { unit: converts.then(|| label.trim().into()), ..Self::default() }
    }

    /// The number at full precision, with the unit that the user sees.
    pub fn show(&self, number: f64) -> (String, Kind) {
        match &self.unit {
            _ if self.is_percent => (number.to_string(), Kind::Percent),
            Some(unit) => (format!("{} {unit}", number / 1000f64.powi(self.thousands)), Kind::Number),
            None => (number.to_string(), Kind::Number),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_shown_with_the_unit_of_its_format() {
        for (code, shown) in [
            ("General", "1500"),
            ("0 \"days\"", "1500 days"),
            ("General\" h\"", "1500 h"),
            ("#,##0\\ \\k\\W;[Red]-0", "1500 kW"),
            ("0.0,\" GW\"", "1.5 GW"),
            ("0.0\"%\"", "1500 %"),
            ("#,##0.00 [$€-407]\"/kWh\"", "1500 €/kWh"),
            ("#,##0.00\\ \"€\"_)", "1500"),
            ("\"KW \"0", "1500"),
            ("0 \"people\"", "1500"),
        ] {
            assert_eq!(Format::parse(code).show(1500.0), (shown.into(), Kind::Number), "{code}");
        }
        assert_eq!(Format::parse("0.0%").show(0.15), ("0.15".into(), Kind::Percent));
    }
}
