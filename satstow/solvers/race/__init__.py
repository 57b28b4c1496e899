"""Processes, deadlines, and the best plan and bound that they share. It knows no kind of problem."""
