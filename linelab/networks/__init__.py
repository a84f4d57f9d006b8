"""Networks: who stays supplied after an outage, the load flow, and faults on a line."""

from linelab.networks.admittance import admittance_matrix
from linelab.networks.faults import Fault, line_fault
from linelab.networks.flow import IslandError, NoSlackError, load_flow
from linelab.networks.network import Branch, Bus, Generator, LineBranch, Network
from linelab.networks.newton import NoSolutionError
from linelab.networks.solution import LoadFlow
from linelab.networks.topology import Topology

__all__ = [
    "Branch",
    "Bus",
    "Fault",
    "Generator",
    "IslandError",
    "LineBranch",
    "LoadFlow",
    "Network",
    "NoSlackError",
    "NoSolutionError",
    "Topology",
    "admittance_matrix",
    "line_fault",
    "load_flow",
]
