//! A time series: which columns give its times and its MW, and which files go end to end.

use std::ops::Range;

use crate::input::doubts::{are_versions, local_clock, total_among};
use crate::input::part::Part;
use crate::input::series::{Layout, Timeline, Times, day_of};
use crate::input::table::mapping::{toml_array, toml_key, toml_list};
use crate::input::table::{Content, MINUTES_A_DAY, Mapping, Table};

use crate::input::value::words;

use super::columns::{by_synonyms, figures, headings, holding, values};
use super::{Found, Offer, Proposal, TableProposal};

/// The columns that `time` stands for, which a proposal states as one.
const PARTS_OF_TIME: [&str; 7] = ["date", "year", "month", "day", "hour", "minute", "period"];

const RENEWABLE_WORDS: [&str; 6] = ["wind", "solar", "pv", "rtpv", "renewable", "renewables"];

/// What the rows' times show.
struct Timing {
    headings: Vec<String>,
    /// In minutes since 1970, or since the start where there are no dates.
    span: Range<i64>,
    is_dated: bool,
    is_utc: bool,
    /// In minutes.
    step: i64,
    /// Whether nothing says if a time begins or ends its step.
    is_in_doubt: bool,
    /// The rows for each step; more than one where the table is of several places.
    rows_a_step: f64,
}

/// Looks at it as a series, by its synonyms or else by its first column of dates.
fn survey<T>(part: Part, found: &Found, look: impl Fn(&Table, Timing) -> Option<T>) -> Option<T> {
    let schema = part.series_schema()?;
    let timed = |table: &mut Table| timing(table).and_then(|timing| look(table, timing));
    // Synonyms may find a time in UTC, or a date alone, where other columns give the local time in full.
    let local = found.survey(schema, &Mapping::default(), |table| {
        let clock = local_clock(table)?;
        let is_enough = timing(table).is_some_and(|timing| !timing.is_utc && timing.step < MINUTES_A_DAY);
        (!is_enough).then(|| headings(table, clock))
    });
    let by_local = local.and_then(|stamps| found.survey(schema, &Mapping::stating("time", stamps), timed));
    by_local.or_else(|| found.survey(schema, &Mapping::default(), timed)).or_else(|| {
        let stamps = found.survey(schema, &Mapping::default(), |table| {
            let date = *holding(table, Content::Dates).first()?;
            let is_clock = |at: &usize| {
                table.rows().take(20).all(|row| row.cell(*at).contains(':')) && table.content(*at) == Content::Text
            };
            Some(headings(
                table,
                [date].into_iter().chain(Some(date + 1).filter(|&at| at < table.headings().len()).filter(is_clock)),
            ))
        })?;
        found.survey(schema, &Mapping::stating("time", stamps), timed)
    })
}

fn timing(table: &mut Table) -> Option<Timing> {
    let layout = Layout::of(table, true)?;
    layout.prepare(table);
    let mut times = Times::read(table, layout)?;
    let points = std::mem::take(&mut times.points);
    let is_utc = points.iter().all(|point| point.offset == Some(0));
    let timeline = Timeline::new(table, &times, points, |_| true)?;
    let span = timeline.span(table, |_| true)?;
    let first = table.rows().next()?;
    let timing = Timing {
        headings: layout.sources().into_iter().map(|source| source.of(first).heading().into()).collect(),
        rows_a_step: table.rows().len() as f64 * timeline.step as f64 / (span.end - span.start) as f64,
        is_in_doubt: times.are_ends.is_none() && timeline.step < MINUTES_A_DAY,
        is_dated: times.is_dated,
        is_utc,
        step: timeline.step,
        span,
    };
    // The dates of a register or an outage list leave most steps empty, or stand beside many names.
    let has_many_names = || {
        holding(table, Content::Text)
            .iter()
            .any(|&at| values(table, &[at]).len() as f64 > 2.0 * timing.rows_a_step + 2.0)
    };
    let is_series =
        timing.rows_a_step > 0.5 && table.rows().len() > 6 && (timeline.step < MINUTES_A_DAY || !has_many_names());
    is_series.then_some(timing)
}

pub(super) fn kind(found: &Found) -> Option<Part> {
    let says_renewable = |text: &str| words(text).iter().any(|word| RENEWABLE_WORDS.contains(&&**word));
    survey(Part::Load, found, |table, _| {
        let (figures, has_load) =
            (figures(table), table.has("load_mw") && table.heading("load_mw").len() > "MWh".len());
        let is_renewable = says_renewable(&found.source.to_string())
            || figures.iter().all(|&at| says_renewable(&table.headings()[at])) && !table.has("load_mw");
        (table.has("load_mw") || !figures.is_empty() || table.has("renewable_mw"))
            .then_some(if is_renewable && !has_load { Part::Renewables } else { Part::Load })
    })
}

