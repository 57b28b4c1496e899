"""Refutations that can be checked: DRAT proofs for the DIMACS formula that `satstow encode` writes.

This is apart from the verifier, because a proof is about a formula, and so must trust the encoder.
"""

from satstow.proof.checking import check_proof
from satstow.proof.writing import write_proof

__all__ = ["check_proof", "write_proof"]
