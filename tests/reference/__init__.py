"""Reference values that share no code with hankel: Arb, and fast evaluators checked against it."""
