"""`python -m linelab`, for when the `linelab` command is not on the PATH."""

from linelab.course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
