"""What drives the encodings, and other complete searches."""
