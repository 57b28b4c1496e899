"""What finds plans."""
