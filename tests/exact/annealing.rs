//! The annealer against enumeration, and against itself.

use overhaul::{Objective, Settings, solve};

use crate::judge::honest;
use crate::midsize::midsize_fleet;
use crate::oracle::{CORPUS, close, for_all};
use crate::routes::by_annealing;

#[test]
fn its_schedules_and_bounds_hold_and_it_mostly_finds_the_optimum() {
    let (settings, mut solvable, mut found, mut best) = (by_annealing(5000), 0, 0, 0);
    for_all(&*CORPUS, |case| {
        for objective in case.objectives() {
            let value = honest(case, objective, &settings)?.value;
            let Some(optimum) = case.optimum(objective) else { continue };
            solvable += 1;
            found += usize::from(value.is_some());
            best += usize::from(value.is_some_and(|value| close(value, optimum, 1e-6)));
        }
        Ok(())
    });
    assert!(100 * found >= 97 * solvable, "a schedule in only {found} of {solvable} runs");
    assert!(100 * best >= 90 * solvable, "the optimum in only {best} of {solvable} runs");
}

fn seeded(seed: u64, threads: usize) -> Settings {
    let mut settings = by_annealing(3000);
    (settings.seed, settings.threads) = (seed, Some(threads));
    settings
}

#[test]
fn the_same_seed_threads_and_iterations_give_the_same_schedule() {
    let (mut found, mut varied) = (0, 0);
    for fleet in 0..12 {
        let system = midsize_fleet(fleet).system();
        let objective = [Objective::Risk, Objective::Reserve, Objective::Delivered, Objective::Eue][fleet as usize % 4];
        for threads in [1, 3] {
            let run = |seed| solve(&system, objective, &seeded(seed, threads)).unwrap().schedule;
            let first = run(7);
            assert_eq!(first, run(7), "fleet {fleet}, {objective}, {threads} threads");
            found += usize::from(first.is_some());
            varied += usize::from(first != run(8));
        }
    }
    assert!(found >= 8, "only {found} runs found a schedule");
    assert!(varied > 0, "the seed changes nothing");
}
