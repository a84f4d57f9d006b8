"""Derivations in SymPy. Each chapter has a module of functions that return a `Derivation`."""

from linelab.symbolic.engine.derivation import Derivation, FalseStepError

__all__ = ["Derivation", "FalseStepError"]
