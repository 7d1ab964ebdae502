"""Plans a PyPSA network's maintenance, writes the outages back, and runs the network's dispatch.

The network is invented: a windy coast and a city, joined by one line, over 26 weeks in steps of six hours.
"""

import logging

import numpy as np
import pandas as pd
import pypsa

import overhaul

# Name, bus, MW, cost of a MWh, and weeks of maintenance.
PLANTS = [
    ("Harbour coal 1", "Coast", 400, 32, 4),
    ("Harbour coal 2", "Coast", 400, 34, 4),
    ("Estuary gas", "Coast", 250, 58, 2),
    ("City nuclear", "City", 600, 11, 5),
    ("Canal gas 1", "City", 300, 61, 3),
    ("Canal gas 2", "City", 300, 63, 3),
    ("Depot turbine 1", "City", 250, 140, 1),
    ("Depot turbine 2", "City", 250, 150, 1),
]


def build_network() -> pypsa.Network:
    """The network, with a `maintainable` generator for each plant."""
    network = pypsa.Network(name="Coast and city")
    network.set_snapshots(pd.date_range("2027-01-04", periods=26 * 28, freq="6h"))
    network.snapshot_weightings.loc[:, :] = 6.0
    network.add("Carrier", "AC")
    network.add("Bus", ["Coast", "City"], carrier="AC")
    network.add("Line", "Coast to city", bus0="Coast", bus1="City", s_nom=650, x=0.1, r=0.01)
    for name, bus, mw, cost, weeks in PLANTS:
        network.add(
            "Generator",
            name,
            bus=bus,
            p_nom=mw,
            marginal_cost=cost,
            maintainable=True,
            maintenance_duration=168 * weeks,
        )

    days = np.arange(len(network.snapshots)) / 4
    shape = (0.85 + 0.15 * np.cos(2 * np.pi * days / 365)) * (0.85 - 0.15 * np.cos(2 * np.pi * days))
    network.add("Load", "Coast", bus="Coast", p_set=450 * shape)
    network.add("Load", "City", bus="City", p_set=1800 * shape)
    wind = 0.4 + 0.25 * np.sin(days / 1.3) + 0.15 * np.sin(days / 9)
    network.add("Generator", "Offshore wind", bus="Coast", p_nom=700, p_max_pu=wind.clip(0, 1))
    return network


def main() -> tuple[float | None, float]:
    """Return the cost of production by the plan, and by PyPSA's dispatch."""
    network = build_network()

    system = overhaul.from_pypsa(network, safety_margin=0.05)
    outcome = overhaul.solve(system, objective="production")
    print(outcome.schedule)

    outcome.apply_to(network)
    network.optimize(log_to_console=False, include_objective_constant=False)
    print(f"overhaul ({outcome.status}): {outcome.value:,.2f}")
    print(f"PyPSA's dispatch:   {network.objective:,.2f}")
    return outcome.value, network.objective


if __name__ == "__main__":
    logging.disable(logging.INFO)
    main()
