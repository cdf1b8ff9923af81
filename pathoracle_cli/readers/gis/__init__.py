"""Layers of a GIS: tables in which each row has a geometry. A layer of lines is a graph.

docs/layers.md says what a layer means.

files, geo_frames → layer ┬→ edges, with named_ends or with junctions, near_misses and pieces
                          └→ point_layers, in readers/lists
"""
