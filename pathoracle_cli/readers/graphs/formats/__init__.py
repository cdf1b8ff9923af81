"""A module for each file format.

A text format has `recognise(text)`, `claims_name(text, suffix)` and `read(text, options)`. A format
that decodes its own bytes has `recognise(start)` and `read(source, options)`. A map also changes
the options, and so `graphs/files.py` and `graphs/reading.py` know it by name.
"""
