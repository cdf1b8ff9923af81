"""What the formats and objects share whose nodes and edges have attributes, such as GraphML."""
