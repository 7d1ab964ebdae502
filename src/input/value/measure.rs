//! Units of measure, in a heading or after a figure. Each is converted or refused.

use crate::system::PeriodLength;

use super::date::Order;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Quantity {
    Text,
    /// MW.
    Power,
    /// MW, or the energy of one step of a time series.
    Load,
    /// A number of periods.
    Span,
    /// A number of periods, or a share of a duration in per cent.
    Delay,
    /// MWh, or the hours for which a unit gives its capacity.
    Energy,
    /// A length of time that need not be whole periods.
    Hours,
    /// A period's number, or a date.
    Moment,
    /// A time or a part of one, whose heading may name a zone.
    Stamp,
    /// Events a period.
    Rate,
    /// A part of 1.
    Share,
    /// Money a MWh.
    Price,
    /// People, or units.
    Count,
    /// A resource in whatever the user counts it in.
    Amount,
}

#[derive(Debug, Clone, PartialEq)]
pub(in crate::input) enum Measure {
    /// MW times this power of ten.
    Power(i32),
    /// MWh times this power of ten.
    Energy(i32),
    /// So many hours; `None` is one period.
    Time(Option<f64>),
    PerTime(Option<f64>),
    Percent,
    Fraction,
    /// A currency, which may be unnamed, for a MWh, times this power of ten.
    Price(String, i32),
    Count,
    Date(Option<Order>),
    /// The number of a week in its year, by ISO 8601.
    CalendarWeek,
    /// A unit of something that no column holds, such as apparent power.
    Foreign,
}

impl Measure {
    /// Reads a unit from its [`words`](super::words), joined.
    pub fn parse(unit: &str) -> Option<Self> {
        Some(match unit {
            "w" | "watts" => Self::Power(-6),
            "kw" | "kwe" | "kilowatt" | "kilowatts" | "квт" | "千瓦" => Self::Power(-3),
            "mw" | "mwe" | "mwel" | "megawatt" | "megawatts" | "мвт" | "兆瓦" => Self::Power(0),
            "万kw" | "万千瓦" => Self::Power(1),
            "gw" | "gwe" | "gigawatt" | "gigawatts" | "гвт" => Self::Power(3),
            "tw" => Self::Power(6),
            "percent" | "pct" | "pc" => Self::Percent,
            "pu" | "perunit" | "fraction" | "share" | "probability" | "01" => Self::Fraction,
            "people" | "persons" | "person" | "workers" | "staff" | "men" | "fte" | "heads" | "count" | "no"
            | "number" | "units" => Self::Count,
            "date" | "dates" | "yyyymmdd" | "iso" | "utc" | "gmt" => Self::Date(None),
            "calendarweek" | "calendarweeks" | "isoweek" | "isoweeks" | "kalenderwoche" => Self::CalendarWeek,
            "ddmmyyyy" | "ddmmyy" | "ddpermmperyyyy" | "ddpermmperyy" => Self::Date(Some(Order::DayFirst)),
            "mmddyyyy" | "mmddyy" | "mmperddperyyyy" | "mmperddperyy" => Self::Date(Some(Order::MonthFirst)),
            "kwh" => Self::Energy(-3),
            "mwh" => Self::Energy(0),
            "万kwh" => Self::Energy(1),
            "gwh" => Self::Energy(3),
            "twh" => Self::Energy(6),
            "kva" | "mva" | "mvar" | "mwth" | "hp" => Self::Foreign,
            _ => return time(unit).map(Self::Time).or_else(|| ratio(unit)).or_else(|| price(unit, 0)),
        })
    }

    pub fn suits(&self, quantity: Quantity) -> bool {
        use Quantity as Q;
        matches!(
            (quantity, self),
            (Q::Text | Q::Amount, _)
                | (Q::Power | Q::Load, Self::Power(_))
                | (Q::Load | Q::Energy, Self::Energy(_))
                | (Q::Energy | Q::Hours, Self::Time(Some(_)))
                | (Q::Span, Self::Time(_))
                | (Q::Delay, Self::Time(_) | Self::Percent | Self::Fraction)
                | (Q::Moment | Q::Stamp, Self::Time(_) | Self::Date(_) | Self::Count)
                | (Q::Moment, Self::CalendarWeek)
                | (Q::Rate, Self::PerTime(_) | Self::Percent | Self::Fraction)
                | (Q::Share, Self::Percent | Self::Fraction)
                | (Q::Price, Self::Price(..))
                | (Q::Count, Self::Count | Self::PerTime(None))
        )
    }

