"""Everything between a Frame and the firmware."""
