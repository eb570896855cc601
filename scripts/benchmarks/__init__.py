"""The benchmarks of docs/reference/benchmarks.md. `python -m scripts.benchmarks` runs them."""
