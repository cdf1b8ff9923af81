"""What both families of oracles use: the stored graph, searches, the trail and the router."""
