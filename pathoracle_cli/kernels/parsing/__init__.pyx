"""Reads labels, numbers and the objects of a map from text into NumPy's arrays."""

include "interner.pyx"
include "numbers.pyx"
include "opl.pyx"
