"""The planning problem, a plan, and the one place that costs and verifies a plan."""
