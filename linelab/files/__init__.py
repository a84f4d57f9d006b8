"""Your own data: towers, load curves and bench readings from tables, and MATPOWER cases."""

from linelab.files.load_curve import read_load_curve
from linelab.files.matpower import read_matpower
from linelab.files.readings import read_readings
from linelab.files.samples import sample_file
from linelab.files.tower import read_tower

__all__ = ["read_load_curve", "read_matpower", "read_readings", "read_tower", "sample_file"]
