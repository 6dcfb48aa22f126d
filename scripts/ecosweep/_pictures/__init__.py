"""One module for each kind of picture, and the choice among them."""
