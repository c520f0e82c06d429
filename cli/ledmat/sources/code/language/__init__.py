"""C and Python source as one small tree, and the constants in it."""
