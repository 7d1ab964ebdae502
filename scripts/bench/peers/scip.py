"""SCIP, with its default settings, which have both gaps at 0. Its search uses one thread."""

import pyscipopt

from bench.peers.protocol import Answer, serve


def solve(model: str, _threads: int, seconds: float) -> Answer:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(model)
    scip.setParams({"limits/gap": 0.0, "limits/absgap": 0.0, "limits/time": seconds})
    scip.optimize()
    variables = scip.getVars() if scip.getNSols() else []
    chosen = [variable.name for variable in variables if scip.getVal(variable) > 0.5]
    return Answer(scip.getStatus() in ("optimal", "infeasible"), scip.getDualbound(), chosen)


if __name__ == "__main__":
    serve(solve)
