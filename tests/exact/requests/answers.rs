//! Slack, clashes, room and the answer to each request, against their definitions.

use overhaul::{Objective, Rule, Verdict, answers, check};

use super::CASES;
use crate::oracle::{Case, Fleet, GONE, Rules, Scorer, close, ensure, for_all, schedule};

/// Each case that has a schedule, and no group that goes together, with its best by `reserve`.
fn for_best(mut test: impl FnMut(&Case, &[usize]) -> crate::oracle::Verdict) {
    let cases = CASES.iter().filter(|case| !case.feasible.is_empty() && case.fleet.together.is_empty());
    for_all(cases, |case| test(case, case.best(Objective::Reserve).unwrap().1));
}

/// The rules that a job has a part in breaking, were it to start there.
fn broken_by(fleet: &Fleet, starts: &[usize], job: usize, start: usize) -> Vec<Rule> {
    let broken = Rules::new(fleet).broken(&[&starts[..job], &[start], &starts[job + 1..]].concat());
    broken.into_iter().filter(|breach| breach.jobs.contains(&job)).map(|breach| breach.rule).collect()
}

#[test]
fn slack_is_how_late_an_outage_alone_can_run() {
    let mut bounded = 0;
    for_best(|case, starts| {
        let slack = |j: usize| {
            let breaks = |&late: &usize| {
                let mut fleet = case.fleet.clone();
                (fleet.desk.confidence, fleet.jobs[j].late) = (None, late);
                !broken_by(&fleet, starts, j, starts[j]).is_empty()
            };
            (1..=(case.fleet.horizon() + 1).saturating_sub(case.fleet.after(j, starts)))
                .find(breaks)
                .map(|late| late - 1)
        };
        let has_ended = |j: usize| case.fleet.after(j, starts) <= case.fleet.now();
        let expected: Vec<_> = (0..starts.len()).map(|j| slack(j).filter(|_| !has_ended(j))).collect();
        let found = case.system.slack(&schedule(starts)).unwrap();
        bounded += expected.iter().flatten().filter(|&&slack| slack > 0).count();
        ensure(found == expected, || format!("{starts:?} has the slack {expected:?}, not {found:?}"))?;
        let clashes: f64 =
            expected.iter().enumerate().filter_map(|(j, slack)| Some(case.fleet.chance_of(j, (*slack)? + 1))).sum();
        let found = check(&case.system, &schedule(starts)).unwrap().scores.clashes().unwrap_or(0.0);
        ensure(close(found, clashes, 1e-12), || format!("{starts:?} has {clashes} clashes, not {found}"))
    });
    assert!(bounded > 20, "only {bounded} outages have some slack, and not all");
}

#[test]
fn a_reason_is_true_and_the_nearest_start_fits() {
    let (mut by_rule, mut by_cost, mut nearest) = (0, 0, 0);
    for_best(|case, starts| {
        let fleet = &case.fleet;
        for answer in answers(&case.system, Objective::Reserve, &schedule(starts)).unwrap() {
            let (j, job) = (answer.position, &fleet.jobs[answer.position]);
            let asked = fleet
                .plan
                .as_ref()
                .and_then(|plan| plan.starts[j])
                .or(job.preferred)
                .or(job.fixed.then_some(job.earliest));
            let verdict = match starts[j] {
                GONE => Verdict::Declined,
                start if asked.is_none_or(|asked| asked == start) => Verdict::AsAsked,
                _ => Verdict::Moved,
            };
            ensure(answer.verdict == verdict && answer.reason.is_some() == (verdict != Verdict::AsAsked), || {
                format!("{answer:?}")
            })?;
            let Some((asked, reason)) = asked.zip(answer.reason.as_ref()) else { continue };
            let broken = broken_by(fleet, starts, j, asked);
            if broken.is_empty() {
                let score = |starts: &[usize]| Scorer::new(fleet).score(Objective::Reserve, starts);
                let cost = (score(&[&starts[..j], &[asked], &starts[j + 1..]].concat()) - score(starts)).abs();
                let said = reason
                    .message
                    .split(' ')
                    .rev()
                    .find_map(|word| word.parse::<f64>().ok())
                    .filter(|_| reason.message.contains("MW²"));
                by_cost += 1;
                ensure(reason.rule == Rule::Objective && (said.unwrap_or(0.0) - cost).abs() < 0.006, || {
                    format!("it costs {cost}: {answer:?}")
                })?;
            } else {
                by_rule += 1;
                ensure(broken.contains(&reason.rule), || format!("it would break {broken:?}: {answer:?}"))?;
            }
            if verdict == Verdict::Declined {
                let fits = |&start: &usize| broken_by(fleet, starts, j, start).iter().all(|&rule| rule == Rule::Window);
                let last = (fleet.horizon() + 1 - job.duration).max(fleet.last_start(j));
                let expected = (fleet.now()..=last).filter(fits).min_by_key(|start| start.abs_diff(asked));
                nearest += usize::from(expected.is_some());
                ensure(answer.nearest_start.map(|start| start.number()) == expected, || {
                    format!("{expected:?} is nearest: {answer:?}")
                })?;
            }
        }
        Ok(())
    });
    assert!(
        by_rule > 20 && by_cost > 5 && nearest > 1,
        "{by_rule} by a rule, {by_cost} by cost, {nearest} nearest starts"
    );
}

#[test]
fn the_room_is_what_the_demand_rule_and_the_caps_leave() {
    for_best(|case, starts| {
        let (fleet, found) = (case.fleet.buffered(), case.system.room_mw(&schedule(starts)).unwrap());
        // Areas with no tie between them add up their shortages, which is no room of either.
        for p in (1..=fleet.horizon()).filter(|_| fleet.grid.is_none()) {
            let mut room = if fleet.desk.no_demand_rule { f64::INFINITY } else { -fleet.short(starts, p) };
            let holds_all = |plants: &[usize]| plants.is_empty() || plants.len() == fleet.plants.len();
            for cap in fleet.desk.caps.iter().filter(|cap| cap.of == overhaul::CapOf::Mw && holds_all(&cap.plants)) {
                let same =
                    (cap.from..=cap.to).filter(|&other| fleet.stretch(cap.per, other) == fleet.stretch(cap.per, p));
                let out: f64 = same.map(|other| fleet.capacity(other) - fleet.in_service(starts, other)).sum();
                room = room.min(if (cap.from..=cap.to).contains(&p) { cap.limit - out } else { room });
            }
            ensure(found[p - 1] == room || (found[p - 1] - room.max(0.0)).abs() < 1e-5, || {
                format!("period {p} has {room}: {found:?}")
            })?;
        }
        Ok(())
    });
}
