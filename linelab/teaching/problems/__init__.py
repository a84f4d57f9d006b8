"""Problems with endless versions: one function from random numbers to a worked solution."""

from linelab.teaching.problems.figures import polar, tex
from linelab.teaching.problems.parts import Number, Options, Version
from linelab.teaching.problems.problem import Draw, problem

__all__ = ["Draw", "Number", "Options", "Version", "polar", "problem", "tex"]