    /// A figure in this unit, in the unit of its quantity.
    pub fn convert(&self, value: f64, period: PeriodLength) -> f64 {
        // Moving the decimal point in the text makes 0.4205 GW exactly 420.5 MW, as a product would not.
        let shifted = |places: i32| format!("{value}e{places}").parse().unwrap_or(value);
        match *self {
            Self::Power(places) | Self::Energy(places) | Self::Price(_, places) if places != 0 => shifted(places),
            Self::Percent => shifted(-2),
            Self::Time(Some(hours)) if hours != period.hours() => value * hours / period.hours(),
            Self::PerTime(Some(hours)) if hours != period.hours() => value * period.hours() / hours,
            _ => value,
        }
    }

    /// Its name, for an account of what was read.
    pub fn describe(&self, period: PeriodLength) -> String {
        let prefix = |places: i32| ["", "k", "M", "G", "T"][(places / 3 + 2).clamp(0, 4) as usize];
        let time = |hours: Option<f64>| {
            let named = [(1.0, "hour"), (24.0, "day"), (168.0, "week"), (730.0, "month"), (8760.0, "year")];
            named.into_iter().find(|&(length, _)| Some(length) == hours).map_or(period.name(), |(_, name)| name)
        };
        match self {
            Self::Power(1) => "10 MW".into(),
            Self::Energy(1) => "10 MWh".into(),
            Self::Power(places) => format!("{}W", prefix(*places)),
            Self::Energy(places) => format!("{}Wh", prefix(*places)),
            Self::Time(hours) => format!("{}s", time(*hours)),
            Self::PerTime(hours) => format!("per {}", time(*hours)),
            Self::Percent => "%".into(),
            Self::Fraction => "fraction".into(),
            Self::Price(_, places) if places % 3 != 0 => format!("cents per {}Wh", prefix(-places - 2)),
            Self::Price(currency, places) => {
                format!("{} per {}Wh", currency.to_uppercase(), prefix(-places)).trim_start().into()
            }
            Self::Count | Self::Date(_) | Self::CalendarWeek | Self::Foreign => String::new(),
        }
    }
}

impl Quantity {
    /// The units that suit it, for a message.
    pub fn units(self) -> &'static str {
        match self {
            Self::Power => "MW, GW or kW",
            Self::Load => "MW, GW or kW, or in a time series MWh",
            Self::Span => "periods, hours, days, weeks, months or years",
            Self::Moment => "periods, days, weeks, calendar weeks or dates",
            Self::Stamp => "hours or dates",
            Self::Rate => "a rate per period, hour, day, week, month or year",
            Self::Energy => "MWh, GWh or kWh, or hours at its capacity",
            Self::Hours => "hours, days or weeks",
            Self::Share => "a fraction, or %",
            Self::Price => "a currency per MWh or per kWh",
            Self::Delay => "hours, days, weeks or per cent",
            Self::Text | Self::Count | Self::Amount => "a plain count",
        }
    }
}

fn time(unit: &str) -> Option<Option<f64>> {
    let unit = ["number", "no", "index"].iter().find_map(|ending| unit.strip_suffix(ending)).unwrap_or(unit);
    Some(Some(match unit {
        "period" | "periods" => return Some(None),
        "h" | "hr" | "hrs" | "hour" | "hours" => 1.0,
        "d" | "day" | "days" | "tag" | "tage" => 24.0,
        "wk" | "wks" | "week" | "weeks" | "woche" | "wochen" => 168.0,
        "month" | "months" => 730.0,
        "a" | "y" | "yr" | "yrs" | "year" | "years" | "annum" => 8760.0,
        _ => return None,
    }))
}

fn ratio(unit: &str) -> Option<Measure> {
    match unit.rsplit_once("perperiod").map(|(above, _)| (above, "period")).or_else(|| unit.split_once("per"))? {
        (currency, "mwh") => price(currency, 0),
        (currency, "kwh") => price(currency, 3),
        (currency, "gwh") => price(currency, -3),
        ("" | "1" | "f" | "failures" | "events" | "occ", below) => time(below).map(Measure::PerTime),
        _ => None,
    }
}

fn price(currency: &str, places: i32) -> Option<Measure> {
    const CURRENCIES: &str = "eur usd gbp zar chf cad aud nzd inr jpy cny brl mxn pln czk sek nok dkk kr krw try";
    match currency {
        "c" | "ct" | "cent" | "cents" | "p" | "pence" => Some(Measure::Price(String::new(), places - 2)),
        "" => Some(Measure::Price(String::new(), places)),
        "r" => price("zar", places),
        "euro" | "euros" => price("eur", places),
        _ => CURRENCIES.split(' ').any(|known| known == currency).then(|| Measure::Price(currency.into(), places)),
    }
}