/// Of the files that could be this table, those that are read, and the others.
/// Series with the same headings are read end to end, where their times do not overlap.
pub(super) fn end_to_end(part: Part, mut all: Vec<&Found>) -> (Vec<&Found>, Vec<&Found>) {
    // A series of prices or temperatures is the load only where there is no other.
    let is_unlikely =
        |table: &Table, _| Some(!table.has(part.megawatts()) && table.candidates(part.megawatts()).is_empty());
    if all.len() > 1 {
        all.sort_by_cached_key(|found| survey(part, found, is_unlikely).unwrap_or(false));
    }
    let rivals = all.split_off(all.len().min(1));
    let shape = |found: &Found| {
        survey(part, found, |table, timing| timing.is_dated.then(|| (table.headings().to_vec(), timing.span)))
    };
    let Some((own, span)) = all.first().filter(|_| !rivals.is_empty()).and_then(|first| shape(first)) else {
        return (all, rivals);
    };
    let (mut used, mut others) = (vec![(span, all[0])], Vec::new());
    for found in rivals {
        // A list of files has one list of sheets, so it is many files or many sheets, and not both.
        let is_listable = used.iter().all(|(_, other)| other.source.sheet == found.source.sheet)
            || used.iter().all(|(_, other)| other.source.file == found.source.file);
        let is_apart = |span: &Range<i64>| {
            used.iter().all(|(other, _)| span.end.min(other.end) - span.start.max(other.start) < MINUTES_A_DAY)
        };
        match shape(found).filter(|(headings, span)| *headings == own && is_apart(span) && is_listable) {
            Some((_, span)) => used.push((span, found)),
            None => others.push(found),
        }
    }
    used.sort_by_key(|(span, _)| span.start);
    (used.into_iter().map(|(_, found)| found).collect(), others)
}

/// `None` where the files are no series. Gives `whole` its start date.
pub(super) fn propose(part: Part, files: &[&Found], whole: &mut Proposal) -> Option<TableProposal> {
    let column = part.megawatts();
    let (mut proposal, timing) = survey(part, files[0], |table, timing| {
        let mut proposal = by_synonyms(part, part.series_schema()?, table);
        proposal.columns.retain(|choice| !PARTS_OF_TIME.contains(&&*choice.column));
        let time = proposal.choice("time")?;
        (time.chosen, time.is_required) = (timing.headings.clone(), true);
        let (choice, figures) = (proposal.choice(column)?, figures(table));
        choice.is_required &= !table.is_complete();
        match figures[..] {
            _ if !choice.chosen.is_empty() => {}
            [only] if !table.has(column) && table.candidates(column) == [only] => {
                choice.chosen = headings(table, [only])
            }
            [only] if choice.candidates.is_empty() => choice.candidates = vec![headings(table, [only])],
            [_, _, ..] if choice.candidates.is_empty() || part == Part::Renewables => {
                let each = figures.iter().map(|&at| headings(table, [at]));
                let total = total_among(table, &figures);
                let zones = figures.iter().copied().filter(|&at| Some(at) != total);
                let sum = (!are_versions(table, &figures)).then(|| headings(table, zones));
                choice.candidates = sum.into_iter().chain(each).collect();
            }
            // The load that is meant may have a heading that says nothing.
            _ => {
                let others =
                    figures.iter().map(|&at| headings(table, [at])).filter(|own| !choice.candidates.contains(own));
                choice.candidates.extend(Vec::from_iter(others));
            }
        }
        proposal.offers.extend(one_place(table, &timing));
        Some((proposal, timing))
    })?;
    proposal.rows +=
        files[1..].iter().filter_map(|found| survey(part, found, |table, _| Some(table.rows().len()))).sum::<usize>();
    if timing.is_in_doubt {
        let reason = "Take this if each time is the end of its step, as 01:00 is of the day's first hour.";
        proposal.offers.push(Offer::new(reason, "stamps", toml_list(&["ending"])));
    }
    if timing.is_dated && !whole.sets("start_date") {
        let (first, reason) = (
            day_of(timing.span.start + MINUTES_A_DAY - 1),
            "The first day of the plan. This is the first whole day of the series.",
        );
        whole.settings.push(Offer::new(reason, "start_date", first.to_string()).taken());
    }
    Some(proposal)
}

/// Offers to keep one place's rows, where each time has a row for each of several.
fn one_place(table: &Table, timing: &Timing) -> Option<Offer> {
    let is_place = |&at: &usize| table.content(at) == Content::Text && values(table, &[at]).len() > 1;
    let at = table.unread().into_iter().find(is_place).filter(|_| timing.rows_a_step > 1.5)?;
    let places: std::collections::BTreeSet<&str> = table.rows().map(|row| row.cell(at)).collect();
    let places: Vec<_> = places.into_iter().take(20).collect();
    let reason = format!("Each time has several rows. This keeps those of one of {}.", toml_array(&places));
    Some(Offer::new(reason, format!("keep.{}", toml_key(&table.headings()[at])), toml_list(&places[..1])).pressing())
}
