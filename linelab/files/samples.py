"""Where the course's own notebooks and sample files are."""

from pathlib import Path

from linelab.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# Inside the package once it is installed, and beside it in a checkout.
COURSE = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"


def sample_file(name: str) -> Path:
    """The path of one of the course's data files, such as "tower.csv".

    It is your own copy in `../data` if there is one, as there is for a lesson in a course
    folder. From anywhere else it is the package's.
    """
    samples = COURSE / "data"
    for folder in (Path("..", "data"), samples):
        if isinstance(name, str) and (folder / name).is_file():
            return folder / name
    names = ", ".join(sorted(path.name for path in samples.glob("[!.]*")))
    raise InputError(f"the sample file is {name!r}; it must be one of {names}.")
