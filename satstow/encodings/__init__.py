"""Problem to formula, and assignment to plan. Nothing here solves, reads a clock or touches a file."""
