# Starts ledmat at power-on. `ledmat uninstall` brings back the previous main.py.
from ledmat_fw.server import run

run()
