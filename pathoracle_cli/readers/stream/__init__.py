"""Turns a file or a pipe into rows of fields, by inflating, decoding and splitting it."""
