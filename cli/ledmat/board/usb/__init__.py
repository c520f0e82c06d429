"""A real board: finding it, its port, and the protocol over that port."""
