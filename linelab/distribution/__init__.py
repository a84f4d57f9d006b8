"""Distribution: a feeder's load curve, its costs and the choice of its conductor."""

from linelab.distribution.assessment import Assessment, Shortlist
from linelab.distribution.feeder import Costs, Feeder
from linelab.distribution.load_curve import LoadCurve
from linelab.distribution.sections import Sections, work_back

__all__ = ["Assessment", "Costs", "Feeder", "LoadCurve", "Sections", "Shortlist", "work_back"]
