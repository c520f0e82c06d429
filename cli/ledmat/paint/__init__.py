"""`ledmat paint`: a page in the browser. It only shows and asks; every answer is made here."""
