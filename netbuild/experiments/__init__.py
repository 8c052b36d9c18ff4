"""The paper's five experiments: plan, run, one tidy table."""

TITLES = {
    1: "Output sizes",
    2: "Optimality rates",
    3: "Real networks",
    4: "Shrinking the diameter",
    5: "Real diameters",
}
