"""What a table of text cells means, whichever container it came in."""
