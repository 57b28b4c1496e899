"""Everything that knows a library: PySAT, Z3, HiGHS, outside programs and compiled code."""
