"""The steps that turn an input into an index file. `pipeline.py` has them in their order."""
