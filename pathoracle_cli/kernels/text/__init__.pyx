"""Turns text into numbers and vertices, and reads and writes the texts that an index stores."""

include "texts.pyx"
include "tokenizer.pyx"
include "labels.pyx"
include "label_objects.pyx"
include "amounts.pyx"
include "points.pyx"
