//! What every solver must do alike, and what becomes of one that fails.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crate::milp::{Model, Name, Relation, Subject};
use crate::system::{System, Unit};

use super::run::{Task, supervise};
use super::{Backend, Choice, End, Event, Failure, Options, Solver, Watcher, program};

#[derive(Default)]
struct Heard {
    points: Vec<Vec<f64>>,
    bound: Option<f64>,
}

impl Watcher for Heard {
    fn event(&mut self, event: Event) {
        match event {
            Event::Point(point) => self.points.push(point),
            Event::Bound(bound) => self.bound = Some(bound),
        }
    }

    fn should_stop(&self) -> bool {
        false
    }
}

fn options() -> Options {
    Options {
        start: None,
        deadline: None,
        absolute_gap: 0.0,
        threads: 1,
        seed: 0,
        verbose: false,
        presolve: true,
        heuristics: true,
    }
}

/// Two of three items, weighing 5, 3 and 4 times `size`. The least total is that of the last two, at a cost of 7.
fn two_of_three(size: f64) -> Arc<Model> {
    let (mut model, name) = (Model::default(), Name::new("test", Subject::None));
    let items = [5.0, 3.0, 4.0].map(|weight| (model.binary(name, 0.0), weight * size));
    let total = model.continuous(name, size.recip(), 0.0, 12.0 * size);
    model.row(name, items.map(|(item, _)| (item, 1.0)), Relation::Equal, 2.0);
    model.row(name, items.into_iter().chain([(total, -1.0)]), Relation::Equal, 0.0);
    Arc::new(model)
}

/// Each solver that is there, and the programs of those that are built in.
fn solvers() -> Vec<(Choice, &'static dyn Backend)> {
    let system = System::builder("", [0.0]).unit(Unit::new("A", 1.0)).build().unwrap();
    let choice = |solver: Solver| Choice::from(solver).of(&system);
    let mut solvers =
        Vec::from_iter(Solver::ALL.iter().filter_map(|&solver| Some((choice(solver), solver.backend().ok()?))));
    for twin in [&program::HIGHS, &program::CBC].into_iter().filter(|twin| program::locate(twin.executable).is_some()) {
        solvers.push((choice(Solver::Scip), twin));
    }
    solvers
}

#[test]
fn every_solver_finds_the_optimum_at_any_size() {
    for (choice, backend) in solvers() {
        for size in [1e-18, 1e-9, 1.0, 1e9, 1e18] {
            let (mut heard, which) = (Heard::default(), format!("{choice} {:?} at {size}", backend.version()));
            let start = Some(vec![1.0, 1.0, 0.0, 8.0 * size]);
            let end = supervise(&choice, backend, &two_of_three(size), Options { start, ..options() }, &mut heard);
            assert_eq!(end, End::Finished, "{which}");
            let (point, bound) = (heard.points.last().unwrap(), heard.bound.unwrap());
            assert!((point[3] / size - 7.0).abs() < 1e-6 && (bound - 7.0).abs() < 1e-6, "{which}: {point:?}, {bound}");
        }
    }
}

#[test]
fn every_solver_solves_a_relaxation_and_finds_that_a_model_has_no_solution() {
    let mut model = two_of_three(1.0);
    Arc::make_mut(&mut model).rows[0].rhs = 1.5;
    for (choice, backend) in solvers() {
        let (mut heard, which) = (Heard::default(), format!("{choice} {:?}", backend.version()));
        assert_eq!(supervise(&choice, backend, &model, options(), &mut heard), End::Infeasible, "{which}");
        assert_eq!(
            supervise(&choice, backend, &Arc::new(model.relaxed()), options(), &mut heard),
            End::Finished,
            "{which}"
        );
        assert!((model.cost(heard.points.last().unwrap()) - 5.0).abs() < 1e-6, "{which}: {:?}", heard.points);
    }
}

/// Finds a point, and then fails or panics.
struct Frail {
    panics: bool,
}

impl Backend for Frail {
    fn solve(&self, task: &Task) -> Result<End, Failure> {
        task.point(&[1.0, 1.0, 0.0, 8.0]);
        assert!(!self.panics, "a solver's own bug");
        Err(Failure("out of memory".into()))
    }
}

#[test]
fn a_solver_that_fails_leaves_its_points_and_claims_nothing() {
    for backend in [&Frail { panics: false }, &Frail { panics: true }] {
        let mut heard = Heard::default();
        assert_eq!(supervise(&Solver::Microlp.into(), backend, &two_of_three(1.0), options(), &mut heard), End::Failed);
        assert_eq!((heard.points, heard.bound), (vec![vec![1.0, 1.0, 0.0, 8.0]], None));
    }
}

/// Counts its runs, and heeds no stop until it is released.
struct Deaf {
    runs: AtomicUsize,
    is_released: AtomicBool,
}

impl Backend for Deaf {
    fn solve(&self, _: &Task) -> Result<End, Failure> {
        self.runs.fetch_add(1, SeqCst);
        while !self.is_released.load(SeqCst) {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(End::Finished)
    }
}

#[test]
fn solvers_that_will_not_stop_do_not_pile_up() {
    static DEAF: Deaf = Deaf { runs: AtomicUsize::new(0), is_released: AtomicBool::new(false) };
    let run = |deadline| {
        supervise(
            &Solver::Microlp.into(),
            &DEAF,
            &two_of_three(1.0),
            Options { deadline, ..options() },
            &mut Heard::default(),
        )
    };
    let ends = [(); 5].map(|()| run(Some(Instant::now())));
    let runs = DEAF.runs.load(SeqCst);
    DEAF.is_released.store(true, SeqCst);
    assert!(ends == [End::Stopped; 5] && runs <= 2, "{ends:?} after {runs} runs");
    assert_eq!(run(None), End::Finished);
}

/// HiGHS reports this as it does its memory limit: as an error of the call, with no status to match.
#[cfg(feature = "highs")]
#[test]
fn an_error_of_highs_is_a_failure_and_no_proof() {
    let mut model = two_of_three(1.0);
    Arc::make_mut(&mut model).rows[1].terms[0].1 = f64::INFINITY;
    let mut heard = Heard::default();
    assert_eq!(Solver::Highs.run(&model, options(), &mut heard).unwrap(), End::Failed);
    assert_eq!(heard.bound, None);
}
