"""From an input to an index file. `pipeline.py` has all the steps in their order."""
