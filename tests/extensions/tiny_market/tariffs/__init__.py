"""A market that does not exist: an agent declares a price, and gets a receipt with a tenth added."""
