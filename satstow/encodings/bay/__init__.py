"""Stowage as clauses and pseudo-Boolean constraints. encodings/stowage.md describes it."""

from satstow.encodings.bay.decoder import decode_bay
from satstow.encodings.bay.encoder import encode_bay, estimate_clauses

__all__ = ["decode_bay", "encode_bay", "estimate_clauses"]
