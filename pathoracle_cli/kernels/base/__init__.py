"""What all kernels share: memory, the queue, adjacency arrays, and columns of an index."""
