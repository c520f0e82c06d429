"""What a program does with its LEDs, found by following its tree. Nothing is executed."""
