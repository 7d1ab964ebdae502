"""Gurobi and CPLEX through their Python libraries, which solve small models with no licence."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

import overhaul

SMALL = ROOT / "tests/fixtures/small"
PROBES = {"gurobi": "import gurobipy; gurobipy.Model()", "cplex": "import cplex; cplex.Cplex()"}


@pytest.fixture(params=list(PROBES))
def solver(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> str:
    if subprocess.run([sys.executable, "-c", PROBES[request.param]], capture_output=True, check=False).returncode:
        pytest.skip(f"the library of {request.param} is missing, or its free licence has run out")
    folders = [Path(__file__).with_name("programs"), Path(sys.executable).parent, os.environ["PATH"]]
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))
    return request.param


@pytest.mark.parametrize("objective", ["risk", "energy"])
def test_their_files_give_the_optimum(solver: str, objective: str) -> None:
    system = overhaul.read(SMALL)
    outcome = overhaul.solve(system, objective, solver=solver, threads=1)
    assert (outcome.status, outcome.warnings) == ("optimal", [])
    assert outcome.value == pytest.approx(overhaul.solve(system, objective, method="graph").value, rel=1e-9)


def test_they_prove_that_there_is_no_schedule(solver: str) -> None:
    assert overhaul.solve(overhaul.read(SMALL), solver=solver, demand=108, explain=False).status == "infeasible"


def test_a_limit_of_the_users_own_gives_no_proof(solver: str) -> None:
    option = {"gurobi": {"SolutionLimit": 1}, "cplex": {"mip.limits.nodes": 0}}[solver]
    with pytest.warns(overhaul.OverhaulWarning, match="no proof"):
        outcome = overhaul.solve(overhaul.read("unit21"), windows=4, solver=solver, solver_option=option, threads=1)
    assert outcome.status == "feasible"
    assert outcome.bound is None or outcome.bound <= overhaul.solve(overhaul.read("unit21"), windows=4).value


def test_a_command_may_be_a_list_of_words() -> None:
    command = ["cbc", "{model}", "solve", "solution", "{solution}"]
    assert overhaul.solve(overhaul.read(SMALL), solver_command=command).status == "optimal"
