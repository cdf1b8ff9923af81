"""The values that all other packages share: graphs, labels, columns, places and facts."""
