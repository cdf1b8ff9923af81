"""What an index holds so that a point can be snapped to an edge, and a path can start there."""
