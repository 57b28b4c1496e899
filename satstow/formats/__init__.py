"""Bytes to model and back, one module a format. Input is validated here, once."""
