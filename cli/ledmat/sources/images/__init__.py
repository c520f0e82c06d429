"""Pictures of any size: files/ decodes them, and shrinking.py chooses art, icon or photo."""
