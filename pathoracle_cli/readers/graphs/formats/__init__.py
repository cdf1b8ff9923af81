"""A module for each file format.

One of text has `recognise(text)`, `claims_name(text, suffix)` and `read(text, options)`. One that
decodes its own bytes has `recognise(start)` and `read(source, options)`. A map also changes the
options, and so `files.py` knows it by name.
"""
