"""The paper's five experiments: plan, run, one tidy table."""
