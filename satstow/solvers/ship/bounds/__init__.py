"""What proves that nothing is better."""
