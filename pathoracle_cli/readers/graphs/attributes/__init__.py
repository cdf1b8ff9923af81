"""The code shared by formats and objects whose nodes and edges have attributes, as in GraphML."""
