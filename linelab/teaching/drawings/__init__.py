"""Drawings that several lessons share: phasors, circuits, towers and fields."""
