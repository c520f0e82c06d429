"""Teaching: the lessons, and the explanation of what one LED takes."""
