"""A board with no hardware: the real firmware on a stand-in chip."""
