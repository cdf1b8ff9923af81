"""Contraction, the top metrics, and the steps of the shortcuts."""
