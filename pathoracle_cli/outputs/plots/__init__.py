"""Pictures of routes, areas and flows over the network. All but `files` need Matplotlib."""
