"""satstow beside its peers, on the same cores and limits. Run `python -m benchmarks --help`."""
