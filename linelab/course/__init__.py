"""The `linelab` command, which works on whole course folders."""
