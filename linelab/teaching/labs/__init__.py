"""Slider labs: controls, a scene, and its two faces, live in JupyterLab and stored in the book."""
