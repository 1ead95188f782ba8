"""Experiments of many seeded runs: the paper's, and risk."""
