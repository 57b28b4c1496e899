"""The operations of satstow. Solvers and encoders are imported by the operations that need them."""

from satstow.api.converting import convert
from satstow.api.formulas import decode, encode
from satstow.api.reading import read
from satstow.api.solving import explain, solve
from satstow.api.verifying import Inspection, inspect_plan, verify

__all__ = ["Inspection", "convert", "decode", "encode", "explain", "inspect_plan", "read", "solve", "verify"]
