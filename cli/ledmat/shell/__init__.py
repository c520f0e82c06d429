"""What commands stand on: the program, parameters, the target, many boards at once."""
